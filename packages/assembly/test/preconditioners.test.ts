import {
  annulusSector,
  box,
  createDomain,
  extrude,
  mapGrid,
  revolve,
  splitDomain,
  twistedBox,
} from "@knotwork/geometry";
import { applyOperator, conjugateGradient } from "@knotwork/linalg";
import { expect, it } from "vitest";
import * as iga from "../src/index.js";
import { iterationCount, rationalSkewPatch, skewPatch, skewVolume } from "./helpers.js";

const revolved = () => revolve(annulusSector(), { angle: Math.PI / 2, axis: [1, 0, 0], origin: [0, -1, 0] });

// Counts from an independent prototype, with weights alone and with weights and scaling.
it.each([
  ["quarter annulus", annulusSector, 8, 1, 1],
  ["quarter annulus", annulusSector, 64, 1, 1],
  ["thick quarter annulus", () => extrude(annulusSector()), 8, 8, 7],
  ["thick quarter annulus", () => extrude(annulusSector()), 16, 9, 9],
  ["revolved quarter annulus", revolved, 8, 12, 11],
  ["revolved quarter annulus", revolved, 16, 13, 13],
])("fast diagonalization takes the known steps on the %s (%#)", (_, shape, subdivisions, weights, scaled) => {
  expect(Math.abs(iterationCount(shape(), { subdivisions }, { scaled: false }) - weights)).toBeLessThanOrEqual(
    weights === 1 ? 0 : 2,
  );
  expect(Math.abs(iterationCount(shape(), { subdivisions }) - scaled)).toBeLessThanOrEqual(scaled === 1 ? 0 : 2);
});

it("is exact for constant coefficients on a box, with Robin and free sides, and on a ring with its seam", () => {
  const form = (space) => [
    ...iga.diffusionForm(space, [
      [3, 0, 0],
      [0, 1e3, 0],
      [0, 0, 0.1],
    ]),
    ...iga.massForm(space, 7),
    ...iga.massForm(space, 5, [{ patch: 0, side: 4 }]),
  ];
  expect(
    iterationCount(
      box([1, 50, 0.1]),
      { degree: [2, 4, 3], subdivisions: [5, 3, 7] },
      { form, sides: [{ patch: 0, side: 1 }] },
    ),
  ).toBe(1);
  expect(iterationCount(annulusSector({ angle: 2 * Math.PI }), { subdivisions: 6 })).toBe(1);
});

it("stays within the bound that the map alone sets, whatever the mesh, degree and basis", () => {
  // With C = |det J| J⁻¹J⁻ᵀ, the unweighted preconditioner has κ ≤ sup λmax(C) / inf λmin(C), and CG then needs ½ √κ log(2/ε) steps.
  const grid = Array.from({ length: 41 }, (_, i) => i / 40);
  const { jacobians, determinants } = mapGrid(skewPatch(), [grid, grid]);
  const halfTraces = determinants.map(
    (det, q) => Math.hypot(...jacobians.subarray(4 * q, 4 * q + 4)) ** 2 / Math.abs(2 * det),
  );
  const half = Math.max(...halfTraces);
  const steps = ((half + Math.sqrt(half * half - 1)) / 2) * Math.log(2e8);
  for (const options of [{ subdivisions: 200 }, { degree: 8 }, { smoothness: 0 }])
    expect(iterationCount(skewPatch(), { subdivisions: 32, ...options })).toBeLessThan(steps);
  const base = iterationCount(rationalSkewPatch(), { subdivisions: 32 });
  expect(iterationCount(rationalSkewPatch(), { subdivisions: 32, basis: "nurbs" })).toBeLessThanOrEqual(base + 2);
  expect(
    iterationCount(rationalSkewPatch(), { subdivisions: 32 }, { form: (space) => iga.diffusionForm(space, 1e6) }),
  ).toBe(base);
});

it("needs at most two more steps with weighted quadrature", () => {
  const [gauss, weighted] = ["gauss", "weighted-matrix-free"].map((method) =>
    iterationCount(twistedBox(), { subdivisions: 16 }, { method }),
  );
  expect(weighted).toBeLessThanOrEqual(gauss + 2);
});

it.each(["conforming", "dg"])("converges on several patches, %s", (coupling) => {
  expect(iterationCount(splitDomain(createDomain([skewPatch()]), 2), { coupling })).not.toBeNaN();
});

it("solves a singular system", () => {
  const space = iga.createSpace(skewVolume(), { subdivisions: [4, 5, 6] });
  const operator = iga.assemble(space, iga.diffusionForm(space));
  const rhs = applyOperator(
    operator,
    Float64Array.from({ length: space.size }, (_, i) => Math.sin(i)),
  );
  const preconditioner = iga.fastDiagonalizationPreconditioner(space, iga.diffusionForm(space), {
    diagonal: operator.diagonal(),
  });
  expect(conjugateGradient(operator, rhs, { preconditioner, maxIterations: 60 }).status).toBe("converged");
});

it.each([
  ["an affine map", box([1, 3]), {}, 1],
  ["NURBS", skewVolume(), { basis: "nurbs" }, 8],
  ["several patches", splitDomain(createDomain([skewPatch()]), 1), {}, 10],
])("the mass preconditioner projects 1 in few steps on %s", (_, geometry, options, steps) => {
  const space = iga.createSpace(geometry, { degree: 4, ...options });
  const rhs = iga.assembleLoad(space, iga.loadForm(space, 1));
  const { solution, iterations } = conjugateGradient(iga.assemble(space, iga.massForm(space)), rhs, {
    preconditioner: iga.massPreconditioner(space),
  });
  expect(iterations).toBeLessThanOrEqual(steps);
  expect(iga.errorNorms(space, solution, 1).l2).toBeLessThan(1e-7);
});
