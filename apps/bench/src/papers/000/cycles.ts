import { applyOperator, axpy, type LinearOperator, norm, randomVector, scaleVector } from "@knotwork/linalg";
import {
  cycleOn,
  ilutSmoother,
  type LevelDescription,
  type Multigrid,
  massSmoother,
  nestedTransfer,
  type PMultigridOptions,
  pMultigridPreconditioner,
  type SmootherFactory,
} from "@knotwork/multigrid";
import { gaussSeidel } from "@knotwork/sparse";
import { degreesOf, discretize, type Problem } from "./problems.js";

export interface Method extends Pick<PMultigridOptions, "mass" | "coarsening" | "levels"> {
  readonly hierarchy: "p" | "h";
  /** `GS` sweeps forward on both sides; `SGS`, for CG, backward after the correction. */
  readonly smoother: "ILUT" | "GS" | "SGS" | "SCMS";
}

function smootherOf(name: Method["smoother"]): SmootherFactory {
  if (name === "ILUT") return ilutSmoother({ damping: 1 });
  if (name === "SCMS") return massSmoother({ scaling: 0.12, damping: 1 });
  // Strictly in the order of the unknowns, on which the spectral radii depend.
  const create: SmootherFactory["create"] = ({ operator }) => {
    const { sweep } = gaussSeidel(operator.toCsr());
    return {
      pre: (rhs, x) => sweep(rhs, x, "forward"),
      post: (rhs, x) => sweep(rhs, x, name === "SGS" ? "backward" : "forward"),
    };
  };
  return { needsMatrix: true, create };
}

/** Every mesh is assembled anew, with its own penalty, down to four elements a direction. */
function cycleInH(problem: Problem, finest: LevelDescription, smoother: SmootherFactory): Multigrid {
  const count = Math.max(1, problem.r - 2);
  const coarse = Array.from({ length: count }, (_, k) => discretize({ ...problem, r: problem.r - 1 - k }));
  const levels = [finest, ...coarse];
  const prolongations = coarse.map(
    ({ space }, k) => nestedTransfer(space, levels[k].space, levels[k].unknowns).prolongation,
  );
  const dispose = (): void => {
    for (const owned of [...coarse.map(({ operator }) => operator), ...prolongations]) owned.dispose?.();
  };
  return cycleOn({ levels, prolongations, dispose }, smoother);
}

/** Builds the paper's cycle, and passes it to `use` with the operator. */
export function withCycle<T>(
  problem: Problem,
  method: Method,
  use: (operator: LinearOperator, cycle: LinearOperator) => T,
): T {
  const { hierarchy, smoother: name, ...options } = method;
  const finest = discretize(problem);
  const { space, form, operator, unknowns } = finest;
  const smoother = smootherOf(name);
  let cycle: Multigrid | undefined;
  try {
    cycle =
      hierarchy === "h"
        ? cycleInH(problem, finest, smoother)
        : pMultigridPreconditioner(space, form, {
            operator,
            unknowns,
            smoother,
            meshSmoother: smootherOf("GS"),
            coarsestDegree: degreesOf(problem.benchmark, 1),
            measure: "physical",
            restriction: "projection",
            levels: Math.max(2, problem.r - 1),
            ...options,
          });
    return use(operator, cycle);
  } finally {
    cycle?.dispose();
    operator.dispose();
  }
}

/** Of I − cycle · operator: the mean contraction over the second half of a power iteration, which also suits complex pairs. */
export function spectralRadius(operator: LinearOperator, cycle: LinearOperator, steps: number): number {
  const error = randomVector(operator.rows);
  let logarithm = 0;
  for (let step = 0; step < 2 * steps; step++) {
    axpy(-1, applyOperator(cycle, applyOperator(operator, error)), error);
    const length = norm(error);
    scaleVector(1 / length, error);
    if (step >= steps) logarithm += Math.log(length);
  }
  return Math.exp(logarithm / steps);
}
