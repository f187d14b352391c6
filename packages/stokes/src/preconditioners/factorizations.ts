// The preconditioners that need entries.
import { assemble, type Preconditioner } from "@knotwork/assembly";
import {
  axpy,
  blockDiagonalOperator,
  conjugateGradient,
  type LinearOperator,
  operatorFromFunction,
} from "@knotwork/linalg";
import { owning } from "@knotwork/linalg/internal";
import { BreakdownError, CsrMatrix, incompleteCholesky, lu } from "@knotwork/sparse";
import type { Mode } from "../modes.js";
import type { StokesSystem } from "../system.js";
import { pressureMass } from "./diagonal-blocks.js";

const run = (from: number, to: number): Int32Array => Int32Array.from({ length: to - from }, (_, i) => from + i);

function pressureMatrix(system: StokesSystem): CsrMatrix {
  const mass = assemble(system.problem.space.pressure, pressureMass(system));
  try {
    return mass.toCsr();
  } finally {
    mass.dispose();
  }
}

/** IC(0) can break down on a definite matrix; a shift of the diagonal then helps. */
function shiftedFactors(matrix: CsrMatrix, shift = 0): ReturnType<typeof incompleteCholesky> {
  try {
    return incompleteCholesky(matrix, { shift });
  } catch (error) {
    if (!(error instanceof BreakdownError) || shift > 1) throw error;
    return shiftedFactors(matrix, Math.max(1e-3, 4 * shift));
  }
}

/** The baseline: A and Q, each inverted to a tolerance by CG with IC(0) of the blocks A_kk and Q. It is no fixed linear map. */
export function incompleteCholeskyBaseline(system: StokesSystem, tolerance = 1e-2): Preconditioner {
  const { problem, matrix, unknowns, velocityCount } = system;
  const starts = problem.space.offsets.map((offset) => unknowns.findIndex((dof) => dof >= offset));
  const mass = pressureMatrix(system);
  const factors = starts.map((start, c) =>
    shiftedFactors(start < velocityCount ? matrix.restrict(run(start, starts[c + 1])).toCsr() : mass),
  );
  const viscous = system.block("velocity", "velocity");
  const inverseOf = (block: LinearOperator, parts: LinearOperator[]): LinearOperator => {
    const options = { preconditioner: blockDiagonalOperator(parts), tolerance };
    return operatorFromFunction(block.rows, block.rows, (r, s) => s.set(conjugateGradient(block, r, options).solution));
  };
  const inverses = [inverseOf(viscous, factors.slice(0, -1)), inverseOf(mass, factors.slice(-1))];
  return owning(blockDiagonalOperator(inverses), [viscous]);
}

/** One unknown for each mode, chosen by elimination with pivoting so that the modes differ on them. */
function pinsOf(modes: readonly Mode[]): number[] {
  const shapes = modes.map(({ shape }) => shape.slice());
  return modes.map(({ unknowns }, k) => {
    const shape = shapes[k];
    const pivot = shape.reduce((best, entry, i) => (Math.abs(entry) > Math.abs(shape[best]) ? i : best), 0);
    for (const [later, other] of shapes.entries())
      if (later > k && modes[later].unknowns === unknowns) axpy(-other[pivot] / shape[pivot], shape, other);
    return unknowns[pivot];
  });
}

/** Sparse LU, with a spring on one unknown for each mode. On balanced data the springs carry nothing. */
export function directInverse(system: StokesSystem): Preconditioner {
  const { modes, velocityCount } = system;
  const matrix = system.matrix.toCsr();
  if (modes.length === 0) return lu(matrix);
  const [pins, stiffness, mass] = [pinsOf(modes), matrix.diagonal(), pressureMatrix(system).diagonal()];
  const values = pins.map((pin) => (pin < velocityCount ? stiffness[pin] : -mass[pin - velocityCount]));
  const { rows, columns } = matrix;
  return lu(matrix.add(CsrMatrix.fromTriplets({ rows, columns, rowIndices: pins, columnIndices: pins, values })));
}
