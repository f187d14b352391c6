import { createSpace, errorNorms, laplacianOf, physicalDerivative, quantities, sample } from "@knotwork/assembly";
import { add, multiply, parseFormula, subtract, sum } from "@knotwork/expressions";
import { annulusSector, box, disc, twistedBox } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { type ControlOptions, type ControlProblem, solveControl } from "../src/index.js";
import { distance, skewPatch } from "./dense.js";

const formula = (text: string) => parseFormula(text, ["x", "y", "z"]);

describe("a manufactured optimum", () => {
  // The multiplier w vanishes on the boundary; q = −w/α, f = 𝓛u + q and u_d = u + 𝓛*w.
  it.each([
    { lengths: [1.5], sizes: [8, 16] },
    { lengths: [1.5, 1], sizes: [8, 16] },
    { lengths: [1.5, 1, 0.5], sizes: [3, 6] },
  ])("is approached on a box of lengths $lengths", ({ lengths, sizes }) => {
    const [alpha, diffusion, reaction] = [0.1, 0.5, 2];
    const velocity = [-2, 1, 0.5].slice(0, lengths.length);
    const u = formula(["exp(x/2)", "cos(y)", "(1 + z^2)"].slice(0, lengths.length).join("*"));
    const w = formula(lengths.map((length, k) => `sin(pi*${"xyz"[k]}/${length})`).join("*"));
    const operator = (v: typeof u, sign: number) =>
      sum([
        multiply(-diffusion, laplacianOf(v, lengths.length)),
        ...velocity.map((entry, k) => multiply(sign * entry, physicalDerivative(v, k))),
        multiply(reaction, v),
      ]);
    const q = multiply(-1 / alpha, w);
    const [coarse, fine] = sizes.map((subdivisions) => {
      const space = createSpace(box(lengths), { degree: 3, subdivisions });
      const dirichlet = [{ sides: space.domain.outerSides, value: u }];
      const data = { source: add(operator(u, 1), q), desired: add(u, operator(w, -1)) };
      const result = solveControl({ space, regularization: alpha, diffusion, velocity, reaction, dirichlet, ...data });
      expect(result.iterations).toBeLessThanOrEqual(2);
      return [errorNorms(space, result.state, u).l2, errorNorms(result.controlSpace, result.control, q).l2];
    });
    expect(Math.log2(coarse[0] / fine[0])).toBeGreaterThan(3.5);
    expect(Math.log2(coarse[1] / fine[1])).toBeGreaterThan(1.8);
    expect(fine[0]).toBeLessThan(1e-3);
  });

  it("is found on a twisted box, where the mass matrix is inverted by iteration", () => {
    const u = formula("sin(x)*y + z^2");
    const space = createSpace(twistedBox(), { degree: 3, subdivisions: 9 });
    const source = subtract(physicalDerivative(u, 0), laplacianOf(u, 3));
    const dirichlet = [{ sides: space.domain.outerSides, value: u }];
    const result = solveControl({ space, regularization: 1e-2, velocity: [1, 0, 0], source, desired: u, dirichlet });
    expect(result.status).toBe("converged");
    expect(errorNorms(space, result.state, u).l2).toBeLessThan(1e-3);
  });
});

describe("the preconditioner", () => {
  const problem = (regularization: number, diffusion: number, patch = box([1, 2])): ControlProblem => ({
    space: createSpace(patch, { degree: [2, 3], subdivisions: [6, 4] }),
    velocity: [-2, 1],
    reaction: 0.5,
    desired: "x*y",
    region: "x < 0.5 && y > 0.5",
    regularization,
    diffusion,
  });
  const parameters = [1, 1e-3, 1e-6, 1e-9].flatMap((alpha) => [1, 1e-3, 1e-6].map((epsilon) => [alpha, epsilon]));

  it("keeps the condition number at or below 4.05 on a box, and attains it", () => {
    const conditions = parameters.map(([alpha, epsilon]) => {
      const result = solveControl(problem(alpha, epsilon), { system: "3x3", experiment: "random-start" });
      expect(result.iterations).toBeLessThanOrEqual(75);
      return result.condition ?? Number.NaN;
    });
    expect(Math.max(...conditions)).toBeLessThanOrEqual(4.05);
    expect(Math.max(...conditions)).toBeGreaterThan(4);
  });

  it("leaves the reduced system a few steps on a curved patch", () => {
    for (const [alpha, epsilon] of parameters) {
      const { status, iterations } = solveControl(problem(alpha, epsilon, skewPatch()));
      expect(status).toBe("converged");
      expect(iterations).toBeLessThanOrEqual(5);
    }
  });

  it("takes a solver in space that is plugged in, and returns its memory", () => {
    let disposed = 0;
    const spatialSolver: ControlOptions["spatialSolver"] = (_space, _form, { operator }) => {
      const diagonal = operator.diagonal();
      const apply = (x: Float64Array, y: Float64Array) => y.set(x.map((entry, i) => entry / diagonal[i]));
      return { rows: operator.rows, columns: operator.rows, apply, dispose: () => void disposed++ };
    };
    const result = solveControl(problem(1e-3, 0.1), { spatialSolver, tolerance: 1e-12 });
    expect(distance(result.state, solveControl(problem(1e-3, 0.1)).state)).toBeLessThan(1e-8);
    expect([result.iterations > 5, disposed]).toEqual([true, 1]);
  });
});

describe("the boundary layer", () => {
  const layer = "(exp(-x/0.01) - 1)/(exp(-1/0.01) - 1)";
  it.each([
    { region: "1", error: 2.365e-2 },
    { region: "x > 0.75", error: 4.325e-1 },
  ])("has the error of an independent prototype when observed where $region", ({ region, error }) => {
    const space = createSpace(box([1]), { degree: 2, subdivisions: 64, quadraturePoints: 12 });
    const dirichlet = [{ sides: space.domain.outerSides, value: "x" }];
    const { state } = solveControl({
      space,
      regularization: 1e-3,
      diffusion: 0.01,
      velocity: [-1],
      desired: layer,
      region,
      dirichlet,
    });
    expect(errorNorms(space, state, layer).l2 / error).toBeCloseTo(1, 3);
  });
});

it("takes a residual that is all rounding as converged, unless a tolerance is set", () => {
  const space = createSpace(box([1]), { degree: 3, subdivisions: 1024 });
  const problem = { space, regularization: 1, desired: "(1 + pi^4)*sin(pi*x)" };
  const result = solveControl(problem);
  expect([result.status, result.warnings.length]).toEqual(["converged", 1]);
  expect(errorNorms(space, result.state, "sin(pi*x)").l2).toBeLessThan(1e-7);
  expect(solveControl(problem, { tolerance: 1e-8 }).status).toBe("not-converged");
});

it("fits one measurement as the Green's function of a beam says", () => {
  // α u'''' = w (1 − u(½)) δ, and a unit load in the middle bends the beam by 1/48.
  const space = createSpace(box([1]), { degree: 3, subdivisions: 4 });
  const { state, cost } = solveControl({
    space,
    regularization: 0.1,
    measurements: { points: [0.5], values: [1], weights: [3] },
  });
  const gain = 3 / (48 * 0.1);
  expect(sample(space, 0, [[0.5]], [quantities.field()], state)[0][0]).toBeCloseTo(gain / (1 + gain), 10);
  expect(cost.misfit).toBeCloseTo(1.5 / (1 + gain) ** 2, 10);
});

it.each<[Partial<ControlProblem>, RegExp]>([
  [{ regularization: 0 }, /regularization must be a positive/],
  [{ regularization: Number.NaN }, /regularization must be a positive/],
  [{ diffusion: -1 }, /diffusion must be a positive/],
  [{ region: "x > 5" }, /region is empty/],
  [{ region: 0 }, /region is empty/],
  [{ desired: "log(x - 0.5)" }, /desired state is not a finite number at/],
  [{ source: "t" }, /source cannot depend on t/],
  [{ velocity: [1] }, /velocity has 1 component/],
  [{ measurements: { points: [2, 2], values: [1] } }, /Measurement 0: the point \(2, 2\) is outside/],
  [{ measurements: { points: [], values: [] } }, /observation is empty/],
  [{ measurements: { points: [0.5, 0.5], values: [1] }, desired: 1 }, /Leave desired out/],
  [{ space: createSpace(box([1, 1]), { degree: 1 }) }, /degree is 1/],
  [{ space: createSpace(disc(), { basis: "nurbs" }) }, /basis: bspline/],
  [{ space: createSpace(annulusSector({ innerRadius: 0 })) }, /collapsed side/],
])("refuses bad input: case %#", (change, message) => {
  const space = createSpace(box([1, 1]), { degree: 2, subdivisions: 2 });
  expect(() => solveControl({ space, regularization: 1, ...change })).toThrow(message);
});
