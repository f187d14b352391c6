import { MemoryError } from "@knotwork/kernels";
import { type HeatProblem, type HeatResult, solveGalerkin, solveLeastSquares } from "@knotwork/space-time";
import type { SplineBasis } from "@knotwork/splines";
import type { Place } from "../../place.js";
import { solveOwnSlabs } from "../../ranks/slabs.js";
import type { AimedSettings } from "../../solving/index.js";
import type { Solved } from "../equation.js";
import type { HeatMethod, HeatSections } from "./keys.js";
import { automaticMethods, heatSolver } from "./solvers.js";

const defaultTolerance = 1e-8;
/** The systems are regular, so a residual that stalls below this is rounding. */
const largestRounding = 1e-6;
/** With another solver in reserve, `auto` gives the first so many iterations. */
const patience = 300;

/** Refuses keys that do not go with the method in time. */
export function checkChoices({ time = {}, solver = {} }: HeatSections, root: Place): void {
  const { method = "galerkin" } = time;
  const refuse = (key: keyof typeof solver, cause: string): never => {
    throw root.at("solver").at(key).error(cause);
  };
  if (solver.across && method !== "slabs") refuse("across", "this belongs to time.method: slabs");
  if (method !== "least-squares") {
    if (solver.method === "incomplete-cholesky")
      refuse("method", "incomplete-cholesky needs a symmetric matrix; use time.method: least-squares");
    if (solver.method === "ieti-dp" && method === "galerkin" && (time.subdivisions ?? 8) + (time.degree ?? 3) > 64)
      refuse(
        "method",
        "ieti-dp takes all functions of time as components, up to 64; use time.method: slabs, or direct",
      );
    return;
  }
  if (solver.method === "multigrid" || solver.method === "p-multigrid" || solver.method === "ieti-dp")
    refuse("method", `least-squares has fast-diagonalization, direct and incomplete-cholesky, not ${solver.method}`);
  for (const key of ["restart", "decomposition", "shifted"] as const)
    if (solver[key] !== undefined) refuse(key, "this belongs to time.method: galerkin or slabs");
}

export function solveHeat(
  problem: HeatProblem,
  sections: HeatSections,
  { aim, onProgress, communicator }: AimedSettings,
): Solved & { time: SplineBasis } {
  const start = performance.now();
  const { method: scheme = "galerkin", elementsPerSlab = 1, theta } = sections.time ?? {};
  const { solver: keys = {} } = sections;
  const { method: asked = "auto", tolerance = aim, maxIterations, restart, across = "forward", geometry } = keys;
  const warnings: string[] = [];
  let stopped = false;
  const onIteration = (iteration: number, residual: number): boolean => {
    stopped = onProgress?.({ stage: "solving", iteration, residual }) === false;
    return !stopped;
  };
  const attempt = (method: HeatMethod, limit: number): HeatResult => {
    onProgress?.({ stage: "assembling" });
    const stopping = { tolerance, maxIterations: maxIterations ?? limit, onIteration };
    if (scheme === "least-squares") {
      const result = solveLeastSquares(problem, { ...stopping, geometry, solver: method as "direct" });
      if (
        result.status === "converged" &&
        result.algebraicError > 1000 * Math.max(keys.tolerance ?? 0, defaultTolerance)
      ) {
        warnings.push(
          `least squares is of fourth order, and on this mesh leaves a relative error of about ${result.algebraicError.toExponential(0)} behind a small residual; use time.method: galerkin.`,
        );
      }
      return result;
    }
    const options = { ...stopping, restart, solver: heatSolver(method, problem, sections) };
    return scheme === "slabs"
      ? solveOwnSlabs(problem, { ...options, elementsPerSlab, theta, across }, communicator)
      : solveGalerkin(problem, options);
  };
  // Without a tolerance of the user's, a lower aim may be missed, and the default gives way to rounding.
  const settled = (result: HeatResult): HeatResult => {
    const { status, residual, reason = "" } = result;
    const allowed = /stalls.*rounding/.test(reason) ? largestRounding : defaultTolerance;
    if (status === "converged" || keys.tolerance !== undefined || stopped || !(residual <= allowed)) return result;
    if (residual > defaultTolerance)
      warnings.push(
        `rounding allows no residual below ${residual.toExponential(1)} here, so that stands in for the default tolerance of 1e-8.`,
      );
    return { ...result, status: "converged", reason: undefined };
  };

  const [first, reserve] = asked === "auto" ? automaticMethods(problem, sections) : [asked];
  const hasReserve = reserve !== undefined && maxIterations === undefined;
  let [method, result] = [first, settled(attempt(first, hasReserve ? patience : 2000))];
  if (hasReserve && result.status !== "converged" && !stopped) {
    try {
      const failure = `${first} did not converge (${result.reason}); went on to ${reserve}.`;
      [method, result] = [reserve, settled(attempt(reserve, 2000))];
      warnings.push(failure);
    } catch (error) {
      // One rank cannot turn back alone.
      if (communicator || !(error instanceof MemoryError)) throw error;
      result = settled(attempt(first, 2000));
    }
  }
  const { status, reason, coefficients, time, history, unknowns, iterations, residual, condition, solveSeconds } =
    result;
  const { degree, elementCount: elements } = problem.time;
  const isCycled = scheme === "slabs" && across === "multigrid";
  const krylov = isCycled ? "none" : scheme === "least-squares" ? "cg" : "gmres";
  return {
    ...{ status, reason, coefficients, time, history, unknowns, warnings },
    assembly: "gauss",
    solver: { method, krylov, iterations, residual, condition },
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
    details: {
      time: {
        method: scheme,
        degree,
        elements,
        ...(scheme === "slabs" && { slabs: elements / elementsPerSlab, across }),
      },
    },
  };
}
