import { Program } from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import type { ParametricForm } from "../grid/parametric-form.js";
import type { CheckedPass, PieceSweep, Port } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import { type BilinearTerm, groupBy, type Part, windowKey } from "../operator/part.js";
import {
  blockSizes,
  blockValues,
  diagonalPlaces,
  inThreeDirections,
  productRecorder,
  type TensorBlock,
} from "../operator/tensor-block.js";
import { gatherValues } from "../space/index-box.js";
import type { Tables } from "../sweep/tiling.js";

/** A block with the terms that fill it. */
export interface PlannedBlock extends TensorBlock {
  readonly terms: readonly BilinearTerm[];
}

/** Plans the pass that fills the blocks of a piece. The ways of assembling a matrix differ only in this. */
export type BlockFiller = (sweep: PieceSweep, form: ParametricForm, blocks: readonly PlannedBlock[]) => CheckedPass;

/** A term's tables, whose rows are the pairs of a test and a trial function. */
export const pairTables = ({ test, trial }: TensorBlock, term: BilinearTerm): Tables =>
  test.lines.map((line, k) => line.pairs(term.test.orders[k], trial.lines[k], term.trial.orders[k]));

/** Global sum factorization: one sweep with the tables of pairs. */
export const globalSumFactorization: BlockFiller = (sweep, { requirements }, blocks) => {
  const outputs = blocks.map((block) => ({
    target: block.values,
    terms: block.terms.map((term) => ({ value: term.coefficient, tables: pairTables(block, term) })),
  }));
  return sweep.integrate(outputs, { requirements });
};

/** A task of the product should read about this many entries, or more. */
const entriesPerTask = 50_000;

function productProgram(blocks: readonly TensorBlock[]): Program {
  const tasks = groupBy(blocks, ({ test }) => String(test.address)).flatMap((row) => {
    const recorders = row.map(productRecorder);
    const [p1, p2, p3] = inThreeDirections(row[0].patterns);
    const lines = Math.ceil(entriesPerTask / (row.length * p1.rows * p1.width * p2.width * p3.width));
    const chunks = Math.ceil(p2.rows / lines);
    return Array.from({ length: p3.rows * chunks }, (_, task) => {
      const [from2, to2] = [0, 1].map((end) => Math.floor((((task % chunks) + end) * p2.rows) / chunks));
      return { recorders, i3: Math.floor(task / chunks), from2, to2 };
    });
  });
  return new Program().stage(blocks[0].workspace, tasks.length, (call, task) => {
    const { recorders, i3, from2, to2 } = tasks[task];
    for (const [k, record] of recorders.entries()) record(call, i3, from2, to2, k > 0);
  });
}

/**
 * The stored matrix of one piece: a block for each pair of windows that a term joins.
 * @param holdsWeights - Whether `fill` writes entries that include the weights of a NURBS basis.
 */
export function matrixPart(
  sweep: PieceSweep,
  form: ParametricForm,
  fill: BlockFiller = globalSumFactorization,
  holdsWeights = false,
): Part {
  const { workspace } = sweep;
  const own = (port: Port): Port => (holdsWeights ? { ...port, scales: undefined } : port);
  const outputs = new Map<string, Port>();
  const groups = groupBy(
    form.terms as readonly BilinearTerm[],
    ({ test, trial }) => `${windowKey(test)} ${windowKey(trial)}`,
  );
  const blocks = groups.map((terms): PlannedBlock => {
    const test = remembered(outputs, windowKey(terms[0].test), () => own(sweep.port(terms[0].test)));
    const trial = own(sweep.trialPort(terms[0].trial));
    const patterns = test.lines.map((line, k) => line.pattern(trial.lines[k]));
    return { workspace, values: workspace.allocate(tensorSize(blockSizes(patterns))), patterns, test, trial, terms };
  });
  const diagonals = blocks
    .filter(({ test, trial }) => test.dofs === trial.dofs)
    .map((block) => ({
      ports: [block.test],
      values: () => gatherValues(blockValues(block), diagonalPlaces(block.patterns)),
    }));
  return {
    sweep,
    setup: fill(sweep, form, blocks),
    product: { program: productProgram(blocks), verify: () => {} },
    inputs: sweep.trialPorts.map(own),
    outputs: [...outputs.values()],
    diagonal: () => diagonals,
    blocks,
  };
}
