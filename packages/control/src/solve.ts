import { scaleVector } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import { type Communicator, serialCommunicator } from "@knotwork/parallel";
import { applyAlong, type BasisChange } from "@knotwork/splines";
import { datumOf, requireSteady } from "./discrete/formula.js";
import { Layers } from "./discrete/layers.js";
import { prescribedState } from "./discrete/prescribed.js";
import { countOf } from "./discrete/runs.js";
import { spatialFactors } from "./discrete/spatial.js";
import { StateEquation } from "./discrete/state-equation.js";
import { cutColumns } from "./discrete/tensor.js";
import { pointObservation } from "./observation/points.js";
import { regionObservation } from "./observation/region.js";
import { admit, noTime, type TimeBases } from "./plan.js";
import type {
  ControlOptions,
  ControlProblem,
  ControlResult,
  ParabolicControlOptions,
  ParabolicControlProblem,
} from "./problem.js";
import { formulate, preconditionerOf } from "./solvers/formulations.js";
import { iterate } from "./solvers/iterate.js";
import { eliminateState, type OptimalitySystem } from "./solvers/system.js";

/** The discrete optimality system. Without `time` the problem is stationary. */
function discretize(
  problem: ControlProblem & ParabolicControlProblem,
  time: TimeBases | undefined,
  options: ControlOptions,
  communicator: Communicator,
  owner: Owner,
): OptimalitySystem {
  const smoothControl = options.controlSpace === "smooth";
  const spatial = spatialFactors(problem, smoothControl, owner);
  const { stateTime, controlTime } = time ?? noTime();
  const cylinder = {
    spatial,
    stateTime,
    controlTime,
    stateLayers: Layers.of(communicator, stateTime),
    controlLayers: Layers.of(communicator, controlTime, stateTime),
    isStationary: !time,
    smoothControl,
    communicator,
    owner,
  };
  const prescribed = prescribedState(cylinder, problem);
  const observation = problem.measurements
    ? pointObservation(cylinder, problem.measurements, prescribed.inner)
    : regionObservation(cylinder, problem, prescribed.inner);
  const source = datumOf(problem.source ?? 0, "the source");
  const equation = new StateEquation(cylinder, time ? source : requireSteady(source));
  return { cylinder, alpha: problem.regularization, observation, equation, prescribed };
}

/** The rank's window of the state, in the basis of its interval of time or in another window. */
function delivered(layers: Layers, state: Float64Array, wanted: BasisChange | Layers): Float64Array {
  const rows = countOf(layers.window);
  const length = state.length / rows;
  if ("transfer" in wanted) return applyAlong(cutColumns(wanted.transfer, layers.window), 1, [length, rows], state);
  if (layers.communicator.size === 1) return state;
  const whole = wanted.allocate(length);
  wanted.rows(whole, layers.own).set(layers.rows(state, layers.own));
  wanted.complete(whole);
  return whole;
}

/**
 * One rank's part in a solve.
 * @param parts - The bases on this rank's interval of time, in which it then gets the result. Without them, the
 * result is whole on rank 0, and on the others too if they are those of `options.communicator`.
 */
export function solveOnRank(
  problem: ControlProblem & ParabolicControlProblem,
  time: TimeBases | undefined,
  options: ParabolicControlOptions,
  communicator: Communicator,
  parts?: { readonly state: BasisChange; readonly control: BasisChange },
): ControlResult {
  const owner = new Owner();
  try {
    const system = discretize(problem, time, options, communicator, owner);
    const { alpha, observation, equation, prescribed, cylinder } = system;
    const { stateLayers, controlLayers } = cylinder;
    const preconditioner = preconditionerOf(system, options);
    const { stateOf, ...formulation } = eliminateState(formulate(system, options.system ?? "reduced"), system);
    const start = performance.now();
    const { solution, ...iteration } = iterate(
      formulation,
      preconditioner,
      prescribed.unknowns.length,
      options,
      communicator,
    );
    const solveSeconds = (performance.now() - start) / 1000;
    const state = stateOf(solution);
    const everywhere = options.communicator !== undefined;
    // Whichever system was solved, the control comes from the state, so that the pair obeys the state equation.
    const { control, square } = equation.controlOf(state, parts?.control ?? controlLayers.gathered(everywhere));
    const [misfit, regularization] = [observation.misfit(state), (alpha * square) / 2];
    return {
      ...iteration,
      state: delivered(stateLayers, state, parts?.state ?? stateLayers.gathered(everywhere)),
      control,
      get multiplier() {
        return multiplierOf(control, alpha);
      },
      controlSpace: cylinder.spatial.control,
      cost: { total: misfit + regularization, misfit, regularization },
      unknowns: (cylinder.stateTime.size - prescribed.fixedRows) * prescribed.inner.length + 2 * equation.size,
      solveSeconds,
    };
  } finally {
    owner.dispose();
  }
}

export function multiplierOf(control: Float64Array, alpha: number): Float64Array {
  const multiplier = new Float64Array(control.length);
  scaleVector(-alpha, control, multiplier);
  return multiplier;
}

/**
 * Optimal control of convection, diffusion and reaction, in strong form.
 * @see Mardal, Sogn and Takacs, Robust preconditioning and error estimates for optimal control of the convection-diffusion-reaction equation with limited observation in Isogeometric analysis.
 */
export function solveControl(problem: ControlProblem, options: ControlOptions = {}): ControlResult {
  admit(problem, noTime(), options);
  return solveOnRank(problem, undefined, options, serialCommunicator());
}
