// What all equations that are one linear system share.
import {
  type DirichletCondition,
  dirichletConstraints,
  errorNorms,
  type Form,
  integrate,
  requireFinite,
  type Space,
} from "@knotwork/assembly";
import { countOn } from "@knotwork/assembly/internal";
import { dot, isConstant } from "@knotwork/expressions";
import { checkAtSomePoints, manyPointsToPass, requireRoomToSolve } from "../early-checks.js";
import { type FloatingPart, floatingParts } from "../solving/floating.js";
import { withRanks } from "../solving/ieti/index.js";
import { type AimedSettings, type LinearProblem, solveLinearProblem } from "../solving/index.js";
import type { Labelled } from "./coefficients.js";
import type { Solved } from "./equation.js";

export interface LinearEquation {
  readonly space: Space;
  readonly form: Form;
  readonly load: Form;
  readonly eliminated: readonly DirichletCondition[];
  /** One formula a component. */
  readonly exact: readonly Labelled[] | undefined;
}

/** @param findFloating - What may be added to the solution; by default constants. */
export function solveLinear(
  { space, form, load, eliminated, exact }: LinearEquation,
  settings: AimedSettings,
  findFloating: (problem: LinearProblem) => FloatingPart[] = floatingParts,
): Solved {
  requireRoomToSolve(space, form, settings);
  const known = { terms: [], requirements: exact?.map((component) => requireFinite(component, "exact")) };
  checkAtSomePoints(space, [...form, ...load, known], exact ? undefined : manyPointsToPass);
  const { floating, ...solution } = withRanks(space, settings, (started) => {
    const problem = { space, form, load, constraints: dirichletConstraints(space, eliminated) };
    const floating = findFloating(problem);
    return {
      ...solveLinearProblem(problem, started, floating),
      unknowns: countOn(space, problem.constraints.unknowns),
      floating,
    };
  });
  if (!exact) return solution;
  return {
    ...solution,
    errors(warn) {
      const { l2, h1 } = errorNorms(space, solution.coefficients, exact);
      for (const warning of motionsLeftIn(space, floating, exact, l2)) warn(warning);
      return { l2, h1 };
    },
  };
}

/** A solution without a mean or a rigid motion differs from a known one that has it, however fine the mesh. */
export function motionsLeftIn(
  space: Space,
  floating: readonly FloatingPart[],
  exact: readonly Labelled[],
  error: number,
): string[] {
  const known = exact.map(({ formula }) => formula);
  return floating.flatMap(({ patches, motion, freedom }) => {
    const [overlap, square] = integrate(space, [dot(known, motion), dot(motion, motion)], { patches });
    if (Math.abs(overlap) / Math.sqrt(square) <= Math.max(0.5 * error, 1e-12)) return [];
    const amount = Number((overlap / square).toPrecision(8));
    const what = freedom
      ? `exact holds a ${freedom} of ${amount}`
      : `${exact[motion.findIndex((entry) => !isConstant(entry, 0))].label} has the mean ${amount}`;
    return [`${what}, which the errors include; subtract it`];
  });
}
