import { requireMemory } from "@knotwork/kernels";
import { scaleVector } from "@knotwork/linalg";
import { type Communicator, serialCommunicator } from "@knotwork/parallel";
import { SplineBasis, tensorSize } from "@knotwork/splines";
import { checkProblem } from "./checks.js";
import type { Cylinder } from "./discrete/cylinder.js";
import { datumOf, requireSteady } from "./discrete/formula.js";
import { basesOf } from "./discrete/gauss-grid.js";
import { prescribedState } from "./discrete/prescribed.js";
import { lessSmooth, spatialFactors } from "./discrete/spatial.js";
import { StateEquation } from "./discrete/state-equation.js";
import { pointObservation } from "./observation/points.js";
import { regionObservation } from "./observation/region.js";
import type {
  ControlOptions,
  ControlProblem,
  ControlResult,
  ParabolicControlOptions,
  ParabolicControlProblem,
} from "./problem.js";
import { Owner } from "./resources.js";
import { formulate, preconditionerOf } from "./solvers/formulations.js";
import { iterate } from "./solvers/iterate.js";
import { eliminateState, type OptimalitySystem } from "./solvers/system.js";

/** The bases of state and control in time. */
export type TimeBases = Pick<Cylinder, "stateTime" | "controlTime">;

/** Vectors as long as the control that a system holds at its peak. */
const controlVectors = { reduced: 2, "3x3": 36, "2x2": 20, direct: 12 };

/** Refuses by a rough count of the large arrays. The factorizations check their own memory. */
export function requireRoom(problem: ParabolicControlProblem, time: TimeBases, options: ControlOptions): void {
  const { system = "reduced", controlSpace } = options;
  const bases = basesOf(problem.space);
  const controls = tensorSize(bases.map((basis) => lessSmooth(basis, controlSpace === "smooth" ? 0 : 2).size));
  const vectors = controlVectors[system] + (problem.source ? 3 : 0);
  const matrices = 3 * controls * tensorSize(bases.map(({ degree }) => degree + 1));
  const points = problem.space.elementCount * tensorSize(problem.space.quadraturePoints);
  const states = 16 * problem.space.size * time.stateTime.size;
  const numbers = vectors * controls * time.controlTime.size + states + matrices + 16 * points;
  requireMemory(
    8 * numbers,
    "The control problem",
    `Lower the subdivisions${system === "reduced" ? "" : ", or use the reduced system"}.`,
  );
}

/** The discrete optimality system. Without `time` the problem is stationary. */
export function discretize(
  problem: ControlProblem & ParabolicControlProblem,
  time: TimeBases | undefined,
  options: ControlOptions,
  communicator: Communicator,
  owner: Owner,
): OptimalitySystem {
  const smoothControl = options.controlSpace === "smooth";
  const spatial = spatialFactors(problem, smoothControl, owner);
  const cylinder = { ...(time ?? noTime()), spatial, isStationary: !time, smoothControl, communicator, owner };
  const prescribed = prescribedState(cylinder, problem);
  const observation = problem.measurements
    ? pointObservation(cylinder, problem.measurements, prescribed.inner)
    : regionObservation(cylinder, problem, prescribed.inner);
  const source = datumOf(problem.source ?? 0, "the source");
  const equation = new StateEquation(cylinder, time ? source : requireSteady(source));
  return { cylinder, alpha: problem.regularization, observation, equation, prescribed };
}

function noTime(): TimeBases {
  const constant = SplineBasis.uniform(0, 1);
  return { stateTime: constant, controlTime: constant };
}

/** One rank's part in a solve. */
export function solveOnRank(
  problem: ControlProblem & ParabolicControlProblem,
  time: TimeBases | undefined,
  options: ParabolicControlOptions,
  communicator: Communicator,
): ControlResult {
  const owner = new Owner();
  try {
    const system = discretize(problem, time, options, communicator, owner);
    const { alpha, observation, equation, prescribed } = system;
    const preconditioner = preconditionerOf(system, options);
    const { stateOf, ...formulation } = eliminateState(formulate(system, options.system ?? "reduced"), prescribed);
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
    // Whichever system was solved, the control comes from the state, so that the pair obeys the state equation.
    const { control, square } = equation.controlOf(state);
    const [misfit, regularization] = [observation.misfit(state), (alpha * square) / 2];
    return {
      ...iteration,
      state,
      control,
      get multiplier() {
        return multiplierOf(control, alpha);
      },
      controlSpace: system.cylinder.spatial.control,
      cost: { total: misfit + regularization, misfit, regularization },
      unknowns: prescribed.unknowns.length + 2 * equation.size,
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
  checkProblem(problem, options);
  requireRoom(problem, noTime(), options);
  return solveOnRank(problem, undefined, options, serialCommunicator());
}
