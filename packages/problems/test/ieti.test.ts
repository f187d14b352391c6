import { readFileSync } from "node:fs";
import { createSpace, dirichletConstraints } from "@knotwork/assembly";
import { box, elevatePatch, Patch, splitDomain } from "@knotwork/geometry";
import { kornConstant } from "@knotwork/ieti/internal";
import { readGeometry } from "@knotwork/io";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { bareFileOf, solve } from "./support.js";

const geometry = { shape: "quarter-annulus", split: 2 };
const space = { degree: 2, subdivisions: 2 };
const poisson = {
  geometry,
  space,
  equation: { type: "poisson", source: "1 + x" },
  boundary: [{ on: 1, dirichlet: "x*y" }],
};
const elasticity = { type: "elasticity", young: 10, poissonRatio: 0.3 };

function expectAgreement(keys, solvers = [{ method: "ieti-dp" }, { method: "bddc" }], file = undefined) {
  const expected = solve({ ...keys, solver: { method: "direct" } }, file).coefficients;
  const size = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return solvers.map((solver) => {
    const { report, coefficients } = solve({ ...keys, solver }, file);
    expect(report).toMatchObject({ status: "converged", solver: { method: solver.method } });
    expect(coefficients.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0)).toBeLessThan(
      1e-6 * size,
    );
    return report;
  });
}

describe("ieti-dp and bddc give the direct solver's solution", () => {
  it("with their keys, and report their sizes", () => {
    const [byDefault, weakest] = expectAgreement(poisson, [
      { method: "ieti-dp" },
      { method: "ieti-dp", primals: "vertices", scaling: "multiplicity", preconditioner: "lumped" },
      { method: "bddc", primals: ["edges"], scaling: "coefficient", coarse: "first", krylov: "gmres" },
    ]).map(({ solver }) => solver);
    // 4 × 4 patches: 24 interfaces with two inner functions each, and 21 shared vertices, of which 3 are prescribed.
    expect(byDefault).toMatchObject({ krylov: "cg", subdomains: 16, primals: 24 + 18, multipliers: 48 });
    expect(byDefault.condition).toBeLessThan(2);
    expect(weakest.condition).toBeGreaterThan(2);
  });

  it.each([
    [
      "weak and Robin conditions",
      {
        boundary: [
          { on: 1, dirichlet: "x", method: "nitsche" },
          { on: 2, robin: { coefficient: 2, value: "y" } },
        ],
      },
    ],
    [
      "convection on dG",
      { equation: { type: "poisson", velocity: [3, "x"], source: 1 }, space: { ...space, coupling: "dg" } },
    ],
    ["no Dirichlet side", { equation: "poisson", boundary: [{ on: "all", neumann: "nx" }] }],
    [
      "a stiff island",
      { equation: { type: "poisson", source: 1, diffusion: "abs(x^2 + y^2 - 2.3125) < 0.75 ? 1e8 : 1" } },
    ],
    // Only NURBS hold the rotation of this shape exactly; else the solvers differ by the error in that.
    [
      "a free elastic body",
      { equation: elasticity, space: { ...space, basis: "nurbs" }, boundary: [{ on: "all", pressure: 1 }] },
    ],
    [
      "an elastic body on rollers",
      {
        equation: elasticity,
        boundary: [
          { on: 3, dirichlet: [null, 0] },
          { on: 2, neumann: [0, "x"] },
        ],
      },
    ],
  ])("with %s", (_, keys) => {
    expectAgreement({ ...poisson, ...keys });
  });

  it("across a gap that the tolerance closes", () => {
    const [left, right] = [0, 1].map((x) => elevatePatch(box([1, 1], [x, 0])));
    const dented = new Patch({ ...right, points: right.points.with(6, 1.004) });
    const keys = {
      geometry: { file: "gap.g2", tolerance: 0.01 },
      equation: "poisson",
      exact: "x + 2*y",
      boundary: [{ on: "all", dirichlet: "exact" }],
      space: { degree: 2, subdivisions: 4, patches: { 1: { subdivisions: 7 } } },
    };
    const [{ errors, solver }] = expectAgreement(keys, [{ method: "ieti-dp" }], bareFileOf([left, dented]));
    expect(solver.multipliers).toBeGreaterThan(0);
    expect(errors.l2).toBeLessThan(0.002);
  });
});

it.each([
  [{ solver: { method: "bddc", preconditioner: "lumped" } }, /preconditioner/],
  [{ solver: { method: "ieti-dp", primals: ["vertex"] } }, /vertices/],
  [{ solver: { method: "ieti-dp", krylov: "bicgstab" } }, /cg or gmres/],
  [{ solver: { method: "ieti-dp" }, assembly: "gauss-matrix-free" }, /need a matrix/],
  [{ solver: { method: "ieti-dp" }, assembly: { method: "weighted", correct: true } }, /assembly.correct/],
  [
    {
      solver: { method: "bddc" },
      geometry: { shape: "square" },
      equation: "biharmonic",
      boundary: [{ on: "all", dirichlet: 0, laplacian: 0 }],
    },
    /second order/,
  ],
])("refuses %j", (keys, message) => {
  expect(() => solve({ ...poisson, ...keys })).toThrow(message);
});

it("says that it ran out of iterations", () => {
  const { report } = solve({ ...poisson, solver: { method: "ieti-dp", maxIterations: 1 } });
  expect(report).toMatchObject({ status: "not-converged", message: expect.stringMatching(/limit of 1/) });
});

describe.skipIf(!hasShared)("on public geometries", () => {
  const read = (name) => readFileSync(sharedPath("geometries", name));

  it.each(["gismo/yeti_mp2.xml", "gismo/twisted_fichera.xml", "g2/cube-8-orient7.g2", "mfem/ball-nurbs.mesh"])(
    "%s",
    (name) => {
      const keys = { ...poisson, geometry: name, boundary: [{ on: "all", dirichlet: "x*y" }] };
      for (const { solver } of expectAgreement(keys, undefined, read(name))) expect(solver.iterations).toBeLessThan(12);
    },
  );

  it("the tortoise has Sogn and Takacs's Korn constant", () => {
    const domain = splitDomain(readGeometry(read("gismo/g1311.xml"), { name: "g1311.xml" }).domain);
    const soles = domain.outerSides.filter(({ patch, side }) =>
      ["0 4", "3 2"].includes(`${domain.origins[patch]} ${side}`),
    );
    const displacements = createSpace(domain, { degree: 3, subdivisions: 4, components: 2 });
    expect(
      kornConstant(displacements, dirichletConstraints(displacements, [{ sides: soles, value: [0, 0] }])) ** -2,
    ).toBeCloseTo(211, 0);
  });
});
