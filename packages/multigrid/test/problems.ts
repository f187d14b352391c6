import { assemble, createSpace, diffusionForm, dirichletConstraints, nitscheForms } from "@knotwork/assembly";
import {
  annulusSector,
  box,
  createDomain,
  elevatePatch,
  permuteDirections,
  reverseDirection,
  splitPatch,
  transformPatch,
} from "@knotwork/geometry";
import { applyOperator, axpy, conjugateGradient, dot, gmres, norm, randomVector } from "@knotwork/linalg";
import { expect } from "vitest";

/** Four skew, curved patches around an inner vertex; one is mirrored and one transposed. */
export function distorted(seed = 1, length = 1) {
  const [a, b, c] = randomVector(3, seed);
  const move = ([x, y]) =>
    [x + 0.4 * a * y + 0.15 * Math.sin(3 * y + b), y + 0.12 * Math.sin(2 * x + 3 * c)].map((u) => u * length);
  const [first, second, ...rest] = splitPatch(transformPatch(elevatePatch(box([2, 1]), 2), move), [[0.4], [0.55]]);
  return createDomain([reverseDirection(first, 0), permuteDirections(second, [1, 0]), ...rest]);
}

export const ring = annulusSector();

/** `boundary` is "eliminated", "nitsche", "clamped", "one side" or "natural". */
export function problem(geometry, options, { equation = diffusionForm, boundary = "eliminated" } = {}) {
  const space = createSpace(geometry, options);
  const { outerSides } = space.domain;
  const zero = space.components.map(() => 0);
  const inside = equation(space);
  const form = boundary === "nitsche" ? [...inside, ...nitscheForms(space, inside, outerSides, zero).form] : inside;
  const sides = { eliminated: outerSides, clamped: outerSides, "one side": outerSides.slice(0, 1) }[boundary];
  const condition = { sides, value: zero, ...(boundary === "clamped" && { normalDerivative: 0 }) };
  const { unknowns } = dirichletConstraints(space, sides ? [condition] : []);
  return { space, form, unknowns, operator: assemble(space, form).restrict(unknowns) };
}

export function distance(x, y) {
  const difference = x.slice();
  axpy(-1, y, difference);
  return norm(difference) / norm(y);
}

export function asymmetry(operator) {
  const [x, y] = [1, 2].map((seed) => randomVector(operator.rows, seed));
  const [ax, ay] = [x, y].map((vector) => applyOperator(operator, vector));
  return Math.abs(dot(y, ax) - dot(x, ay)) / Math.sqrt(dot(x, ax) * dot(y, ay));
}

/** Solves for a solution with smooth and rough parts. */
export function solve({ operator }, preconditioner) {
  const rhs = applyOperator(
    operator,
    randomVector(operator.rows).map((entry) => 1 + 0.1 * entry),
  );
  const result = (preconditioner.symmetric === false ? gmres : conjugateGradient)(operator, rhs, {
    preconditioner,
    maxIterations: 200,
  });
  preconditioner.dispose();
  expect(result.status).toBe("converged");
  return { ...result, rhs };
}
