import { forEachEntry, type Matrix } from "@knotwork/linalg";
import { createRowBand, type RowBandMatrix } from "@knotwork/splines";

/** The square band matrix with the sums of the entries that `list` passes to its argument. It is called twice. */
export function bandOf(
  size: number,
  list: (add: (i: number, j: number, entry: number) => void) => void,
): RowBandMatrix {
  let reach = 0;
  list((i, j, entry) => {
    if (entry !== 0) reach = Math.max(reach, Math.abs(i - j));
  });
  const width = Math.min(size, 2 * reach + 1);
  const band = createRowBand(size, size, width);
  for (let i = 0; i < size; i++) band.first[i] = Math.max(0, Math.min(i - reach, size - width));
  list((i, j, entry) => {
    if (entry !== 0) band.values[i * width + j - band.first[i]] += entry;
  });
  return band;
}

/** The rows and columns from ≤ i < to of a square band. Matrices that are stored alike stay so. */
export function bandPart({ width: whole, first, values }: RowBandMatrix, from: number, to: number): RowBandMatrix {
  const size = to - from;
  const width = Math.min(whole, size);
  const part = createRowBand(size, size, width);
  for (let i = from; i < to; i++) {
    const start = Math.max(from, Math.min(first[i], to - width));
    part.first[i - from] = start - from;
    for (let j = Math.max(start, first[i]); j < Math.min(start + width, first[i] + whole); j++)
      part.values[(i - from) * width + j - start] = values[i * whole + j - first[i]];
  }
  return part;
}

/** Pᵀ A P. */
export function congruence(matrix: Matrix, { columns, width, first, values }: RowBandMatrix): RowBandMatrix {
  return bandOf(columns, (add) =>
    forEachEntry(matrix, (i, j, entry) => {
      for (let a = 0; a < width; a++)
        for (let b = 0; b < width; b++)
          add(first[i] + a, first[j] + b, values[i * width + a] * values[j * width + b] * entry);
    }),
  );
}
