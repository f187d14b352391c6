import type { AssemblyMethod, AssemblyOptions, Constraints, Form, Space } from "@knotwork/assembly";
import type { SolveOptions, SolveResult } from "@knotwork/linalg";
import type { Communicator, Ranks } from "@knotwork/parallel";
import type { LocalSolverFactory } from "./core/local-problem.js";
import { type PrimalKind, primalKinds } from "./core/primals.js";
import { type Scaling, scalings } from "./core/scaling.js";
import type { Motion } from "./floating.js";

export interface IetiProblem {
  readonly space: Space;
  readonly form: Form;
  /** A linear form, or its vector for all functions of the space. */
  readonly load: Form | Float64Array;
  /** None by default. */
  readonly constraints?: Constraints;
  /**
   * What may be added to the solution. By default the constants of connected pieces that nothing holds, and the rigid
   * motions of elastic ones.
   */
  readonly motions?: readonly Motion[];
}

export interface IetiOptions extends Pick<SolveOptions, "tolerance" | "maxIterations" | "onIteration"> {
  /** `ieti-dp` by default. */
  readonly method?: "ieti-dp" | "bddc" | IetiMethod;
  /** Vertices and edges by default. More are added, with a warning, if these leave a patch loose. */
  readonly primals?: readonly PrimalKind[];
  /** `stiffness` by default. */
  readonly scaling?: Scaling;
  /** For `ieti-dp`; `dirichlet` by default. */
  readonly preconditioner?: "dirichlet" | "lumped";
  /** `direct` by default. */
  readonly local?: "direct" | LocalSolverFactory;
  /** How the patches are assembled, unless the local solver decides; as Gauss matrices by default. */
  readonly assembly?: Omit<AssemblyOptions, "field">;
  /** By default `cg` if the problem is symmetric and positive definite, else `gmres`. */
  readonly krylov?: "cg" | "gmres";
  /** Which ranks factor and solve the coarse problem: `all` (the default) or the `first`. */
  readonly coarse?: "all" | "first";
  /** Start from random multipliers, as experiments do. `tolerance` then refers to the first residual. */
  readonly randomStart?: boolean;
  /** With `randomStart`: `rhs` lets `tolerance` refer to the right-hand side all the same. */
  readonly relativeTo?: "start" | "rhs";
  /** By default all cores if the problem is large enough to pay for starting them. */
  readonly threads?: number;
  /** Threads that were started early, by `startIetiRanks`. They stay the caller's. */
  readonly ranks?: Ranks;
  /** With a plug-in: the module from which threads start, whose default export is `ietiRank(plugIn)`. */
  readonly rankModule?: URL | string;
  /** The caller is one rank of a job, in which all make this call with the same problem and options. */
  readonly communicator?: Communicator;
  /** With a communicator, whether rank 0 collects the whole solution (the default), or each rank keeps its `patches`. */
  readonly gather?: boolean;
}

export interface IetiResult extends Omit<SolveResult, "solution"> {
  /** For all functions of the space; empty on a rank that does not collect them. Of a spread space, for the rank's own. */
  readonly coefficients: Float64Array;
  /** With `gather: false`: this rank's patches, with each component's coefficients in the patch's tensor-product basis. */
  readonly patches?: readonly { readonly patch: number; readonly coefficients: readonly Float64Array[] }[];
  readonly krylov?: "cg" | "gmres" | "minres";
  /** From a method that chooses how to assemble. */
  readonly assembly?: AssemblyMethod;
  /** The time after the set-up. */
  readonly solveSeconds: number;
  readonly warnings: string[];
  readonly subdomains: number;
  /** The sizes of the coarse problem and of the system that was iterated. */
  readonly primalCount: number;
  readonly iteratedCount: number;
  readonly ranks: number;
}

/** What a rank starts from. The problem is regular: its motions have been pinned. */
export interface RankSetting {
  readonly problem: Required<Omit<IetiProblem, "motions">>;
  readonly options: IetiOptions;
  readonly communicator: Communicator;
}

/** Coefficients of some functions of the space. */
export interface PatchValues {
  readonly patch: number;
  readonly dofs: Int32Array;
  readonly values: Float64Array;
}

export interface RankSolution
  extends Pick<IetiResult, "primalCount" | "iteratedCount" | "warnings" | "krylov" | "assembly"> {
  readonly iteration: Omit<SolveResult, "solution">;
  /** For each patch of the rank. Where patches disagree on a function, the last has its way. */
  readonly patches: readonly PatchValues[];
}

/** A way of solving, which every rank runs. Take one from this package: what it is given and returns may change. */
export type IetiMethod = (setting: RankSetting) => RankSolution;

export function checkChoice(name: string, choice: unknown, known: readonly string[]): void {
  if (choice === undefined || known.includes(choice as string)) return;
  throw new RangeError(`${name} must be one of ${known.join(", ")}, not ${JSON.stringify(choice)}.`);
}

export function checkOptions(space: Space, options: IetiOptions): void {
  const { method, local, primals = [], tolerance = 0, maxIterations = 0, threads = 1 } = options;
  if (typeof method !== "function") checkChoice("method", method, ["ieti-dp", "bddc"]);
  if (typeof local !== "function") checkChoice("local", local, ["direct"]);
  if (!Array.isArray(primals)) throw new RangeError(`primals must be a list, such as ["vertices", "edges"].`);
  for (const kind of primals) checkChoice("Each of primals", kind, primalKinds);
  checkChoice("scaling", options.scaling, scalings);
  checkChoice("preconditioner", options.preconditioner, ["dirichlet", "lumped"]);
  checkChoice("coarse", options.coarse, ["all", "first"]);
  checkChoice("relativeTo", options.relativeTo, ["start", "rhs"]);
  checkChoice("krylov", options.krylov, ["cg", "gmres"]);
  if (space.portion && options.communicator?.rank !== space.portion.rank)
    throw new RangeError("A space that is spread over ranks needs their communicator.");
  if (space.portion && options.randomStart)
    throw new RangeError("randomStart needs a space that is not spread over ranks.");
  if (options.gather === false && !options.communicator) throw new RangeError("gather: false needs a communicator.");
  if (
    typeof local !== "function" &&
    typeof method !== "function" &&
    options.assembly?.method?.endsWith("matrix-free")
  ) {
    throw new RangeError(
      `Direct local solvers need a matrix, and ${options.assembly.method} has none. Use gauss, or an inexact local solver.`,
    );
  }
  if (primals.includes("normals") && space.components.length !== space.domain.dimension) {
    throw new RangeError("primals: normals needs a field with one component for each axis. Use edges or faces.");
  }
  if (method === "bddc" && (options.preconditioner === "lumped" || options.randomStart)) {
    throw new RangeError("The lumped preconditioner and randomStart are options of ieti-dp, not of bddc.");
  }
  if (!(tolerance >= 0 && tolerance < Number.POSITIVE_INFINITY))
    throw new RangeError(`tolerance must be finite and not negative, not ${tolerance}.`);
  if (!(maxIterations >= 0 && Math.floor(maxIterations) === maxIterations))
    throw new RangeError(`maxIterations must be a whole number from 0, not ${maxIterations}.`);
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}.`);
}

export function checkProblem({ space, load, constraints }: IetiProblem): void {
  const vectors = {
    "The load": load instanceof Float64Array ? load : undefined,
    "constraints.values": constraints?.values,
  };
  for (const [name, vector] of Object.entries(vectors)) {
    if (!vector) continue;
    if (vector.length !== space.size)
      throw new RangeError(`${name} has ${vector.length} entries, but the space has ${space.size} functions.`);
    for (let i = 0; i < vector.length; i++)
      if (!Number.isFinite(vector[i])) throw new RangeError(`${name} is not finite at entry ${i}.`);
  }
}
