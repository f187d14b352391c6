// Times ordering, factorization and one solve: knotwork_cholesky.js ROW_STARTS COLUMNS VALUES [DEGREE SIZE...]. Prints JSON.
// The three files hold the arrays of a CSR matrix. With a degree and sizes, the ordering uses the tensor structure.
import { readFileSync } from "node:fs";
import { applyOperator, axpy, norm } from "@knotwork/linalg";
import { CsrMatrix, cholesky, tensorDissection } from "@knotwork/sparse";

const [rowStarts, columnIndices, values] = [Int32Array, Int32Array, Float64Array].map((Type, k) => {
  const { buffer, byteOffset, length } = readFileSync(process.argv[2 + k]);
  return new Type(buffer, byteOffset, length / Type.BYTES_PER_ELEMENT);
});
const [degree, ...sizes] = process.argv.slice(5).map(Number);
const unknowns = rowStarts.length - 1;
const matrix = new CsrMatrix({ rows: unknowns, columns: unknowns, rowStarts, columnIndices, values });
const b = applyOperator(matrix, new Float64Array(unknowns).fill(1));

const start = performance.now();
const ordering = degree && tensorDissection(sizes, Array(sizes.length).fill(degree));
const inverse = cholesky(matrix, { ordering });
const x = inverse.solve(b);
const seconds = (performance.now() - start) / 1000;

const residual = applyOperator(matrix, x);
axpy(-1, b, residual);
if (!(norm(residual) <= 1e-8 * norm(b))) throw new Error("Cholesky did not solve the system.");
console.log(JSON.stringify({ seconds, unknowns, note: `${inverse.symbolic.factorEntries} entries in the factor` }));
