import { createSpace, errorNorms, quantities, sample } from "@knotwork/assembly";
import { annulusSector, box } from "@knotwork/geometry";
import { serialCommunicator } from "@knotwork/parallel";
import { describe, expect, it } from "vitest";
import { type ParabolicControlProblem, solveParabolicControl } from "../src/index.js";
import { distance, skewPatch } from "./dense.js";

describe("a manufactured optimum", () => {
  it("is approached, with boundary data that change in time", () => {
    // w vanishes on the boundary and at the end; q = −w/α, f = u_t − κΔu + q and u_d = u − w_t − κΔw.
    const [u, shape] = ["exp(x/2 - t)*cos(y)", "sin(pi*x/1.5)*sin(pi*y)"];
    const q = `-10*sin(2 - t)*${shape}`;
    const source = `(-1 + 0.5*0.75)*${u} + ${q}`;
    const desired = `${u} + (cos(2 - t) + 0.5*pi^2*(1 + 1/2.25)*sin(2 - t))*${shape}`;
    const [coarse, fine] = [4, 8].map((subdivisions) => {
      const space = createSpace(box([1.5, 1]), { degree: 3, subdivisions });
      const dirichlet = [{ sides: space.domain.outerSides, value: u }];
      const time = { end: 2, subdivisions };
      const result = solveParabolicControl({
        space,
        time,
        regularization: 0.1,
        diffusion: 0.5,
        dirichlet,
        initial: u,
        source,
        desired,
      });
      const { state, control } = result.at(0.7);
      const then = (text: string) => text.replace(/\bt\b/g, "0.7");
      return [errorNorms(space, state, then(u)).l2, errorNorms(result.controlSpace, control, then(q)).l2];
    });
    expect(Math.log2(coarse[0] / fine[0])).toBeGreaterThan(3.5);
    expect(Math.log2(coarse[1] / fine[1])).toBeGreaterThan(1.8);
    expect(fine[0]).toBeLessThan(1e-4);
  });

  it.each([1, 3])("is found exactly in %i dimension(s) if the space holds it", (dimension) => {
    const space = createSpace(box([1, 2, 0.5].slice(0, dimension)), { degree: 2, subdivisions: 2 });
    const u = "(1 + t)*x^2";
    const data = {
      dirichlet: [{ sides: space.domain.outerSides, value: u }],
      initial: u,
      desired: u,
      source: "x^2 - 2*(1 + t)",
    };
    const result = solveParabolicControl(
      { space, time: { degree: 1, subdivisions: 3 }, regularization: 1e-3, instants: [0.5], ...data },
      { tolerance: 1e-13 },
    );
    expect(errorNorms(space, result.at(0.9).state, "1.9*x^2").l2).toBeLessThan(1e-10);
    expect(result.cost.total).toBeLessThan(1e-18);
  });
});

describe("observation", () => {
  const line = {
    space: createSpace(box([1]), { degree: 4, subdivisions: 8 }),
    time: { subdivisions: 8 },
    diffusion: 0.1,
  };

  it("at an instant agrees with the closed form for one mode", () => {
    // a′ + λa = −q with a(0) = 0 and the cost (a(1) − 1)² + α∫q² gives a(1) = g / (α + g), g = ∫ exp(−2λs) ds.
    const lambda = 0.1 * Math.PI ** 2;
    const gain = (1 - Math.exp(-2 * lambda)) / (2 * lambda);
    const result = solveParabolicControl({ ...line, regularization: 0.2, instants: [1], desired: "sin(pi*x)" });
    expect(errorNorms(line.space, result.at(1).state, `${gain / (0.2 + gain)}*sin(pi*x)`).l2).toBeLessThan(1e-5);
    expect(result.cost.total).toBeCloseTo(0.2 / (0.2 + gain) / 4, 6);
  });

  it("by measurements at the Gauss points, with their weights, is that of the formula", () => {
    const space = createSpace(skewPatch(), { degree: 2, subdivisions: [3, 2] });
    const nodes = (count: number) =>
      Array.from({ length: 3 * count }, (_, q) => (Math.floor(q / 3) + 0.5 + ((q % 3) - 1) * Math.sqrt(0.15)) / count);
    const share = (q: number) => [5, 8, 5][q % 3] / 18;
    const [x, y, jacobian] = sample(space, 0, [nodes(3), nodes(2)], ["x", "y", quantities.jacobian()]);
    const rows = [0.9, 0.3].flatMap((t) =>
      Array.from(x, (_, q) => ({
        t,
        point: [x[q], y[q]],
        weight: (jacobian[q] * share(q) * share(Math.floor(q / 9))) / 6,
      })),
    );
    const measurements = {
      points: rows.flatMap(({ point }) => point),
      times: rows.map(({ t }) => t),
      values: rows.map(({ point, t }) => point[0] * t + point[1]),
      weights: rows.map(({ weight }) => weight),
    };
    const problem = { space, time: { subdivisions: 3 }, regularization: 1e-3, initial: "x" };
    const expected = solveParabolicControl(
      { ...problem, instants: [0.3, 0.9], desired: "x*t + y" },
      { tolerance: 1e-12 },
    );
    for (const system of ["reduced", "direct"] as const) {
      const result = solveParabolicControl({ ...problem, measurements }, { system, tolerance: 1e-12 });
      expect(distance(result.state, expected.state)).toBeLessThan(1e-8);
      expect(result.cost.misfit / expected.cost.misfit).toBeCloseTo(1, 8);
      expect(result.iterations).toBeLessThanOrEqual(expected.iterations + 1);
    }
  });

  it.each<[Partial<ParabolicControlProblem>, RegExp]>([
    [{ intervals: [] }, /observation is empty/],
    [{ instants: [0] }, /observation is empty/],
    [{ intervals: [[0.5, 0.5]] }, /from 0.5 to 0.5 is empty/],
    [{ instants: [1.5] }, /1.5 is not between 0 and the end, 1/],
    [{ region: "x < t" }, /region cannot depend on t/],
    [{ desired: "sqrt(0.5 - t)" }, /not a finite number at .* and t = 0.5/],
    [{ measurements: { points: [0.5], values: [1] } }, /need times/],
    [{ measurements: { points: [0.5], values: [1], times: [2] } }, /Measurement 0: the time 2/],
    [{ time: { degree: 0 } }, /degree in time/],
  ])("is refused: %j", (change, message) => {
    expect(() => solveParabolicControl({ ...line, regularization: 1, ...change })).toThrow(message);
  });
});

describe("the solvers", () => {
  const problem = (regularization = 1e-3, diffusion = 1e-2): ParabolicControlProblem => ({
    space: createSpace(annulusSector(), { degree: 2, subdivisions: [4, 6] }),
    time: { subdivisions: 5 },
    initial: "(x - 1)^2 + (y - 1)^2 < 0.1",
    desired: "x*y*t",
    source: "t*y",
    intervals: [
      [0.1, 0.3],
      [0.9, 1],
    ],
    regularization,
    diffusion,
  });

  it.each([1, 1e-3, 1e-6, 1e-9])("need a bounded number of steps for α = %d, whatever the diffusion", (alpha) => {
    for (const kappa of [1, 1e-3, 1e-6]) {
      const [reduced, small, large] = (["reduced", "2x2", "3x3"] as const).map((system) =>
        solveParabolicControl(problem(alpha, kappa), { system, experiment: "random-start", tolerance: 1e-6 }),
      );
      expect([reduced.status, small.status, large.status]).toEqual(new Array(3).fill("converged"));
      expect(reduced.condition).toBeLessThan(2.01);
      expect(small.iterations).toBeLessThanOrEqual(Math.min(30, large.iterations));
      expect(large.iterations).toBeLessThanOrEqual(60);
    }
  });

  it("stay robust on a region that is observed at all times", () => {
    const result = solveParabolicControl(
      { ...problem(1e-9), intervals: undefined, region: "x > y" },
      { experiment: "random-start" },
    );
    expect(result.condition).toBeLessThan(2.01);
  });

  it("lose that with a smooth control, the more the finer the mesh", () => {
    const [coarse, fine] = [4, 32].map((subdivisions) => {
      const space = createSpace(box([1]), { degree: 2, subdivisions });
      const options = { controlSpace: "smooth", experiment: "random-start" } as const;
      return solveParabolicControl({ space, time: { subdivisions }, regularization: 1e-3, diffusion: 1e-2 }, options);
    });
    expect(fine.controlSpace.size).toBe(34);
    expect(fine.condition).toBeGreaterThan(2 * Math.max(2, coarse.condition ?? Number.NaN));
  });

  it.each(["reduced", "3x3"] as const)(
    "settle what is not observed, which a small α hides from the residual: %s",
    (system) => {
      const hidden = { ...problem(1e-9), intervals: undefined, instants: [0.3, 1], region: "x > y", source: 0 };
      const expected = solveParabolicControl(hidden, { system: "direct" });
      expect(distance(solveParabolicControl(hidden, { system }).state, expected.state)).toBeLessThan(1e-4);
    },
  );

  it("give the same on three ranks as on one", () => {
    const [alone, shared] = [{ communicator: serialCommunicator() }, { threads: 3 }].map((options) =>
      solveParabolicControl({ ...problem(), time: { degree: 3, subdivisions: 5 } }, { ...options, tolerance: 1e-12 }),
    );
    expect([alone.ranks, shared.ranks]).toEqual([1, 3]);
    expect(distance(shared.state, alone.state)).toBeLessThan(1e-10);
    expect(distance(shared.control, alone.control)).toBeLessThan(1e-9);
    expect(shared.cost.misfit / alone.cost.misfit).toBeCloseTo(1, 9);
    expect(shared.cost.regularization / alone.cost.regularization).toBeCloseTo(1, 9);
  }, 60_000);

  it("stop when asked to", () => {
    const { status, iterations } = solveParabolicControl(problem(), { onIteration: (iteration) => iteration < 2 });
    expect([status, iterations]).toEqual(["not-converged", 2]);
  });
});
