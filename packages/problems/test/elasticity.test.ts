import { integrate, quantities, rigidMotions, value } from "@knotwork/assembly";
import { dot } from "@knotwork/expressions";
import { annulusSector, box, Patch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { arraysOf, fileOf, solve } from "./support.js";

const ring = { shape: "quarter-annulus", innerRadius: 1, outerRadius: 2 };
const elastic = (keys = {}) => ({ type: "elasticity", young: 1000, poissonRatio: 0.25, ...keys });
const solvers = ["auto", "direct", "fast-diagonalization"];
const symmetry = [
  { on: 3, dirichlet: [null, 0] },
  { on: 4, dirichlet: [0, null] },
];
const close = (values, digits) => values.map((entry) => expect.closeTo(entry, digits));

describe("closed forms", () => {
  // Lamé: σ_r = 1 − 4/r² and σ_θ = 1 + 4/r² for the pressure 3 between the radii 1 and 2.
  it.each([
    { plane: "strain", zz: 0.5, u: 4.5 / 800 },
    { plane: "stress", zz: 0, u: 5.75 / 1000 },
  ])("a thick cylinder under pressure, in plane $plane", ({ plane, zz, u }) => {
    const boundary = [{ on: 1, pressure: 3 }, ...symmetry];
    const { report, outputs } = solve({
      geometry: ring,
      equation: elastic({ plane }),
      boundary,
      space: { degree: 5, subdivisions: 12 },
      probes: [[1, 0]],
      output: { vtk: "a.vts" },
    });
    const vonMises = Math.sqrt((8 ** 2 + (5 - zz) ** 2 + (zz + 3) ** 2) / 2);
    const [probe] = report.probes;
    expect(report.warnings).toEqual([]);
    expect(probe.value).toEqual(close([u, 0], 8));
    expect([...Object.values(probe.stress), probe.vonMises]).toEqual(close([-3, 5, zz, 0, vonMises], 3));
    const arrays = arraysOf(outputs[0]);
    expect([...arrays.stress.slice(0, 6), arrays.vonMises[0]]).toEqual(close([-3, 5, zz, 0, 0, 0, vonMises], 3));
    expect(arrays.displacement.slice(0, 3)).toEqual(close([u, 0, 0], 8));
  });

  it("a hole triples the stress in a wide plate", () => {
    const { probes } = solve({
      geometry: { ...ring, outerRadius: 100 },
      equation: elastic({ plane: "stress" }),
      boundary: [{ on: 2, neumann: ["nx", 0] }, ...symmetry],
      space: { degree: 4, subdivisions: [32, 8], grading: { towards: 1, exponent: 3 } },
      probes: [
        [0, 1],
        [1, 0],
      ],
    }).report;
    expect([probes[0].stress.xx, probes[1].stress.yy]).toEqual(close([3, -1], 2));
  });

  it("a bar on springs, pulled along a side whose other component is fixed", () => {
    const ends = [{ on: 2, dirichlet: [null, 0], neumann: [10, null] }];
    const apart = [
      { on: 2, dirichlet: [null, 0] },
      { on: 2, neumann: [10, 0] },
    ];
    for (const end of [ends, apart]) {
      const boundary = [{ on: 1, robin: { coefficient: [50, null] } }, ...end];
      const { report } = solve({ equation: elastic({ poissonRatio: 0 }), boundary, probes: [[1, 0.3]] });
      expect(report.probes[0].value).toEqual(close([10 / 50 + 10 / 1000, 0], 7));
      expect(report.warnings).toEqual([]);
    }
  });

  it("a slender beam bends as Euler and Bernoulli say, though rounding limits the residual", () => {
    const { report } = solve({
      geometry: { shape: "box", size: [300, 1] },
      equation: elastic({ poissonRatio: 0, source: [0, -1e-6] }),
      boundary: [{ on: 1, dirichlet: 0 }],
      space: { degree: 4, subdivisions: [16, 2] },
      probes: [[300, 0.5]],
    });
    expect(report.probes[0].value[1] / ((-1e-6 * 300 ** 4 * 12) / 8000)).toBeCloseTo(1, 3);
  });
});

describe("orders", () => {
  const exact = ["sin(x)*y", "exp(x*y/4)"];
  it.each([
    { geometry: ring, space: {} },
    { geometry: ring, space: { basis: "nurbs" }, solver: "direct" },
    { geometry: { ...ring, split: 1 }, space: { coupling: "dg" }, solver: "fast-diagonalization" },
  ])("are optimal with every kind of condition (%#)", ({ geometry, space, solver = "auto" }) => {
    const [coarse, fine] = [6, 12].map(
      (subdivisions) =>
        solve({
          geometry,
          equation: { type: "elasticity", lambda: "2 + x", mu: "1 + y^2", source: "exact" },
          exact,
          boundary: [
            { on: 1, dirichlet: ["exact", null], neumann: "exact" },
            { on: 2, robin: { coefficient: "1 + x", value: "exact" } },
            { on: 3, dirichlet: [null, exact[1]], method: "nitsche", neumann: "exact" },
            { on: 4, neumann: "exact" },
          ],
          space: { ...space, degree: 2, subdivisions },
          solver,
        }).report.errors,
    );
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(2.9);
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(1.9);
  });
});

describe("rigid motions", () => {
  const overlaps = ({ space, coefficients: field }, patches?) => {
    const u = space.components.map((_, r) => quantities.field(value(r)));
    const products = rigidMotions(u.length).map((motion) => dot(u, motion));
    return integrate(space, products, { field, patches });
  };
  const squeezed = { equation: elastic({ young: 1 }), boundary: [{ on: "all", pressure: 1 }] };

  it.each(solvers.flatMap((solver) => [ring, { ...ring, extrude: 1 }].map((geometry) => ({ solver, geometry }))))(
    "are taken out of a free body on a NURBS map, by $solver (%#)",
    ({ solver, geometry }) => {
      // u = −c (x − centre), with the centre at 28/(9π) on both axes.
      const [c, centre] = [geometry.extrude ? 0.5 : 0.625, 28 / (9 * Math.PI)];
      const exact = [`x - ${centre}`, `y - ${centre}`, "z - 0.5"].slice(0, geometry.extrude ? 3 : 2);
      const space = { degree: 3, subdivisions: geometry.extrude ? [1, 8, 1] : 8 };
      const solution = solve({ ...squeezed, geometry, solver, space, exact: exact.map((arm) => `-${c}*(${arm})`) });
      expect(solution.report.warnings).toEqual([expect.stringMatching(/rigid motion.*along x.*rotation about z/)]);
      expect(solution.report.errors.l2).toBeLessThan(2e-5);
      for (const overlap of overlaps(solution)) expect(Math.abs(overlap)).toBeLessThan(1e-9);
    },
  );

  it.each(solvers)("leave a rotation where the fixed components are tangential, by %s", (solver) => {
    const boundary = [
      { on: 3, dirichlet: [0.1, null] },
      { on: 4, dirichlet: [null, "y/10"] },
    ];
    const solution = solve({ geometry: ring, equation: elastic(), boundary, solver });
    expect(solution.report.warnings).toEqual([expect.stringMatching(/rigid motion \(rotation about z\)/)]);
    expect(overlaps(solution)[2]).toBeCloseTo(0, 8);
  });

  it.each([
    [{ equation: elastic({ source: [0, -3] }) }, /net force along y is -3 /],
    [{ boundary: [{ on: [1, 2], neumann: [0, "2*nx"] }] }, /net moment about z is 2 /],
    [
      {
        boundary: [
          { on: 1, dirichlet: [0, null], method: "nitsche" },
          { on: 2, neumann: [7, 0.5] },
        ],
      },
      /along y is 0.5 /,
    ],
    [
      {
        boundary: [
          { on: 1, robin: { coefficient: [1, 0] } },
          { on: 4, pressure: 4 },
        ],
      },
      /along y is -4 /,
    ],
    [
      {
        geometry: { shape: "cube" },
        boundary: [
          { on: 5, dirichlet: [null, null, 0] },
          { on: 6, neumann: ["0.5 - y", "x - 0.5", 9] },
        ],
      },
      /net moment about z is 0.1667 /,
    ],
  ])("refuse loads that do not balance (%#)", (keys, message) => {
    expect(() => solve({ equation: elastic(), ...keys })).toThrow(message);
  });

  it.each(solvers)("are found on each connected piece, by %s", (solver) => {
    const boundary = [
      { on: { patch: 0, side: 1 }, dirichlet: 0 },
      { on: "rest", pressure: 1 },
    ];
    const file = fileOf([annulusSector(), box([2, 1], [1000, 0])]);
    const { report } = solve({ ...squeezed, geometry: "a.xml", boundary, solver, probes: [[1002, 1]] }, file);
    expect(report.warnings).toEqual([expect.stringMatching(/piece with patch 1 is fixed only up to a rigid motion/)]);
    expect(report.probes[0].value).toEqual(close([-0.625, -0.3125], 6));
  });

  it("do not include a rotation that a period forbids", () => {
    const boundary = [
      { on: 1, periodic: 2 },
      { on: [3, 4], neumann: ["400*ny", 0] },
    ];
    const { report } = solve({ equation: elastic(), boundary, probes: [[0.2, 1]] });
    expect(report.warnings).toEqual([expect.stringMatching(/\(translation along x, translation along y\)/)]);
    expect(report.probes[0].value).toEqual(close([0.5, 0], 7));
  });
});

it("reports a finite stress where the map is singular", () => {
  const bases = [0, 1].map(() => SplineBasis.uniform(1, 1));
  const file = fileOf([new Patch({ bases, points: [0, 0, 1, 0, 0, 1, 0, 1], spaceDimension: 2 })]);
  const boundary = [{ on: "all", dirichlet: ["x/1200", 0] }];
  const { report } = solve(
    { geometry: "a.xml", equation: elastic(), boundary, solver: "direct", probes: [[0, 1]] },
    file,
  );
  expect(report.probes[0].stress.xx).toBeCloseTo(1, 3);
  expect(report.warnings.join()).toMatch(/singular at \(0, 1\)/);
});

it.each([
  [{ equation: "elasticity" }, /^equation: expected young and poissonRatio, or lambda and mu; found none/],
  [{ equation: elastic({ mu: 1 }) }, /found young, poissonRatio, mu/],
  [{ equation: elastic({ poissonRatio: 0.5 }) }, /poissonRatio is not below 0.5/],
  [{ equation: elastic({ poissonRatio: "x" }) }, /poissonRatio is not below 0.5.* at the point/],
  [{ equation: elastic({ poissonRatio: -1 }) }, /poissonRatio is not above -1/],
  [{ equation: elastic({ poissonRatio: 0.6, plane: "stress" }) }, /poissonRatio is above 0.5/],
  [{ equation: elastic({ young: "x - 0.5" }) }, /young is not positive/],
  [{ equation: { type: "elasticity", lambda: -1, mu: 1 } }, /bulk modulus/],
  [{ equation: elastic({ source: 1 }) }, /source: expected a list of 2/],
  [{ equation: elastic({ plane: "stress" }), geometry: { shape: "cube" } }, /Plane stress needs a geometry in 2D/],
  [{ geometry: { shape: "interval" } }, /2D or 3D/],
  [{ exact: "x" }, /exact: expected a list of 2/],
  [{ boundary: [{ on: 1, dirichlet: [0, 0, 0] }] }, /dirichlet: expected a list of 2/],
  [{ boundary: [{ on: 1, dirichlet: [0, null], neumann: [1, 1] }] }, /two conditions on one component/],
  [{ boundary: [{ on: 1, dirichlet: 0, pressure: 1 }] }, /two conditions on one component/],
  [
    {
      boundary: [
        { on: 1, dirichlet: [0, null] },
        { on: 1, dirichlet: [1, 0] },
      ],
    },
    /two conditions on/,
  ],
  [{ boundary: [{ on: 1, neumann: 0, pressure: 1 }] }, /neumann and pressure/],
  [{ boundary: [{ on: 3, periodic: 4 }], geometry: ring }, /these are rotated/],
])("refuses bad input (%#)", (keys, message) => {
  expect(() => solve({ equation: elastic(), boundary: [{ on: 1, dirichlet: 0 }], ...keys })).toThrow(message);
});
