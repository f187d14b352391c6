import { dirichletConstraints, type Form, mixedSpace, type Space } from "@knotwork/assembly";
import type { Expression } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import type { StokesProblem, StokesSpace, VelocityCondition } from "@knotwork/stokes";
import type { SidesWith } from "../../boundary/entries.js";
import { requireBalance } from "../../solving/balance.js";
import { type FloatingPart, floatingParts } from "../../solving/floating.js";
import type { LinearProblem } from "../../solving/index.js";
import { freeRigidMotions } from "../../solving/rigid-motions.js";
import { warnOfLowPenalty } from "../../space.js";
import { type VectorCondition, vectorBoundaryTerms } from "../vector-conditions.js";

/** The conditions as the library takes them. It imposes the Dirichlet data itself, as that depends on the element. */
export function flowConditions(
  space: StokesSpace,
  equation: Form,
  boundary: readonly SidesWith<VectorCondition>[],
  exact: readonly Expression[] | undefined,
  warn: (message: string) => void,
): { dirichlet: VelocityCondition[]; load: Form; resistance: Form } {
  const parts = boundary.map(({ condition: { method, penalty, ...condition }, sides, place }) => {
    warnOfLowPenalty(penalty, place, warn);
    const terms = vectorBoundaryTerms(space.velocity, equation, [{ condition, sides, place }], exact, warn);
    const dirichlet = terms.eliminated.map(({ value }) => ({
      sides,
      value: [value].flat(),
      weak: method === "nitsche",
      penalty,
    }));
    return { ...terms, dirichlet };
  });
  return {
    dirichlet: parts.flatMap(({ dirichlet }) => dirichlet),
    load: parts.flatMap(({ load }) => load),
    resistance: parts.flatMap(({ form }) => form),
  };
}

/** The motions that may be added to the velocity, with the problem in the velocity alone to which they belong. */
export interface FreeMotions {
  readonly problem: LinearProblem;
  readonly parts: readonly FloatingPart[];
}

/**
 * The rigid motions, or for the gradient form the translations, that the conditions leave free. Refuses forces that do not balance.
 * @param scalar - The space from which the pair was made.
 */
export function freeMotions(flow: StokesProblem, scalar: Space): FreeMotions | undefined {
  const { space, dirichlet, load = [], resistance = [] } = flow;
  const walls = dirichlet.flatMap(({ sides, value }) => (value.includes(null) ? [] : sides));
  if (connectedPieces(space.domain).length === 1 && walls.length > 0) return undefined;
  const isMapped = space.element === "raviart-thomas";
  const cartesian = isMapped ? mixedSpace(space.velocity.components.map(() => scalar)) : space.velocity;
  const problem = { space: cartesian, form: resistance, load, constraints: dirichletConstraints(cartesian, dirichlet) };
  const found = flow.form === "gradient" ? floatingParts(problem) : freeRigidMotions(problem, dirichlet);
  if (found.length === 0) return undefined;
  if (isMapped || dirichlet.some(({ weak }) => weak)) {
    throw new RangeError(
      `boundary: the conditions leave the flow free to move as a rigid body, which ${isMapped ? "raviart-thomas" : "method: nitsche"} ` +
        `does not support. Add a Dirichlet or Robin condition, or ${isMapped ? "use taylor-hood" : "remove the method"}.`,
    );
  }
  const parts = found.map((part) => ({ ...part, subject: part.subject.replace(/displacement|solution/, "velocity") }));
  for (const part of parts) requireBalance(problem, part);
  return { problem, parts };
}
