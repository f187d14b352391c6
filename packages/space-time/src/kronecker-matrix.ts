import { MemoryError, requireMemory } from "@knotwork/kernels";
import { matrixEntry, type RowBandMatrix } from "@knotwork/linalg";
import { CsrMatrix } from "@knotwork/sparse";

/** Σ time ⊗ space, where all spatial matrices have one pattern. */
export function kroneckerSumMatrix(terms: readonly { time: RowBandMatrix; space: CsrMatrix }[]): CsrMatrix {
  const [{ time: band, space: pattern }] = terms;
  const partners = Array.from({ length: band.rows }, (_, i) =>
    Array.from({ length: band.width }, (_, k) => band.first[i] + k)
      .map((layer) => ({ layer, factors: terms.map(({ time }) => matrixEntry(time, i, layer)) }))
      .filter(({ factors }) => factors.some((factor) => factor !== 0)),
  );
  const count = partners.flat().length * pattern.values.length;
  const advice = "Use fast diagonalization, which needs no matrix.";
  if (count >= 2 ** 31) throw new MemoryError(`The space-time matrix has ${count.toPrecision(2)} entries. ${advice}`);
  requireMemory(12 * count, "The space-time matrix", advice);
  const rows = band.rows * pattern.rows;
  const [rowStarts, columnIndices, values] = [new Int32Array(rows + 1), new Int32Array(count), new Float64Array(count)];
  for (let row = 0, at = 0; row < rows; rowStarts[++row] = at) {
    const [from, to] = pattern.rowStarts.subarray(row % pattern.rows);
    for (const { layer, factors } of partners[Math.floor(row / pattern.rows)]) {
      for (let k = from; k < to; k++) columnIndices[at + k - from] = layer * pattern.rows + pattern.columnIndices[k];
      for (const [term, factor] of factors.entries()) {
        const entries = terms[term].space.values;
        for (let k = from; k < to; k++) values[at + k - from] += factor * entries[k];
      }
      at += to - from;
    }
  }
  return new CsrMatrix({ rows, columns: rows, rowStarts, columnIndices, values });
}
