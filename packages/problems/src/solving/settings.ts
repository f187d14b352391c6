import type { AssemblyMethod, AssemblyOptions, Constraints, Form, Space } from "@knotwork/assembly";
import type { SolveStatus } from "@knotwork/linalg";
import type { Communicator, Ranks } from "@knotwork/parallel";
import type { IetiMethod, IetiSettings } from "./ieti/index.js";
import type { MultigridMethod, MultigridSettings } from "./multigrid.js";

/** Find u with form(u, v) = load(v) for all v that the constraints leave free. */
export interface LinearProblem {
  readonly space: Space;
  readonly form: Form;
  readonly load: Form;
  readonly constraints: Constraints;
}

export interface AssemblySettings
  extends Omit<AssemblyOptions, "method" | "field" | "onSampled" | "pieceBytes" | "sharesWeights"> {
  readonly method?: "auto" | AssemblyMethod;
  /** With an approximate method: correct the solution by its Gauss residual. `auto` does; the named methods by default do not. */
  readonly correct?: boolean;
}

export type SolverMethod = "direct" | "fast-diagonalization" | MultigridMethod | IetiMethod;
/** `none` repeats the preconditioner alone. */
export type KrylovMethod = "cg" | "minres" | "gmres" | "bicgstab" | "none";

export interface SolverSettings extends MultigridSettings, IetiSettings {
  readonly method?: "auto" | SolverMethod;
  /** 1e-8 by default. */
  readonly tolerance?: number;
  /** 2000 by default. Where it is set, `auto` does not go on to another solver. */
  readonly maxIterations?: number;
  /** By default CG for a symmetric form, then MINRES if that proves indefinite; GMRES for any other. */
  readonly krylov?: KrylovMethod;
}

export interface Progress {
  readonly stage: "assembling" | "factorizing" | "solving";
  readonly iteration?: number;
  readonly residual?: number;
}

export interface Settings {
  readonly assembly?: AssemblySettings;
  readonly solver?: SolverSettings;
  /** Threads that were started for a tearing method. */
  readonly ranks?: Ranks;
  /** The processes that share the solve, under MPI. */
  readonly communicator?: Communicator;
  /** Returning false stops an iteration. */
  readonly onProgress?: (progress: Progress) => boolean | undefined;
}

export interface SolverReport {
  readonly method: SolverMethod | "incomplete-cholesky" | "cholesky";
  /** Of the control problems: the form of the optimality system. */
  readonly system?: string;
  /** Of stokes: how the blocks of velocity and pressure are joined. */
  readonly preconditioner?: string;
  readonly krylov?: KrylovMethod;
  readonly iterations: number;
  readonly residual: number;
  readonly condition?: number;
  /** How often the solution of an approximate method was corrected by its Gauss residual. */
  readonly corrections?: number;
  /** Of multigrid: the unknowns of each level, from fine to coarse. */
  readonly levels?: readonly number[];
  /** Of the tearing methods. */
  readonly subdomains?: number;
  readonly primals?: number;
  readonly multipliers?: number;
}

export interface LinearSolution {
  readonly status: SolveStatus;
  /** Why the status is not `converged`. */
  readonly reason?: string;
  /** Of the whole space. */
  readonly coefficients: Float64Array;
  readonly assembly: AssemblyMethod;
  readonly solver: SolverReport;
  readonly history: readonly number[];
  readonly seconds: { readonly setup: number; readonly solve: number };
  readonly warnings: readonly string[];
}
