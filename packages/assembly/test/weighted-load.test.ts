import { annulusSector, disc } from "@knotwork/geometry";
import { applyOperator, axpy, norm } from "@knotwork/linalg";
import { expect, it } from "vitest";
import { assemble, assembleLoad, createSpace, diffusionForm, dirichletConstraints, loadForm } from "../src/index.js";

const spaceOf = (count) => createSpace(annulusSector(), { degree: [3, 4], subdivisions: [count, 1.5 * count] });

function distance(x, y) {
  axpy(-1, y, x);
  return norm(x) / norm(y);
}

it("the weighted load nears Gauss's with order p + 1", () => {
  const [coarse, fine] = [12, 24].map(spaceOf).map((space) => {
    const form = loadForm(space, "sin(3*x)*exp(y)");
    return distance(assembleLoad(space, form, { method: "weighted" }), assembleLoad(space, form));
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(4);
  expect(fine).toBeGreaterThan(0);
});

it("the weighted load is refused where the rule does not apply", () => {
  const space = createSpace(disc());
  expect(() => assembleLoad(space, loadForm(space, 1), { method: "weighted" })).toThrow(/does not apply.*singular/);
  expect(() => assembleLoad(space, loadForm(space, 1), { method: "fast" })).toThrow(/no method "fast"/);
});

it("shared weights stay within 5 % of the Gauss product on the roughest field", () => {
  const space = spaceOf(24);
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const [size] = space.components[0].patches[0].sizes;
  const field = Float64Array.from(unknowns, (dof) => (-1) ** ((dof % size) + Math.floor(dof / size)));
  const [shared, gauss] = [{ method: "weighted-matrix-free", sharesWeights: true }, {}].map((options) =>
    applyOperator(assemble(space, diffusionForm(space), options).restrict(unknowns), field),
  );
  expect(distance(shared, gauss)).toBeLessThan(0.05);
});
