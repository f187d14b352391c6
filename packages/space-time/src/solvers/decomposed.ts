import { axpy, matrixEntry, multiplyMatrices, operatorFromFunction } from "@knotwork/linalg";
import { addAlongTime, layerOf } from "../layers.js";
import { type DecompositionName, type TimeDecomposition, timeDecomposition } from "./decomposition.js";
import type { HeatModel, HeatSolver } from "./model.js";
import { factoredSystems, iteratedSystems, type ShiftedSolve, type SpatialSolver } from "./shifted.js";

export interface DecomposedOptions {
  /** `real-schur` by default. */
  readonly decomposition?: DecompositionName;
  /**
   * How the spatial systems are solved: by factoring each (`direct`, the default), or by MINRES with a real matrix
   * that is factored (`minres`) or handed to a function.
   */
  readonly shifted?: "direct" | "minres" | SpatialSolver;
  /** For MINRES; 1e-11 by default. */
  readonly innerTolerance?: number;
}

/** The decomposition takes O(n³) in plain JavaScript, and each application O(n²) an unknown. */
const mostLayers = 600;
/** Eigenvectors worse than this lose more digits than an iteration wins back. */
const worstCondition = 1e10;

function checkCondition({ time }: HeatModel, { left, right }: TimeDecomposition): void {
  const condition = multiplyMatrices(left, time.mass).values.reduce(
    (most, entry) => Math.max(most, Math.abs(entry)),
    0,
  );
  if (condition < worstCondition) return;
  throw new RangeError(
    `The eigenvectors of ${right.rows} functions in time are nearly dependent (condition ${condition.toExponential(0)}). ` +
      "Use the decomposition real-schur.",
  );
}

/** Solves the model by a decomposition in time and back substitution, with one spatial system for each shift. */
export function decomposedSolver(options: DecomposedOptions = {}): HeatSolver {
  const { decomposition: name, shifted = "direct", innerTolerance: tolerance = 1e-11 } = options;
  return (model) => {
    const [layers, size] = [model.time.mass.rows, model.unknowns.length];
    if (layers > mostLayers) {
      throw new RangeError(
        `A decomposition in time takes up to ${mostLayers} functions, not ${layers}. Use the method slabs with short slabs.`,
      );
    }
    const decomposition = timeDecomposition(model.time, name);
    const { left, triangle, right, shifts } = decomposition;
    if (name === "diagonalization") checkCondition(model, decomposition);
    const spatialSolver = typeof shifted === "function" ? shifted : undefined;
    const systems =
      shifted === "direct"
        ? factoredSystems(model)
        : iteratedSystems(model, { spatialSolver, tolerance, shares: layers > 6 });
    let solvers: ShiftedSolve[];
    try {
      solvers = shifts.map((shift) => systems.solverFor(shift));
    } catch (error) {
      systems.dispose();
      throw error;
    }
    const w = new Float64Array(left.rows * size);
    const [later, weighted] = [0, 1].map(() => new Float64Array(size));
    const apply = (x: Float64Array, y: Float64Array): void => {
      addAlongTime(left, x, w.fill(0));
      for (let k = shifts.length - 1, end = left.rows; k >= 0; end = shifts[k--].index) {
        for (let i = shifts[k].index; i < end && end < left.rows && name !== "diagonalization"; i++) {
          later.fill(0);
          for (let j = end; j < left.rows; j++) axpy(matrixEntry(triangle, i, j), layerOf(w, size, j), later);
          model.mass.operator.apply(later, weighted);
          axpy(-1, weighted, layerOf(w, size, i));
        }
        solvers[k](w.subarray(shifts[k].index * size, end * size));
      }
      addAlongTime(right, w, y.fill(0));
    };
    return {
      ...operatorFromFunction(layers * size, layers * size, apply, { dispose: systems.dispose }),
      isExact: true,
    };
  };
}
