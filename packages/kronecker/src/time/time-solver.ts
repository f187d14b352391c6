import { type Address, type Call, gemm, gemmScratch, type Workspace } from "@knotwork/kernels";
import { forEachEntry, type Matrix } from "@knotwork/linalg";
import { bandwidths } from "@knotwork/linalg/internal";
import type { Block } from "../tiles.js";
import { arrowheadFactorization, type TimePair } from "./arrowhead.js";
import { arrowheadSolve, bandRecordsSize, bandSolve } from "./kernels.js";

/** Records the solves of (W + a M) u = r in place, for a block whose values of a are at `shifts`. */
export type TimeSolver = (call: Call, block: Block, shifts: Address) => void;

/** The most lines in a block. */
export const timeLanes = 64;

/** u = U (Δ + a I)⁻¹ Uᵀ r, without leaving the cache. */
export function arrowheadSolver(workspace: Workspace, time: TimePair): TimeSolver {
  const arrow = arrowheadFactorization(time);
  const n = arrow.vectors.rows;
  const [a, frequencies, column] = [arrow.vectors.values, arrow.frequencies, arrow.lastColumn].map((values) =>
    workspace.constant(values),
  );
  const [buffer, pack] = [n * timeLanes, gemmScratch].map((count) => workspace.scratch(count));
  return (call, { x, lanes, stride }, shifts) => {
    const shape = { a, m: n, n: lanes, k: n, aStride: n, pack, alpha: 1 };
    call(gemm({ transposeA: true }), { b: x, c: buffer, bStride: stride, cStride: lanes, ...shape });
    call(arrowheadSolve(), { x: buffer, shifts, frequencies, column, rows: n, lanes, stride: lanes });
    call(gemm(), { b: buffer, c: x, bStride: lanes, cStride: stride, ...shape });
  };
}

export function bandSolver(workspace: Workspace, time: TimePair): TimeSolver {
  const b = Math.max(...[time.derivative, time.mass].flatMap((matrix) => Object.values(bandwidths(matrix))));
  const [derivative, mass] = [time.derivative, time.mass].map((matrix: Matrix) => {
    const band = new Float64Array(matrix.rows * (2 * b + 1));
    forEachEntry(matrix, (r, c, value) => {
      band[r * (2 * b + 1) + c - r + b] = value;
    });
    return workspace.constant(band);
  });
  const records = workspace.scratch(bandRecordsSize(b, time.mass.rows));
  return (call, block, shifts) => call(bandSolve(b), { ...block, shifts, derivative, mass, records });
}
