// The middle of fast diagonalization. With all other directions diagonalized, each line of the remaining one carries
// the system (K + a M) u = r, where a is the shift plus the line's eigenvalues in the other directions.
import { type Address, type Call, gemm, gemmScratch, type Workspace } from "@knotwork/kernels";
import { axpy, cholesky, dot, SingularMatrixError, transposeMatrix } from "@knotwork/linalg";
import { divideBySums } from "./kernels/lanes.js";
import { recordsSize, shiftedSolve } from "./kernels/shifted.js";
import { lowestModes, type Modes } from "./pencil/modes.js";
import { bandMatrix, multiplyBand, type Pencil } from "./pencil/pencil.js";
import type { Block } from "./tiles.js";

export interface LineSolver {
  /** Records the solve of a block whose first line has this number. */
  record(call: Call, block: Block, firstLine: number): void;
  /** Solves line 0 in place, where the kernel cannot. */
  readonly solveSingularLine?: (line: Float64Array) => void;
}

export interface LineProblem {
  readonly pencil: Pencil;
  /** a, line by line; line 0 has the least. The solver may change the array. */
  readonly shifts: Float64Array;
  readonly singular: boolean;
  /** The most lines in a block. */
  readonly lanes: number;
}

/** The lowest eigenvalue of a direction that the caller has declared singular, which must be zero. */
export function declareZero({ values, noise }: Modes, direction: number): void {
  if (Math.abs(values[0]) > 1e4 * noise) {
    throw new RangeError(
      `fastDiagonalization: "singular" is set, but direction ${direction + 1} has the lowest eigenvalue ${values[0]}`,
    );
  }
  values[0] = 0;
}

function checkDivisor(divisor: number, singular: boolean): void {
  if (divisor > 0 && divisor < Infinity) return;
  const zero = singular ? "has a kernel of more than one dimension" : 'is singular: set "singular", or add a shift';
  const fault = divisor === 0 ? zero : `is not positive definite: it has the eigenvalue ${divisor}`;
  throw new SingularMatrixError(`fastDiagonalization: the sum ${fault}`);
}

function checkLines({ shifts, singular }: LineProblem, lowest: number): void {
  for (let line = singular ? 1 : 0; line < shifts.length; line++) checkDivisor(shifts[line] + lowest, singular);
}

/** u = U (Λ + a)⁻¹ Uᵀ r, without leaving the cache. */
export function diagonalLineSolver(workspace: Workspace, problem: LineProblem, { values, vectors }: Modes): LineSolver {
  const n = values.length;
  checkLines(problem, values[0]);
  if (n > 1) checkDivisor(problem.shifts[0] + values[1], problem.singular);
  const [forward, backward] = placeModes(workspace, n, vectors);
  const [rowTerms, shifts] = [values, problem.shifts].map((terms) => workspace.constant(terms));
  const [buffer, pack] = [n * problem.lanes, gemmScratch].map((count) => workspace.scratch(count));
  return {
    record(call, { x, lanes, stride }, firstLine) {
      const shape = { m: n, n: lanes, k: n, aStride: n, pack, alpha: 1 };
      call(gemm(), { a: forward, b: x, c: buffer, bStride: stride, cStride: lanes, ...shape });
      call(divideBySums(), { x: buffer, rowTerms, laneTerms: shifts + firstLine, rows: n, lanes });
      call(gemm(), { a: backward, b: buffer, c: x, bStride: lanes, cStride: stride, ...shape });
    },
  };
}

/** The addresses of Uᵀ and U. */
export function placeModes(workspace: Workspace, n: number, vectors: Float64Array): Address[] {
  const transposed = transposeMatrix({ rows: n, columns: n, values: vectors }).values;
  return [vectors, transposed].map((values) => workspace.constant(values));
}

/** Banded elimination of K + a M, which needs no eigenvectors. */
export function bandedLineSolver(workspace: Workspace, problem: LineProblem, direction: number): LineSolver {
  const { pencil, singular } = problem;
  let solveSingularLine: LineSolver["solveSingularLine"];
  if (singular || !isSafelyDefinite(pencil, problem.shifts[0])) {
    const lowest = lowestModes(pencil, 1);
    if (singular) {
      declareZero(lowest, direction);
      solveSingularLine = singularSolver(pencil, lowest.vectors);
    }
    checkLines(problem, lowest.values[0]);
    // A sum that is definite by less than the rounding of K could get negative pivots.
    const least = 16 * lowest.noise - lowest.values[0];
    for (let line = 0; line < problem.shifts.length; line++)
      problem.shifts[line] = Math.max(problem.shifts[line], least);
  }
  const [stiffness, mass, shifts] = [pencil.stiffness, pencil.mass, problem.shifts].map((values) =>
    workspace.constant(values),
  );
  const records = workspace.scratch(recordsSize(pencil.bandwidth, pencil.size, problem.lanes));
  const kernel = shiftedSolve(pencil.bandwidth);
  return {
    record: (call, block, firstLine) =>
      call(kernel, { stiffness, mass, shifts: shifts + firstLine, records, ...block }),
    solveSingularLine,
  };
}

/** Whether K + a M stays positive definite when its diagonal is lowered by many roundings. */
function isSafelyDefinite(pencil: Pencil, shift: number): boolean {
  const width = pencil.bandwidth + 1;
  const lowered = 1 - 32 * width * Number.EPSILON;
  const band = pencil.stiffness.map(
    (value, at) => (value + shift * pencil.mass[at]) * (at % width === 0 ? lowered : 1),
  );
  try {
    cholesky(bandMatrix(pencil, band));
    return true;
  } catch (error) {
    if (error instanceof SingularMatrixError) return false;
    throw error;
  }
}

/** K⁺ for the kernel vector v, vᵀM v = 1: remove M v (vᵀr), solve with one entry held at zero, remove v (vᵀM u). */
function singularSolver(pencil: Pencil, v: Float64Array): (line: Float64Array) => void {
  const { size, bandwidth: b, stiffness, mass } = pencil;
  const mv = new Float64Array(size);
  multiplyBand(b, mass, v, mv);
  const hold = (r: number) => stiffness[r * (b + 1)] * v[r] ** 2;
  const held = (b + 1) * v.reduce((best, _, r) => (hold(r) > hold(best) ? r : best), 0);
  const pinned = bandMatrix(pencil, stiffness.with(held, 2 * stiffness[held] || 1));
  const factors = cholesky(pinned, "fastDiagonalization: apart from its one kernel vector, the sum");
  return (line) => {
    axpy(-dot(v, line), mv, line);
    line.set(factors.solve(line));
    axpy(-dot(mv, line), v, line);
  };
}
