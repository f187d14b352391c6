import type { AssemblyOptions, FormOperator, PatchProblem } from "@knotwork/assembly";
import { gatherValues } from "@knotwork/assembly/internal";
import { applyOperator } from "@knotwork/linalg";
import type { RankSetting } from "../problem.js";
import { placesOf } from "./arrays.js";
import type { Primal } from "./primals.js";
import type { Subdomain } from "./subdomains.js";

/** K u = f on one subdomain. Its unknowns are the interior ones I, followed by the shared ones Γ in the order of `shared`. */
export interface LocalProblem {
  readonly subdomain: Subdomain;
  /** The patch's own space and form, from which preconditioners can be built. */
  readonly patch: PatchProblem;
  /** Which local function of `patch` each unknown is. */
  readonly unknowns: Int32Array;
  readonly interiorCount: number;
  /** K. Whoever gets the problem disposes of it. */
  readonly operator: FormOperator;
  readonly diagonal: Float64Array;
  /** f, less what the prescribed coefficients contribute. */
  readonly rhs: Float64Array;
}

/** What the dual-primal methods need of a subdomain. All vectors but the result of `extend` are on Γ. */
export interface LocalSolver {
  /** Whether K is symmetric, and positive definite where the primals vanish. If not, GMRES takes the place of CG. */
  readonly isDefinite: boolean;
  /** f_Γ − K_ΓI K_II⁻¹ f_I. */
  readonly load: Float64Array;
  /** Φ: for each primal, the vector of least energy on which it is 1 and the others vanish. */
  readonly basis: readonly Float64Array[];
  /** The same for Kᵀ, if that is not K. */
  readonly adjointBasis?: readonly Float64Array[];
  /** Φᵀ S Φ, by rows. */
  readonly coarse: Float64Array;
  /** v from S v + Cᵀμ = g, C v = 0. */
  solve(g: Float64Array, v: Float64Array): void;
  /** y = S w, with S = K_ΓΓ − K_ΓI K_II⁻¹ K_IΓ. IETI-DP only preconditions with it; BDDC needs it exact. */
  schur(w: Float64Array, y: Float64Array): void;
  /** All unknowns from those on Γ, by u_I = K_II⁻¹ (f_I − K_IΓ w). */
  extend(w: Float64Array): Float64Array;
  /** The same solver for another f. They share their memory. */
  withLoad?(rhs: Float64Array): LocalSolver;
  dispose(): void;
}

/** Throws a `SingularMatrixError` if the primals leave the subdomain loose. */
export interface LocalSolverFactory {
  /** @param isLastTry - Whether there are no more primals to add, so that a doubtful matrix must do. */
  (problem: LocalProblem, primals: readonly Primal[], isLastTry: boolean): LocalSolver;
  /** How the operators shall be assembled; as Gauss matrices by default. */
  readonly assembly?: Omit<AssemblyOptions, "field">;
}

export function assembleLocal(
  { load, constraints }: RankSetting["problem"],
  subdomain: Subdomain,
  patch: PatchProblem,
  isFree: Uint8Array,
  assembly?: LocalSolverFactory["assembly"],
): LocalProblem {
  const { dofs } = patch;
  const placeOf = placesOf(subdomain.shared);
  let count = 0;
  for (let i = 0; i < dofs.length; i++) count += isFree[dofs[i]];
  const interiorCount = count - subdomain.shared.length;
  const unknowns = new Int32Array(count);
  const isVector = load instanceof Float64Array;
  const forces = isVector ? gatherValues(load, dofs) : patch.assembleLoad();
  for (let i = 0, next = 0; i < dofs.length; i++) {
    if (!isFree[dofs[i]]) continue;
    const place = placeOf.get(dofs[i]);
    unknowns[place === undefined ? next++ : interiorCount + place] = i;
    if (isVector && place !== undefined && !subdomain.isFirst[place]) forces[i] = 0;
  }
  const whole = patch.assemble(assembly);
  const prescribed = gatherValues(constraints.values, dofs);
  if (prescribed.some((value) => value !== 0)) {
    for (let i = 0; i < count; i++) prescribed[unknowns[i]] = 0;
    const lifted = applyOperator(whole, prescribed);
    for (let i = 0; i < forces.length; i++) forces[i] -= lifted[i];
  }
  const operator = whole.restrict(unknowns);
  return {
    subdomain,
    patch,
    unknowns,
    interiorCount,
    operator,
    diagonal: operator.diagonal(),
    rhs: gatherValues(forces, unknowns),
  };
}
