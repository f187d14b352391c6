import { readFileSync } from "node:fs";
import {
  assemble,
  biharmonicForm,
  convectionForm,
  createSpace,
  diffusionForm,
  elasticityForm,
  massForm,
  supgForms,
} from "@knotwork/assembly";
import { annulusSector, box, createDomain, twistedBox } from "@knotwork/geometry";
import { applyOperator, dot, randomVector } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../../test-support/shared.js";
import { readGeometry } from "../../../io/src/index.js";
import { l2Transfer } from "../../src/degree/l2-transfer.js";
import { physicalMeasure } from "../../src/degree/mixed-mass.js";
import { degreeHierarchy, pMultigridPreconditioner } from "../../src/index.js";
import { allIndices } from "../../src/indices.js";
import { asymmetry, distance, distorted, problem, ring, solve } from "../problems.js";

const cycleFor = (level, options = {}) => pMultigridPreconditioner(level.space, level.form, { ...level, ...options });
const whole = (space) => ({ space, unknowns: allIndices(space.size) });
const ones = (count) => new Float64Array(count).fill(1);
const cdr = (space) => [
  ...diffusionForm(space, "1 + x^2"),
  ...convectionForm(space, ["8 * y", "-5"]),
  ...massForm(space, 0.3),
];
const elastic = (space) => elasticityForm(space, { young: 2e11, poissonRatio: 0.3 });
const stabilized = (space) => {
  const form = [...diffusionForm(space, 1e-3), ...convectionForm(space, ["y", "-x"])];
  return [...form, ...supgForms(space, form, []).form];
};

describe("transfers", () => {
  const [domain, annulus] = [distorted(), createDomain([ring])];
  const [coarse, fine] = [1, 3].map((degree) => whole(createSpace(domain, { degree, subdivisions: 4 })));

  it.each(["lumped", "consistent"].flatMap((mass) => ["parametric", "physical"].map((measure) => ({ mass, measure }))))(
    "keep constants in both directions: %o",
    (options) => {
      const { prolongation, restriction } = l2Transfer(coarse, fine, { ...options, restriction: "projection" });
      for (const transfer of [prolongation, restriction])
        expect(distance(applyOperator(transfer, ones(transfer.columns)), ones(transfer.rows))).toBeLessThan(1e-5);
    },
  );

  it("with consistent masses reproduce what is linear in the parameters", () => {
    const [low, high] = [1, 4].map((degree) => whole(createSpace(annulus, { degree, subdivisions: [3, 5] })));
    const linear = ({ space }) => {
      const [u, v] = space.components[0].patches[0].bases.map((basis) => basis.greville());
      return new Float64Array(space.size).map((_, i) => u[i % u.length] - 2 * v[Math.floor(i / u.length)]);
    };
    for (const measure of ["parametric", "physical"]) {
      const { prolongation } = l2Transfer(low, high, { mass: "consistent", measure });
      expect(distance(applyOperator(prolongation, linear(low)), linear(high))).toBeLessThan(1e-9);
    }
  });

  it("have a mixed mass matrix that sums to the area", () => {
    const [low, high] = [1, 4].map((degree) => whole(createSpace(annulus, { degree, subdivisions: 6 })));
    const { values } = physicalMeasure.mixedMass(high, low).toCsr();
    expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
    expect(dot(values, ones(values.length))).toBeCloseTo(0.75 * Math.PI, 8);
  });

  it.each(["parametric", "physical"])("give the Galerkin product, step by step: %s", (measure) => {
    const finest = problem(domain, { degree: 3, subdivisions: 3 }, { equation: cdr });
    const { levels, prolongations, restrictions } = degreeHierarchy(finest, {
      coarsening: "stepwise",
      coarseOperator: "galerkin",
      measure,
    });
    expect(levels.map(({ unknowns }) => unknowns.length)).toEqual([81, 49, 25]);
    const x = randomVector(25);
    const product = [prolongations[1], levels[1].operator, restrictions[1]].reduce(
      (y, factor) => applyOperator(factor, y),
      x,
    );
    expect(distance(applyOperator(levels[2].operator, x), product)).toBeLessThan(1e-12);
  });
});

it.each([2, 3, 4, 5])("needs few steps at degree %d on distorted patches, in any unit of length", (degree) => {
  const counts = [1e-6, 1e4].map((length) => {
    const level = problem(distorted(degree, length), { degree, subdivisions: 12 });
    return solve(level, cycleFor(level)).iterations;
  });
  expect(counts[0]).toBeLessThanOrEqual(8);
  expect(counts[1]).toBe(counts[0]);
});

it.each([
  ["1D", box([3]), { degree: 5, subdivisions: 50 }, {}],
  ["3D", twistedBox(), { degree: [2, 3, 2], subdivisions: [5, 6, 4] }, {}],
  ["degree 1", ring, { degree: 1, subdivisions: 80 }, {}],
  ["one element", ring, { degree: 3, subdivisions: 1 }, {}],
  ["a seam", annulusSector({ angle: 2 * Math.PI }), { degree: 4 }, {}],
  ["NURBS with Nitsche", ring, { degree: 4, subdivisions: 14, basis: "nurbs" }, { boundary: "nitsche" }],
  ["C⁰ elements", ring, { degree: 4, smoothness: 0, subdivisions: 6 }, {}],
  ["dG", distorted(), { degree: 5, coupling: "dg" }, {}],
  ["meshes that do not match", distorted(), { degree: 4, patches: { 1: { subdivisions: 5, degree: 5 } } }, {}],
  ["convection", distorted(), { degree: 3 }, { equation: cdr }],
  ["SUPG", ring, { degree: 2, subdivisions: 24 }, { equation: stabilized }],
  [
    "elasticity",
    distorted(),
    { degree: 3, subdivisions: 6, components: 2 },
    { equation: elastic, boundary: "one side" },
  ],
])("agrees with the direct solver: %s", (_, geometry, options, kind) => {
  const level = problem(geometry, options, kind);
  const cycle = cycleFor(level);
  expect(cycle.symmetric).toBe(level.operator.symmetric);
  if (cycle.symmetric) expect(asymmetry(cycle)).toBeLessThan(1e-9);
  const { iterations, solution, rhs } = solve(level, cycle);
  expect(iterations).toBeLessThanOrEqual(15);
  expect(distance(solution, directSolver(level.operator.toCsr()).solve(rhs))).toBeLessThan(1e-5);
});

it.each([
  ["1D", box([3]), { degree: 3 }, diffusionForm],
  ["NURBS", ring, { degree: 3, basis: "nurbs" }, diffusionForm],
  ["patches", distorted(), { degree: 4 }, diffusionForm],
  ["a free elastic body", distorted(), { degree: 3, subdivisions: 4, components: 2 }, elastic],
])("solves a pure Neumann problem: %s", (_, geometry, options, equation) => {
  const level = problem(geometry, options, { equation, boundary: "natural" });
  expect(solve(level, cycleFor(level, { levels: 2 })).iterations).toBeLessThanOrEqual(15);
});

it.each([
  [{ smoother: "ilut" }, false],
  [{ coarsening: "stepwise", levels: 3 }, true],
  [{ coarseOperator: "galerkin", levels: 2 }, true],
  [{ mass: "consistent", measure: "physical" }, true],
  [{ restriction: "projection" }, false],
  [{ steps: [2, 1], coarsestDegree: 2 }, false],
])("converges with %o, and knows whether it is symmetric", (options, symmetric) => {
  const level = problem(distorted(), { degree: 3 });
  const cycle = cycleFor(level, options);
  expect([cycle.symmetric, asymmetry(cycle) < 1e-9]).toEqual([symmetric, symmetric]);
  expect(solve(level, cycle).iterations).toBeLessThanOrEqual(10);
});

it("refuses what cannot work", () => {
  const level = problem(ring, { degree: 3, subdivisions: 4 });
  const operator = assemble(level.space, level.form, { method: "gauss-matrix-free" }).restrict(level.unknowns);
  expect(() => cycleFor(level, { operator })).toThrow(/needs the entries/);
  expect(() => cycleFor(level, { unknowns: undefined })).toThrow(/unknowns/);
  expect(() => cycleFor(level, { smoother: "ilu0" })).toThrow(/Known: ilu, ilut/);
  expect(() => cycleFor(level, { mass: "consistent", coarseOperator: "galerkin" })).toThrow(/lumped/);
  expect(() => pMultigridPreconditioner(level.space, biharmonicForm(level.space))).toThrow(/fourth order/);
});

it.skipIf(!hasShared).each(["gismo/yeti_mp2.xml", "geopdes/geo_pacman.txt", "gismo/hexagon_5p.xml"])(
  "converges on %s",
  (name) => {
    const { domain } = readGeometry(readFileSync(sharedPath("geometries", name)), { name });
    const level = problem(domain, { degree: 4, subdivisions: 5 });
    expect(solve(level, cycleFor(level)).iterations).toBeLessThanOrEqual(15);
  },
);
