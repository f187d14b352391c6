// Pᵀ A P on index-free blocks. P is a Kronecker product, so the map from fine entries to coarse ones is one too:
// in each direction, pair (I, J) takes P[i][I] · P[j][J] times pair (i, j).
import { Program } from "@knotwork/kernels";
import { kroneckerProduct } from "@knotwork/kronecker";
import type { LinearOperator } from "@knotwork/linalg";
import { createRowBand, type RowBandMatrix, transferMatrix, transposeRowBand } from "@knotwork/splines";
import { matrixPart, type PlannedBlock } from "../engines/matrix-part.js";
import type { Line } from "../grid/line.js";
import { PieceSweep } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import type { Space } from "../space/space.js";
import { anatomyOf, type FormOperator, formOperator } from "./form-operator.js";
import { blockValues, type TensorBlock } from "./tensor-block.js";

/** Coarse pairs × fine pairs. Each argument holds the test line and the trial line. */
function pairTransfer(coarse: readonly Line[], fine: readonly Line[]): RowBandMatrix {
  const [below, above] = [coarse, fine].map(([test, trial]) => test.pattern(trial));
  const [left, right] = fine.map(({ basis }, k) => transposeRowBand(transferMatrix(coarse[k].basis, basis)));
  const count = Math.min(left.width, above.rows);
  const matrix = createRowBand(below.rows * below.width, above.rows * above.width, count * above.width);
  for (let I = 0; I < below.rows; I++) {
    const leftRow = I + coarse[0].offset;
    const leftFirst = left.first[leftRow] - fine[0].offset;
    const from = Math.max(0, Math.min(leftFirst, above.rows - count));
    matrix.first.fill(from * above.width, I * below.width, (I + 1) * below.width);
    for (let J = below.low[I]; J < below.high[I]; J++) {
      const rightRow = J + coarse[1].offset;
      const rightFirst = right.first[rightRow] - fine[1].offset;
      const row = (I * below.width + J - below.first[I]) * matrix.width;
      for (let i = Math.max(0, leftFirst); i < Math.min(above.rows, leftFirst + left.width); i++) {
        const weight = left.values[leftRow * left.width + i - leftFirst];
        const start = row + (i - from) * above.width - above.first[i];
        for (let j = Math.max(above.low[i], rightFirst); j < Math.min(above.high[i], rightFirst + right.width); j++)
          matrix.values[start + j] = weight * right.values[rightRow * right.width + j - rightFirst];
      }
    }
  }
  return matrix;
}

/** Pᵀ A P on the whole of a subspace `coarse`, where A is a stored operator, taken before any restriction, and P the embedding. */
export function galerkinProduct(operator: FormOperator, coarse: Space): FormOperator {
  if (operator.isMatrixFree)
    throw new RangeError("A Galerkin product needs the entries of the matrix. Assemble it with the method gauss.");
  const { parts, symmetric } = anatomyOf(operator);
  const numbers = new Map<Line, number>();
  const groups = new Map<string, [fine: TensorBlock, coarse: TensorBlock][]>();
  const coarseParts = parts.map(({ sweep, blocks = [] }) => {
    const terms = (blocks as readonly PlannedBlock[]).flatMap((block) => block.terms);
    const form = { terms, requirements: [], ingredients: [] };
    const part = matrixPart(new PieceSweep(coarse, sweep.piece, terms), form, () => ({
      program: new Program(),
      verify() {},
    }));
    for (const [k, block] of (part.blocks ?? []).entries()) {
      const lines = [blocks[k], block].flatMap(({ test, trial }) => [...test.lines, ...trial.lines]);
      const key = lines.map((line) => remembered(numbers, line, () => numbers.size)).join();
      remembered(groups, key, () => []).push([blocks[k], block]);
    }
    return part;
  });
  for (const group of groups.values()) {
    const [fine, below] = group[0];
    const linesOf = ({ test, trial }: TensorBlock, k: number): Line[] => [test.lines[k], trial.lines[k]];
    const product: LinearOperator = kroneckerProduct(
      fine.patterns.map((_, k) => pairTransfer(linesOf(below, k), linesOf(fine, k))),
    );
    for (const [source, target] of group) product.apply(blockValues(source), blockValues(target));
    product.dispose?.();
  }
  return formOperator(coarseParts, coarse.size, symmetric);
}
