import type { Preconditioner } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";
import { checkSquare } from "@knotwork/linalg/internal";
import type { StokesSystem } from "../system.js";
import { type Blocks, constrained, diagonal, triangular } from "./block-forms.js";
import {
  owning,
  pressurePreconditioner,
  type VelocityBlock,
  velocityBlock,
  velocityPreconditioner,
} from "./diagonal-blocks.js";
import { directInverse, incompleteCholeskyBaseline } from "./factorizations.js";

type BlockForm = "diagonal" | "triangular" | "constrained";
type Factorization = "incomplete-cholesky" | "direct";

const blockForms: Record<BlockForm, (blocks: Blocks) => LinearOperator> = { diagonal, triangular, constrained };
const factorizations: Record<Factorization, (system: StokesSystem, innerTolerance?: number) => Preconditioner> = {
  "incomplete-cholesky": incompleteCholeskyBaseline,
  direct: directInverse,
};

export type StokesPreconditionerName = BlockForm | Factorization;

export interface StokesPreconditionerOptions {
  /** `diagonal` by default. `incomplete-cholesky` and `direct` need a stored matrix. */
  readonly preconditioner?: StokesPreconditionerName;
  /** Whether the blocks know the map and the viscosity; true by default. */
  readonly weighted?: boolean;
  /** For `incomplete-cholesky`: that of its inner CG, 1e-2 by default. In a long, thin domain MINRES stalls unless it is lower. */
  readonly innerTolerance?: number;
  /** Builds a symmetric, definite preconditioner for the velocity, in place of fast diagonalization. It is disposed of with the whole. */
  readonly velocity?: (block: VelocityBlock) => LinearOperator;
}

export const needsMatrix = (name: StokesPreconditionerName): name is Factorization =>
  Object.hasOwn(factorizations, name);

/** Refuses options that do not go together, before anything is assembled. */
export function checkPreconditioner(
  options: StokesPreconditionerOptions,
  element: string,
  isMatrixFree: boolean,
): void {
  const { preconditioner: name = "diagonal", weighted = true, velocity } = options;
  const known = Object.keys({ ...blockForms, ...factorizations });
  if (!known.includes(name)) throw new RangeError(`There is no preconditioner "${name}". Known: ${known.join(", ")}.`);
  if (needsMatrix(name) && (velocity || !weighted))
    throw new RangeError(`weighted and velocity are options of the block preconditioners, not of ${name}.`);
  if (options.innerTolerance !== undefined && name !== "incomplete-cholesky")
    throw new RangeError(`innerTolerance is an option of incomplete-cholesky, not of ${name}.`);
  if (needsMatrix(name) && isMatrixFree)
    throw new RangeError(`${name} needs the entries of the matrix. Use the assembly method gauss.`);
  if (velocity && element === "raviart-thomas")
    throw new RangeError(
      "The Raviart-Thomas velocity is preconditioned by fast diagonalization only. Use that, or another element.",
    );
}

/** `diagonal` and `incomplete-cholesky` are symmetric and definite, for MINRES. The others are for GMRES. */
export function stokesPreconditioner(system: StokesSystem, options: StokesPreconditionerOptions = {}): Preconditioner {
  checkPreconditioner(options, system.problem.space.element, system.matrix.isMatrixFree);
  const { preconditioner: name = "diagonal", weighted = true, velocity: plugIn } = options;
  if (needsMatrix(name)) return factorizations[name](system, options.innerTolerance);
  const parts: LinearOperator[] = [];
  const hold = (part: LinearOperator): LinearOperator => {
    parts.push(part);
    return part;
  };
  try {
    const velocity = hold(plugIn ? plugIn(velocityBlock(system, weighted)) : velocityPreconditioner(system, weighted));
    checkSquare("The velocity's preconditioner", velocity, system.velocityCount);
    const joined = blockForms[name]({
      velocity,
      pressure: hold(pressurePreconditioner(system, weighted)),
      divergence: () => hold(system.block("pressure", "velocity")),
      gradient: () => hold(system.block("velocity", "pressure")),
    });
    return owning(joined, parts);
  } catch (error) {
    for (const part of parts) part.dispose?.();
    throw error;
  }
}
