import { type PatchSide, sideDirection, sideIsUpper } from "@knotwork/geometry";
import type { CsrMatrix } from "@knotwork/sparse";
import { type RowBandMatrix, tensorSize } from "@knotwork/splines";
import type { Form } from "../form/form.js";
import { type PreparedIntegral, prepareForm } from "../form/prepare.js";
import type { PairPattern } from "../grid/line.js";
import { parametricForm } from "../grid/parametric-form.js";
import { kindsOf, patchPiece, pointCounts, slicePiece } from "../grid/piece.js";
import { type CheckedPass, PieceSweep, type Port, runPasses } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import { gatherIndices, gatherValues, indexBox, steps, stridesOf } from "../space/index-box.js";
import type { Space } from "../space/space.js";
import { anatomyOf, type FormOperator } from "./form-operator.js";
import { type BilinearTerm, groupBy, windowKey } from "./part.js";
import { blockSizes, single, type TensorBlock } from "./tensor-block.js";
import { blocksToCsr } from "./to-csr.js";

const cornerRows = [new WeakMap<RowBandMatrix, RowBandMatrix>(), new WeakMap<RowBandMatrix, RowBandMatrix>()];

/** The first or the last row of a table of pairs: that of the outermost function with itself. */
function cornerRow(pairs: RowBandMatrix, isUpper: boolean): RowBandMatrix {
  const { width, first, values } = pairs;
  const row = isUpper ? pairs.rows - 1 : 0;
  return remembered(cornerRows[Number(isUpper)], pairs, () => ({
    ...pairs,
    rows: 1,
    first: first.slice(row, row + 1),
    values: values.slice(row * width, (row + 1) * width),
  }));
}

/** The functions of a port that live on `side`, less those on the `earlier` sides. */
function layerOf(port: Port, side: number, earlier: readonly number[]): Port {
  const sizes = port.lines.map(({ size }) => size);
  const endOf = (of: number): number => (sideIsUpper(of) ? sizes[sideDirection(of)] - 1 : 0);
  const ranges = sizes.map((size, k) => (k === sideDirection(side) ? [endOf(side)] : steps(0, size, 1)));
  const locals = indexBox(stridesOf(sizes).map((stride, k) => ranges[k].map((i) => i * stride)));
  const isTaken = (i: number, k: number): boolean =>
    k !== sideDirection(side) && earlier.some((other) => sideDirection(other) === k && endOf(other) === i);
  const taken = indexBox(ranges.map((range, k) => range.map((i) => Number(isTaken(i, k)))));
  const dofs = gatherIndices(port.dofs, locals).map((dof, i) => (taken[i] ? -1 : dof));
  return { ...port, dofs, scales: port.scales && gatherValues(port.scales, locals) };
}

/** The domain integral between the functions on one side, which live in one layer of elements. */
function planSide(space: Space, integral: PreparedIntegral, { patch, side }: PatchSide, earlier: readonly number[]) {
  const [normal, isUpper] = [sideDirection(side), sideIsUpper(side)];
  const whole = patchPiece(space, patch);
  const { breakpoints } = space.meshes[patch][normal];
  // The components' outermost elements may be unions of the mesh's.
  const reaches = space.components.map(({ patches }) => patches[patch].bases[normal].breakpoints.at(isUpper ? -2 : 1));
  const inside = (u: number): boolean => reaches.some((reach = 0) => (isUpper ? u > reach : u < reach));
  const count = space.quadraturePoints[normal] * breakpoints.filter(inside).length;
  const from = isUpper ? pointCounts(whole)[normal] - count : 0;
  const piece = slicePiece(whole, normal, from, from + count);
  const { terms, requirements } = parametricForm(integral, kindsOf(space, piece));
  const sweep = new PieceSweep(space, piece, terms);
  const groups = groupBy(
    terms as readonly BilinearTerm[],
    ({ test, trial }) => `${windowKey(test)} ${windowKey(trial)}`,
  );
  const blocks = groups.map(([term]): TensorBlock => {
    const [test, trial] = [term.test, term.trial].map((use) =>
      layerOf({ ...sweep.window(use), address: 0 }, side, earlier),
    );
    const patterns = test.lines.map((line, k): PairPattern => (k === normal ? single : line.pattern(trial.lines[k])));
    const { workspace } = sweep;
    return { workspace, values: workspace.allocate(tensorSize(blockSizes(patterns))), patterns, test, trial };
  });
  const outputs = blocks.map(({ values, test, trial }, index) => ({
    target: values,
    terms: groups[index].map((term) => ({
      value: term.coefficient,
      tables: test.lines.map((line, k) => {
        const pairs = line.pairs(term.test.orders[k], trial.lines[k], term.trial.orders[k]);
        return k === normal ? cornerRow(pairs, isUpper) : pairs;
      }),
    })),
  }));
  const pass: CheckedPass = sweep.integrate(outputs, { requirements });
  return { sweep, blocks, pass };
}

/**
 * The matrix of an operator of `form` that is restricted to functions on the given sides. A matrix-free operator will do:
 * its entries are then integrated, and are only sure to be whole between functions on the same open face, edge or vertex.
 */
export function matrixOnSides(
  space: Space,
  form: Form,
  operator: FormOperator,
  sides: readonly PatchSide[],
): CsrMatrix {
  if (!operator.isMatrixFree) return operator.toCsr();
  const { parts, test, trial, rows, columns } = anatomyOf(operator);
  const integral = prepareForm(space, form, true).find(({ over }) => over === "domain") as PreparedIntegral;
  const plans = groupBy(sides, ({ patch }) => String(patch)).flatMap((own) =>
    own.map((side, k) =>
      planSide(
        space,
        integral,
        side,
        own.slice(0, k).map((earlier) => earlier.side),
      ),
    ),
  );
  try {
    runPasses(plans.map(({ pass }) => pass));
    const blocks = [...plans, ...parts].flatMap(({ blocks = [] }) => blocks);
    return blocksToCsr(
      blocks.map((block) => ({ ...block, test: test(block.test), trial: trial(block.trial) })),
      rows,
      columns,
    );
  } finally {
    for (const { sweep } of plans) sweep.workspace.dispose();
  }
}
