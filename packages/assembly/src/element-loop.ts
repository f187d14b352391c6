// The textbook assembly: element by element, each entry a sum over all points. It shares no tables, chain rule or kernels
// with the other methods, which is what makes it their oracle. It costs (p + 1)^(3d) an element, and all else (p + 1)^(2d).
import { evaluate, isConstant } from "@knotwork/expressions";
import { mapGrid } from "@knotwork/geometry";
import { compositeGauss } from "@knotwork/quadrature";
import { CsrMatrix } from "@knotwork/sparse";
import { collocate, evaluateOnGrid, tensorSize } from "@knotwork/splines";
import {
  type Derivative,
  derivativeKey,
  domainTerms,
  expressionOf,
  type Form,
  isOverDomain,
  type Term,
} from "./form/form.js";
import { range, remembered } from "./memo.js";
import { groupBy } from "./operator/part.js";
import { digitsOf, gatherIndices, gatherValues, indexBox, steps, stridesOf } from "./space/index-box.js";
import type { PatchSpace, Space } from "./space/space.js";

/** One number for each point of an element. */
type AtPoints = Float64Array;
/** One number for each active function and point, the points fastest. */
type Table = Float64Array;
type Grid = readonly Float64Array[];

interface Element {
  readonly patch: number;
  readonly grid: Grid;
  readonly weights: Grid;
  /** The active functions of each component, by their numbers in the whole space. */
  readonly dofs: readonly Int32Array[];
}

function activeFunctions({ bases, sizes }: PatchSpace, grid: Grid): Int32Array {
  return indexBox(
    stridesOf(sizes).map((stride, k) =>
      steps(bases[k].findSpan(grid[k][0]) - bases[k].degree, bases[k].degree + 1, stride),
    ),
  );
}

function elementsOf(space: Space): Element[] {
  return space.meshes.flatMap((meshes, patch) => {
    const rules = meshes.map(({ breakpoints, elementCount }, k) =>
      range(elementCount).map((e) => compositeGauss(breakpoints.subarray(e, e + 2), space.quadraturePoints[k])),
    );
    const counts = rules.map(({ length }) => length);
    return range(tensorSize(counts)).map((element) => {
      const own = digitsOf(element, counts).map((e, k) => rules[k][e]);
      const grid = own.map(({ points }) => points);
      const dofs = space.components.map(({ patches, dofs }, component) =>
        gatherIndices(dofs[patch], activeFunctions(patches[patch], grid), space.offsets[component]),
      );
      return { patch, grid, weights: own.map(({ weights }) => weights), dofs };
    });
  });
}

/** Σ factor · table, point by point. */
function combine(parts: readonly (readonly [AtPoints, Table])[]): Table {
  const total = new Float64Array(parts[0][1].length);
  for (const [factors, table] of parts) {
    for (let at = 0; at < total.length; )
      for (let q = 0; q < factors.length; q++, at++) total[at] += factors[q] * table[at];
  }
  return total;
}

/** The products of one function of each direction. Each direction gives its values as [point][function]. */
function tensorTable(factors: readonly { rows: number; width: number; values: Float64Array }[]): Table {
  let [table, functions, points] = [Float64Array.of(1), 1, 1];
  for (const { rows, width, values } of factors) {
    const next = new Float64Array(table.length * rows * width);
    for (let i = 0, at = 0; i < functions * width; i++) {
      for (let q = 0; q < rows; q++) {
        const factor = values[q * width + Math.floor(i / functions)];
        for (let r = 0, from = (i % functions) * points; r < points; r++) next[at++] = factor * table[from + r];
      }
    }
    [table, functions, points] = [next, functions * width, points * rows];
  }
  return table;
}

/** The derivative of the active functions along a list of parametric directions. Of NURBS, by the product rule on W R = w B. */
function parametricDerivatives(own: PatchSpace, grid: Grid): (directions: readonly number[]) => Table {
  const { bases, weights } = own;
  const known = new Map<string, Table>();
  const ordersOf = (directions: readonly number[]): number[] =>
    bases.map((_, k) => directions.filter((a) => a === k).length);
  const derivative = (directions: readonly number[]): Table =>
    remembered(known, directions.join(), () => {
      const splines = tensorTable(ordersOf(directions).map((order, k) => collocate(bases[k], grid[k], order)));
      if (!weights) return splines;
      const weightFunction = (along: readonly number[]): AtPoints =>
        evaluateOnGrid(bases, weights, grid, ordersOf(along));
      const [weight, active] = [weightFunction([]), gatherValues(weights, activeFunctions(own, grid))];
      const lower = range(2 ** directions.length)
        .slice(1)
        .map((subset) => {
          const [onWeight, onFunction] = [1, 0].map((bit) => directions.filter((_, k) => ((subset >> k) & 1) === bit));
          return [weightFunction(onWeight).map((slope, q) => -slope / weight[q]), derivative(onFunction)] as const;
        });
      const weighted = splines.map((entry, at) => entry * active[Math.floor(at / weight.length)]);
      return combine([[weight.map((w) => 1 / w), weighted], ...lower]);
    });
  return derivative;
}

/** The physical derivatives of the active functions, and the coefficients times the measure, on one element. */
function onElement(space: Space, { patch, grid, weights }: Element) {
  const d = grid.length;
  const axes = range(d);
  const { positions, jacobians, hessians, determinants } = mapGrid(space.domain.patches[patch], grid, 2);
  /** The Jacobian, filled up to 3 × 3 with the identity; indices wrap around. */
  const J = (q: number, k: number, a: number): number =>
    k % 3 < d && a % 3 < d ? jacobians[(q * d + (k % 3)) * d + (a % 3)] : Number(k % 3 === a % 3);
  /** [k][a] = ∂ξ_a/∂x_k, by Cramer's rule. */
  const inverse = axes.map((k) =>
    axes.map((a) =>
      determinants.map(
        (det, q) => (J(q, k + 1, a + 1) * J(q, k + 2, a + 2) - J(q, k + 1, a + 2) * J(q, k + 2, a + 1)) / det,
      ),
    ),
  );
  const parametric = space.components.map(({ patches }) => parametricDerivatives(patches[patch], grid));
  const known = new Map<string, Table>();
  const physical = (derivative: Derivative): Table =>
    remembered(known, derivativeKey(derivative), () => {
      const { axes: along, component = 0 } = derivative;
      const [k, l] = along;
      if (along.length === 0) return parametric[component]([]);
      if (along.length === 1) return combine(axes.map((a) => [inverse[k][a], parametric[component]([a])]));
      if (along.length > 2) throw new RangeError("The element loop takes derivatives up to the second.");
      // ∂_k ∂_l B = Σ_ac ∂ξ_a/∂x_k ∂ξ_c/∂x_l (∂_a ∂_c B − Σ_m ∂_a ∂_c x_m · ∂B/∂x_m)
      return combine(
        axes.flatMap((a) =>
          axes.flatMap((c) => {
            const factors = inverse[k][a].map((entry, q) => entry * inverse[l][c][q]);
            const bending = axes.map(
              (m) =>
                [
                  factors.map((factor, q) => -factor * hessians[((q * d + m) * d + a) * d + c]),
                  physical({ axes: [m], component }),
                ] as const,
            );
            return [[factors, parametric[component]([a, c])] as const, ...bending];
          }),
        ),
      );
    });
  const measure = tensorTable(weights.map((values) => ({ rows: values.length, width: 1, values }))).map(
    (weight, q) => weight * Math.abs(determinants[q]),
  );
  const weighted = ({ coefficient }: Term): AtPoints => {
    const formula = expressionOf(coefficient);
    return measure.map((weight, q) => {
      if (formula.kind === "constant") return weight * formula.value;
      const [x, y = 0, z = 0] = positions.subarray(q * d, (q + 1) * d);
      return weight * evaluate(formula, { x, y, z, patch: space.domain.origins[patch] });
    });
  };
  return { physical, weighted };
}

/** matrix[i][j] += Σ over points of tests[i] · trials[j]. */
function addProducts(matrix: Float64Array, tests: Table, trials: Table, points: number): void {
  for (let i = 0, at = 0; i < tests.length; i += points) {
    for (let j = 0; j < trials.length; j += points) {
      let sum = 0;
      for (let q = 0; q < points; q++) sum += tests[i + q] * trials[j + q];
      matrix[at++] += sum;
    }
  }
}

/** The zero matrix with an entry for each two functions that share an element. */
function emptyMatrix(size: number, elements: readonly Element[]): CsrMatrix {
  const supports = range(size).map((): Element[] => []);
  for (const element of elements) for (const dofs of element.dofs) for (const dof of dofs) supports[dof].push(element);
  const [seenIn, found, rowStarts] = [new Int32Array(size).fill(-1), new Int32Array(size), new Int32Array(size + 1)];
  const rows = supports.map((support, row) => {
    let count = 0;
    for (const dofs of support.flatMap((element) => element.dofs)) {
      for (let j = 0; j < dofs.length; j++) {
        if (seenIn[dofs[j]] !== row) found[count++] = dofs[j];
        seenIn[dofs[j]] = row;
      }
    }
    rowStarts[row + 1] = rowStarts[row] + count;
    return found.slice(0, count).sort();
  });
  const columnIndices = new Int32Array(rowStarts[size]);
  for (const [row, columns] of rows.entries()) columnIndices.set(columns, rowStarts[row]);
  return new CsrMatrix({
    rows: size,
    columns: size,
    rowStarts,
    columnIndices,
    values: new Float64Array(rowStarts[size]),
  });
}

/** @param places - Scratch: one integer for each column. */
function addBlock(
  matrix: CsrMatrix,
  rows: Int32Array,
  columns: Int32Array,
  block: Float64Array,
  places: Int32Array,
): void {
  const { rowStarts, columnIndices, values } = matrix;
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let k = rowStarts[rows[i]], end = rowStarts[rows[i] + 1]; k < end; k++) places[columnIndices[k]] = k;
    for (let j = 0; j < columns.length; j++) values[places[columns[j]]] += block[at++];
  }
}

/** The Gauss matrix of a form's integrals over the domain, by the plain loop: slow, and meant for checking the fast methods. */
export function elementLoopMatrix(space: Space, form: Form): CsrMatrix {
  const given = domainTerms(form) as Required<Term>[];
  if (!form.every(isOverDomain) || given.some(({ trial }) => !trial))
    throw new RangeError("The element loop takes bilinear integrals over the domain only.");
  const terms = given
    .map((term) => ({ ...term, coefficient: expressionOf(term.coefficient) }))
    .filter(({ coefficient }) => !isConstant(coefficient, 0));
  const blocks = groupBy(terms, ({ test, trial }) => `${test.component ?? 0} ${trial.component ?? 0}`).map((block) =>
    groupBy(block, ({ test }) => derivativeKey(test)),
  );
  const elements = elementsOf(space);
  const matrix = emptyMatrix(space.size, elements);
  const places = new Int32Array(space.size);
  for (const element of elements) {
    const { physical, weighted } = onElement(space, element);
    for (const byTest of blocks) {
      const [[{ test, trial }]] = byTest;
      const [rows, columns] = [test, trial].map(({ component = 0 }) => element.dofs[component]);
      const block = new Float64Array(rows.length * columns.length);
      for (const group of byTest) {
        const trials = combine(group.map((term) => [weighted(term), physical(term.trial)]));
        addProducts(block, physical(group[0].test), trials, tensorSize(space.quadraturePoints));
      }
      addBlock(matrix, rows, columns, block, places);
    }
  }
  return matrix;
}
