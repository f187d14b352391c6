import { massForm, massPreconditioner, quantities } from "@knotwork/assembly";
import { divide } from "@knotwork/expressions";
import {
  conjugateGradient,
  diagonalOperator,
  type LinearOperator,
  operatorFromFunction,
  productOperator,
  transposedOperator,
} from "@knotwork/linalg";
import { checkChoice } from "@knotwork/linalg/internal";
import type { CsrMatrix } from "@knotwork/sparse";
import { withoutWeights } from "./lower-degree.js";
import { type Functions, parametricMeasure, physicalMeasure } from "./mixed-mass.js";

export interface L2TransferOptions {
  /** `lumped` by default. `consistent` solves with the mass matrices. */
  readonly mass?: "lumped" | "consistent";
  /** `parametric` (the default) keeps the Kronecker form; `physical` weights the integrals by |det J|. */
  readonly measure?: "parametric" | "physical";
  /** The `transpose` of the prolongation (the default), or the `projection` onto the coarse space, which is not symmetric. */
  readonly restriction?: "transpose" | "projection";
}

export interface L2Transfer {
  /** M⁻¹ C, with the fine mass matrix M and the mixed one C. */
  readonly prolongation: LinearOperator;
  readonly restriction: LinearOperator;
  /** The entries of a lumped prolongation. */
  toCsr(): CsrMatrix;
  dispose(): void;
}

export function readTransferOptions(options: L2TransferOptions): Required<L2TransferOptions> {
  const { mass = "lumped", measure = "parametric", restriction = "transpose" } = options;
  checkChoice("mass", mass, ["lumped", "consistent"]);
  checkChoice("measure", measure, ["parametric", "physical"]);
  checkChoice("restriction", restriction, ["transpose", "projection"]);
  return { mass, measure, restriction };
}

function consistentInverse(functions: Functions, isPhysical: boolean): LinearOperator {
  const { unknowns } = functions;
  const space = isPhysical ? functions.space : withoutWeights(functions.space);
  const form = massForm(space, isPhysical ? 1 : divide(1, quantities.jacobian()));
  const mass = (isPhysical ? physicalMeasure : parametricMeasure()).mixedMass(functions, functions);
  const preconditioner = massPreconditioner(space, { form, unknowns });
  const apply = (x: Float64Array, y: Float64Array): void =>
    y.set(conjugateGradient(mass, x, { preconditioner, tolerance: 1e-12, maxIterations: 200 }).solution);
  const dispose = (): void => {
    mass.dispose();
    preconditioner.dispose();
  };
  return operatorFromFunction(unknowns.length, unknowns.length, apply, { applyTranspose: apply, dispose });
}

/**
 * L² projections between two spaces on one domain, such as two degrees on one mesh. They need not be nested.
 * @param stiffnesses - By component and patch. With them a lumped parametric projection follows the stiffer side of an
 * interface, where a plain mean would give it an energy that grows with the jump of the coefficient.
 */
export function l2Transfer(
  coarse: Functions,
  fine: Functions,
  options: L2TransferOptions = {},
  stiffnesses?: readonly number[],
): L2Transfer {
  const { mass, measure, restriction } = readTransferOptions(options);
  const { mixedMass, lumpedMass } =
    measure === "physical" ? physicalMeasure : parametricMeasure(mass === "lumped" ? stiffnesses : undefined);
  const inverseMass = (functions: Functions): LinearOperator =>
    mass === "lumped"
      ? diagonalOperator(lumpedMass(functions).map((entry) => 1 / entry))
      : consistentInverse(functions, measure === "physical");
  const mixed = mixedMass(fine, coarse);
  const inverses = (restriction === "projection" ? [fine, coarse] : [fine]).map(inverseMass);
  const prolongation = productOperator([inverses[0], mixed]);
  return {
    prolongation,
    restriction: inverses[1]
      ? productOperator([inverses[1], transposedOperator(mixed)])
      : transposedOperator(prolongation),
    toCsr() {
      const scales = inverses[0].diagonal?.();
      if (!scales) throw new RangeError("A consistent prolongation is dense. Use the lumped one.");
      const matrix = mixed.toCsr();
      for (let i = 0; i < matrix.rows; i++)
        for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) matrix.values[k] *= scales[i];
      return matrix;
    },
    dispose() {
      for (const part of [mixed, ...inverses]) part.dispose?.();
    },
  };
}
