import * as iga from "@knotwork/assembly";
import {
  annulusSector,
  createDomain,
  type Domain,
  type Patch,
  type PatchSide,
  permuteDirections,
  reverseDirection,
  splitPatch,
  twistedBox,
} from "@knotwork/geometry";
import { directSolver } from "@knotwork/sparse";
import type { IetiProblem } from "../src/index.js";

/** The patch cut into equal parameter boxes, of which some are mirrored and some have their directions rotated. */
export function mosaic(patch: Patch, counts: readonly number[]): Domain {
  const cuts = patch.bases.map(({ start, end }, k) =>
    Array.from({ length: counts[k] - 1 }, (_, i) => start + ((end - start) * (i + 1)) / counts[k]),
  );
  const rotated = counts.map((_, k) => (k + 1) % counts.length);
  return createDomain(
    splitPatch(patch, cuts).map((piece, k) => {
      const turned = k % 3 === 1 ? permuteDirections(piece, rotated) : piece;
      return k % 2 === 0 ? reverseDirection(turned, k % counts.length) : turned;
    }),
  );
}

export const ring = (radial = 3, angular = 4): Domain => mosaic(annulusSector(), [radial, angular]);
export const twisted = (counts = [2, 3, 2]): Domain => mosaic(twistedBox(), counts);

/** By default only one side is held, so that most patches float. */
export function problemOf(
  space: iga.Space,
  form: iga.Form = iga.diffusionForm(space, "1 + x^2"),
  sides: readonly PatchSide[] = space.domain.outerSides.slice(0, 1),
): IetiProblem {
  const data = (formula: string): string[] => space.components.map((_, r) => `${formula} + ${r}`);
  return {
    space,
    form,
    load: iga.loadForm(space, data("sin(3*x)*cos(y)")),
    constraints: iga.dirichletConstraints(space, sides.length > 0 ? [{ sides, value: data("x*y") }] : []),
  };
}

export function solveDirectly({ space, form, load, constraints = iga.dirichletConstraints(space) }: IetiProblem) {
  const vector = load instanceof Float64Array ? load : iga.assembleLoad(space, load);
  const { operator, rhs, expand } = iga.eliminate(iga.assemble(space, form), vector, constraints);
  const inverse = directSolver(operator.toCsr());
  const coefficients = expand(inverse.solve(rhs));
  inverse.dispose();
  operator.dispose();
  return coefficients;
}

/** The largest difference, relative to the largest expected value. */
export function distance(actual: Float64Array, expected: Float64Array): number {
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(actual.map((value, i) => value - expected[i])) / largest(expected);
}
