import { integrate, quantities } from "@knotwork/assembly";
import { multiply } from "@knotwork/expressions";
import { box } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { defineProblem, studyProblem } from "../src/index.js";
import { arraysOf, fileOf, solve } from "./support.js";

const ring = { shape: "quarter-annulus", innerRadius: 1, outerRadius: 2 };
const solvers = ["auto", "direct", "fast-diagonalization"];
const fixed = [{ on: "all", dirichlet: 0 }];
const close = (values, digits) => values.map((entry) => expect.closeTo(entry, digits));
const study = (keys, levels) => studyProblem(defineProblem({ geometry: ring, ...keys }), { levels });

describe("projection", () => {
  it.each([
    { space: { basis: "nurbs" }, solver: "direct" },
    { space: { smoothness: -1 }, geometry: { ...ring, split: 1 } },
    { space: { coupling: "dg" }, geometry: { ...ring, split: 1 }, boundary: [{ on: 1, dirichlet: "exact" }] },
  ])("has the optimal order (%#)", ({ space, ...keys }) => {
    const equation = { type: "projection", source: "exact" };
    const { levels } = study({ equation, exact: "sin(2*x)*y", space: { degree: 2, ...space }, ...keys }, 2);
    expect(levels[1].orders.l2).toBeGreaterThan(2.9);
  });

  it("reproduces a step in a discontinuous space, and is the Gauss solution for any rough source", () => {
    const keys = { equation: { type: "projection", source: "exact" }, exact: "x < 0.5 ? y^2 : 3" };
    expect(solve({ ...keys, space: { smoothness: -1 } }).report.errors.l2).toBeLessThan(1e-9);
    const [auto, gauss] = ["auto", "gauss"].map((assembly) => solve({ ...keys, geometry: ring, assembly }).report);
    expect(auto.errors.l2).toBeCloseTo(gauss.errors.l2, 8);
  });
});

describe("eigen", () => {
  // Roots of cross products of Bessel functions of even order.
  const bessel = [11.60711361, 17.08470802, 25.95357325, 37.89207984, 41.31617476, 47.21289518];
  it.each([
    { solver: "direct", space: { basis: "nurbs" } },
    { assembly: "gauss-matrix-free", boundary: [{ on: "all", dirichlet: 0, method: "nitsche" }] },
    { geometry: { ...ring, split: 1 }, space: { subdivisions: 6, coupling: "dg" } },
    { geometry: { ...ring, split: 1 }, space: { subdivisions: 6 }, solver: "fast-diagonalization" },
  ])("finds the eigenvalues of a quarter annulus (%#)", ({ space, ...keys }) => {
    const fine = { degree: 5, subdivisions: 12, ...space };
    const { report } = solve({ geometry: ring, equation: "eigen", boundary: fixed, space: fine, ...keys });
    expect(report.eigenvalues).toEqual(close(bessel, 4));
    expect(report.warnings).toEqual([]);
  });

  it.each(solvers)("finds multiple and zero eigenvalues of two free bodies, by %s", (solver) => {
    const file = fileOf([box([1, 1]), box([1, 1], [2, 0])]);
    const equation = { type: "eigen", count: 7, diffusion: 6e9, density: 2e9 };
    const { eigenvalues } = solve({ geometry: "a.xml", equation, solver }, file).report;
    expect(eigenvalues.slice(0, 2)).toEqual([0, 0]);
    expect(eigenvalues.slice(2).map((value) => value / 3 / Math.PI ** 2)).toEqual(close([1, 1, 1, 1, 2], 5));
  });

  it.each(solvers)("takes Robin sides of either sign, by %s", (solver) => {
    const lowest = (coefficient) => {
      const boundary = [{ on: 2, robin: { coefficient } }];
      return solve({ equation: { type: "eigen", count: 1 }, boundary, solver, space: { degree: 5 } }).report
        .eigenvalues;
    };
    // The modes are cos(x) and cosh(2x).
    expect([...lowest(Math.tan(1)), ...lowest(-2 * Math.tanh(2))]).toEqual(close([1, -4], 7));
  });

  it("shows modes of unit mass, whose sign does not depend on the solver", () => {
    const [first, second] = ["direct", "fast-diagonalization"].map((solver) =>
      solve({
        geometry: { shape: "box", size: [1.3, 1] },
        equation: { type: "eigen", density: 4, count: 3 },
        boundary: fixed,
        solver,
        probes: [[0.325, 0.25]],
        output: { vtk: ["a.vts", "a.vtu"] },
      }),
    );
    const height = 1 / Math.sqrt(1.3);
    expect(first.report.probes[0].modes).toEqual(
      close(
        [0.5, Math.SQRT1_2, Math.SQRT1_2].map((x) => x * height),
        2,
      ),
    );
    expect(arraysOf(second.outputs[0]).mode3).toEqual(close(arraysOf(first.outputs[0]).mode3, 6));
    expect(Object.keys(arraysOf(first.outputs[1]))).toContain("mode2");
    const square = multiply(quantities.field(), quantities.field());
    expect(integrate(first.space, [square], { field: first.modes[2] })[0]).toBeCloseTo(1 / 4, 9);
  });

  it("gives all eigenvalues of a small space", () => {
    const keys = { geometry: { shape: "interval" }, boundary: fixed, space: { degree: 1, subdivisions: 5 } };
    const cosines = [1, 2, 3, 4].map((k) => Math.cos((k * Math.PI) / 5));
    const expected = cosines.map((c) => (6 * 25 * (1 - c)) / (2 + c));
    expect(solve({ ...keys, equation: { type: "eigen", count: 4 } }).report.eigenvalues).toEqual(close(expected, 9));
    expect(() => solve({ ...keys, equation: { type: "eigen", count: 5 } })).toThrow(/count: 5 .* only 4 unknown/);
  });
});

describe("biharmonic", () => {
  const plate = { type: "biharmonic", source: 1 };
  const clamped = [{ on: "all", dirichlet: 0, normalDerivative: 0 }];
  const centre = (keys, point) => solve({ equation: plate, probes: [point], ...keys }).report.probes[0].value;

  it.each(solvers)("gives the deflections of uniformly loaded plates, by %s", (solver) => {
    const space = { degree: 4, subdivisions: 16 };
    // Timoshenko and Woinowsky-Krieger, "Theory of Plates and Shells".
    expect(centre({ boundary: clamped, space, solver }, [0.5, 0.5])).toBeCloseTo(0.00126532, 7);
    expect(centre({ boundary: fixed, space, solver }, [0.5, 0.5])).toBeCloseTo(0.00406235, 7);
    expect(centre({ boundary: clamped, space, solver, geometry: { shape: "disc" } }, [0, 0])).toBeCloseTo(1 / 64, 6);
  });

  it("takes a free end on a beam, and free sides on a foundation", () => {
    const boundary = [{ on: 1, dirichlet: 0, normalDerivative: 0 }];
    expect(centre({ geometry: { shape: "interval" }, boundary }, [1])).toBeCloseTo(1 / 8, 9);
    expect(centre({ equation: { ...plate, reaction: 4 } }, [0.2, 0.9])).toBeCloseTo(1 / 4, 6);
  });

  it.each([
    { geometry: ring, basis: "bspline", exact: "sin(x)*exp(y/2)", subdivisions: 12 },
    { geometry: ring, basis: "nurbs", exact: "sin(x)*exp(y/2)", subdivisions: 12 },
    { geometry: { ...ring, extrude: 1 }, basis: "bspline", exact: "sin(x + z)*exp(y/2)", subdivisions: 4 },
  ])("has the optimal orders with data on mixed sides (%#)", ({ basis, subdivisions, ...keys }) => {
    const boundary = [
      { on: [1, 3], dirichlet: "exact", normalDerivative: "exact" },
      { on: "rest", dirichlet: "exact", laplacian: "exact" },
    ];
    const equation = { type: "biharmonic", reaction: "1 + x", source: "exact" };
    const { orders } = study({ ...keys, equation, boundary, space: { basis, subdivisions } }, 2).levels[1];
    expect(orders.l2).toBeGreaterThan(3.9);
    expect(orders.h1).toBeGreaterThan(2.9);
  });

  it("lets the default tolerance give way to rounding, but not one that is set", () => {
    const keys = { geometry: { shape: "interval" }, equation: plate, boundary: fixed, space: { subdivisions: 600 } };
    const { report } = solve({ ...keys, probes: [0.5] });
    expect(report.solver.residual).toBeGreaterThan(1e-8);
    expect(report.warnings).toEqual(
      [/relative error of about 3e-7/, /allows no residual below/].map((text) => expect.stringMatching(text)),
    );
    expect(report.probes[0].value).toBeCloseTo(5 / 384, 6);
    expect(solve({ ...keys, solver: { tolerance: 1e-8 } }).report.status).toBe("not-converged");
  });
});

describe("convection", () => {
  const keys = (stabilization?) => ({
    equation: { type: "poisson", diffusion: 1e-4, velocity: [1, 0], source: 1, stabilization },
    boundary: [{ on: [1, 2], dirichlet: 0 }],
    space: { subdivisions: 16 },
    probes: [[0.4, 0.5]],
  });

  it("warns of a high Péclet number, which SUPG cures", () => {
    const [plain, silent, upwind] = [undefined, "none", "supg"].map((choice) => solve(keys(choice)).report);
    expect(plain.warnings.join()).toMatch(/Péclet number reaches 31[23]/);
    expect([...silent.warnings, ...upwind.warnings]).toEqual([]);
    expect(Math.abs(plain.probes[0].value - 0.4)).toBeGreaterThan(0.1);
    // The layer falls by a factor e an element, and is ten elements away.
    expect(upwind.probes[0].value).toBeCloseTo(0.4, 4);
  });

  it.each([{}, { geometry: { ...ring, split: 1 }, space: { coupling: "dg", basis: "nurbs", subdivisions: 4 } }])(
    "keeps the orders with SUPG (%#)",
    (more) => {
      const equation = { ...keys("supg").equation, diffusion: "(1 + x)/100", velocity: ["-y", "x"], source: "exact" };
      const boundary = [
        { on: 4, neumann: "exact" },
        { on: "rest", dirichlet: "exact", method: "nitsche" },
      ];
      const { orders } = study({ equation, exact: "sin(x)*y^2", boundary, ...more }, 3).levels[2];
      expect(orders.l2).toBeGreaterThan(3.8);
      expect(orders.h1).toBeGreaterThan(2.9);
    },
  );
});

describe("a study", () => {
  const smooth = { equation: { type: "poisson", source: "exact" }, boundary: [{ on: "all", dirichlet: "exact" }] };

  it("halves every element, whatever gave the mesh", () => {
    const space = { degree: 2, knots: [[0.2, 0.7], null], subdivisions: 3, grading: { towards: 3 } };
    const { levels } = study({ ...smooth, exact: "sin(x*y)", geometry: { ...ring, split: 1 }, space }, 3);
    expect(levels.map(({ elements }) => elements)).toEqual([24, 96, 384]);
    const own = study({ ...smooth, exact: "x", space: { patches: { 0: { subdivisions: [2, 3] } } } }, 2);
    expect(own.levels.map(({ elements }) => elements)).toEqual([6, 24]);
  });

  it.each(["bspline", "nurbs"])("measures differences without exact, in the basis %s", (basis) => {
    const keys = {
      equation: { type: "projection", source: "sin(3*x)*y" },
      space: { degree: 2, basis, quadraturePoints: 6 },
    };
    const { levels, warnings } = study(keys, 3);
    const errors = study({ ...keys, exact: keys.equation.source }, 2).levels.map((level) => level.errors.l2);
    // Pythagoras, for projections on nested spaces.
    expect(levels[1].differences.l2).toBeCloseTo(Math.sqrt(errors[0] ** 2 - errors[1] ** 2), 8);
    expect(levels[2].orders.l2).toBeGreaterThan(2.9);
    expect(warnings).toEqual([expect.stringMatching(/no key exact/)]);
  });

  it("sees eigenvalues converge at twice the degree", () => {
    const { levels } = study({ equation: { type: "eigen", count: 2 }, boundary: fixed, space: { degree: 2 } }, 3);
    for (const order of Object.values(levels[2].orders)) expect(Math.abs(order - 4)).toBeLessThan(0.3);
  });

  it("refuses a finest level that cannot fit, before it solves any", () => {
    const onProgress = () => expect.unreachable();
    const problem = defineProblem({ geometry: { shape: "cube" }, equation: "poisson" });
    expect(() => studyProblem(problem, { levels: 12, onProgress })).toThrow(/level 12 .* fewer levels/);
  });
});

const plate = { equation: "biharmonic" };
it.each([
  [{ equation: "projection", boundary: [{ on: 1, neumann: 1 }] }, /a projection has no flux/],
  [{ space: { smoothness: -1 } }, /continuous/],
  [{ equation: "eigen", boundary: [{ on: 1, dirichlet: "x" }] }, /dirichlet: .* must be 0/],
  [{ equation: "eigen", boundary: [{ on: 1, robin: { coefficient: 1, value: 1 } }] }, /value: .* must be 0/],
  [{ equation: "eigen", assembly: "weighted" }, /needs symmetric matrices/],
  [{ equation: "eigen", assembly: "gauss-matrix-free", solver: "direct" }, /needs a matrix/],
  [{ equation: "eigen", exact: "x" }, /no one solution/],
  [{ equation: { type: "eigen", density: "x - 0.5" } }, /density is not positive/],
  [
    {
      equation: {
        type: "eigen",
        diffusion: [
          [1, 0.5],
          [0, 1],
        ],
      },
    },
    /symmetric matrix/,
  ],
  [{ equation: { type: "eigen", count: 0 } }, /count: expected a whole number/],
  [{ ...plate, space: { degree: 1 } }, /C1, but the degree is 1/],
  [{ ...plate, space: { smoothness: 0 } }, /C1, but the smoothness is 0/],
  [{ ...plate, geometry: { shape: "square", split: 1 } }, /C1, and so one patch/],
  [{ ...plate, geometry: { shape: "annulus" } }, /C1.*seam/],
  [{ ...plate, geometry: { shape: "annulus-sector", angle: 3 } }, /geometry is only C0/],
  [{ ...plate, boundary: [{ on: [1, 2, 3], dirichlet: 0, normalDerivative: 0 }] }, /not well posed .* side 4/],
  [{ equation: { type: "biharmonic", reaction: "x - 0.5" }, boundary: [] }, /not well posed/],
  [{ ...plate, boundary: [{ on: 1, dirichlet: 0 }], geometry: { shape: "interval" } }, /not well posed/],
  [{ ...plate, boundary: [{ on: "all", laplacian: 0 }] }, /needs dirichlet/],
  [{ ...plate, boundary: [{ on: "all", dirichlet: 0, laplacian: 0, normalDerivative: 0 }] }, /two conditions/],
  [{ ...plate, boundary: [{ on: "all", neumann: 0 }] }, /biharmonic takes dirichlet/],
])("refuses bad input (%#)", (keys, message) => {
  expect(() => solve({ boundary: fixed, ...keys })).toThrow(message);
});
