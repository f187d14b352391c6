import { MemoryError, setThreadCount, startThreads, threadCount } from "@knotwork/kernels";
import { lu as denseLu } from "@knotwork/linalg";
import { afterAll, expect, it } from "vitest";
import { analyze, CsrMatrix, cholesky, lu, schurComplement } from "../src/index.js";
import { backwardError, distance, product, randomMatrix, randomVector, shuffled } from "./matrices.js";
import { dirichlet, fromEntries, inner, mass, range, scaled, stiffness, uniformBases } from "./spline-matrices.js";

const threads = threadCount();
afterAll(() => setThreadCount(threads));
const cube = dirichlet(uniformBases(2, [13, 11, 12]));
const square = dirichlet(uniformBases(3, [19, 23]));

function randomDefinite(size, density, seed) {
  const root = randomMatrix(size, size, density, seed);
  return root.multiply(root.transpose()).add(fromEntries(size, size, (add) => range(0, size).map((i) => add(i, i, 1))));
}

it("solves random systems of every small size like dense LU, in any ordering", () => {
  for (let size = 1; size <= 70; size++) {
    const matrix = randomDefinite(size, (size % 5) / size, size);
    const b = randomVector(size);
    const expected = denseLu({ rows: size, columns: size, values: matrix.toDense() }).solve(b);
    for (const ordering of [undefined, shuffled(size)]) {
      expect(distance(cholesky(matrix, { ordering }).solve(b), expected)).toBeLessThan(1e-13);
    }
  }
  expect(cholesky(CsrMatrix.fromDense(0, 0, [])).solve(new Float64Array(0))).toHaveLength(0);
});

it("counts the entries of the factor like dense elimination", () => {
  const matrix = randomDefinite(90, 0.02, 5);
  const { ordering, factorEntries } = analyze(matrix);
  const pattern = matrix.submatrix(ordering).toDense();
  let count = 0;
  for (let j = 0; j < 90; j++) {
    const rows = range(j, 90).filter((i) => pattern[90 * i + j] !== 0);
    for (const i of rows) for (const k of rows) pattern[90 * i + k] = 1;
    count += rows.length;
  }
  expect(factorEntries).toBe(count);
});

it.each([
  ["cholesky", cholesky],
  ["lu", lu],
])("%s gives the same bits on any number of threads and workspaces", (_, factor) => {
  const b = randomVector(5 * cube.rows);
  const solve = (count, options = {}) => {
    setThreadCount(count);
    startThreads();
    const inverse = factor(cube, options);
    expect(backwardError(cube, inverse)).toBeLessThan(1e-14);
    const x = inverse.solveMany(b);
    inverse.dispose();
    return x;
  };
  const serial = solve(1);
  expect(distance(solve(3), serial)).toBe(0);
  expect(distance(solve(2, { workspaceBytes: 1.2e6 }), serial)).toBe(0);
});

it.each([0, 1, 2, 4, 7, 9])("solves %i right-hand sides at once, in place", (count) => {
  const [inverse, n] = [cholesky(square), square.rows];
  const exact = randomVector(count * n);
  const block = new Float64Array(count * n);
  for (let k = 0; k < count; k++) block.set(product(square, exact.subarray(k * n, k * n + n)), k * n);
  expect(distance(inverse.solveMany(block, block), exact)).toBeLessThan(1e-11);
});

it("forgets a right-hand side that was not finite", () => {
  const inverse = cholesky(square);
  expect(inverse.solve(new Float64Array(square.rows).fill(Number.NaN))[0]).toBeNaN();
  expect(backwardError(square, inverse)).toBeLessThan(1e-14);
});

it.each([cholesky, lu])("reuses a symbolic factor within its pattern, and only there", (factor) => {
  const { symbolic } = factor(square);
  const narrower = dirichlet(uniformBases(2, [20, 24]));
  for (const matrix of [scaled(square, 3), narrower]) {
    expect(backwardError(matrix, factor(matrix, { symbolic }))).toBeLessThan(1e-14);
  }
  expect(() => factor(square.submatrix(shuffled(square.rows)), { symbolic })).toThrow(/outside the pattern/);
  expect(() => factor(cube, { symbolic })).toThrow(/symbolic factor is for 480 unknowns/);
});

it.each([undefined, 1e5])(
  "forms the Schur complement of a floating patch (workspaces of %s bytes)",
  (workspaceBytes) => {
    const bases = uniformBases(2, [5, 6, 7]);
    const whole = stiffness(bases);
    const interior = inner(bases);
    const boundary = range(0, whole.rows).filter((i) => !interior.includes(i));
    const [n, m] = [interior.length, boundary.length];
    const matrix = whole.submatrix([...interior, ...boundary]);
    const { complement, leading, condense, expand } = schurComplement(matrix, m, { workspaceBytes });
    const s = CsrMatrix.fromDense(m, m, complement);
    expect(backwardError(whole.submatrix(interior), leading)).toBeLessThan(1e-14);

    const x = randomVector(n + m);
    const coupled = product(whole.submatrix(interior, boundary), x.subarray(n));
    const extension = denseLu({ rows: n, columns: n, values: whole.submatrix(interior).toDense() }).solve(coupled);
    const flux = product(matrix, Float64Array.from([...extension.map((value) => -value), ...x.subarray(n)]));
    expect(distance(product(s, x.subarray(n)), flux.subarray(n))).toBeLessThan(1e-14);
    expect(distance(condense(product(matrix, x)), flux.subarray(n))).toBeLessThan(1e-14);
    expect(distance(expand(product(matrix, x), x.subarray(n)), x)).toBeLessThan(1e-12);
  },
);

it("keeps all or none of the unknowns", () => {
  const matrix = mass(uniformBases(2, [3, 2]));
  expect(distance(schurComplement(matrix, 20).complement, matrix.toDense())).toBeLessThan(1e-17);
  expect(backwardError(matrix, schurComplement(matrix, 0).leading)).toBeLessThan(1e-14);
  expect(() => schurComplement(matrix, 21)).toThrow(/no 21 trailing/);
});

it("refuses a factor that cannot fit before it allocates", () => {
  const n = 400_000;
  const arrow = fromEntries(n, n, (add) => {
    for (let i = 0; i < n; i++) add(i, i, n);
    for (let i = 1; i < n; i++) [add(0, i, 1), add(i, 0, 1)];
  });
  expect(() => cholesky(arrow, { ordering: range(0, n) })).toThrow(MemoryError);
  expect(() => lu(arrow, { ordering: range(0, n) })).toThrow(MemoryError);
});

it("names what is wrong with its input", () => {
  const make = (entries) => () => cholesky(CsrMatrix.fromDense(2, 2, entries));
  expect(make([2, 1, 0, 2])).toThrow(/\(0, 1\) and \(1, 0\) differ/);
  expect(make([2, 0, 1, 2])).toThrow(/\(1, 0\) and \(0, 1\) differ/);
  expect(make([2, 0, 0, Number.NaN])).toThrow(/NaN in row 1, column 1/);
  expect(make([Number.POSITIVE_INFINITY, 0, 0, 1])).toThrow(/Infinity in row 0, column 0/);
  expect(make([1, 2, 2, 1])).toThrow(/not positive definite: the pivot of unknown 1/);
  expect(() => cholesky(square, { ordering: [0, 1] })).toThrow(/ordering has 2 entries/);
  expect(() => cholesky(square, { ordering: new Int32Array(square.rows) })).toThrow(/lists 0 twice/);
  const inverse = cholesky(square);
  expect(() => inverse.solveMany(new Float64Array(481))).toThrow(RangeError);
  inverse.dispose();
  expect(() => inverse.solve(new Float64Array(480))).toThrow(/disposed/);
});
