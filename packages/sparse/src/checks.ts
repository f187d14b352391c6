import { checkLength } from "@knotwork/linalg/internal";
import type { CsrArrays, SparsePattern } from "./csr-arrays.js";

export function checkCount(count: number, name: string): void {
  if (Number.isInteger(count) && count >= 0 && count < 2 ** 31) return;
  throw new RangeError(`${name} must be a whole number from 0 to 2³¹ − 1, not ${count}.`);
}

export function checkIndices(indices: ArrayLike<number>, limit: number, name: string): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (index >= 0 && index < limit && Number.isInteger(index)) continue;
    throw new RangeError(`${name}[${k}] must be a whole number from 0 to ${limit - 1}, not ${index}.`);
  }
}

/** The place of each number below `limit` in a list without repeats, or −1. */
export function placesIn(list: ArrayLike<number>, limit: number, name: string): Int32Array {
  checkIndices(list, limit, name);
  const places = new Int32Array(limit).fill(-1);
  for (let k = 0; k < list.length; k++) {
    if (places[list[k]] >= 0) throw new RangeError(`${name} lists ${list[k]} twice.`);
    places[list[k]] = k;
  }
  return places;
}

export function checkSquare({ rows, columns }: SparsePattern, purpose: string): void {
  if (rows !== columns) throw new RangeError(`${purpose} needs a square matrix, not one of ${rows} × ${columns}.`);
}

export function checkPattern({ rows, columns, rowStarts, columnIndices }: SparsePattern): void {
  checkCount(rows, "The number of rows");
  checkCount(columns, "The number of columns");
  checkLength("rowStarts", rowStarts, rows + 1);
  if (rowStarts[0] !== 0) throw new RangeError(`rowStarts must begin with 0, not ${rowStarts[0]}.`);
  checkLength("columnIndices", columnIndices, rowStarts[rows]);
  for (let i = 0; i < rows; i++) {
    const end = rowStarts[i + 1];
    if (end < rowStarts[i] || end > rowStarts[rows]) throw new RangeError(`rowStarts must ascend, also at row ${i}.`);
    for (let k = rowStarts[i], before = -1; k < end; k++) {
      const column = columnIndices[k];
      if (column <= before || column >= columns) {
        throw new RangeError(`Row ${i} has column ${column}: columns must ascend strictly, from 0 to ${columns - 1}.`);
      }
      before = column;
    }
  }
}

export function checkFinite({ rows, rowStarts, columnIndices, values }: CsrArrays): void {
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      if (Number.isFinite(values[k])) continue;
      throw new RangeError(`The matrix has the entry ${values[k]} in row ${i}, column ${columnIndices[k]}.`);
    }
  }
}

export function checkNonNegative(value: number, name: string): void {
  if (!(value >= 0)) throw new RangeError(`${name} must be a number that is not negative, not ${value}.`);
}
