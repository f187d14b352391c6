import { axpy } from "@knotwork/linalg";
import { DualPrimal } from "./core/dual-primal.js";
import { iterate, type SpreadSystem, spreadConjugateGradient, spreadGmres } from "./core/krylov.js";
import { multiplierSpace } from "./core/primals.js";
import type { IetiMethod, IetiOptions, RankSolution } from "./problem.js";

/** A system on the interfaces, and how its solution gives the values of the shared unknowns. */
interface InterfaceSystem extends Omit<SpreadSystem, "anywhere"> {
  readonly count: number;
  sharedValues(solution: Float64Array): Float64Array;
}

type SystemOf = (parts: DualPrimal, options: IetiOptions) => InterfaceSystem;

/** Solves for the load that `parts` have. */
export function solveOnInterfaces(parts: DualPrimal, systemOf: SystemOf, options: IetiOptions): RankSolution {
  const { krylov = parts.isDefinite ? "cg" : "gmres" } = options;
  if (krylov === "cg" && !parts.isDefinite)
    throw new RangeError("cg needs a symmetric, positive definite problem, and this one is not. Use gmres.");
  const system = systemOf(parts, options);
  const { solution, ...iteration } = iterate(
    krylov === "cg" ? spreadConjugateGradient() : spreadGmres,
    { ...system, anywhere: (condition) => parts.interfaces.anywhere(condition) },
    options,
  );
  const patches = parts.extend(system.sharedValues(solution));
  return {
    iteration,
    krylov,
    patches,
    primalCount: parts.coarse.count,
    iteratedCount: system.count,
    warnings: parts.warnings,
  };
}

function methodOf(systemOf: SystemOf): IetiMethod {
  return (setting) => {
    const parts = new DualPrimal(setting);
    try {
      return solveOnInterfaces(parts, systemOf, setting.options);
    } finally {
      parts.dispose();
    }
  };
}

/** B S̃⁻¹ Bᵀ λ = B S̃⁻¹ g, preconditioned by B_D S B_Dᵀ (Kleiss, Pechstein, Jüttler and Tomar; Hofer and Langer). */
const dualSystem: SystemOf = (parts, { randomStart, relativeTo }) => {
  const { interfaces, weights } = parts;
  const { count, project } = multiplierSpace(interfaces, parts.primals);
  const [g, w] = [0, 1].map(() => new Float64Array(interfaces.sharedSize));
  const load = parts.load.slice();
  if (randomStart) {
    interfaces.jumpTranspose(interfaces.randomMultipliers(), g);
    axpy(-1, g, load);
  }
  const jumpsUnder = (forces: Float64Array, jumps: Float64Array): Float64Array => {
    parts.solve(forces, w);
    interfaces.jump(w, jumps);
    project(jumps);
    return jumps;
  };
  const plain = relativeTo === "rhs" ? jumpsUnder(parts.load, new Float64Array(interfaces.multiplierSize)) : undefined;
  return {
    count,
    referenceNorm: plain && Math.sqrt(interfaces.multiplierDot(plain, plain)),
    rhs: jumpsUnder(load, new Float64Array(interfaces.multiplierSize)),
    dot: (x, y) => interfaces.multiplierDot(x, y),
    operator(multipliers, jumps) {
      interfaces.jumpTranspose(multipliers, g);
      jumpsUnder(g, jumps);
    },
    preconditioner(jumps, multipliers) {
      interfaces.jumpTranspose(jumps, w, weights.other);
      parts.schur(w, g);
      interfaces.jump(g, multipliers, weights.other);
      project(multipliers);
    },
    sharedValues(multipliers) {
      interfaces.jumpTranspose(multipliers, g);
      axpy(-1, g, load);
      parts.solve(load, w);
      parts.average(w);
      return w;
    },
  };
};

/** The assembled Schur complement, preconditioned by the weighted mean of S̃⁻¹ of the weighted residual (Dohrmann). */
const primalSystem: SystemOf = (parts) => {
  const { interfaces, weights } = parts;
  const g = new Float64Array(interfaces.sharedSize);
  const rhs = parts.load.slice();
  interfaces.sum(rhs);
  return {
    count: interfaces.total(({ isFirst }) => isFirst.reduce((count, flag) => count + flag, 0)),
    rhs,
    dot: (x, y) => interfaces.sharedDot(x, y),
    operator(w, y) {
      parts.schur(w, y);
      interfaces.sum(y);
    },
    preconditioner(r, w) {
      for (let i = 0; i < g.length; i++) g[i] = weights.own[i] * r[i];
      parts.solve(g, w);
      parts.average(w);
    },
    sharedValues: (w) => w,
  };
};

export const interfaceSystems: Record<"ieti-dp" | "bddc", SystemOf> = { "ieti-dp": dualSystem, bddc: primalSystem };
export const ietiDp: IetiMethod = methodOf(dualSystem);
export const bddc: IetiMethod = methodOf(primalSystem);
