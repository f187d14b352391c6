import {
  applyOperator,
  cholesky,
  conjugateGradient,
  denseMatrix,
  estimateSpectrum,
  lu,
  matrixDiagonal,
  matrixEntry,
  matrixOperator,
  randomVector,
  toDense,
  transposedOperator,
  transposeMatrix,
} from "@knotwork/linalg";
import { collocate, SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { kroneckerMassInverse, kroneckerProduct, kroneckerSum } from "../src/index.js";
import { denseKronecker, distance, gram, periodic, roundTrip, uniform } from "./helpers.js";

const random = (rows, columns, seed = 1) => ({ rows, columns, values: randomVector(rows * columns, seed) });
const table = (degree, elements, points) =>
  collocate(SplineBasis.uniform(degree, elements), randomVector(points).map(Math.abs));

function expectMatrix(operator, matrix) {
  expect(distance(toDense(operator).values, matrix.values)).toBeLessThan(1e-14);
  expect(distance(toDense(transposedOperator(operator)).values, transposeMatrix(matrix).values)).toBeLessThan(1e-14);
  if (operator.diagonal) expect(distance(operator.diagonal(), matrixDiagonal(matrix))).toBeLessThan(1e-14);
}

describe("kroneckerProduct", () => {
  it.each([
    [[random(4, 7)]],
    [[table(2, 9, 5)]],
    [[random(3, 3), random(5, 5, 2)]],
    [[table(2, 7, 13), random(2, 5), table(1, 6, 3)]],
    [[random(1, 3), table(3, 9, 19), random(2, 1), random(3, 2)]],
    [[table(1, 40, 37), table(2, 17, 21)]],
  ])("equals the dense product %#", (factors) => expectMatrix(kroneckerProduct(factors), denseKronecker(factors)));

  it("maps products of vectors to products of images on a grid of many tiles", () => {
    const factors = [table(3, 30, 41), random(23, 29), table(2, 20, 35)];
    const vectors = factors.map((factor, k) => random(factor.columns, 1, k));
    const images = factors.map((f, k) => ({
      rows: f.rows,
      columns: 1,
      values: applyOperator(matrixOperator(f), vectors[k].values),
    }));
    const result = applyOperator(kroneckerProduct(factors), denseKronecker(vectors).values);
    expect(distance(result, denseKronecker(images).values)).toBeLessThan(1e-14);
  });

  it("takes empty factors and refuses broken ones", () => {
    expect([...applyOperator(kroneckerProduct([random(2, 0), random(1, 3)]), new Float64Array(0))]).toEqual([0, 0]);
    expect(() => kroneckerProduct([random(2, 2), { ...random(2, 2), rows: 3 }])).toThrow(/direction 2/);
  });
});

it.each([1, 2, 3, 4])("kroneckerSum equals the dense sum in %i directions", (count) => {
  const pairs = [
    uniform(1, 7),
    { stiffness: random(3, 3), mass: random(3, 3, 2) },
    uniform(2, 8, 0),
    uniform(2, 2),
  ].slice(0, count);
  const terms = pairs.map((_, k) =>
    denseKronecker(pairs.map((pair, l) => (l === k ? pair.stiffness : toDense(pair.mass)))),
  );
  const sum = denseMatrix(terms[0].rows, terms[0].rows, (r, c) =>
    terms.reduce((total, term) => total + matrixEntry(term, r, c), 0),
  );
  expectMatrix(kroneckerSum(pairs), sum);
});

describe("kroneckerMassInverse", () => {
  it.each([
    [[uniform(3, 20)]],
    [[uniform(2, 301), uniform(4, 38, 0)]],
    [[uniform(1, 2), uniform(0, 5, 0), uniform(2, 7)]],
    [[uniform(3, 20), uniform(1, 17), uniform(2, 13), uniform(2, 3)]],
    [[periodic(uniform(2, 40, 0)), periodic(uniform(3, 30, 0))]],
  ])("inverts the product %#", (pairs) => {
    const masses = pairs.map((pair) => pair.mass);
    const product = kroneckerProduct(masses);
    expect(roundTrip(product, kroneckerMassInverse(masses), randomVector(product.rows))).toBeLessThan(1e-12);
  });

  it("takes on the given diagonal", () => {
    const masses = [uniform(2, 3).mass, uniform(3, 4).mass];
    const diagonal = randomVector(15).map((value) => 2 + value);
    const preconditioner = toDense(lu(toDense(kroneckerMassInverse(masses, { diagonal }))));
    expect(distance(matrixDiagonal(preconditioner), diagonal)).toBeLessThan(1e-12);
    expect(() => cholesky(preconditioner)).not.toThrow();
  });

  // Loli, Sangalli and Tani, Table 2: the kite, det J = 1 + 4 (s + t), with 16 elements.
  it.each([
    [2, 1.056],
    [6, 1.157],
  ])("gives the published condition number at degree %i", (degree, published) => {
    const basis = SplineBasis.uniform(degree, 16);
    const pair = { stiffness: gram(basis, 0, { weight: (s) => 0.5 + 4 * s }), mass: gram(basis, 0) };
    const mass = kroneckerSum([pair, pair]);
    const preconditioner = kroneckerMassInverse([pair.mass, pair.mass], { diagonal: mass.diagonal() });
    expect(estimateSpectrum(mass, { preconditioner }).condition).toBeCloseTo(published, 3);
    expect(conjugateGradient(mass, randomVector(mass.rows), { preconditioner }).status).toBe("converged");
  });

  it("refuses an indefinite factor", () => {
    expect(() => kroneckerMassInverse([uniform(2, 3).mass, denseMatrix(2, 2, () => 1)])).toThrow(
      /direction 2 is not positive/,
    );
  });
});
