import type { Address, Call, Program, Workspace } from "@knotwork/kernels";
import type { RowSum } from "@knotwork/kernels/internal";
import { type RowBandMatrix, tensorSize } from "@knotwork/splines";
import { range } from "../memo.js";
import { type Contract, contractor, groupByTables, type Slab, type Strip, type Tables, type Tiling } from "./tiling.js";

/** One of the strip's arrays of results, and for each direction a table of rows × points. */
export interface Integrand {
  readonly array: number;
  readonly tables: Tables;
}

/** For each row, the first column in which any of the tables is not zero, and the one after the last. */
function columnRanges(tables: readonly RowBandMatrix[]): { low: Int32Array; high: Int32Array } {
  const low = new Int32Array(tables[0].rows).fill(tables[0].columns);
  const high = new Int32Array(tables[0].rows);
  for (const { rows, width, first, values } of tables) {
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < width; k++) {
        if (values[row * width + k] === 0) continue;
        low[row] = Math.min(low[row], first[row] + k);
        high[row] = Math.max(high[row], first[row] + k + 1);
      }
    }
  }
  return { low, high };
}

/**
 * target = Σ over integrands of (⊗ tables) values, the first direction first. Each slab leaves its planes in a buffer;
 * after a batch of slabs a further stage takes the last direction from there into the target.
 */
export class Integration {
  /** The doubles that one point of the last direction leaves in the buffer. */
  readonly planeSize: number;
  readonly #workspace: Workspace;
  readonly #tiling: Tiling;
  readonly #target: Address;
  readonly #sizes: readonly number[];
  /** By direction: the integrands that have been summed into one array when that direction's turn comes. */
  readonly #groups: readonly (readonly Integrand[])[][];
  /** By direction: its result, as [later points][group][rows][earlier rows]. */
  readonly #buffers: Address[];
  readonly #ranges: { low: Int32Array; high: Int32Array };
  readonly #contract: Contract;

  constructor(workspace: Workspace, tiling: Tiling, integrands: readonly Integrand[], target: Address) {
    this.#workspace = workspace;
    this.#tiling = tiling;
    this.#target = target;
    this.#sizes = integrands[0].tables.map(({ rows }) => rows);
    this.#groups = this.#sizes.map((_, k) => groupByTables(integrands, k));
    const last = this.#sizes.length - 1;
    this.planeSize = this.#sizePerPoint(last - 1);
    this.#buffers = range(last - 1).map((k) =>
      workspace.scratch(tiling.pointsAfter(k, tiling.slabs[0].count) * this.#sizePerPoint(k)),
    );
    this.#ranges = columnRanges(this.#groups[last].map(([{ tables }]) => tables[last]));
    this.#contract = contractor(workspace, {
      tables: integrands.flatMap(({ tables }) => tables),
      layout: `${tiling.pointCounts} ${integrands.map(({ array }) => array)}`,
    });
  }

  /** The first direction, written transposed. `planes` is where the slab's planes go. */
  recordStrip(call: Call, { from, lanes }: Strip, results: Address, planes: Address): void {
    const sums = (): RowSum[] =>
      this.#groups[1].map((group, index) => ({
        terms: group.map(({ array, tables }) => ({
          matrix: tables[0],
          sourceRow: (point) => array * this.#tiling.lineLength + point,
        })),
        targetRow: (row) => index * this.#sizes[0] + row,
      }));
    const targetStride = this.#sizePerPoint(0);
    const target = (this.#buffers[0] ?? planes) + from * targetStride;
    this.#contract(
      call,
      "lines",
      sums,
      { source: results, target, lanes, sourceStride: lanes, targetStride },
      { transpose: true },
    );
  }

  /** The directions between the first and the last. */
  recordSlab(call: Call, slab: Slab, planes: Address): void {
    for (let k = 1; k < this.#sizes.length - 1; k++) {
      const parents = this.#groups[k + 1];
      const sums = (): RowSum[] =>
        range(this.#tiling.pointsAfter(k, slab.count)).flatMap((later) =>
          parents.map((parent, index) => ({
            terms: this.#terms(k, parent, (point) => later * this.#tiling.pointCounts[k] + point),
            targetRow: (row: number) => (later * parents.length + index) * this.#sizes[k] + row,
          })),
        );
      const lanes = tensorSize(this.#sizes.slice(0, k));
      const contraction = {
        source: this.#buffers[k - 1],
        target: this.#buffers[k] ?? planes,
        lanes,
        sourceStride: lanes,
        targetStride: lanes,
      };
      this.#contract(call, `${k} ${slab.count}`, sums, contraction);
    }
  }

  /** The last direction, for the points from ≤ q < to, whose planes are at `planes`. A row's first share overwrites it. */
  recordBatch(program: Program, from: number, to: number, planes: Address): void {
    const last = this.#sizes.length - 1;
    const { low, high } = this.#ranges;
    const terms = this.#terms(last, this.#groups[0].flat(), (point) =>
      point >= from && point < to ? point - from : -1,
    );
    const runsOf = (accumulate: boolean): RowSum[] => {
      const runs: { terms: RowSum["terms"]; from: number; to: number }[] = [];
      for (let row = 0; row < low.length; row++) {
        if (low[row] >= to || high[row] <= from || low[row] < from !== accumulate) continue;
        if (runs.at(-1)?.to === row) runs[runs.length - 1].to++;
        else runs.push({ terms, from: row, to: row + 1 });
      }
      return runs;
    };
    const runs = [runsOf(false), runsOf(true)];
    const stride = tensorSize(this.#sizes.slice(0, last));
    const share = 8 * Math.max(16, Math.ceil(stride / (64 * this.#workspace.threads)));
    program.stage(
      this.#workspace,
      Math.ceil(stride / share),
      (call, task) => {
        const lane = task * share;
        const contraction = {
          source: planes + lane,
          target: this.#target + lane,
          lanes: Math.min(share, stride - lane),
          sourceStride: stride,
          targetStride: stride,
        };
        for (const [adds, sums] of runs.entries()) {
          if (sums.length > 0)
            this.#contract(call, `batch ${from} ${to} ${adds}`, () => sums, contraction, { accumulate: adds === 1 });
        }
      },
      Math.floor(stride / share),
    );
  }

  /** The doubles of direction k's result for one point of the later directions. */
  #sizePerPoint(k: number): number {
    return this.#groups[k + 1].length * tensorSize(this.#sizes.slice(0, k + 1));
  }

  /** The arrays that sum into `parent` in direction k. Their rows are [place of the point][group]. */
  #terms(k: number, parent: readonly Integrand[], placeOf: (point: number) => number): RowSum["terms"] {
    const groups = this.#groups[k];
    return groups.flatMap(([first], index) =>
      parent.includes(first)
        ? [{ matrix: first.tables[k], sourceRow: (point: number) => placeOf(point) * groups.length + index }]
        : [],
    );
  }
}
