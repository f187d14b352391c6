import type { Address, Call, Workspace } from "@knotwork/kernels";
import type { RowSum } from "@knotwork/kernels/internal";
import { tensorSize } from "@knotwork/splines";
import { range, remembered } from "../memo.js";
import { type Contract, contractor, groupByTables, type Slab, type Strip, type Tables, type Tiling } from "./tiling.js";

/** A spline on the grid: its tensor of coefficients, and for each direction a table of points × coefficients. */
export interface SweepInput {
  readonly name: string;
  readonly coefficients: Address;
  readonly tables: Tables;
}

interface Spline {
  readonly coefficients: Address;
  readonly sizes: readonly number[];
  /** By direction: the groups of inputs that are still one array once that direction has been evaluated. */
  readonly groups: readonly (readonly SweepInput[])[][];
  /** By direction from 2: where those arrays are, as [group][later points][points][earlier coefficients]. */
  readonly buffers: readonly Address[];
  /** Its first row in the lines, which are [coefficient of direction 0][group][lane]. */
  readonly firstRow: number;
  /** Splines with the same tables, such as the coordinates of a map, share it. */
  readonly contract: Contract;
}

/** Evaluates splines on a slab, the last direction first, and then on its strips. */
export class Evaluation {
  /** The inputs' arrays on the current strip, in order. */
  readonly values: Address;
  readonly #tiling: Tiling;
  readonly #inputs: readonly SweepInput[];
  readonly #splines: readonly Spline[];
  readonly #lines: Address;
  readonly #contract: Contract;

  constructor(workspace: Workspace, tiling: Tiling, inputs: readonly SweepInput[]) {
    const [largest] = tiling.slabs;
    const allTables = inputs.flatMap(({ tables }) => tables);
    const contractors = new Map<string, Contract>();
    let rows = 0;
    this.#splines = [...new Set(inputs.map(({ coefficients }) => coefficients))].map((coefficients) => {
      const own = inputs.filter((input) => input.coefficients === coefficients);
      const sizes = own[0].tables.map(({ columns }) => columns);
      const groups = sizes.map((_, k) => groupByTables(own, k));
      const buffers = sizes.map((_, k) =>
        k < 2
          ? 0
          : workspace.scratch(
              groups[k].length * tiling.pointsAfter(k - 1, largest.count) * tensorSize(sizes.slice(0, k)),
            ),
      );
      const firstRow = rows;
      rows += sizes[0] * groups[1].length;
      const tables = own.flatMap((input) => input.tables);
      const contract = remembered(contractors, tables.map((table) => allTables.indexOf(table)).join(), () =>
        contractor(workspace, { tables, layout: `evaluation ${tiling.pointCounts} ${largest.count}` }),
      );
      return { coefficients, sizes, groups, buffers, firstRow, contract };
    });
    this.#lines = workspace.scratch(rows * largest.lanes);
    this.values = workspace.scratch(inputs.length * tiling.lineLength * largest.strips[0].lanes);
    this.#tiling = tiling;
    this.#inputs = inputs;
    const owners = inputs.map(({ coefficients }) =>
      this.#splines.findIndex((spline) => spline.coefficients === coefficients),
    );
    this.#contract = contractor(workspace, { tables: allTables, layout: `inputs ${tiling.pointCounts} ${owners}` });
  }

  /** All directions but the first. The second writes transposed, so that the first also runs along lanes. */
  recordSlab(call: Call, slab: Slab): void {
    const { pointCounts, slabs, wholeSlabs } = this.#tiling;
    const last = pointCounts.length - 1;
    // The whole slabs' tables for the last direction lie at equal distances, so that their tasks are alike.
    const run = slab.count === slabs[0].count ? { index: slab.from / slab.count, count: wholeSlabs } : undefined;
    for (const spline of this.#splines) {
      for (let k = last; k >= 1; k--) {
        const lanes = tensorSize(spline.sizes.slice(0, k));
        const contraction = {
          source: k === last ? spline.coefficients : spline.buffers[k + 1],
          target: k === 1 ? this.#lines + spline.firstRow * slab.lanes : spline.buffers[k],
          lanes,
          sourceStride: lanes,
          targetStride: k === 1 ? spline.groups[1].length * slab.lanes : lanes,
          run: k === last ? run : undefined,
        };
        spline.contract(call, `${k} ${slab.count}`, () => this.#sums(spline, k, slab), contraction, {
          transpose: k === 1,
        });
      }
    }
  }

  recordStrip(call: Call, slab: Slab, { from, lanes }: Strip): void {
    const sums = (): RowSum[] =>
      this.#inputs.map((input, index) => {
        const { groups, firstRow } = this.#splines.find(
          ({ coefficients }) => coefficients === input.coefficients,
        ) as Spline;
        const parent = groups[1].findIndex((group) => group.includes(input));
        return {
          terms: [{ matrix: input.tables[0], sourceRow: (column) => firstRow + column * groups[1].length + parent }],
          targetRow: (point) => index * this.#tiling.lineLength + point,
        };
      });
    if (this.#inputs.length === 0) return;
    this.#contract(call, "lines", sums, {
      source: this.#lines + from,
      target: this.values,
      lanes,
      sourceStride: slab.lanes,
      targetStride: lanes,
    });
  }

  #sums({ sizes, groups }: Spline, k: number, slab: Slab): RowSum[] {
    const isLast = k === sizes.length - 1;
    const { pointCounts, slabs, wholeSlabs } = this.#tiling;
    const count = isLast ? slab.count : pointCounts[k];
    const from = isLast && count < slabs[0].count ? slab.from : 0;
    const outer = this.#tiling.pointsAfter(k, slab.count);
    return groups[k].flatMap(([input], index) => {
      const parent = isLast ? 0 : groups[k + 1].findIndex((group) => group.includes(input));
      return range(outer).map((later) => ({
        terms: [
          { matrix: input.tables[k], sourceRow: (column: number) => (parent * outer + later) * sizes[k] + column },
        ],
        from,
        to: isLast && count === slabs[0].count ? wholeSlabs * count : from + count,
        targetRow: (point: number) => (index * outer + later) * count + ((point - from) % count),
      }));
    });
  }
}
