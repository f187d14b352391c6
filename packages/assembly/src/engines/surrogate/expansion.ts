import type { Address, Program, Workspace } from "@knotwork/kernels";
import type { RowSum } from "@knotwork/kernels/internal";
import { tensorSize } from "@knotwork/splines";
import { range } from "../../memo.js";
import { copyRows } from "../../sweep/copy-kernels.js";
import { type Contraction, contractor } from "../../sweep/tiling.js";
import type { Interpolation } from "./interpolation.js";

/** For each index of the target in one direction, the entry that belongs there: anchor · width + δ, or −1 for none. */
export type Placement = Int32Array;

/** A task writes about this many entries. */
const taskEntries = 2 ** 17;
const pageDoubles = 512;

/** Adds the stages that interpolate one tensor of samples, which they overwrite, into a target. */
export type Expand = (program: Program, samples: Address, target: Address) => void;

/**
 * Tensor-product interpolation in two or three directions, each offset δ on its own. It solves for the spline coefficients,
 * and evaluates direction 1 first, while the data are small, so that the last direction stores each entry once, along lanes.
 */
export function expander(
  workspace: Workspace,
  interpolations: readonly Interpolation[],
  widths: readonly number[],
  placements: readonly Placement[],
): Expand {
  const sizes = interpolations.map(({ samples }, k) => samples.length * widths[k]);
  const [size1, size2, size3 = 1] = placements.map(({ length }) => length);
  const total = tensorSize(sizes);
  const contract = contractor(workspace);
  const spare = workspace.allocate(total);
  const lines = workspace.allocate((total / sizes[0]) * size1);
  const chunk = Math.min(size2, Math.ceil(taskEntries / (size1 * size3)));
  const planes = sizes.length > 2 ? workspace.scratch(sizes[2] * chunk * size1) : undefined;

  const solving = (k: number): RowSum[] =>
    range(widths[k]).map((offset) => {
      const rowOf = (s: number): number => s * widths[k] + offset;
      return { terms: [{ matrix: interpolations[k].solve, sourceRow: rowOf }], targetRow: rowOf };
    });
  const evaluating = (k: number, start = 0, end = placements[k].length): RowSum[] => {
    const terms = range(widths[k]).map((offset) => [
      { matrix: interpolations[k].evaluate, sourceRow: (s: number) => s * widths[k] + offset },
    ]);
    return Array.from(placements[k].subarray(start, end), (entry, row) => {
      const from = Math.floor(Math.max(0, entry) / widths[k]);
      return { terms: entry < 0 ? [] : terms[entry % widths[k]], from, to: from + 1, targetRow: () => row };
    });
  };

  return (program, samples, target) => {
    /** Contracts the slowest direction k. Written transposed, with `rows` rows, it becomes the fastest. */
    const contractSlowest = (
      name: string,
      k: number,
      sums: () => RowSum[],
      from: Address,
      to: Address,
      rows?: number,
    ) => {
      const stride = total / sizes[k];
      const share = 8 * Math.ceil(taskEntries / (64 * (rows ?? sizes[k])));
      program.stage(workspace, Math.ceil(stride / share), (call, task) => {
        const lane = task * share;
        const contraction: Contraction = {
          source: from + lane,
          target: to + lane * (rows ?? 1),
          lanes: Math.min(share, stride - lane),
          sourceStride: stride,
          targetStride: rows ?? stride,
        };
        contract(call, name, sums, contraction, { transpose: rows !== undefined });
      });
    };
    let [current, next] = [samples, spare];
    for (let k = sizes.length - 1; k >= 0; k--) {
      contractSlowest(`solve ${k}`, k, () => solving(k), current, next, k > 0 ? sizes[k] : undefined);
      [current, next] = [next, current];
    }
    contractSlowest("first", 0, () => evaluating(0), current, lines, size1);

    // In 3D a task writes a little of every plane. Fresh pages cost a third less if they are first touched in order.
    program.stage(workspace, planes === undefined ? 0 : size3, (call, plane) => {
      const rows = Math.floor((size1 * size2) / pageDoubles);
      call(copyRows(), { source: lines, target: target + plane * size1 * size2, rows, lanes: 1, stride: pageDoubles });
    });
    program.stage(workspace, Math.ceil(size2 / chunk), (call, task) => {
      const [start, end] = [task * chunk, Math.min(size2, (task + 1) * chunk)];
      const [own, lanes] = [target + start * size1, (end - start) * size1];
      call.repeat(sizes[2] ?? 1, (plane) =>
        contract(call, `second ${task}`, () => evaluating(1, start, end), {
          source: lines + plane * sizes[1] * size1,
          target: planes === undefined ? own : planes + plane * lanes,
          lanes: size1,
          sourceStride: size1,
          targetStride: size1,
        }),
      );
      if (planes === undefined) return;
      const contraction = { source: planes, target: own, lanes, sourceStride: lanes, targetStride: size1 * size2 };
      contract(call, "third", () => evaluating(2), contraction);
    });
  };
}
