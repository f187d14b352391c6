import { annulusSector, box, Patch, reverseDirection, transformPatch } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { assembleProblem, defineProblem } from "../src/index.js";
import { arraysOf, bareFileOf, fileOf, manufactured, solve } from "./support.js";

const linear = manufactured("1 + 2*x - y + 3*z");
const coarse = { degree: 2, subdivisions: 2 };
const pie = { shape: "annulus-sector", innerRadius: 0 };
const pair = [box([1, 1]), box([1, 1], [1, 0])];

describe("geometry", () => {
  it.each([
    [{ shape: "interval", size: 2, origin: -1 }, 2],
    [{ shape: "square", size: 3 }, 9],
    [{ shape: "cube" }, 1],
    [{ shape: "box", size: [1, 2, 3] }, 6],
    [{ shape: "quarter-annulus", extrude: 2 }, 1.5 * Math.PI],
    [{ shape: "annulus-sector", angle: "pi/3", outerRadius: 3 }, (4 * Math.PI) / 3],
    [{ shape: "annulus", split: 1 }, 3 * Math.PI],
    [{ shape: "disc", radius: 2 }, 4 * Math.PI],
    [{ shape: "twisted-box" }, 16123 / 6720],
    [{ shape: "square", revolve: "pi" }, Math.PI / 2],
  ])("%j has its measure", (geometry, measure) => {
    // The solution is 0, so the square of its distance from 1 is the measure.
    const boundary = [{ on: "all", dirichlet: 0 }];
    const { report } = solve({ geometry, exact: 1, boundary, space: { ...coarse, quadraturePoints: 7 } });
    expect(report.errors.l2 ** 2).toBeCloseTo(measure, 7);
  });

  it("repairs a T-junction, and says so", () => {
    const file = bareFileOf([box([1, 2]), box([1, 1], [1, 0]), box([1, 1], [1, 1])]);
    const keys = { equation: { type: "poisson", source: 2 }, exact: "x*(2 - x)", space: coarse };
    const boundary = [{ on: [{ patch: 0, side: 1 }, { where: "x == 2" }], dirichlet: 0 }];
    const { report } = solve({ ...keys, geometry: "t.g2", boundary }, file);
    expect(report.errors.h1).toBeLessThan(1e-10);
    expect(report.warnings.join()).toMatch(/T-junction/);
  });

  it("refuses a gap, unless it is closed or accepted", () => {
    const file = bareFileOf([box([1, 1]), box([1, 1], [1.001, 0])]);
    const on = (keys) => solve({ ...linear, space: coarse, geometry: { file: "gap.g2", ...keys } }, file).report;
    expect(() => on({})).toThrow(/gap.g2.*tolerance: 0.002.*defectsAsBoundary/);
    expect(on({ tolerance: 0.002 }).dofs).toBe(28);
    expect(on({ defectsAsBoundary: true })).toMatchObject({
      dofs: 32,
      warnings: [expect.stringMatching(/as boundary/)],
    });
  });

  it("refuses a folded patch and a shell", () => {
    const folded = new Patch({ bases: pair[0].bases, spaceDimension: 2, points: [1, 0, 2, 0, 1, 1, 1.2, 0.2] });
    expect(() => solve({ geometry: "f" }, bareFileOf([pair[0], folded]))).toThrow(/patch 1 is folded.*near the point/);
    const shell = transformPatch(pair[0], ([x, y]) => [x, y, x * y]);
    expect(() => solve({ geometry: "f" }, bareFileOf([shell]))).toThrow(/shell/);
  });

  it("gives a mirrored patch the same solution and outward flux", () => {
    const boundary = [
      { on: { where: "x^2 + y^2 == 1" }, dirichlet: "exact" },
      { on: "rest", neumann: "nx*cos(x)*cos(y) - ny*sin(x)*sin(y)" },
    ];
    const keys = { ...manufactured("sin(x)*cos(y)"), geometry: "f", boundary };
    const [a, b] = [annulusSector(), reverseDirection(annulusSector(), 0)].map(
      (patch) => solve(keys, fileOf([patch])).report.errors.l2,
    );
    expect(a).toBeLessThan(1e-4);
    expect(b / a).toBeCloseTo(1, 5);
  });
});

describe("selectors", () => {
  const boundaries = [
    { name: "left", sides: [{ patch: 0, side: 1 }] },
    { name: "floor", sides: [0, 1].map((patch) => ({ patch, side: 3 })) },
  ];
  const file = fileOf(pair, { boundaries });

  // With degree 1 and one split, the functions sit on a grid of 5 × 3 points.
  it.each([
    ["all", 12],
    ["rest", 12],
    ["left", 3],
    [2, 5],
    [["left", "floor", 1], 7],
    [{ patch: 1, side: 4 }, 3],
    [{ where: "ny > 0.5 && patch == 0" }, 3],
    [{ where: "x < 0.5" }, 5],
  ])("%j survives a split", (on, fixed) => {
    const keys = { geometry: { file: "f", split: 1 }, space: { degree: 1, subdivisions: 1 } };
    const { report } = solve({ ...keys, boundary: [{ on, dirichlet: 0 }] }, file);
    expect(report).toMatchObject({ patches: 8, dofs: 15, unknowns: 15 - fixed });
  });

  it.each([
    [[{ on: "flor" }], /boundary\[0\].on: "flor" matches no boundary; did you mean "floor"/],
    [[{ on: [1, 9] }], /on\[1\]: 9 matches no boundary/],
    [[{ on: { patch: 2, side: 1 } }], /numbered 0 to 1/],
    [[{ on: { patch: 0, side: 5 } }], /numbered 1 to 4/],
    [[{ on: { patch: 0, side: 2 } }], /interface/],
    [[{ on: { where: "x > 5" } }], /matches nothing/],
    [[{ on: { where: "y == 0 && x < 0.99" } }], /only on a part of patch 0 side 3/],
    [[{ on: "all" }, { on: "rest" }], /rest matches nothing/],
    [[{ on: "all" }, { on: "left" }], /two conditions on patch 0 side 1/],
    [[{ on: "rest" }, { on: "rest" }], /two conditions/],
    [[{ on: 1, neumann: 0 }], /two conditions/],
  ])("refuses %j", (entries, message) => {
    const boundary = entries.map((entry) => ({ ...entry, dirichlet: 0 }));
    expect(() => solve({ geometry: "f", boundary }, file)).toThrow(message);
  });

  it("puts no condition on a seam or a collapsed side", () => {
    const ring = { shape: "annulus" };
    const keys = {
      equation: { type: "poisson", source: -4 },
      exact: "x^2 + y^2",
      space: { ...coarse, quadraturePoints: 8 },
    };
    const boundary = [
      { on: 1, dirichlet: 1 },
      { on: "rest", dirichlet: 4 },
    ];
    expect(solve({ ...keys, geometry: ring, boundary }).report.errors.l2).toBeLessThan(1e-7);
    expect(() => solve({ geometry: ring, boundary: { on: 3, dirichlet: 0 } })).toThrow(/seam/);
    expect(() => solve({ geometry: pie, boundary: { on: 1, dirichlet: 0 } })).toThrow(/collapsed/);
  });

  it("joins periodic sides in both directions, and then gives mean zero", () => {
    const boundary = [
      { on: 1, periodic: 2 },
      { on: 4, periodic: 3 },
    ];
    const keys = { ...manufactured("sin(2*pi*(x + y) + 1)"), boundary, space: { degree: 4, subdivisions: 12 } };
    const { report } = solve(keys);
    expect(report.errors.l2).toBeLessThan(1e-4);
    expect(report.warnings).toEqual([expect.stringMatching(/mean zero/)]);
    expect(solve({ ...keys, exact: `${keys.exact} + 3` }).report.warnings[1]).toMatch(/exact has the mean 3/);
  });
});

describe("poisson", () => {
  it("reaches the full orders with every coefficient and condition", () => {
    const coefficients = {
      diffusion: [
        ["2 + x", 0.5],
        [0.3, "1 + y^2"],
      ],
      velocity: ["y", -1],
      reaction: "1 + x*y",
    };
    const boundary = [
      { on: 1, dirichlet: "exact" },
      { on: 2, dirichlet: "exact", method: "nitsche" },
      { on: 3, neumann: "exact" },
      { on: 4, robin: { coefficient: "1 + y", value: "exact" } },
    ];
    const keys = { ...manufactured("exp(x/2)*sin(y)", coefficients), geometry: { shape: "quarter-annulus" }, boundary };
    const [a, b] = [12, 24].map((subdivisions) => solve({ ...keys, space: { degree: 2, subdivisions } }).report.errors);
    expect(Math.log2(a.l2 / b.l2)).toBeCloseTo(3, 0);
    expect(Math.log2(a.h1 / b.h1)).toBeCloseTo(2, 0);
  });

  it("solves a jump in the diffusion between patches whose meshes differ", () => {
    const { report } = solve(
      {
        geometry: "f",
        equation: { type: "poisson", diffusion: "patch == 0 ? 1 : 4" },
        boundary: [
          { on: { where: "x == 0" }, dirichlet: 0 },
          { on: { where: "x == 2" }, robin: { coefficient: 2, value: 14 } },
        ],
        exact: "x < 1 ? 4*x : 3 + x",
        space: { ...coarse, patches: { 1: { degree: 3, subdivisions: [2, 3] } } },
      },
      fileOf(pair),
    );
    expect(report).toMatchObject({ dofs: 16 + 30, elements: 4 + 6 });
    expect(report.errors.h1).toBeLessThan(1e-9);
  });

  it("grades a mesh, or takes its knots", () => {
    const space = { grading: { towards: 2 }, subdivisions: 2, knots: [null, [0.3]] };
    const meshes = solve({ ...linear, space }).space.meshes[0].map(({ breakpoints }) => [...breakpoints]);
    expect(meshes).toEqual([
      [0, 0.75, 1],
      [0, 0.3, 1],
    ]);
  });

  it.each([
    [{ diffusion: "x - 0.5" }, {}, /equation.diffusion is not positive at the point/],
    [
      {
        diffusion: [
          [1, 2],
          [2, 1],
        ],
      },
      {},
      /equation.diffusion is not positive definite/,
    ],
    [{ diffusion: [[1]] }, {}, /equation.diffusion: .*2 × 2/],
    [{ velocity: [1, 2, 3] }, {}, /equation.velocity: .*2 formulas/],
    [{ source: "log(x - 0.5)" }, {}, /equation.source is not a finite number/],
    [{ source: "exact" }, {}, /no key exact/],
    [{}, { exact: "sqrt(x - 0.5)" }, /exact is not a finite number/],
    [{}, { boundary: { on: 1, dirichlet: "1/x" } }, /dirichlet is not a finite number/],
    [{ source: 1 }, { boundary: [] }, /balance/],
    [{}, { probes: [1, 2] }, /probes\[0\].*2 coordinates/],
    [{}, { space: { smoothness: 3 } }, /^space: smoothness/],
    [{}, { geometry: { shape: "cube" }, space: { subdivisions: 5000 } }, /needs about/],
    [{}, { geometry: { shape: "cube", split: 9 } }, /geometry.split/],
    [{ diffusion: "x - 0.5" }, { space: { subdivisions: 400 } }, /equation.diffusion is not positive at the point/],
    [{}, { geometry: { shape: "square", split: 1 }, output: { vtk: "a.vts" } }, /one patch/],
  ])("refuses %j %j", (equation, keys, message) => {
    const boundary = { on: "all", dirichlet: 0 };
    expect(() => solve({ equation: { type: "poisson", ...equation }, boundary, ...keys })).toThrow(message);
  });

  it("warns of a low penalty and of too few quadrature points", () => {
    const boundary = { on: "all", dirichlet: 0, method: "nitsche", penalty: 0.5 };
    const { warnings } = solve({ boundary, space: { quadraturePoints: 2 } }).report;
    expect(warnings).toEqual([
      expect.stringMatching(/^space.quadraturePoints/),
      expect.stringMatching(/^boundary.penalty/),
    ]);
  });

  it("gives no result for a solve that did not converge", () => {
    const solver = { method: "fast-diagonalization", maxIterations: 1 };
    const { report, outputs } = solve({
      ...linear,
      geometry: { shape: "disc" },
      solver,
      probes: [[0, 0]],
      output: { vtk: "a.vts" },
    });
    expect(report).toMatchObject({ status: "not-converged", probes: [], solver: { iterations: 1 } });
    expect([report.errors, outputs]).toEqual([undefined, []]);
  });

  it("probes inside, on the boundary and outside", () => {
    const { probes, warnings } = solve({
      ...linear,
      probes: [
        [0.3, 0.6],
        [1, 1],
        [1.0001, 0.5],
      ],
    }).report;
    expect(probes.map(({ value }) => value)).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9), null]);
    expect(warnings).toEqual([expect.stringMatching(/probes\[2\].*outside/)]);
  });

  it("assembles the matrix before boundary conditions", () => {
    const boundary = [
      { on: 1, dirichlet: 0 },
      { on: 2, robin: { coefficient: 7 } },
    ];
    const keys = {
      geometry: { shape: "interval" },
      equation: "poisson",
      boundary,
      space: { degree: 1, subdivisions: 2 },
    };
    const { report, operator } = assembleProblem(defineProblem(keys));
    expect(report).toMatchObject({ rows: 3, nonzeros: 7, assembly: "gauss" });
    expect([...operator.toCsr().values]).toEqual([2, -2, -2, 4, -2, -2, 2].map((entry) => expect.closeTo(entry, 12)));
  });
});

describe("VTK output", () => {
  const exactly = { ...linear, space: { degree: 2, subdivisions: [2, 3], basis: "nurbs", quadraturePoints: 10 } };

  it.each([
    [{ shape: "quarter-annulus" }, 0],
    [pie, 10],
    [{ shape: "disc" }, 4],
  ])("has the solution and a sound gradient on %j", (geometry, singularPoints) => {
    const { outputs } = solve({ ...exactly, geometry, output: { vtk: "a.vts", samples: 3 } });
    const { Points, solution, gradient, error, singular = [] } = arraysOf(outputs[0]);
    expect(solution).toHaveLength(7 * 10);
    expect(singular.filter(Boolean)).toHaveLength(singularPoints);
    for (const [q, value] of solution.entries()) {
      expect(value).toBeCloseTo(1 + 2 * Points[3 * q] - Points[3 * q + 1], 7);
      expect(error[q]).toBeCloseTo(0, 7);
      expect(gradient.slice(3 * q, 3 * q + 3)).toEqual([expect.closeTo(2, 5), expect.closeTo(-1, 5), 0]);
    }
  });

  it("writes pieces before their index, and Bézier cells whose control values are exact", () => {
    const { outputs } = solve({
      ...exactly,
      geometry: { shape: "quarter-annulus", split: 1 },
      output: { vtk: ["d/a.vtm", "a.vtu"] },
    });
    expect(outputs.map(({ path }) => path)).toEqual([
      "d/a_0.vts",
      "d/a_1.vts",
      "d/a_2.vts",
      "d/a_3.vts",
      "d/a.vtm",
      "a.vtu",
    ]);
    expect(Buffer.concat([...outputs[4].chunks]).toString()).toContain('file="a_3.vts"');
    const { Points, solution } = arraysOf(outputs[5]);
    expect(solution).toEqual(solution.map((_, q) => expect.closeTo(1 + 2 * Points[3 * q] - Points[3 * q + 1], 7)));
  });
});
