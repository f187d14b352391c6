export { cylinderErrors, cylinderIntegrals, fieldAt, type SpaceTimeField } from "./field.js";
export { galerkinSystem } from "./galerkin.js";
export { type LeastSquaresSystem, leastSquaresSystem } from "./least-squares.js";
export type { HeatProblem, SideData } from "./problem.js";
export { type SlabOptions, solveSlabs } from "./slabs/solve.js";
export {
  type GalerkinOptions,
  type HeatResult,
  type LeastSquaresOptions,
  type LeastSquaresResult,
  solveGalerkin,
  solveLeastSquares,
} from "./solve.js";
export { type DecomposedOptions, decomposedSolver } from "./solvers/decomposed.js";
export type { DecompositionName } from "./solvers/decomposition.js";
export { type DiagonalizationOptions, diagonalizationSolver } from "./solvers/diagonalization.js";
export type { HeatModel, HeatSolver, KroneckerTerm, ModelInverse, SpatialMatrix } from "./solvers/model.js";
export type { SpatialSolver } from "./solvers/shifted.js";
export type { HeatSystem } from "./system.js";
