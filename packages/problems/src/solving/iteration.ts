import {
  applyOperator,
  axpy,
  bicgstab,
  conjugateGradient,
  gmres,
  type LinearOperator,
  minres,
  norm,
  type SolveResult,
} from "@knotwork/linalg";
import { stationaryIteration } from "@knotwork/multigrid";
import type { KrylovMethod, Settings } from "./settings.js";

const methods = { cg: conjugateGradient, minres, gmres, bicgstab, none: stationaryIteration };
const leastGain = 30;
const defaultMaxIterations = 2000;

/** Krylov solves with one operator, whose iterations count together. Each method takes over where the one before it failed. */
export class Iteration {
  readonly history: number[] = [];
  iterations = 0;
  condition: number | undefined;
  /** Whether the caller has asked to stop. */
  stopped = false;
  /** A guess at the solution, which the next solve uses up. */
  start: Float64Array | undefined;
  readonly #operator: LinearOperator;
  readonly #preconditioner: LinearOperator;
  readonly #methods: KrylovMethod[];
  readonly #settings: Settings;

  constructor(
    operator: LinearOperator,
    preconditioner: LinearOperator,
    candidates: readonly KrylovMethod[],
    settings: Settings,
  ) {
    this.#operator = operator;
    this.#preconditioner = preconditioner;
    this.#methods = [...candidates];
    this.#settings = settings;
  }

  get method(): KrylovMethod {
    return this.#methods[0];
  }

  get exhausted(): boolean {
    return this.stopped || this.iterations >= this.#limit;
  }

  get #limit(): number {
    return this.#settings.solver?.maxIterations ?? defaultMaxIterations;
  }

  /** The error of a coarse solution is partly smooth, and so larger than its residual suggests: it must fall in any case. */
  #aimFrom(guess: Float64Array, rhs: Float64Array): number {
    const residual = applyOperator(this.#operator, guess);
    axpy(-1, rhs, residual);
    return Math.max(norm(residual) / norm(rhs) / leastGain || 0, 1e-13);
  }

  /** @param scale - What a relative residual of 1 in this solve is in the whole problem. */
  solve(rhs: Float64Array, tolerance: number, scale = 1): SolveResult {
    const { onProgress } = this.#settings;
    const limit = this.#limit;
    const onIteration = (iteration: number, residual: number): boolean => {
      this.stopped =
        onProgress?.({ stage: "solving", iteration: this.iterations + iteration, residual: scale * residual }) ===
        false;
      return !this.stopped;
    };
    const initialGuess = this.start;
    this.start = undefined;
    const options = {
      preconditioner: this.#preconditioner,
      initialGuess,
      tolerance: initialGuess ? Math.min(tolerance, this.#aimFrom(initialGuess, rhs)) : tolerance,
      maxIterations: limit - this.iterations,
      onIteration,
    };
    const found = methods[this.method](this.#operator, rhs, options);
    const result: SolveResult =
      found.residual <= tolerance ? { ...found, status: "converged", reason: undefined } : found;
    this.iterations += result.iterations;
    for (const residual of result.history.slice(Math.min(1, this.history.length))) this.history.push(scale * residual);
    if (result.status === "breakdown" && this.#methods.length > 1 && !this.exhausted) {
      this.#methods.shift();
      return this.solve(rhs, tolerance, scale);
    }
    this.condition ??= result.condition;
    const reason =
      this.iterations >= limit && result.status === "not-converged"
        ? `the limit of ${limit} iteration(s) was reached`
        : result.reason;
    return { ...result, reason, residual: scale * result.residual };
  }
}
