import type { CsrArrays } from "@knotwork/sparse";

/** The B-spline of this degree on unit knot spans, centred at 0. */
function cardinal(degree: number, x: number): number {
  const half = (degree + 1) / 2;
  if (degree === 0) return -half <= x && x < half ? 1 : 0;
  return ((half + x) * cardinal(degree - 1, x + 0.5) + (half - x) * cardinal(degree - 1, x - 0.5)) / degree;
}

/**
 * The Laplace stiffness matrix of sizes[0] × sizes[1] × … uniform B-splines, both triangles, columns ascending: the test
 * matrix for direct solvers. It is the Kronecker sum of the Toeplitz matrices M[i,j] = B(i − j) and K[i,j] = −B″(i − j),
 * where B is the centred B-spline of degree 2p + 1.
 */
export function uniformStiffnessMatrix(degree: number, sizes: readonly number[]): CsrArrays {
  const band = (entry: (distance: number) => number) => Array.from({ length: degree + 1 }, (_, i) => entry(i));
  const lower = (x: number) => cardinal(2 * degree - 1, x);
  const mass = band((i) => cardinal(2 * degree + 1, i));
  const stiffness = band((i) => 2 * lower(i) - lower(i - 1) - lower(i + 1));

  const size = sizes.reduce((product, n) => product * n, 1);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(size * (2 * degree + 1) ** sizes.length);
  const values = new Float64Array(columns.length);
  let count = 0;
  // m and k are the mass and stiffness entries over the directions above `direction`, which span blocks of `block` rows.
  const append = (row: number, direction: number, block: number, column: number, m: number, k: number): void => {
    if (direction < 0) {
      columns[count] = column;
      values[count++] = k;
      return;
    }
    const stride = block / sizes[direction];
    const i = Math.floor((row % block) / stride);
    for (let j = Math.max(0, i - degree); j <= Math.min(sizes[direction] - 1, i + degree); j++) {
      const d = Math.abs(i - j);
      append(row, direction - 1, stride, column + j * stride, m * mass[d], k * mass[d] + m * stiffness[d]);
    }
  };
  for (let row = 0; row < size; row++) {
    append(row, sizes.length - 1, size, 0, 1, 0);
    rowStarts[row + 1] = count;
  }
  return {
    rows: size,
    columns: size,
    rowStarts,
    columnIndices: columns.subarray(0, count),
    values: values.subarray(0, count),
  };
}
