export { type ControlPlugIn, controlRank, type ParabolicControlResult, solveParabolicControl } from "./parabolic.js";
export type {
  ControlFields,
  ControlOptions,
  ControlProblem,
  ControlResult,
  ControlSystem,
  Cost,
  Measurements,
  ParabolicControlOptions,
  ParabolicControlProblem,
  SpatialSolver,
  TrackingProblem,
} from "./problem.js";
export { solveControl } from "./solve.js";
