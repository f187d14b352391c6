import { type Expression, isConstant, multiply, sum, variable } from "@knotwork/expressions";
import type { Derivative, Requirement } from "../form/form.js";
import type { PreparedIntegral } from "../form/prepare.js";
import { remembered, storeByOwner } from "../memo.js";
import { type FrameKind, type FrameMap, frameMap, pullBack, uniformName } from "./pullback.js";

/** A parametric derivative of the B-splines of one component on one frame. */
export interface ParametricDerivative {
  readonly frame: number;
  readonly component: number;
  readonly orders: readonly number[];
}

/** The integrand coefficient · test · trial over the parameters of a piece; the coefficient includes the measure. */
export interface ParametricTerm {
  readonly coefficient: Expression;
  readonly test: ParametricDerivative;
  readonly trial?: ParametricDerivative;
}

export interface ParametricForm {
  readonly terms: readonly ParametricTerm[];
  readonly requirements: readonly Requirement[];
  /** The few formulas from which all coefficients follow by some products: J⁻¹, the measure, the physical coefficients. */
  readonly ingredients: readonly Expression[];
}

/** The requirements pulled back, without repeats and without those that always hold. A folded map is checked first. */
export function pullBackRequirements(kinds: readonly FrameKind[], requirements: readonly Requirement[]): Requirement[] {
  const maps = kinds.map(frameMap);
  const positives = pullBack(
    maps,
    requirements.map(({ positive }) => positive),
  );
  const all = requirements.map(({ message }, k) => ({ message, positive: positives[k] }));
  if (!kinds[0].onSide) {
    const positive = multiply(variable(uniformName(0, "orientation")), maps[0].determinant);
    all.unshift({ positive, message: "the geometry is folded: det J vanishes or changes sign" });
  }
  return all.filter(
    ({ positive }, k) =>
      !(positive.kind === "constant" && positive.value > 0) &&
      all.findIndex((other) => other.positive.key === positive.key) === k,
  );
}

function expand(
  maps: readonly FrameMap[],
  derivative: Derivative,
): { derivative: ParametricDerivative; factor: Expression }[] {
  const frame = derivative.neighbour ? 1 : 0;
  const component = derivative.component ?? 0;
  return maps[frame]
    .ofComponent(derivative)
    .map(({ orders, factor }) => ({ derivative: { frame, component, orders }, factor }));
}

function pullBackIntegral(integral: PreparedIntegral, kinds: readonly FrameKind[]): ParametricForm {
  const maps = kinds.map(frameMap);
  const coefficients = pullBack(
    maps,
    integral.terms.map(({ coefficient }) => coefficient),
  );
  const groups = new Map<string, { test: ParametricDerivative; trial?: ParametricDerivative; parts: Expression[] }>();
  for (const [index, term] of integral.terms.entries()) {
    for (const { derivative: test, factor } of expand(maps, term.test)) {
      for (const { derivative: trial, factor: other } of term.trial
        ? expand(maps, term.trial)
        : [{ derivative: undefined, factor: 1 }]) {
        // The two factors are multiplied first, so that mirrored terms get the same formula.
        const part = multiply(coefficients[index], multiply(factor, other));
        remembered(groups, JSON.stringify([test, trial]), () => ({ test, trial, parts: [] })).parts.push(part);
      }
    }
  }
  const terms = [...groups.values()].map(({ test, trial, parts }) => ({
    test,
    trial,
    coefficient: multiply(maps[0].measure, sum(parts)),
  }));
  return {
    terms: terms.filter(({ coefficient }) => !isConstant(coefficient, 0)),
    requirements: pullBackRequirements(kinds, integral.requirements),
    ingredients: [maps[0].measure, ...maps.flatMap(({ inverseJacobian }) => inverseJacobian.flat()), ...coefficients],
  };
}

const pulledBack = storeByOwner<ParametricForm>();

/** An integral in the parameters of a piece. Pieces of one kind share the result. */
export function parametricForm(integral: PreparedIntegral, kinds: readonly FrameKind[]): ParametricForm {
  return pulledBack(integral, JSON.stringify(kinds), () => pullBackIntegral(integral, kinds));
}
