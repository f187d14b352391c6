import { additiveSchwarz, type LinearOperator, type SchwarzOptions, type SchwarzPart } from "@knotwork/linalg";
import { createRowBand, type RowBandMatrix } from "@knotwork/splines";
import { gatherIndices, indexBox, steps, stridesOf } from "../space/index-box.js";

/** The functions from[k] ≤ i < to[k] of a tensor. */
export interface Box {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** The numbers of a box's entries in a tensor of these sizes. */
export function boxIndices(sizes: readonly number[], { from, to }: Box): Int32Array {
  return indexBox(stridesOf(sizes).map((stride, k) => steps(from[k], to[k] - from[k], stride)));
}

/** The entries of the layer of a box whose index in `direction` is `index`. */
export function layerOf(
  entries: Int32Array,
  sizes: readonly number[],
  box: Box,
  direction: number,
  index: number,
): Int32Array {
  return gatherIndices(
    entries,
    boxIndices(sizes, { from: box.from.with(direction, index), to: box.to.with(direction, index + 1) }),
  );
}

/** What is left of a tensor of unknowns without its outer layers that hold only −1, which stands for a fixed function. */
export function boxOfUnknowns(unknowns: Int32Array, sizes: readonly number[]): Box | undefined {
  if (unknowns.every((unknown) => unknown < 0)) return undefined;
  const box = { from: sizes.map(() => 0), to: [...sizes] };
  for (const k of sizes.keys()) {
    const isFixed = (index: number): boolean => layerOf(unknowns, sizes, box, k, index).every((unknown) => unknown < 0);
    while (isFixed(box.from[k])) box.from[k]++;
    while (isFixed(box.to[k] - 1)) box.to[k]--;
  }
  return box;
}

/** The rows and columns from ≤ i < to of a square matrix. */
export function principalPart(matrix: RowBandMatrix, from: number, to: number): RowBandMatrix {
  const size = to - from;
  const part = createRowBand(size, size, Math.min(size, matrix.width));
  for (let i = 0; i < size; i++) {
    const first = matrix.first[from + i] - from;
    part.first[i] = Math.max(0, Math.min(first, size - part.width));
    for (let j = Math.max(0, first); j < Math.min(size, first + matrix.width); j++) {
      part.values[i * part.width + j - part.first[i]] = matrix.values[(from + i) * matrix.width + j - first];
    }
  }
  return part;
}

/** A preconditioner that holds memory. */
export interface Preconditioner extends LinearOperator {
  dispose(): void;
}

/** The Schwarz sum of local solvers, which it owns. A single one over all unknowns in their order is used as it is. */
export function sumOfSolvers(size: number, parts: readonly SchwarzPart[], options?: SchwarzOptions): Preconditioner {
  const isWhole =
    parts.length === 1 && parts[0].indices.length === size && parts[0].indices.every((index, i) => index === i);
  const sum = isWhole ? parts[0].operator : additiveSchwarz(size, parts, options);
  const apply: LinearOperator["apply"] = (x, y) => sum.apply(x, y);
  const dispose = (): void => {
    for (const { operator } of parts) operator.dispose?.();
  };
  return { rows: size, columns: size, apply, applyTranspose: apply, dispose };
}
