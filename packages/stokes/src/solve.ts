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

export interface StokesSolution extends Omit<SolveResult, "solution"> {
  /** Of the whole space; `flowFields` reads them. */
  readonly coefficients: Float64Array;
  readonly unknowns: number;
  /** The patches of each connected piece on which the pressure was given mean zero. */
  readonly closedPieces: readonly (readonly number[])[];
  readonly assembly: AssemblyMethod;
  readonly krylov: "minres" | "gmres";
  /** `setup` is the preconditioner's. */
  readonly seconds: { readonly assembly: number; readonly setup: number; readonly solve: number };
}

/** Assembles, iterates until the true residual meets the tolerance, and returns all memory. */
export function solveStokes(problem: StokesProblem, options: StokesOptions = {}): StokesSolution {
  const { preconditioner: name = "diagonal", tolerance, maxIterations, onIteration } = options;
  const { method = needsMatrix(name) ? "gauss" : "gauss-matrix-free" } = options.assembly ?? {};
  checkPreconditioner(options, problem.space.element, method.endsWith("matrix-free"));
  const krylov = name === "diagonal" || name === "incomplete-cholesky" ? "minres" : "gmres";
  let last = performance.now();
  const lap = (): number => {
    const before = last;
    last = performance.now();
    return (last - before) / 1000;
  };
  const system = stokesSystem(problem, { ...options.assembly, method });
  const held: { dispose(): void }[] = [system];
  try {
    const assembly = lap();
    const preconditioner = stokesPreconditioner(system, options);
    held.push(preconditioner);
    const setup = lap();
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
      seconds: { assembly, setup, solve: lap() },
    };
  } finally {
    for (const resource of held) resource.dispose();
  }
}
