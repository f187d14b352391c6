import type { Form, Preconditioner, Space } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";
import { checkSquare } from "@knotwork/linalg/internal";
import type { StokesSystem } from "../system.js";
import { type Blocks, constrained, diagonal, triangular } from "./block-forms.js";
import { owning, pressurePreconditioner, velocityBlock, velocityPreconditioner } from "./diagonal-blocks.js";
import { directInverse, incompleteCholeskyBaseline } from "./factorizations.js";

type BlockForm = "diagonal" | "triangular" | "constrained";
type Factorization = "incomplete-cholesky" | "direct";

const blockForms: Record<BlockForm, (blocks: Blocks) => LinearOperator> = { diagonal, triangular, constrained };
const factorizations: Record<Factorization, (system: StokesSystem, innerTolerance?: number) => Preconditioner> = {
  "incomplete-cholesky": incompleteCholeskyBaseline,
  direct: directInverse,
};

export type StokesPreconditionerName = BlockForm | Factorization;

/** Builds a symmetric, definite approximate inverse of the blocks A_kk, whose form couples no two components. */
export type VelocitySolver = (
  space: Space,
  form: Form,
  restricted: { readonly unknowns: Int32Array },
) => LinearOperator;

export interface StokesPreconditionerOptions {
  /** `diagonal` by default. `incomplete-cholesky` and `direct` need a stored matrix. */
  readonly preconditioner?: StokesPreconditionerName;
  /** Whether the blocks know the map and the viscosity; true by default. */
  readonly geometry?: boolean;
  /** For `incomplete-cholesky`: that of its inner CG, 1e-2 by default. In a long, thin domain MINRES stalls unless it is lower. */
  readonly innerTolerance?: number;
  /** In place of fast diagonalization. What it builds is disposed of with the whole. */
  readonly velocity?: VelocitySolver;
}

export const needsMatrix = (name: StokesPreconditionerName): name is Factorization =>
  Object.hasOwn(factorizations, name);

/** Refuses options that do not go together, before anything is assembled. */
export function checkPreconditioner(
  options: StokesPreconditionerOptions,
  element: string,
  isMatrixFree: boolean,
): void {
  const { preconditioner: name = "diagonal", geometry = true, velocity } = options;
  const known = Object.keys({ ...blockForms, ...factorizations });
  if (!known.includes(name)) throw new RangeError(`There is no preconditioner "${name}". Known: ${known.join(", ")}.`);
  if (needsMatrix(name) && (velocity || !geometry))
    throw new RangeError(`geometry and velocity are options of the block preconditioners, not of ${name}.`);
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
  const { preconditioner: name = "diagonal", geometry = true, velocity: plugIn } = options;
  if (needsMatrix(name)) return factorizations[name](system, options.innerTolerance);
  const parts: LinearOperator[] = [];
  const hold = (part: LinearOperator): LinearOperator => {
    parts.push(part);
    return part;
  };
  const plugged = (build: VelocitySolver): LinearOperator => {
    const { space, form, unknowns } = velocityBlock(system, geometry);
    return build(space, form, { unknowns });
  };
  try {
    const velocity = hold(plugIn ? plugged(plugIn) : velocityPreconditioner(system, geometry));
    checkSquare("The velocity's preconditioner", velocity, system.velocityCount);
    const joined = blockForms[name]({
      velocity,
      pressure: hold(pressurePreconditioner(system, geometry)),
      divergence: () => hold(system.block("pressure", "velocity")),
      gradient: () => hold(system.block("velocity", "pressure")),
    });
    return owning(joined, parts);
  } catch (error) {
    for (const part of parts) part.dispose?.();
    throw error;
  }
}
