// Solutions that are fixed only up to a constant. With m the integrals of the basis functions, the regular system
// (A + α m mᵀ) u = b means A u + λ m = b with λ = α mᵀu: the multiplier λ takes up what the data lack of balance,
// whether or not A is symmetric, and u is then shifted to mean zero.
import { assembleLoad, expressionOf, type Form, integrate, type Space, value } from "@knotwork/assembly";
import { type Expression, isConstant, operation, sum } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import type { LinearProblem } from "./settings.js";

/** One component on one connected piece of the domain, to which any constant may be added. */
export interface FloatingPart {
  readonly patches: readonly number[];
  readonly component: number;
  /** Its functions, as numbers among the unknowns. */
  readonly unknowns: Int32Array;
  /** Their integrals, and the sum of these. */
  readonly integrals: Float64Array;
  readonly measure: number;
}

/** ∫ of the coefficients that `pick` takes from each integral of a form, over some patches and their sides. */
function integrateTerms(
  space: Space,
  form: Form,
  patches: readonly number[],
  pick: (terms: Form[number]["terms"]) => Expression[],
): number[] {
  const totals: number[] = [];
  for (const { over = "domain", terms } of form) {
    const integrands = pick(terms);
    if (over === "interfaces" || integrands.every((integrand) => isConstant(integrand, 0))) continue;
    const results = integrate(space, integrands, { patches, sides: over === "domain" ? undefined : over });
    for (const [k, result] of results.entries()) totals[k] = (totals[k] ?? 0) + result;
  }
  return totals;
}

/** Whether a reaction, a Robin term or a weak Dirichlet condition acts on the component's value. */
function isHeld({ space, form }: LinearProblem, patches: readonly number[], component: number): boolean {
  const [size = 0] = integrateTerms(space, form, patches, (terms) => {
    const onValue = terms.filter(({ trial }) => trial?.axes.length === 0 && (trial.component ?? 0) === component);
    return [sum(onValue.map(({ coefficient }) => operation("abs", expressionOf(coefficient))))];
  });
  return size > 0;
}

export function floatingParts(problem: LinearProblem): FloatingPart[] {
  const { space, constraints } = problem;
  const places = new Int32Array(space.size).fill(-1);
  for (let i = 0; i < constraints.unknowns.length; i++) places[constraints.unknowns[i]] = i;
  let integrals: Float64Array | undefined;
  return connectedPieces(space.domain).flatMap((patches) =>
    space.components.flatMap(({ dofs }, component) => {
      const offset = space.offsets[component];
      if (
        patches.some((patch) => dofs[patch].some((dof) => places[offset + dof] < 0)) ||
        isHeld(problem, patches, component)
      )
        return [];
      const all = Int32Array.from(patches.flatMap((patch) => [...dofs[patch]])).sort();
      const functions = all.filter((dof, i) => dof !== all[i - 1]).map((dof) => offset + dof);
      const ofAll =
        integrals ??
        assembleLoad(space, [{ terms: space.components.map((_, r) => ({ coefficient: 1, test: value(r) })) }]);
      integrals = ofAll;
      const own = Float64Array.from(functions, (dof) => ofAll[dof]);
      const measure = own.reduce((total, entry) => total + entry, 0);
      return [{ patches, component, unknowns: functions.map((dof) => places[dof]), integrals: own, measure }];
    }),
  );
}

export function describePart({ domain, components }: Space, { patches, component }: FloatingPart): string {
  const origins = [...new Set(patches.map((patch) => domain.origins[patch]))];
  const list = origins.length > 6 ? `${origins.slice(0, 6).join(", ")}, …` : origins.join(", ");
  const what = components.length > 1 ? `Component ${component + 1} of the solution` : "The solution";
  return patches.length === domain.patches.length
    ? what
    : `${what} on the connected piece with patch${origins.length > 1 ? "es" : ""} ${list}`;
}

/** Data and geometry that are rounded to five digits balance to this share of ∫|f| + ∫|g|. */
const roundingShare = 3e-5;
/** With convection the balance is weighted by the adjoint's null vector, which is only known to discretization error. */
const adjointShare = 1e-2;

/** Refuses source and flux whose net amount, `imbalance` if it is known from a solve, is beyond quadrature error. */
export function requireBalance({ space, load }: LinearProblem, part: FloatingPart, imbalance?: number): void {
  const amounts = (extraPoints: number): number[] => {
    const finer = { ...space, quadraturePoints: space.quadraturePoints.map((count) => count + extraPoints) };
    return integrateTerms(finer, load, part.patches, (terms) => {
      const own = terms.filter(({ test }) => test.axes.length === 0 && (test.component ?? 0) === part.component);
      const density = sum(own.map(({ coefficient }) => expressionOf(coefficient)));
      return [density, operation("abs", density)];
    });
  };
  const [net = 0, gross = 0] = amounts(0);
  const allowed = (imbalance === undefined ? roundingShare : adjointShare) * gross;
  if (Math.abs(imbalance ?? net) <= allowed) return;
  const [finer, finest] = [1, 4].map((extraPoints) => amounts(extraPoints)[0]);
  const amount = (imbalance ?? net) + finest - net;
  if (
    Math.abs(amount) <=
    allowed +
      2 *
        Math.max(
          Math.abs(finest - finer),
          imbalance === undefined ? Math.abs(finest - net) / 2 : Math.abs(finest - net),
        )
  )
    return;
  throw new RangeError(
    `${describePart(space, part)} has no Dirichlet condition, so its source and flux must balance, but they sum to ` +
      `${Number(amount.toPrecision(4))} (of ${Number(gross.toPrecision(4))} in all). Correct the data, or add a Dirichlet or Robin condition.`,
  );
}

/** mᵀx. */
export function integralOf({ unknowns, integrals }: FloatingPart, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < unknowns.length; i++) total += integrals[i] * x[unknowns[i]];
  return total;
}

export function addConstant({ unknowns }: FloatingPart, constant: number, x: Float64Array): void {
  for (let i = 0; i < unknowns.length; i++) x[unknowns[i]] += constant;
}

/** A floating part with its α. */
export interface Anchor extends FloatingPart {
  readonly stiffness: number;
}

/** α gives the constant about the energy of one basis function, which is that of the smoothest modes or less. */
export function anchorsOf(parts: readonly FloatingPart[], diagonal: Float64Array): Anchor[] {
  return parts.map((part) => ({ ...part, stiffness: integralOf(part, diagonal.map(Math.abs)) / part.measure ** 3 }));
}

/** y += α m mᵀ x for each part. */
export function addAnchorForces(anchors: readonly Anchor[], x: Float64Array, y: Float64Array): void {
  for (const anchor of anchors) {
    const multiplier = anchor.stiffness * integralOf(anchor, x);
    for (let i = 0; i < anchor.unknowns.length; i++) y[anchor.unknowns[i]] += multiplier * anchor.integrals[i];
  }
}

export function anchoredOperator(operator: LinearOperator, anchors: readonly Anchor[]): LinearOperator {
  if (anchors.length === 0) return operator;
  return operatorFromFunction(operator.rows, operator.columns, (x, y) => {
    operator.apply(x, y);
    addAnchorForces(anchors, x, y);
  });
}

/** Πᵀ-balanced input, Π-centred output, and the exact inverse on the constants: Π P Πᵀ + 1 1ᵀ/(α |Ω|²), Π = I − 1 mᵀ/|Ω|. */
export function anchoredPreconditioner(preconditioner: LinearOperator, anchors: readonly Anchor[]): LinearOperator {
  if (anchors.length === 0) return preconditioner;
  const balanced = new Float64Array(preconditioner.rows);
  return operatorFromFunction(balanced.length, balanced.length, (x, y) => {
    balanced.set(x);
    const multipliers = anchors.map(({ unknowns, integrals, measure }) => {
      const multiplier = unknowns.reduce((total, unknown) => total + x[unknown], 0) / measure;
      for (let i = 0; i < unknowns.length; i++) balanced[unknowns[i]] -= multiplier * integrals[i];
      return multiplier;
    });
    preconditioner.apply(balanced, y);
    for (const [k, anchor] of anchors.entries()) {
      addConstant(anchor, (multipliers[k] / anchor.stiffness - integralOf(anchor, y)) / anchor.measure, y);
    }
  });
}
