import * as iga from "@knotwork/assembly";
import { annulusSector, box, twistedBox } from "@knotwork/geometry";
import { applyOperator, dot, randomVector, transposedOperator } from "@knotwork/linalg";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { coarsenSpace, meshHierarchy, multigridPreconditioner, nestedTransfer } from "../src/index.js";
import { distance, distorted, problem, ring } from "./problems.js";

function expectSameField(coarse, fine) {
  const { prolongation } = nestedTransfer(coarse, fine);
  const x = randomVector(coarse.size);
  const y = applyOperator(prolongation, x);
  const grid = fine.domain.patches[0].bases.map(({ start, end }) =>
    [0, 0.37, 0.81].map((u) => start + u * (end - start)),
  );
  const [found, expected] = [
    [fine, y],
    [coarse, x],
  ].map(([space, field]) => iga.sample(space, 0, grid, [iga.quantities.field()], field)[0]);
  expect(distance(found, expected)).toBeLessThan(1e-12);
  const z = randomVector(fine.size, 2);
  expect(dot(applyOperator(transposedOperator(prolongation), z), x)).toBeCloseTo(dot(z, y), 9);
}

it("embeds the coarse space for any knots", async () => {
  const knots = fc.uniqueArray(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 12 });
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), fc.tuple(knots, knots), (degree, lists) => {
      const inner = lists.map((list) => list.toSorted((a, b) => a - b).map((k) => k / 100));
      const fine = iga.createSpace(ring, { degree, knots: inner });
      expectSameField(coarsenSpace(fine), fine);
    }),
    { seed: 5, numRuns: 12 },
  );
});

it.each([
  ["reversed and transposed patches", distorted(), { subdivisions: 7 }],
  ["NURBS", ring, { basis: "nurbs", subdivisions: [5, 12] }],
  ["a seam", annulusSector({ angle: 2 * Math.PI }), { subdivisions: 6 }],
  ["repeated knots in a volume", twistedBox(), { degree: 3, smoothness: 1, subdivisions: [3, 4, 5] }],
])("embeds the coarse space with %s", (_, geometry, options) => {
  const fine = iga.createSpace(geometry, options);
  for (const times of [1, 2]) expectSameField(coarsenSpace(fine, times), fine);
});

it.each([
  ["galerkin", distorted(), {}, "eliminated"],
  ["galerkin", distorted(), { coupling: "dg" }, "nitsche"],
  // Quadrature is exact on an affine patch, and the penalties stay those of the finest mesh.
  ["rediscretized", box([2, 1]), {}, "nitsche"],
])("a %s operator is Pᵀ A P (%#)", (coarseOperator, geometry, options, boundary) => {
  const fine = problem(geometry, { degree: 2, subdivisions: 11, ...options }, { boundary });
  const { levels, prolongations, dispose } = meshHierarchy(fine, { coarseOperator, levels: 3 });
  expect(levels).toHaveLength(3);
  for (const [k, prolongation] of prolongations.entries()) {
    const x = randomVector(prolongation.columns);
    const product = [prolongation, levels[k].operator, transposedOperator(prolongation)].reduce(
      (vector, factor) => applyOperator(factor, vector),
      x,
    );
    expect(distance(applyOperator(levels[k + 1].operator, x), product)).toBeLessThan(1e-11);
  }
  dispose();
});

it.each([
  ["patches", distorted(), { degree: 2, subdivisions: 16 }],
  ["NURBS in a volume", twistedBox(), { degree: 3, subdivisions: [12, 11, 13], basis: "nurbs" }],
])("the initial guess on %s is exact for a solution in the coarse space", (_, geometry, options) => {
  const { space, form, unknowns } = problem(geometry, options);
  const coarse = coarsenSpace(space, 4);
  const field = applyOperator(nestedTransfer(coarse, space).prolongation, randomVector(coarse.size));
  const whole = iga.assemble(space, form);
  const values = field.slice();
  for (const unknown of unknowns) values[unknown] = 0;
  const settings = { operator: whole.restrict(unknowns), unknowns, levels: 4, coarseOperator: "galerkin" };
  const guess = multigridPreconditioner(space, form, settings).initialGuess(applyOperator(whole, field), values);
  const expected = Float64Array.from(unknowns, (unknown) => field[unknown]);
  expect(distance(guess, expected)).toBeLessThan(1e-6);
});
