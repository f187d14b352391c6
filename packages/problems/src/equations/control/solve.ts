import {
  type ControlProblem,
  type ControlResult,
  type ParabolicControlProblem,
  solveControl,
  solveParabolicControl,
} from "@knotwork/control";
import type { ControlPlan } from "@knotwork/control/internal";
import { scaleVector } from "@knotwork/linalg";
import { moduleBeside } from "@knotwork/parallel/internal";
import { applyAlong, transferMatrix } from "@knotwork/splines";
import type { AimedSettings, SolverReport } from "../../solving/index.js";
import type { Solved } from "../equation.js";
import { type PlainOptions, plugIn } from "./plug-in.js";

const defaultTolerance = 1e-8;

const rankModule = (): URL => moduleBeside("control-rank", import.meta.url);

/** State, control and multiplier side by side, in one layer for each of the control's functions of time, which hold the state's. */
function layersOf(
  { space, stateTime, controlTime }: ControlPlan,
  { state, control }: ControlResult,
  alpha: number,
): Float64Array {
  const [states, controls] = space.components.map(({ size }) => size);
  const lifted = applyAlong(transferMatrix(stateTime, controlTime), 1, [states, stateTime.size], state);
  const coefficients = new Float64Array(space.size * controlTime.size);
  for (let k = 0; k < controlTime.size; k++) {
    const layer = coefficients.subarray(k * space.size, (k + 1) * space.size);
    const own = control.subarray(k * controls, (k + 1) * controls);
    layer.set(lifted.subarray(k * states, (k + 1) * states));
    layer.set(own, states);
    scaleVector(-alpha, own, layer.subarray(states + controls));
  }
  return coefficients;
}

function reportOf(
  { method = "auto", system = "reduced" }: PlainOptions,
  result: ControlResult,
  inTime: boolean,
): SolverReport {
  const { iterations, residual, condition } = result;
  if (method === "direct") return { method, iterations, residual };
  const automatic = inTime ? "fast-diagonalization" : "cholesky";
  const krylov = system === "reduced" ? "cg" : "minres";
  return { method: method === "auto" ? automatic : method, system, krylov, iterations, residual, condition };
}

/** @returns Also the state in its own splines. */
export function solvePlanned(
  problem: ControlProblem & ParabolicControlProblem,
  plan: ControlPlan,
  options: PlainOptions,
  { aim, onProgress, communicator }: AimedSettings,
): Solved & Pick<ControlResult, "state"> & Pick<ControlPlan, "stateTime"> {
  const start = performance.now();
  const onIteration = (iteration: number, residual: number) => onProgress?.({ stage: "solving", iteration, residual });
  const run = (plain: PlainOptions): ControlResult & Partial<Pick<ControlPlan, "stateTime" | "controlTime">> =>
    problem.time
      ? solveParabolicControl(
          problem,
          { ...plain, onIteration, communicator, gather: false, rankModule: rankModule() },
          plugIn,
        )
      : solveControl(problem, { ...plugIn(plain), onIteration });
  onProgress?.({ stage: "assembling" });
  // An aim below the default tolerance may be missed.
  const aimed = options.tolerance === undefined && aim !== undefined ? run({ ...options, tolerance: aim }) : undefined;
  const reachedAim = aimed !== undefined && aimed.residual <= defaultTolerance;
  const result = reachedAim ? aimed : run(options);
  const { status, reason, state, history, warnings, unknowns, cost, solveSeconds } = result;
  // A rank has only its own interval of time.
  const { stateTime = plan.stateTime, controlTime = plan.controlTime } = result;
  return {
    ...(problem.time && { time: controlTime }),
    stateTime,
    ...(reachedAim ? { status: "converged" } : { status, reason }),
    coefficients: layersOf({ ...plan, stateTime, controlTime }, result, problem.regularization),
    state,
    unknowns,
    assembly: "gauss",
    solver: reportOf(options, result, problem.time !== undefined),
    details: { cost },
    history,
    warnings,
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
  };
}
