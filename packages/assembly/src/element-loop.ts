// The textbook assembly, element by element and point by point. It shares no tables, chain rule or kernels with the
// other methods, which is what makes it their oracle. It costs (p + 1)^(3d) an element.
import { evaluate } from "@knotwork/expressions";
import { mapGrid } from "@knotwork/geometry";
import { applyOperator, denseMatrix, lu } from "@knotwork/linalg";
import { compositeGauss } from "@knotwork/quadrature";
import { CsrMatrix } from "@knotwork/sparse";
import { evaluateBasis, evaluateOnGrid, tensorSize } from "@knotwork/splines";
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
import { indexBox, steps, stridesOf } from "./space/index-box.js";
import type { PatchSpace, Space } from "./space/space.js";

const digitsOf = (index: number, sizes: readonly number[]): number[] =>
  stridesOf(sizes).map((stride, k) => Math.floor(index / stride) % sizes[k]);

function activeFunctions({ bases, sizes }: PatchSpace, at: readonly number[]): Int32Array {
  return indexBox(
    stridesOf(sizes).map((stride, k) => steps(bases[k].findSpan(at[k]) - bases[k].degree, bases[k].degree + 1, stride)),
  );
}

function combine(parts: readonly (readonly [number, Float64Array])[]): Float64Array {
  const total = new Float64Array(parts[0][1].length);
  for (const [factor, values] of parts) for (let i = 0; i < total.length; i++) total[i] += factor * values[i];
  return total;
}

/** The derivative of the active functions along a list of parametric directions. Of NURBS, by the product rule on W R = w B. */
function parametricDerivatives(
  own: PatchSpace,
  at: readonly number[],
): (directions: readonly number[]) => Float64Array {
  const { bases, weights } = own;
  const known = new Map<string, Float64Array>();
  const ordersOf = (directions: readonly number[]): number[] =>
    bases.map((_, k) => directions.filter((a) => a === k).length);
  const weightFunction = (directions: readonly number[]): number =>
    evaluateOnGrid(
      bases,
      weights as Float64Array,
      at.map((u) => [u]),
      ordersOf(directions),
    )[0];
  const derivative = (directions: readonly number[]): Float64Array =>
    remembered(known, directions.join(), () => {
      const splines = ordersOf(directions).reduce((product, order, k) => {
        const factors = new Float64Array(bases[k].degree + 1);
        evaluateBasis(bases[k], bases[k].findSpan(at[k]), at[k], order, factors);
        return new Float64Array(product.length * factors.length).map(
          (_, i) => product[i % product.length] * factors[Math.floor(i / product.length)],
        );
      }, Float64Array.of(1));
      if (!weights) return splines;
      const active = activeFunctions(own, at);
      const lower = range(2 ** directions.length)
        .slice(1)
        .map((subset) => {
          const [onWeight, onFunction] = [1, 0].map((bit) => directions.filter((_, k) => ((subset >> k) & 1) === bit));
          return [-weightFunction(onWeight), derivative(onFunction)] as const;
        });
      const weight = weightFunction([]);
      return combine([[1, splines.map((entry, i) => entry * weights[active[i]])], ...lower]).map(
        (entry) => entry / weight,
      );
    });
  return derivative;
}

/** The position, the measure and the physical derivatives of the active functions at one point. */
function atPoint(space: Space, patch: number, at: readonly number[]) {
  const d = at.length;
  const axes = range(d);
  const { positions, jacobians, hessians, determinants } = mapGrid(
    space.domain.patches[patch],
    at.map((u) => [u]),
    2,
  );
  const solver = lu(denseMatrix(d, d, (k, a) => jacobians[k * d + a]));
  /** [k][a] = ∂ξ_a/∂x_k. */
  const inverse = axes.map((k) =>
    applyOperator(
      solver,
      Float64Array.from(axes, (l) => Number(l === k)),
    ),
  );
  const parametric = space.components.map(({ patches }) => parametricDerivatives(patches[patch], at));
  const known = new Map<string, Float64Array>();
  const physical = (derivative: Derivative): Float64Array =>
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
            const factor = inverse[k][a] * inverse[l][c];
            const bending = axes.map(
              (m) => [-factor * hessians[(m * d + a) * d + c], physical({ axes: [m], component })] as const,
            );
            return [[factor, parametric[component]([a, c])] as const, ...bending];
          }),
        ),
      );
    });
  const [x, y = 0, z = 0] = positions;
  return { variables: { x, y, z, patch: space.domain.origins[patch] }, measure: Math.abs(determinants[0]), physical };
}

function addOuterProduct(
  matrix: Float64Array,
  corner: number,
  stride: number,
  left: Float64Array,
  right: Float64Array,
): void {
  for (let i = 0; i < left.length; i++) {
    for (let j = 0, at = corner + i * stride, factor = left[i]; j < right.length; j++)
      matrix[at + j] += factor * right[j];
  }
}

/** The matrix of one element, on the active functions of all components. */
function elementMatrix(
  space: Space,
  patch: number,
  element: readonly number[],
  byTest: readonly (readonly Required<Term>[])[],
) {
  const rules = space.meshes[patch].map(({ breakpoints }, k) =>
    compositeGauss(breakpoints.subarray(element[k], element[k] + 2), space.quadraturePoints[k]),
  );
  const lists = space.components.map(({ patches, dofs }, component) =>
    Array.from(
      activeFunctions(
        patches[patch],
        rules.map(({ points }) => points[0]),
      ),
      (local) => space.offsets[component] + dofs[patch][local],
    ),
  );
  const dofs = lists.flat();
  const startOf = ({ component = 0 }: Derivative): number =>
    lists.slice(0, component).reduce((start, { length }) => start + length, 0);
  const values = new Float64Array(dofs.length ** 2);
  for (let point = 0; point < tensorSize(space.quadraturePoints); point++) {
    const digits = digitsOf(point, space.quadraturePoints);
    const { variables, measure, physical } = atPoint(
      space,
      patch,
      digits.map((q, k) => rules[k].points[q]),
    );
    const weight = digits.reduce((product, q, k) => product * rules[k].weights[q], measure);
    for (const terms of byTest) {
      const trials = combine(
        terms.map(({ coefficient, trial }) => [
          weight * evaluate(expressionOf(coefficient), variables),
          physical(trial),
        ]),
      );
      addOuterProduct(
        values,
        startOf(terms[0].test) * dofs.length + startOf(terms[0].trial),
        dofs.length,
        physical(terms[0].test),
        trials,
      );
    }
  }
  return { dofs, values };
}

/** The Gauss matrix of a form's integrals over the domain, by the plain loop: slow, and meant for checking the fast methods. */
export function elementLoopMatrix(space: Space, form: Form): CsrMatrix {
  const terms = domainTerms(form) as Required<Term>[];
  if (!form.every(isOverDomain) || terms.some(({ trial }) => !trial))
    throw new RangeError("The element loop takes bilinear integrals over the domain only.");
  const byTest = new Map<string, Required<Term>[]>();
  for (const term of terms) {
    const coefficient = expressionOf(term.coefficient);
    remembered(byTest, `${derivativeKey(term.test)} ${term.trial.component ?? 0}`, () => []).push({
      ...term,
      coefficient,
    });
  }
  const elements = space.meshes.flatMap((mesh, patch) => {
    const counts = mesh.map(({ elementCount }) => elementCount);
    return range(tensorSize(counts)).map((element) =>
      elementMatrix(space, patch, digitsOf(element, counts), [...byTest.values()]),
    );
  });
  const count = elements.reduce((total, { values }) => total + values.length, 0);
  const [rowIndices, columnIndices, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  let at = 0;
  for (const { dofs, values: entries } of elements) {
    values.set(entries, at);
    for (const row of dofs) {
      rowIndices.fill(row, at, at + dofs.length);
      columnIndices.set(dofs, at);
      at += dofs.length;
    }
  }
  return CsrMatrix.fromTriplets({ rows: space.size, columns: space.size, rowIndices, columnIndices, values });
}
