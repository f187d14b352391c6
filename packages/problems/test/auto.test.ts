// What `auto` does on large problems, held against Gauss quadrature.
import { createSpace, diffusionForm, dirichletConstraints } from "@knotwork/assembly";
import { annulusSector, createDomain, splitDomain, twistedBox } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { plansFor } from "../src/solving/choice.js";
import { solve } from "./support.js";

const gauss = { solver: "direct" };
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function difference(keys) {
  const [auto, reference] = [{}, gauss].map((methods) => solve({ ...keys, ...methods }));
  expect(auto.report).toMatchObject({
    status: "converged",
    assembly: "weighted-matrix-free",
    warnings: reference.report.warnings,
  });
  return (
    largest(auto.coefficients.map((value, i) => value - reference.coefficients[i])) / largest(reference.coefficients)
  );
}

describe("with over two million Gauss points, auto gives the Gauss solution", () => {
  const space = { degree: 5, subdivisions: [220, 260] };
  const annulus = { geometry: { shape: "quarter-annulus" }, space };
  const fixed = [{ on: "all", dirichlet: 0 }];
  const poisson = (source) => ({ type: "poisson", source });

  it.each([
    [
      "with Robin, Neumann and Nitsche sides",
      {
        ...annulus,
        equation: { type: "poisson", diffusion: "1 + x*y", reaction: 2, velocity: [1, "x"], source: "sin(9*x)" },
        boundary: [
          { on: 1, robin: { coefficient: 3, value: "x" } },
          { on: 2, dirichlet: "x*y", method: "nitsche" },
          { on: 3, neumann: "cos(x)" },
        ],
      },
    ],
    [
      "for elasticity with NURBS on four patches",
      {
        geometry: { shape: "quarter-annulus", split: 1 },
        space: { degree: 5, subdivisions: 120, basis: "nurbs" },
        equation: { type: "elasticity", young: 1, poissonRatio: 0.3, source: ["y", 1] },
        boundary: [{ on: "all", dirichlet: ["x*y", 0] }],
      },
    ],
    ["without a Dirichlet side", { space, equation: poisson("cos(pi*x)") }],
    [
      "for a peak narrower than an element",
      { space, equation: poisson("exp(-1e6*((x-0.3)^2+(y-0.61)^2))"), boundary: fixed },
    ],
    ["for a source that is infinite on a side", { space, equation: poisson("1/sqrt(x)"), boundary: fixed }],
    ["for a source that is huge on a side", { space, equation: poisson("1/sqrt(x + 1e-40)"), boundary: fixed }],
    ["for a source that jumps", { space, equation: poisson("x + y < 0.777 ? 1 : 0"), boundary: fixed }],
  ])("%s", (_, keys) => {
    expect(difference(keys)).toBeLessThan(1e-6);
  });
});

it("starts one large patch from a coarse solution, which halves the iterations and costs no accuracy", () => {
  const keys = {
    geometry: { shape: "twisted-box" },
    equation: { type: "poisson", source: "exact" },
    exact: "sin(x)*cos(y)",
    boundary: [{ on: "all", dirichlet: "exact" }],
    space: { subdivisions: [50, 54, 56] },
  };
  const [auto, fromZero] = [keys, { ...keys, space: { subdivisions: [48, 52, 54] } }].map((own) => solve(own).report);
  expect(2 * auto.solver.iterations).toBeLessThanOrEqual(fromZero.solver.iterations);
  expect(auto.errors.l2).toBeLessThan(fromZero.errors.l2);
});

const [flat, solid] = [annulusSector(), twistedBox()].map((patch) => createDomain([patch]));

it.each([
  ["one patch", solid, 16, {}, ["fast-diagonalization", "direct"]],
  ["small patches", splitDomain(flat), 8, {}, ["direct"]],
  ["large flat patches", splitDomain(flat), 256, {}, ["multigrid", "direct"]],
  ["a few solid patches", splitDomain(solid), 16, {}, ["fast-diagonalization", "multigrid", "direct"]],
  ["a solid too large to factor", solid, 64, {}, ["fast-diagonalization", "p-multigrid"]],
  ["strong convection in a solid", solid, 32, { peclet: 50 }, ["p-multigrid", "direct"]],
])("tries the fastest solver, then sturdier ones: %s", (_, domain, subdivisions, hints, expected) => {
  const space = createSpace(domain, { subdivisions });
  const constraints = dirichletConstraints(space, [{ sides: domain.outerSides, value: 0 }]);
  const plans = [...plansFor({ space, form: diffusionForm(space), load: [], constraints }, {}, hints)];
  expect([...new Set(plans.map(({ solver }) => solver))]).toEqual(expected);
});

it.each([
  [0.02, "multigrid"],
  [0.0005, "direct"],
])("meets convection on flat patches by the Péclet number of the mesh: diffusion %s", (diffusion, method) => {
  const { report } = solve({
    geometry: { shape: "quarter-annulus", split: 1 },
    equation: { type: "poisson", diffusion, velocity: ["-y", "x"], source: "exact" },
    exact: "sin(x)*cos(y)",
    boundary: [{ on: "all", dirichlet: "exact" }],
    space: { degree: 2, subdivisions: 100 },
  });
  expect(report.solver.method).toBe(method);
  expect(report.errors.l2).toBeLessThan(1e-6);
});
