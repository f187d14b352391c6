import {
  applyOperator,
  axpy,
  blockDiagonalOperator,
  type LinearOperator,
  operatorFromFunction,
  scaledOperator,
  scaleVector,
  sumOperator,
  toRowBand,
} from "@knotwork/linalg";
import { lu } from "@knotwork/sparse";
import { assembleBlocks, identityBand, scaledBand } from "../discrete/tensor.js";
import type { ControlSystem, ParabolicControlOptions } from "../problem.js";
import { stateBlockInverse } from "./state-block.js";
import type { Formulation, OptimalitySystem } from "./system.js";

/** (M_O + α LᵀM⁻¹L) y = load + α LᵀM⁻¹F, which is positive definite. */
function reduced({ observation, equation, alpha }: OptimalitySystem): Formulation {
  const rhs = observation.load.slice();
  if (equation.source)
    axpy(alpha, applyOperator(equation.transpose(), applyOperator(equation.massInverse(), equation.source)), rhs);
  return { operator: sumOperator([observation.operator, equation.normalOperator(alpha)]), rhs };
}

/** [M_O 0 Lᵀ; 0 αM M; L M 0] for (y, q, w), or, with q = −w/α put in, [M_O Lᵀ; L −M/α] for (y, w). */
function saddlePoint({ observation, equation, alpha }: OptimalitySystem, withControl: boolean): Formulation {
  const [states, controls] = [observation.load.length, equation.size];
  const size = states + (withControl ? 2 : 1) * controls;
  const [operator, transpose, mass] = [equation.operator(), equation.transpose(), equation.mass()];
  const [stateWork, controlWork] = [new Float64Array(states), new Float64Array(controls)];
  const partsOf = (x: Float64Array) => [
    x.subarray(0, states),
    x.subarray(states, states + controls),
    x.subarray(size - controls),
  ];
  const apply = (x: Float64Array, result: Float64Array): void => {
    const [[y, q, w], [first, second, last]] = [partsOf(x), partsOf(result)];
    observation.operator.apply(y, first);
    transpose.apply(w, stateWork);
    axpy(1, stateWork, first);
    operator.apply(y, last);
    mass.apply(w, controlWork);
    if (withControl) {
      mass.apply(q, second);
      axpy(1, second, last);
      scaleVector(alpha, second);
      axpy(1, controlWork, second);
    } else axpy(-1 / alpha, controlWork, last);
  };
  const rhs = new Float64Array(size);
  rhs.set(observation.load);
  if (equation.source) rhs.set(equation.source, size - controls);
  return { operator: operatorFromFunction(size, size, apply), rhs };
}

export function formulate(system: OptimalitySystem, kind: ControlSystem): Formulation {
  return kind === "reduced" ? reduced(system) : saddlePoint(system, kind === "3x3");
}

/** The LU factors of the 2 × 2 system on its unknowns. */
function directInverse({ cylinder, observation, equation, prescribed, alpha }: OptimalitySystem): LinearOperator {
  const {
    unknowns,
    values: { length: states },
  } = prescribed;
  const size = states + equation.size;
  const mass = cylinder.spatial.controlMass.matrix().toCsr();
  const matrix = assembleBlocks(size, size, [
    { time: identityBand(1), space: observation.matrix() },
    { time: scaledBand(-1 / alpha, equation.timeMass), space: mass, row: states, column: states },
    ...equation.terms.flatMap(({ time, space }) => {
      const inSpace = space.matrix().toCsr();
      return [
        { time, space: inSpace, row: states },
        { time: toRowBand(time, { transpose: true }), space: inSpace.transpose(), column: states },
      ];
    }),
  ]);
  const kept = new Int32Array(unknowns.length + equation.size).map(
    (_, i) => unknowns[i] ?? states + i - unknowns.length,
  );
  return cylinder.owner.own(lu(matrix.submatrix(kept)));
}

/** The inverse of P, of diag(P, αM, M/α) or of diag(P, M/α); for `direct`, that of the system itself. */
export function preconditionerOf(system: OptimalitySystem, options: ParabolicControlOptions): LinearOperator {
  const { system: kind = "reduced" } = options;
  if (kind === "direct") return directInverse(system);
  const ofState = stateBlockInverse(system, options);
  if (kind === "reduced") return ofState;
  const { controlMass } = system.cylinder.spatial;
  const ofMass = system.equation.massInverse(options.mass === "kronecker" ? controlMass.kroneckerInverse() : undefined);
  const factors = kind === "3x3" ? [1 / system.alpha, system.alpha] : [system.alpha];
  return blockDiagonalOperator([ofState, ...factors.map((factor) => scaledOperator(factor, ofMass))]);
}
