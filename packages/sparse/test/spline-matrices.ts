import { toDense } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { SplineBasis } from "@knotwork/splines";
import { CsrMatrix } from "../src/index.js";

export const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);
export const uniformBases = (degree, counts, end = 1) => counts.map((n) => SplineBasis.uniform(degree, n, { end }));

export function fromEntries(rows, columns, fill) {
  const triplets = { rows, columns, rowIndices: [], columnIndices: [], values: [] };
  fill((i, j, value) => {
    triplets.rowIndices.push(i);
    triplets.columnIndices.push(j);
    triplets.values.push(value);
  });
  return CsrMatrix.fromTriplets(triplets);
}

export function eachEntry({ rows, rowStarts, columnIndices, values }, visit) {
  for (let i = 0; i < rows; i++)
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) visit(i, columnIndices[k], values[k]);
}

export function integrals(basis, options = {}) {
  const { rows, columns, values } = toDense(splineIntegrals(basis, options));
  return CsrMatrix.fromDense(rows, columns, values);
}

/** The first factor runs fastest. */
export const kronecker = (factors) =>
  factors.reduce((fast, slow) =>
    fromEntries(fast.rows * slow.rows, fast.columns * slow.columns, (add) =>
      eachEntry(slow, (i, j, a) => eachEntry(fast, (k, l, b) => add(i * fast.rows + k, j * fast.columns + l, a * b))),
    ),
  );

const sum = (terms) => terms.reduce((total, term) => total.add(term));
const orders = (order) => ({ testOrder: order, trialOrder: order });

export const mass = (bases) => kronecker(bases.map((basis) => integrals(basis)));

/** With natural boundary conditions, and the coefficient Π weight(u_d). */
export const stiffness = (bases, weight = undefined) =>
  sum(bases.map((_, d) => kronecker(bases.map((basis, e) => integrals(basis, { ...orders(+(d === e)), weight })))));

export const plate = (bases) =>
  sum([0, 1, 1, 2].map((k) => kronecker([integrals(bases[0], orders(k)), integrals(bases[1], orders(2 - k))])));

/** ∫ v ∂u/∂x_d. */
export const derivative = (tests, trials, d) =>
  kronecker(tests.map((basis, e) => integrals(basis, { trial: trials[e], trialOrder: +(d === e) })));

/** The functions that are not among the outer `layers`. */
export const inner = (bases, layers = 1) =>
  bases
    .toReversed()
    .reduce((kept, { size }) => kept.flatMap((k) => range(layers, size - layers).map((i) => k * size + i)), [0]);

export const dirichlet = (bases) => stiffness(bases).submatrix(inner(bases));

export function blocks(grid) {
  const sizes = grid.map((row) => row.find(Boolean).rows);
  const starts = sizes.map((_, k) => sizes.slice(0, k).reduce((a, b) => a + b, 0));
  const size = starts.at(-1) + sizes.at(-1);
  return fromEntries(size, size, (add) => {
    for (const [r, row] of grid.entries()) {
      for (const [c, block] of row.entries())
        if (block) eachEntry(block, (i, j, a) => add(starts[r] + i, starts[c] + j, a));
    }
  });
}

export const scaled = (matrix, factor) =>
  matrix.multiply(
    fromEntries(matrix.columns, matrix.columns, (add) => {
      for (let j = 0; j < matrix.columns; j++) add(j, j, typeof factor === "number" ? factor : factor(j));
    }),
  );

/** Taylor-Hood in a closed box, pressure last: constant pressures are its null space. */
export function stokes(degree, counts, { viscosity = 1, length = 1 } = {}) {
  const pressure = uniformBases(degree, counts, length);
  const velocity = counts.map((n) => SplineBasis.uniform(degree + 1, n, { smoothness: degree - 1, end: length }));
  const a = scaled(dirichlet(velocity), viscosity);
  const b = counts
    .map((_, d) => derivative(pressure, velocity, d))
    .map((m) => m.submatrix(range(0, m.rows), inner(velocity)));
  return blocks([...b.map((part, d) => [...b.map((_, e) => d === e && a), part.transpose()]), b]);
}

/** `patches` pieces of `elements` elements each, joined continuously. */
export function patchedBasis(degree, patches, elements) {
  const breakpoints = range(0, patches * elements + 1);
  const smoothness = breakpoints.slice(1, -1).map((k) => (k % elements === 0 ? 0 : degree - 1));
  return SplineBasis.fromBreakpoints(degree, breakpoints, smoothness);
}
