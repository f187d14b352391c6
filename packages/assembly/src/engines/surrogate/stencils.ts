// The blocks of a form as stencils: the entries between one anchor function and its neighbours, by offset.
import { createRowBand, type RowBandMatrix, type SplineBasis, tensorSize } from "@knotwork/splines";
import type { Requirement } from "../../form/form.js";
import { isSymmetric, type PreparedIntegral, type PreparedTerm } from "../../form/prepare.js";
import { type Axis, lineOf, type PairPattern, products } from "../../grid/line.js";
import { parametricForm } from "../../grid/parametric-form.js";
import { kindsOf, type Piece } from "../../grid/piece.js";
import { PieceSweep, runJobs } from "../../grid/piece-sweep.js";
import { range, remembered } from "../../memo.js";
import { type BilinearTerm, groupBy } from "../../operator/part.js";
import { gatherValues, indexBox, stridesOf } from "../../space/index-box.js";
import type { PatchSpace, Space } from "../../space/space.js";

/** The terms between two components that have one total order of derivatives, such as the stiffness or the mass. */
export interface Stencil {
  readonly test: number;
  readonly trial: number;
  readonly order: number;
  /** Whether the anchors are the trial functions. The two sides of `terms` are then swapped. */
  readonly transposed: boolean;
  /** Whether the form has the transposed block too. */
  readonly symmetric: boolean;
  readonly anchors: PatchSpace;
  readonly neighbours: PatchSpace;
  readonly terms: readonly BilinearTerm[];
}

/** The stencils of a patch that join the same two kinds of basis. They are sampled together, in the same rows. */
export interface Family {
  readonly space: Space;
  readonly piece: Piece;
  readonly requirements: readonly Requirement[];
  readonly stencils: readonly Stencil[];
  /** By direction: the neighbours of each anchor. */
  readonly patterns: readonly PairPattern[];
  /** By direction: so many anchors at each end have neighbours that are not shifted copies of one B-spline. */
  readonly margins: readonly number[];
}

/** Equal for equal uniform bases. */
export const basisKey = ({ bases }: PatchSpace): string =>
  bases.map(({ degree, elementCount }) => `${degree}:${elementCount}`).join();

const elementsOf = ({ bases }: PatchSpace): number => tensorSize(bases.map(({ elementCount }) => elementCount));
const componentsOf = ({ test, trial = test }: PreparedTerm): number[] => [test.component ?? 0, trial.component ?? 0];
const orderOf = ({ test, trial = test }: PreparedTerm): number => test.axes.length + trial.axes.length;

/** Parts of an integral are pulled back once, for all patches. */
const partsByIntegral = new WeakMap<PreparedIntegral, PreparedIntegral[]>();

/** Between different bases the coarser functions are the anchors, so a block and its transpose get the same surrogate. */
export function familiesOf(space: Space, piece: Piece, integral: PreparedIntegral): Family[] {
  const [{ patch, axes }] = piece;
  const kinds = kindsOf(space, piece);
  const parts = remembered(partsByIntegral, integral, () =>
    groupBy(integral.terms, (term) => `${componentsOf(term)} ${orderOf(term)}`).map((terms) => ({
      ...integral,
      terms,
      requirements: [],
    })),
  );
  const stencils = parts.map((part): Stencil => {
    const [test, trial] = componentsOf(part.terms[0]);
    const [tests, trials] = [test, trial].map((component) => space.components[component].patches[patch]);
    const excess = elementsOf(tests) - elementsOf(trials);
    const transposed = excess > 0 || (excess === 0 && basisKey(tests) > basisKey(trials));
    const bothWays = integral.terms.filter((term) =>
      [`${test},${trial}`, `${trial},${test}`].includes(`${componentsOf(term)}`),
    );
    const terms = parametricForm(part, kinds).terms as readonly BilinearTerm[];
    return {
      test,
      trial,
      order: orderOf(part.terms[0]),
      transposed,
      symmetric: isSymmetric([{ ...integral, terms: bothWays }]),
      anchors: transposed ? trials : tests,
      neighbours: transposed ? tests : trials,
      terms: transposed ? terms.map((term) => ({ ...term, test: term.trial, trial: term.test })) : terms,
    };
  });
  const { requirements } = parametricForm(integral, kinds);
  return groupBy(
    stencils.filter(({ terms }) => terms.length > 0),
    ({ anchors, neighbours }) => `${basisKey(anchors)} ${basisKey(neighbours)}`,
  ).map((group) => {
    const pairs = axes.map((_, k) => [group[0].anchors.bases[k], group[0].neighbours.bases[k]]);
    return {
      space,
      piece,
      requirements,
      stencils: group,
      patterns: pairs.map(([anchor, other], k) => lineOf(anchor, axes[k]).pattern(lineOf(other, axes[k]))),
      margins: pairs.map(
        ([anchor, other]) => anchor.degree + Math.ceil((other.degree * anchor.elementCount) / other.elementCount),
      ),
    };
  });
}

/** The points at which one of the listed functions is active. */
function axisUnder(axis: Axis, basis: SplineBasis, rows: readonly number[]): Axis {
  const wanted = new Uint8Array(basis.size);
  for (const row of rows) wanted.fill(1, Math.max(0, row - basis.degree), row + 1);
  const { first } = lineOf(basis, axis).values(0);
  const kept = range(first.length).filter((q) => wanted[first[q]]);
  return { points: gatherValues(axis.points, kept), weights: gatherValues(axis.weights as Float64Array, kept) };
}

/** Tables of pairs on the points under `rows`, whose row s · width + δ joins anchor rows[s] and its neighbour δ. */
function sampledTables(
  anchor: SplineBasis,
  other: SplineBasis,
  axis: Axis,
  pattern: PairPattern,
  rows: readonly number[],
) {
  const [tests, trials] = [lineOf(anchor, axis), lineOf(other, axis)];
  const known = new Map<string, RowBandMatrix>();
  return (order: number, otherOrder: number): RowBandMatrix =>
    remembered(known, `${order} ${otherOrder}`, () => {
      const { columns, width, first, values } = tests.tests(order, otherOrder);
      const chosen = createRowBand(rows.length, columns, width);
      for (const [s, i] of rows.entries()) {
        chosen.first[s] = first[i];
        chosen.values.set(values.subarray(i * width, (i + 1) * width), s * width);
      }
      return products(chosen, trials.values(otherOrder), pattern.width, (s) => pattern.first[rows[s]]);
    });
}

/** Multiplies sampled entries by the NURBS weights of their two functions. */
function applyWeights(
  values: Float64Array,
  stencil: Stencil,
  patterns: readonly PairPattern[],
  rows: readonly (readonly number[])[],
): void {
  for (const [side, { weights, sizes }] of [stencil.anchors, stencil.neighbours].entries()) {
    if (!weights) continue;
    const functions = indexBox(
      stridesOf(sizes).map((stride, k) => {
        const { width, first } = patterns[k];
        return rows[k].flatMap((i) => range(width).map((offset) => stride * (side === 0 ? i : first[i] + offset)));
      }),
    );
    for (let e = 0; e < values.length; e++) values[e] *= weights[functions[e]];
  }
}

/**
 * The exact entries of each stencil for a tensor product of anchors, by one sweep over the points under them.
 * The index in direction k is s · width + δ. `rows` must ascend and hold the first and the last function.
 */
export function integrateRows(family: Family, rows: readonly (readonly number[])[]): Float64Array[] {
  const { space, piece, requirements, stencils, patterns } = family;
  const [{ anchors, neighbours }] = stencils;
  const axes = piece[0].axes.map((axis, k) => axisUnder(axis, anchors.bases[k], rows[k]));
  const tables = axes.map((axis, k) =>
    sampledTables(anchors.bases[k], neighbours.bases[k], axis, patterns[k], rows[k]),
  );
  const sweep = new PieceSweep(
    space,
    [{ ...piece[0], axes }],
    stencils.flatMap(({ terms }) => terms),
  );
  const size = tensorSize(patterns.map(({ width }, k) => rows[k].length * width));
  const outputs = stencils.map(({ terms }) => ({
    target: sweep.workspace.allocate(size),
    terms: terms.map(({ coefficient, test, trial }) => ({
      value: coefficient,
      tables: tables.map((table, k) => table(test.orders[k], trial.orders[k])),
    })),
  }));
  let entries: Float64Array[] = [];
  const collect = (): void => {
    entries = outputs.map(({ target }) => sweep.workspace.view(target, size).slice());
  };
  runJobs([{ sweep, pass: sweep.integrate(outputs, { requirements }), collect }]);
  for (const [k, stencil] of stencils.entries()) applyWeights(entries[k], stencil, patterns, rows);
  return entries;
}
