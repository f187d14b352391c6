import type { AssemblyMethod } from "@knotwork/assembly";
import { gmres, minres, type SolveOptions, type SolveResult } from "@knotwork/linalg";
import { iterate } from "./iterate.js";
import {
  checkPreconditioner,
  needsMatrix,
  type StokesPreconditionerOptions,
  stokesPreconditioner,
} from "./preconditioners/index.js";
import type { StokesProblem } from "./problem.js";
import { type StokesAssembly, stokesSystem } from "./system.js";

export interface StokesOptions
  extends StokesPreconditionerOptions,
    Pick<SolveOptions, "tolerance" | "maxIterations" | "onIteration"> {
  /** By default the fused product, or `gauss` for a preconditioner that needs entries. */
  readonly assembly?: StokesAssembly;
}

export interface StokesResult extends Omit<SolveResult, "solution"> {
  /** Of the whole space; `flowFields` reads them. */
  readonly coefficients: Float64Array;
  readonly unknowns: number;
  /** The patches of each connected piece on which the pressure was given mean zero. */
  readonly closedPieces: readonly (readonly number[])[];
  readonly assembly: AssemblyMethod;
  readonly krylov: "minres" | "gmres";
  /** The time of the iteration, without that of the set-up. */
  readonly solveSeconds: number;
}

/** Assembles, iterates until the true residual meets the tolerance, and returns all memory. */
export function solveStokes(problem: StokesProblem, options: StokesOptions = {}): StokesResult {
  const { preconditioner: name = "diagonal", tolerance, maxIterations, onIteration } = options;
  const { method = needsMatrix(name) ? "gauss" : "gauss-matrix-free" } = options.assembly ?? {};
  checkPreconditioner(options, problem.space.element, method.endsWith("matrix-free"));
  const krylov = name === "diagonal" || name === "incomplete-cholesky" ? "minres" : "gmres";
  const system = stokesSystem(problem, { ...options.assembly, method });
  const held: { dispose(): void }[] = [system];
  try {
    const preconditioner = stokesPreconditioner(system, options);
    held.push(preconditioner);
    const start = performance.now();
    const { solution, ...result } = iterate(system, { minres, gmres }[krylov], {
      preconditioner,
      tolerance,
      maxIterations,
      onIteration,
    });
    return {
      ...result,
      coefficients: system.expand(solution),
      unknowns: solution.length,
      closedPieces: system.closedPieces,
      assembly: method,
      krylov,
      solveSeconds: (performance.now() - start) / 1000,
    };
  } finally {
    for (const resource of held) resource.dispose();
  }
}
