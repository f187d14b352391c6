import { setThreadCount, startThreads } from "@knotwork/kernels";
import {
  applyOperator,
  conjugateGradient,
  denseMatrix,
  dot,
  generalizedEigen,
  lu,
  matrixDiagonal,
  randomVector,
  SingularMatrixError,
  sumOperator,
  symmetricEigen,
  toDense,
} from "@knotwork/linalg";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { fastDiagonalization, kroneckerProduct, kroneckerSum } from "../src/index.js";
import { allModes, lowestModes } from "../src/pencil/modes.js";
import { toPencil } from "../src/pencil/pencil.js";
import { distance, gram, pairOf, periodic, roundTrip, scaled, uniform } from "./helpers.js";

const massOf = (pairs) => kroneckerProduct(pairs.map((pair) => pair.mass));
const shiftedSum = (pairs, shift) => sumOperator([kroneckerSum(pairs), massOf(pairs)], [1, shift]);
/** Elements shrink by `ratio` towards 0. */
const graded = (degree, elements, ratio, ends) =>
  pairOf(
    SplineBasis.fromBreakpoints(
      degree,
      Array.from({ length: elements + 1 }, (_, i) => i && ratio ** (elements - i)),
      degree - 1,
    ),
    ends,
  );
function robin(pair, coefficient) {
  const stiffness = toDense(pair.stiffness);
  stiffness.values[0] += coefficient;
  return { ...pair, stiffness };
}
const smooth = (degree, elements, smoothness) => pairOf(SplineBasis.uniform(degree, elements, { smoothness }));

describe("fastDiagonalization", () => {
  it.each([
    ["one short direction", [uniform(2, 3)], 0],
    ["one long direction", [uniform(3, 500, 1, 0)], 0],
    ["single points", [uniform(1, 2), uniform(2, 30), uniform(2, 1)], 0],
    ["small directions", [uniform(2, 4), uniform(3, 3, 0), uniform(4, 3, 0, 1)], 0],
    ["a long first direction", [uniform(2, 61), uniform(3, 9, 0), uniform(1, 12)], 0],
    ["a long second direction", [uniform(2, 7), uniform(3, 50, 0), uniform(1, 12)], 3],
    ["a long last direction", [uniform(2, 15), uniform(3, 20, 0), uniform(4, 45)], -5],
    ["equal directions", [uniform(3, 30), uniform(3, 30), uniform(3, 30)], 0],
    ["four directions", [uniform(2, 5), uniform(1, 7, 0), uniform(3, 4), uniform(2, 9, 1, 0)], 0],
    ["two long directions", [uniform(3, 170), uniform(2, 200, 0)], 0],
    ["a periodic direction", [periodic(uniform(2, 40, 0)), uniform(3, 8)], 0],
    ["Robin ends", [robin(uniform(2, 12, 0), 0.5), robin(uniform(3, 40, 0), 2)], 0],
    ["free ends and a shift", [uniform(2, 9, 0), uniform(3, 40, 0)], 0.1],
    ["C⁰ splines", [smooth(4, 40, 0), uniform(2, 200)], 0],
    ["discontinuous splines", [smooth(2, 40, -1), uniform(2, 200)], 0],
  ])("inverts the sum with %s", (_, pairs, shift) => {
    const sum = shiftedSum(pairs, shift);
    expect(roundTrip(sum, fastDiagonalization(pairs, { shift }), randomVector(sum.rows))).toBeLessThan(1e-9);
  });

  it.each([
    ["elements down to 1e-12", [graded(3, 40, 0.5, { left: 1 }), graded(2, 60, 0.63, { left: 1, right: 1 })]],
    ["elements down to 1e-30", [graded(4, 30, 0.1, { left: 1 }), graded(2, 130, 0.6, { left: 1 })]],
    ["a free end at elements of 1e-7", [graded(3, 24, 0.5, { right: 1 }), graded(2, 50, 0.72, {})]],
    ["a Robin coefficient of 1e20", [robin(uniform(3, 20, 0), 1e20), robin(uniform(2, 40, 0), 1e20)]],
    ["degree 14", [uniform(14, 20), uniform(14, 110)]],
  ])("is exact in the energy norm with %s", (_, pairs) => {
    const sum = kroneckerSum(pairs);
    const inverse = fastDiagonalization(pairs);
    const diagonal = sum.diagonal();
    const rough = randomVector(sum.rows).map((value, i) => value / Math.sqrt(diagonal[i]));
    const gentle = applyOperator(inverse, applyOperator(massOf(pairs), new Float64Array(sum.rows).fill(1)));
    const energy = (x) => Math.sqrt(dot(x, applyOperator(sum, x)));
    for (const x of [rough, gentle]) {
      const error = applyOperator(inverse, applyOperator(sum, x)).map((value, i) => value - x[i]);
      expect(energy(error) / energy(x)).toBeLessThan(1e-7);
    }
  });

  const free = [
    [[uniform(2, 3, 0)]],
    [[uniform(3, 300, 0)]],
    [[uniform(2, 3, 0), uniform(3, 2, 0), periodic(uniform(2, 4, 0))]],
    [[uniform(2, 60, 0), uniform(3, 7, 0)]],
    [[uniform(2, 5, 0), graded(3, 40, 0.9, {}), periodic(uniform(2, 4, 0))]],
    [[uniform(2, 120, 0), uniform(1, 150, 0)]],
  ];

  it.each(free)("returns the solution of mean zero in the singular case %#", (pairs) => {
    const sum = kroneckerSum(pairs);
    const inverse = fastDiagonalization(pairs, { singular: true });
    const volumes = applyOperator(massOf(pairs), new Float64Array(sum.rows).fill(1));
    const x = randomVector(sum.rows);
    const mean = dot(volumes, x);
    const rhs = applyOperator(sum, x).map((value, i) => value + 3 * volumes[i]);
    expect(
      distance(
        applyOperator(inverse, rhs),
        x.map((value) => value - mean),
      ),
    ).toBeLessThan(1e-9);
  });

  it.each(free)("refuses a singular sum that was not declared, but stays definite with any shift %#", (pairs) => {
    expect(() => fastDiagonalization(pairs)).toThrow(/is singular/);
    expect(() => fastDiagonalization(pairs, { shift: -1 })).toThrow(SingularMatrixError);
    const inverse = fastDiagonalization(pairs, { shift: 1e-18 });
    const ones = new Float64Array(inverse.rows).fill(1);
    expect(dot(ones, applyOperator(inverse, ones))).toBeGreaterThan(1e6);
  });

  it.each([[[uniform(2, 30)]], [[uniform(2, 4), uniform(3, 3, 0)]], [[uniform(1, 30), uniform(2, 3)]]])(
    "takes on the given diagonal %#",
    (pairs) => {
      const diagonal = kroneckerSum(pairs)
        .diagonal()
        .map((value, i) => value * (2 + Math.sin(i)));
      const inverse = toDense(fastDiagonalization(pairs, { diagonal, shift: 2 }));
      expect(distance(matrixDiagonal(toDense(lu(inverse))), diagonal)).toBeLessThan(1e-11);
      expect(symmetricEigen(inverse).values[0]).toBeGreaterThan(0);
    },
  );

  it.each([1, 1e150, 1e-150])("makes CG stop after one step at scale %d", (scale) => {
    const pairs = [uniform(2, 110), uniform(3, 130, 0)].map((pair) => ({
      ...pair,
      stiffness: scaled(scale, pair.stiffness),
    }));
    const sum = kroneckerSum(pairs);
    const preconditioner = fastDiagonalization(pairs, { diagonal: sum.diagonal() });
    expect(conjugateGradient(sum, randomVector(sum.rows), { preconditioner })).toMatchObject({
      status: "converged",
      iterations: 1,
    });
  });

  it("gives the same bits on any number of threads", () => {
    const pairs = [uniform(2, 33), uniform(3, 40), uniform(2, 27)];
    const [one, three] = [1, 3].map((threads) => {
      setThreadCount(threads);
      startThreads();
      const inverse = fastDiagonalization(pairs);
      const x = randomVector(inverse.rows);
      return Array.from({ length: 30 }, () => applyOperator(inverse, x)).at(-1);
    });
    setThreadCount(1);
    expect(distance(three, one)).toBe(0);
  });

  it("refuses bad input, and use after disposal", () => {
    const pair = uniform(2, 4);
    expect(() => fastDiagonalization([pair, uniform(2, 40, 0)], { singular: true })).toThrow(
      /direction 1 has the lowest/,
    );
    expect(() => fastDiagonalization([pair, { ...pair, mass: scaled(-1, pair.mass) }])).toThrow(
      /mass matrix of direction 2/,
    );
    expect(() => fastDiagonalization([{ ...pair, stiffness: denseMatrix(4, 4, (r) => r) }])).toThrow(/not symmetric/);
    expect(() => fastDiagonalization([pair], { diagonal: Float64Array.of(1, 1, 0, 1) })).toThrow(
      /entry 2 of the diagonal/,
    );
    expect(() => fastDiagonalization([smooth(1, 2, -1)], { singular: true })).toThrow(SingularMatrixError);
    expect(fastDiagonalization([pair, uniform(1, 1)]).rows).toBe(0);
    const inverse = fastDiagonalization([pair]);
    inverse.dispose();
    expect(() => applyOperator(inverse, randomVector(4))).toThrow(/disposed/);
  });
});

describe("the univariate eigenproblems", () => {
  const bending = {
    stiffness: gram(SplineBasis.uniform(5, 120), 2, { left: 1, right: 1 }),
    mass: uniform(5, 120).mass,
  };

  it.each([
    [uniform(4, 120), [1, 4]],
    [uniform(4, 120, 1, 0), [0.25, 2.25]],
    [uniform(4, 120, 0), [0, 1]],
    [periodic(uniform(4, 60, 0)), [0, 4, 4]],
    [bending, [Math.PI ** 2]],
  ])("have the lowest eigenvalues of the interval %#", ({ stiffness, mass }, exact) => {
    const { values } = allModes(toPencil(stiffness, mass));
    for (const [j, value] of exact.entries()) expect(values[j] / Math.PI ** 2).toBeCloseTo(value, 6);
  });

  it.each([[uniform(1, 64)], [uniform(5, 63)], [smooth(3, 20, 0)]])(
    "are solved alike by the banded and the dense method %#",
    ({ stiffness, mass }) => {
      const { values } = lowestModes(toPencil(stiffness, mass), mass.rows);
      expect(distance(values, generalizedEigen(stiffness, mass).values)).toBeLessThan(1e-12);
    },
  );

  // Montardini's thesis, Table 5.1.
  it.each([
    [2, 2.7],
    [3, 4.5],
    [5, 13],
    [8, 57],
  ])("give the published condition of U at degree %i", (degree, published) => {
    const { stiffness, mass } = uniform(degree, 128);
    const { vectors } = allModes(toPencil(stiffness, mass));
    const n = mass.rows;
    const row = (j) => vectors.subarray(j * n, (j + 1) * n);
    const { values } = symmetricEigen(denseMatrix(n, n, (r, c) => dot(row(r), row(c))));
    expect(Number(Math.sqrt(values[n - 1] / values[0]).toPrecision(2))).toBe(published);
  });
});
