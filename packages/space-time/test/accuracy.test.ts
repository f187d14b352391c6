import { integrate, physicalDerivative, quantities } from "@knotwork/assembly";
import { differentiate, dot, type Expression, multiply, subtract, sum } from "@knotwork/expressions";
import { annulusSector, box, revolve } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import {
  cylinderErrors,
  cylinderIntegrals,
  fieldAt,
  type HeatProblem,
  type HeatResult,
  solveGalerkin,
  solveLeastSquares,
  solveSlabs,
} from "../src/index.js";
import { type Data, fourPatches, manufactured, parse, ring, twoBoxes } from "./problems.js";

const tight = { tolerance: 1e-11 };
const methods = {
  galerkin: (problem: HeatProblem) => solveGalerkin(problem, tight),
  "least-squares": (problem: HeatProblem) => solveLeastSquares(problem, tight),
  slabs: (problem: HeatProblem) => solveSlabs(problem, { ...tight, elementsPerSlab: 2 }),
};
const names = Object.keys(methods) as (keyof typeof methods)[];

describe.each(names)("%s", (name) => {
  const sides = name === "least-squares" ? [] : [2];

  it.each<[string, number[], string, Data]>([
    [
      "1D, with a diffusion that does not separate",
      [2],
      "(1 + x^2)*(2 - t + t^2)",
      { diffusion: "1 + abs(t - 0.7)*x + max(0, t*x - 9)" },
    ],
    [
      "2D, with a matrix",
      [2, 0.5],
      "x^2*y*t^2 + x - t + 1",
      {
        capacity: "2 + t",
        diffusion: [
          ["2 + t", "x/4"],
          ["x/4", "1"],
        ],
      },
    ],
    ["3D", [1, 2, 0.5], "x*y^2*t + z^2 - t^2", { capacity: "3" }],
  ])("recovers a function of its space in %s", (_, size, exact, data) => {
    const options = { degree: [3, 2, 2].slice(0, size.length), subdivisions: [3, 2, 1].slice(0, size.length) };
    const time = SplineBasis.uniform(2, 4, { start: 0.5, end: 2 });
    // The weight 1/γ of least squares is no polynomial, so it needs more points.
    const problem = manufactured(box(size), { ...options, quadraturePoints: 7 }, time, exact, {
      ...data,
      neumannSides: sides,
    });
    const result = methods[name](problem);
    expect(result.status).toBe("converged");
    expect(cylinderErrors(result, exact).h1).toBeLessThan(1e-7);
  });

  it("converges with orders p + 1 and p on a curved domain, with coefficients that vary in space and time", () => {
    const exact = "sin(x + t)*cos(y - 2*t) + t";
    const data = { capacity: "1 + x*t", diffusion: "2 + y*t^2", neumannSides: sides };
    const [coarse, fine] = [10, 20].map((n) => {
      const time = SplineBasis.uniform(3, n, { end: 1.5 });
      return cylinderErrors(methods[name](manufactured(ring, { subdivisions: [n / 2, n] }, time, exact, data)), exact);
    });
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(3.8);
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(2.9);
    expect(fine.l2).toBeLessThan(1e-5);
  });
});

it.each(["galerkin", "slabs"] as const)("%s joins patches, matching or not", (name) => {
  const exact = "x^2*t + y*t^2 + 1";
  const options = { degree: 2, subdivisions: 2, patches: { 1: { subdivisions: 3 } } };
  const broken = manufactured(twoBoxes, options, SplineBasis.uniform(2, 4), exact, {
    diffusion: "1 + t*y",
    neumannSides: [3],
  });
  expect(cylinderErrors(methods[name](broken), exact).h1).toBeLessThan(1e-8);
  const rational = manufactured(
    fourPatches,
    { subdivisions: 2, basis: "nurbs", quadraturePoints: 7 },
    SplineBasis.uniform(1, 2),
    "x*t - y",
  );
  expect(cylinderErrors(methods[name](rational), "x*t - y").h1).toBeLessThan(1e-8);
});

/** √(Σ ‖derivative of the error‖² + ‖∂e/∂t‖²) and ‖e‖, each relative to the same norm of the solution. */
function relativeErrors(field: HeatResult, exact: string, derivatives: (u: Expression) => Expression[]): number[] {
  const u = parse(exact);
  const squares = (known: Expression, parts: (v: Expression) => Expression[]) =>
    [subtract(quantities.field(), known), known].map((v) => dot(parts(v), parts(v)));
  const [inSpace, ofSpace, values, ofValues] = cylinderIntegrals(field, [
    ...squares(u, derivatives),
    ...squares(u, (v) => [v]),
  ]);
  const [inTime, ofTime] = cylinderIntegrals(
    field,
    squares(differentiate(u, "t"), (v) => [v]),
    1,
  );
  return [Math.sqrt((inSpace + inTime) / (ofSpace + ofTime)), Math.sqrt(values / ofValues)];
}

const g = "-(x^2+y^2-1)*(x^2+y^2-4)*x*y^2";

// The reference values come from an independent implementation, with p + 2 Gauss points.
it.each([
  [1, 4, 4.788e-1, 2.247e-1],
  [1, 8, 2.272e-1, 5.696e-2],
  [2, 4, 2.083e-1, 1.48e-1],
  [2, 8, 3.838e-2, 1.29e-2],
  [3, 4, 1.284e-1, 6.059e-2],
  [3, 8, 1.206e-2, 5.222e-3],
])("galerkin has the known errors on the revolved annulus at p = %i with %i elements", (p, n, ...known) => {
  const patch = revolve(annulusSector(), { angle: Math.PI / 2, axis: [1, 0, 0], origin: [0, -1, 0] });
  const exact = `${g}*sin(z)*sin(t)`;
  const problem = manufactured(
    patch,
    { degree: p, subdivisions: n, quadraturePoints: p + 2 },
    SplineBasis.uniform(p, n),
    exact,
  );
  const errors = relativeErrors(solveGalerkin(problem), exact, (u) =>
    [0, 1, 2].map((axis) => physicalDerivative(u, axis)),
  );
  for (const [k, error] of errors.entries()) expect(Math.abs(error / known[k] - 1)).toBeLessThan(0.03);
});

it.each([
  [2, 8, 1.449e-1, 3.168e-2],
  [2, 16, 7.273e-2, 7.94e-3],
  [3, 8, 7.127e-3, 2.03e-4],
  [3, 16, 1.77e-3, 1.161e-5],
  [4, 8, 3.04e-4, 2.037e-5],
  [4, 16, 3.746e-5, 4.641e-7],
])("least squares has the known errors on the quarter annulus at p = %i with %i elements", (p, n, ...known) => {
  const exact = `${g}*sin(pi*t)`;
  const options = { degree: p, subdivisions: n, quadraturePoints: p + 2 };
  const field = methods["least-squares"](manufactured(annulusSector(), options, SplineBasis.uniform(p, n), exact));
  const errors = relativeErrors(field, exact, (u) => [sum([0, 1].map((axis) => physicalDerivative(u, [axis, axis])))]);
  for (const [k, error] of errors.entries()) expect(Math.abs(error / known[k] - 1)).toBeLessThan(0.02);
});

it.each(["galerkin", "slabs"] as const)("%s keeps the heat of an insulated ring under a moving source", (name) => {
  const { space, time } = manufactured(
    annulusSector({ angle: 2 * Math.PI }),
    { subdivisions: [3, 4] },
    SplineBasis.uniform(3, 6),
    "0",
  );
  const source = "exp(-(x - cos(t))^2 - (y - sin(t))^2)";
  const field = methods[name]({ space, time, source, initial: 1 });
  // Testing with t: ∫∫ t u′ = ∫∫ t f. For slabs, testing with 1: ∫ u(T) − ∫ u(0) = ∫∫ f.
  if (name === "galerkin") {
    const [gained, supplied] = cylinderIntegrals(field, [multiply(parse("t"), quantities.field()), `t*${source}`], 1);
    expect(gained).toBeCloseTo(supplied, 8);
  } else {
    const [area, heat] = integrate(space, [1, quantities.field()], { field: fieldAt(field, 1) });
    expect(heat - area).toBeCloseTo(cylinderIntegrals(field, [source])[0], 8);
  }
});

it("least squares goes on where a small residual hides a large error", () => {
  const exact = "sin(x + t)";
  const result = solveLeastSquares(manufactured(box([1]), { subdivisions: 300 }, SplineBasis.uniform(3, 16), exact));
  expect(cylinderErrors(result, exact).l2).toBeLessThan(1e-6);
});
