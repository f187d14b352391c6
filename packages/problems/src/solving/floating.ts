// Solutions that are fixed only up to a motion z: a constant, or a rigid motion. With m the integrals of the basis
// functions against it, the regular system (A + α m mᵀ) u = b means A u + λ m = b with λ = α mᵀu: the multiplier λ takes
// up what the data lack of balance, whether or not A is symmetric, and u is then shifted along z to mᵀu = 0.
import { assembleLoad, expressionOf, type Form, integrate, type Space, value } from "@knotwork/assembly";
import { dotOn, ownsPatch, sumOverRanks } from "@knotwork/assembly/internal";
import { constant, dot, type Expression, isConstant, multiply, operation, sum } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { showList } from "../place.js";
import type { LinearProblem } from "./settings.js";

/** A motion of one connected piece that may be added to the solution. Those of one piece are orthogonal in L². */
export interface FloatingPart {
  readonly patches: readonly number[];
  /** A formula for each component. */
  readonly motion: readonly Expression[];
  /** The functions that it involves, as numbers among the unknowns. The rigid motions of a piece share this array. */
  readonly unknowns: Int32Array;
  /** z, its coefficients there, scaled to the mean square 1; m; and mᵀz, the measure of the piece. */
  readonly shape: Float64Array;
  readonly integrals: Float64Array;
  readonly measure: number;
  /** What the prescribed coefficients add to mᵀu. */
  readonly fixedShare: number;
  /** For messages: what is not fixed and, for a rigid motion, its name and that of the load along it. */
  readonly subject: string;
  readonly freedom?: string;
  readonly resultant?: string;
}

/** ∫ of the coefficients that `pick` takes from each integral of a form, over some patches and their sides. */
export function integrateTerms(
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

/** For each function its number among the unknowns, or −1. */
export function placesOfUnknowns({ space, constraints: { unknowns } }: LinearProblem): Int32Array {
  const places = new Int32Array(space.size).fill(-1);
  for (let i = 0; i < unknowns.length; i++) places[unknowns[i]] = i;
  return places;
}

/** The functions of some components on some patches, ascending. */
export function functionsOn(space: Space, patches: readonly number[], components: readonly number[]): Int32Array {
  const all = Int32Array.from(
    components.flatMap((r) =>
      patches.flatMap((patch) =>
        Array.from(
          space.components[r].dofs[patch].filter((dof) => dof >= 0),
          (dof) => space.offsets[r] + dof,
        ),
      ),
    ),
  ).sort();
  return all.filter((dof, i) => dof !== all[i - 1]);
}

export function onPiece({ domain }: Space, patches: readonly number[], what: string): string {
  if (patches.length === domain.patches.length) return what;
  const origins = [...new Set(patches.map((patch) => domain.origins[patch]))];
  return `${what} on the connected piece with patch${origins.length > 1 ? "es" : ""} ${showList(origins, 6)}`;
}

/** The constants that may be added to a component on a connected piece. */
export function floatingParts(problem: LinearProblem): FloatingPart[] {
  const { space } = problem;
  const places = placesOfUnknowns(problem);
  let integrals: Float64Array | undefined;
  return connectedPieces(space.domain).flatMap((patches) =>
    space.components.flatMap(({ dofs }, component): FloatingPart[] => {
      const offset = space.offsets[component];
      const isFixed = patches.some(
        (patch) => ownsPatch(space, patch) && dofs[patch].some((dof) => places[offset + dof] < 0),
      );
      if (sumOverRanks(space, Number(isFixed)) > 0 || isHeld(problem, patches, component)) return [];
      const functions = functionsOn(space, patches, [component]);
      const ofAll =
        integrals ??
        assembleLoad(space, [{ terms: space.components.map((_, r) => ({ coefficient: 1, test: value(r) })) }]);
      integrals = ofAll;
      const own = Float64Array.from(functions, (dof) => ofAll[dof]);
      const shape = new Float64Array(own.length).fill(1);
      const what = space.components.length > 1 ? `Component ${component + 1} of the solution` : "The solution";
      return [
        {
          patches,
          motion: space.components.map((_, r) => constant(Number(r === component))),
          unknowns: functions.map((dof) => places[dof]),
          shape,
          integrals: own,
          measure: dotOn(space, functions, own, shape),
          fixedShare: 0,
          subject: onPiece(space, patches, what),
        },
      ];
    }),
  );
}

/** One warning for each subject. */
export function describeFreedom(parts: readonly FloatingPart[]): string[] {
  return [...new Set(parts.map(({ subject }) => subject))].map((subject) => {
    const motions = parts.flatMap((part) => (part.subject === subject && part.freedom) || []);
    return motions.length === 0
      ? `${subject} is fixed only up to a constant; it was given mean zero.`
      : `${subject} is fixed only up to a rigid motion (${motions.join(", ")}); it was made orthogonal to that, with mean zero along it.`;
  });
}

/** Data and geometry that are rounded to five digits balance to this share of ∫|f| + ∫|g|. */
const roundingShare = 3e-5;
/** With convection the balance is weighted by the adjoint's null vector, which is only known to discretization error. */
const adjointShare = 1e-2;

const lengthOf = (vector: readonly Expression[]): Expression =>
  vector.length === 1 ? operation("abs", vector[0]) : operation("sqrt", dot(vector, vector));

/** Refuses source and flux whose net amount, `imbalance` if it is known from a solve, is beyond quadrature error. */
export function requireBalance({ space, load }: LinearProblem, part: FloatingPart, imbalance?: number): void {
  const amounts = (extraPoints: number): number[] => {
    const finer = { ...space, quadraturePoints: space.quadraturePoints.map((count) => count + extraPoints) };
    // The load of a weak Dirichlet condition does no work on a motion that the condition leaves free.
    const forces = load.filter(({ terms }) => terms.every(({ test }) => test.axes.length === 0));
    return integrateTerms(finer, forces, part.patches, (terms) => {
      const force = part.motion.map((_, r) =>
        sum(terms.flatMap(({ coefficient, test }) => ((test.component ?? 0) === r ? [expressionOf(coefficient)] : []))),
      );
      return [dot(force, part.motion), multiply(lengthOf(force), lengthOf(part.motion))];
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
  const figures = `${Number(amount.toPrecision(4))} (of ${Number(gross.toPrecision(4))} in all)`;
  throw new RangeError(
    part.freedom
      ? `${part.subject} is not held against a rigid ${part.freedom}, so the loads must balance, but their ${part.resultant} is ${figures}. ` +
          "Correct the loads, or add a Dirichlet or Robin condition that holds this motion."
      : `${part.subject} has no Dirichlet condition, so its source and flux must balance, but they sum to ${figures}. ` +
          "Correct the data, or add a Dirichlet or Robin condition.",
  );
}

/** Σ weights[i] · x[unknowns[i]]. */
export function weightedSum(unknowns: ArrayLike<number>, weights: ArrayLike<number>, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < unknowns.length; i++) total += weights[i] * x[unknowns[i]];
  return total;
}

/** mᵀx. */
export const integralOf = ({ unknowns, integrals }: FloatingPart, x: Float64Array): number =>
  weightedSum(unknowns, integrals, x);

/** x += amount · z. */
export function addConstant({ unknowns, shape }: FloatingPart, amount: number, x: Float64Array): void {
  for (let i = 0; i < unknowns.length; i++) x[unknowns[i]] += amount * shape[i];
}

/** Makes a whole field orthogonal to the motions, given that its unknowns alone are. */
export function removeFixedShares(
  { constraints }: LinearProblem,
  parts: readonly FloatingPart[],
  field: Float64Array,
): void {
  for (const part of parts.filter(({ fixedShare }) => fixedShare !== 0)) {
    const unknowns = part.unknowns.map((unknown) => constraints.unknowns[unknown]);
    addConstant({ ...part, unknowns }, -part.fixedShare / part.measure, field);
  }
}

/** A floating part with its α. */
export interface Anchor extends FloatingPart {
  readonly stiffness: number;
}

/** α gives the motion about the energy of one basis function, which is that of the smoothest modes or less. */
export function anchorsOf(parts: readonly FloatingPart[], diagonal: Float64Array): Anchor[] {
  return parts.map((part) => {
    const weights = part.integrals.map((integral, i) => Math.abs(integral * part.shape[i]));
    return { ...part, stiffness: weightedSum(part.unknowns, weights, diagonal.map(Math.abs)) / part.measure ** 3 };
  });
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

/** Πᵀ-balanced input, Π-centred output, and the exact inverse on the motions: Π P Πᵀ + z zᵀ/(α |Ω|²), Π = I − z mᵀ/|Ω|. */
export function anchoredPreconditioner(preconditioner: LinearOperator, anchors: readonly Anchor[]): LinearOperator {
  if (anchors.length === 0) return preconditioner;
  const balanced = new Float64Array(preconditioner.rows);
  return operatorFromFunction(balanced.length, balanced.length, (x, y) => {
    balanced.set(x);
    const multipliers = anchors.map(({ unknowns, shape, integrals, measure }) => {
      const multiplier = weightedSum(unknowns, shape, x) / measure;
      for (let i = 0; i < unknowns.length; i++) balanced[unknowns[i]] -= multiplier * integrals[i];
      return multiplier;
    });
    preconditioner.apply(balanced, y);
    for (const [k, anchor] of anchors.entries()) {
      addConstant(anchor, (multipliers[k] / anchor.stiffness - integralOf(anchor, y)) / anchor.measure, y);
    }
  });
}
