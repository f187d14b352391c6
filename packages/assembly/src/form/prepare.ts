import { type Expression, isConstant, sum } from "@knotwork/expressions";
import { describeSide } from "@knotwork/geometry/internal";
import { remembered } from "../memo.js";
import type { Space } from "../space/space.js";
import {
  type Derivative,
  derivativeKey,
  expressionOf,
  type Form,
  type Integral,
  isOverDomain,
  type Requirement,
  requireFinite,
} from "./form.js";
import { interiorPenaltyForm } from "./weak-coupling.js";

export interface PreparedTerm {
  readonly coefficient: Expression;
  readonly test: Derivative;
  readonly trial?: Derivative;
}

/** An integral whose terms are parsed, checked, distinct and not zero. */
export interface PreparedIntegral {
  readonly over: NonNullable<Integral["over"]>;
  readonly terms: readonly PreparedTerm[];
  readonly requirements: readonly Requirement[];
}

function checkDerivative(
  space: Space,
  over: PreparedIntegral["over"],
  { axes, component = 0, neighbour }: Derivative,
): void {
  if (!space.components[component])
    throw new RangeError(
      `A term uses component ${component}, but the space has ${space.components.length}, numbered from 0.`,
    );
  const axis = axes.find((entry) => !Number.isInteger(entry) || entry < 0 || entry >= space.domain.dimension);
  if (axis !== undefined)
    throw new RangeError(
      `A term differentiates along axis ${axis}, but the domain has ${space.domain.dimension}, numbered from 0.`,
    );
  if (neighbour && over !== "interfaces") throw new RangeError("Only a term on interfaces has a neighbour.");
}

/** Refuses a space whose functions are not Cᵏ on every patch or, for k ≥ 1, not across patches. */
function checkContinuity(space: Space, { continuity: needed, terms }: Integral): void {
  if (needed === undefined) return;
  const refuse = (cause: string): never => {
    throw new RangeError(
      `The equation needs functions that are ${needed === 0 ? "continuous" : `C${needed}`}, but ${cause}.`,
    );
  };
  const [face] = space.domain.interfaces;
  if (needed > 0 && face)
    refuse(
      `they are not where ${describeSide(face.first)} meets ${describeSide(face.second)}. Use one patch without a seam`,
    );
  for (const component of new Set(terms.map(({ test }) => test.component ?? 0))) {
    for (const [patch, { bases }] of space.components[component].patches.entries()) {
      for (const [k, { degree, continuity }] of bases.entries()) {
        const place = `in direction ${k + 1} of patch ${patch}`;
        const ofMap = space.domain.patches[patch].bases[k].continuity;
        if (ofMap < needed) refuse(`the geometry is only C${ofMap} at a knot ${place}`);
        if (degree <= needed) refuse(`the degree is ${degree} ${place}. Use degree ${needed + 1} or more`);
        if (continuity < needed) refuse(`the smoothness is ${continuity} ${place}`);
      }
    }
  }
}

function prepareIntegral(
  space: Space,
  { over = "domain", terms, requirements = [] }: Integral,
  bilinear: boolean,
): PreparedIntegral {
  const groups = new Map<string, { test: Derivative; trial?: Derivative; parts: Expression[] }>();
  for (const { coefficient, test, trial } of terms) {
    if (bilinear !== (trial !== undefined)) {
      throw new RangeError(
        bilinear ? "Every term of an operator needs a trial function." : "A term of a load has no trial function.",
      );
    }
    for (const derivative of trial ? [test, trial] : [test]) checkDerivative(space, over, derivative);
    const key = `${derivativeKey(test)}|${trial && derivativeKey(trial)}`;
    remembered(groups, key, () => ({ test, trial, parts: [] })).parts.push(expressionOf(coefficient));
  }
  const merged = [...groups.values()]
    .map(({ test, trial, parts }) => ({ test, trial, coefficient: sum(parts) }))
    .filter(({ coefficient }) => !isConstant(coefficient, 0));
  const finite = merged.map(({ coefficient }) => requireFinite(coefficient, "a coefficient"));
  return { over, terms: merged, requirements: [...requirements, ...finite] };
}

/** Checks a form against a space, joins its integrals over the domain, and couples patches that are not conforming. */
export function prepareForm(space: Space, form: Form, bilinear: boolean): PreparedIntegral[] {
  const inDomain = form.filter(isOverDomain);
  const joined = {
    terms: inDomain.flatMap(({ terms }) => terms),
    requirements: inDomain.flatMap(({ requirements = [] }) => requirements),
  };
  const isBroken = space.components.some(({ conforming }) => conforming.includes(false));
  const integrals = [joined, ...form.filter((integral) => !isOverDomain(integral))].map((integral) =>
    prepareIntegral(space, integral, bilinear),
  );
  for (const integral of form) checkContinuity(space, integral);
  if (bilinear && isBroken && !form.some(({ over }) => over === "interfaces")) {
    integrals.push(prepareIntegral(space, interiorPenaltyForm(space, form)[0], true));
  }
  return integrals.filter(({ terms }) => terms.length > 0);
}

/** Whether swapping test and trial function leaves every integral as it is. */
export function isSymmetric(integrals: readonly PreparedIntegral[]): boolean {
  return integrals.every(({ terms }) => {
    const keyOf = (a: Derivative, b: Derivative, { key }: Expression): string =>
      `${derivativeKey(a)}|${derivativeKey(b)}|${key}`;
    const keys = new Set(terms.map(({ test, trial = test, coefficient }) => keyOf(test, trial, coefficient)));
    return terms.every(({ test, trial = test, coefficient }) => keys.has(keyOf(trial, test, coefficient)));
  });
}
