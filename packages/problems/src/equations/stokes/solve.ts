// What `auto` runs for Stokes flow, and the multigrid cycle that is plugged in for the velocity.
import { assemble, assembleFused, type Form, type Space, type SurrogateReport } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";
import { type StokesOptions, type StokesProblem, type StokesSpace, solveStokes } from "@knotwork/stokes";
import { methodThatRan, type Plan } from "../../solving/choice.js";
import { firstSuccess } from "../../solving/fallback.js";
import type { AimedSettings, LinearSolution } from "../../solving/index.js";
import { multigridInverse, smootherFor } from "../../solving/multigrid.js";
import type { StokesMethod, StokesSections, StokesSolver } from "./keys.js";

const defaultTolerance = 1e-8;
/** Functions up to which the direct solver is the last resort, in 2D and in 3D. */
const directLast = [200_000, 20_000];

/** One cycle for the blocks A_kk. It owns its operator. */
function velocityCycle(space: Space, form: Form, unknowns: Int32Array, solver: StokesSolver): LinearOperator {
  const problem = { space, form, load: [], constraints: { unknowns, values: new Float64Array(space.size) } };
  const { needsMatrix } = smootherFor(problem, "multigrid", solver, true);
  const operator = (needsMatrix ? assemble(space, form) : assembleFused(space, form)).restrict(unknowns);
  try {
    const cycle = multigridInverse(problem, operator, "multigrid", solver);
    const dispose = (): void => {
      cycle.dispose();
      operator.dispose();
    };
    return { rows: cycle.rows, columns: cycle.columns, apply: (x, y) => cycle.apply(x, y), dispose };
  } catch (error) {
    operator.dispose();
    throw error;
  }
}

function methodsFor({ domain, size }: StokesSpace, { assembly, solver = {} }: StokesSections): StokesMethod[] {
  const { method = "auto", geometry = true, maxIterations } = solver;
  if (method !== "auto") return [method];
  const first: StokesMethod[] =
    domain.patches.length > 1 && geometry ? ["multigrid", "fast-diagonalization"] : ["fast-diagonalization"];
  const mayFactor = maxIterations === undefined && !assembly?.method?.endsWith("matrix-free");
  return mayFactor && size <= directLast[domain.dimension - 2] ? [...first, "direct"] : first;
}

function preconditioning(method: StokesMethod, solver: StokesSolver): StokesOptions {
  const { preconditioner = "diagonal", geometry, innerTolerance, cycle, steps } = solver;
  if (method === "direct" || method === "incomplete-cholesky") return { preconditioner: method, innerTolerance };
  if (method === "fast-diagonalization") return { preconditioner, geometry };
  if (preconditioner === "diagonal" && (cycle === "full" || (Array.isArray(steps) && steps[0] !== steps[1]))) {
    throw new RangeError(
      "solver: MINRES needs a symmetric cycle, and this one is not. Use equal steps and the cycle v or w, or preconditioner: triangular.",
    );
  }
  return { preconditioner, velocity: (space, form, { unknowns }) => velocityCycle(space, form, unknowns, solver) };
}

export interface FlowSolution extends LinearSolution {
  readonly unknowns: number;
  readonly closedPieces: readonly (readonly number[])[];
}

export function solveFlow(
  problem: StokesProblem,
  sections: StokesSections,
  { aim, onProgress }: Pick<AimedSettings, "aim" | "onProgress">,
): FlowSolution {
  const { solver = {} } = sections;
  const { method: asked = "auto", ...assemblyOptions } = sections.assembly ?? {};
  const { tolerance, maxIterations = 2000 } = solver;
  const attempt = (plan: Plan) => {
    const method = plan.solver as StokesMethod;
    const sampled: SurrogateReport[] = [];
    const watch = asked === "surrogate" && { onSampled: (report: SurrogateReport) => void sampled.push(report) };
    let stopped = false;
    const onIteration = (iteration: number, residual: number): boolean => {
      stopped = onProgress?.({ stage: "solving", iteration, residual }) === false;
      return !stopped;
    };
    const options = preconditioning(method, solver);
    onProgress?.({ stage: "assembling" });
    const { krylov, iterations, residual, condition, ...result } = solveStokes(problem, {
      ...options,
      assembly: { ...plan.assembly, ...watch },
      tolerance: tolerance ?? aim,
      maxIterations,
      onIteration,
    });
    const joined = method === "incomplete-cholesky" ? {} : { preconditioner: options.preconditioner };
    return {
      ...result,
      // An aim below the default tolerance may be missed.
      ...(tolerance === undefined &&
        residual <= defaultTolerance && { status: "converged" as const, reason: undefined }),
      assembly: methodThatRan(plan, sampled),
      solver:
        method === "direct"
          ? // The first step is the solve itself; any further ones refine it.
            { method, iterations: Math.max(0, iterations - 1), residual }
          : { method, ...joined, krylov, iterations, residual, condition },
      stopped: stopped || solver.maxIterations !== undefined,
      solveSeconds: result.solveSeconds,
    };
  };
  const plans = methodsFor(problem.space, sections).map((method): Plan => {
    const readsEntries = method === "direct" || method === "incomplete-cholesky";
    const automatic = readsEntries ? "gauss" : "gauss-matrix-free";
    return {
      solver: method as Plan["solver"],
      assembly: { ...assemblyOptions, method: asked === "auto" ? automatic : asked },
    };
  });
  const [start, warnings]: [number, string[]] = [performance.now(), []];
  const { solveSeconds, stopped: _, ...solution } = firstSuccess(plans, attempt, warnings);
  return {
    ...solution,
    warnings,
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
  };
}
