import type { Address, Call, Workspace } from "@knotwork/kernels";
import { type CombineRowsOptions, combineRows, packRows, type RowSum, type RowTable } from "@knotwork/kernels/internal";
import { type RowBandMatrix, tensorSize } from "@knotwork/splines";
import { range, remembered } from "../memo.js";

/** One task's share of a grid: `count` points of the last direction, from `from`. */
export interface Slab {
  readonly from: number;
  readonly count: number;
  /** Its lines along the first direction. SIMD lanes run across them. */
  readonly lanes: number;
  readonly strips: readonly Strip[];
}

/** Some lines of a slab, whose values at the points stay in the cache. An array of them is [point on the line][lane]. */
export interface Strip {
  readonly index: number;
  readonly from: number;
  readonly lanes: number;
  /** The lines of the whole grid that come before it. */
  readonly linesBefore: number;
}

/** The arrays of a strip should fit in the second cache together. */
const stripBytes = 400_000;

/** How a tensor grid of points is cut up. It does not depend on the number of threads, so neither do the results. */
export class Tiling {
  readonly pointCounts: readonly number[];
  /** The points of a line, padded so that arrays have even length and do not fall on the same cache sets. */
  readonly lineLength: number;
  readonly slabs: readonly Slab[];
  /** All but the last slab are of one size, and that may be too. */
  readonly wholeSlabs: number;
  readonly stripCount: number;

  /** @param arrays - About how many arrays a strip holds at once. */
  constructor(pointCounts: readonly number[], arrays: number) {
    this.pointCounts = pointCounts;
    this.lineLength = pointCounts[0] + ((6 - (pointCounts[0] % 4)) % 4);
    const stripLanes = Math.min(64, 8 * Math.max(1, Math.round(stripBytes / (64 * arrays * this.lineLength))));
    const lastCount = pointCounts.at(-1) as number;
    const linesPerPoint = tensorSize(pointCounts.slice(1, -1));
    const thickness = Math.max(1, Math.floor(Math.min(stripLanes, 32) / linesPerPoint));
    let stripCount = 0;
    this.slabs = range(Math.ceil(lastCount / thickness)).map((slab) => {
      const from = slab * thickness;
      const count = Math.min(thickness, lastCount - from);
      const lanes = count * linesPerPoint;
      const strips = range(Math.ceil(lanes / stripLanes)).map((strip) => ({
        index: stripCount++,
        from: strip * stripLanes,
        lanes: Math.min(stripLanes, lanes - strip * stripLanes),
        linesBefore: from * linesPerPoint + strip * stripLanes,
      }));
      return { from, count, lanes, strips };
    });
    this.wholeSlabs = Math.floor(lastCount / this.slabs[0].count);
    this.stripCount = stripCount;
  }

  /** The points of a slab of `count` in all directions after `direction`. */
  pointsAfter(direction: number, count: number): number {
    return direction === this.pointCounts.length - 1
      ? 1
      : count * tensorSize(this.pointCounts.slice(direction + 1, -1));
  }
}

/** One table for each direction. */
export type Tables = readonly RowBandMatrix[];

/**
 * Groups items that have the same tables from `direction` on. Such items share their work in those directions,
 * which is how nine terms of a stiffness matrix become four.
 */
export function groupByTables<T extends { readonly tables: Tables }>(items: readonly T[], direction: number): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([{ tables }]) => tables.every((table, k) => k < direction || table === item.tables[k]));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

export interface Contraction {
  readonly source: Address;
  readonly target: Address;
  readonly lanes: number;
  readonly sourceStride: number;
  readonly targetStride: number;
  /** Contract with run `index` of `count` equal runs of the sums' rows. */
  readonly run?: { readonly index: number; readonly count: number };
}

/** Records a contraction whose table is packed when its name is first seen. */
export type Contract = (
  call: Call,
  name: string,
  sums: () => RowSum[],
  contraction: Contraction,
  options?: CombineRowsOptions,
) => void;

interface Shelf {
  readonly below: WeakMap<RowBandMatrix, Shelf>;
  readonly packed: Map<string, RowTable>;
}

const newShelf = (): Shelf => ({ below: new WeakMap(), packed: new Map() });
const topShelf = newShelf();
/** Larger tables belong to patches on which packing them costs next to nothing. */
const largestKeptTable = 2 ** 22;

/** What a contractor's sums are made of. Patches with equal meshes have the same, and so share the packed tables. */
export interface Model {
  readonly tables: readonly RowBandMatrix[];
  /** All else on which the sums depend, beside their names. */
  readonly layout: string;
}

export function contractor(workspace: Workspace, model?: Model): Contract {
  const shelf = model?.tables.reduce((above, table) => remembered(above.below, table, newShelf), topShelf);
  const tables = new Map<string, { table: Address; entries: number; stride: number }>();
  return (call, name, sums, { source, target, lanes, sourceStride, targetStride, run }, options) => {
    const { table, entries, stride } = remembered(tables, name, () => {
      const key = `${model?.layout} ${name}`;
      const packed = shelf?.packed.get(key) ?? packRows(sums(), run?.count);
      if (packed.data.byteLength <= largestKeptTable) shelf?.packed.set(key, packed);
      return { table: workspace.constant(packed.data), entries: packed.entries, stride: packed.stride };
    });
    const own = table + (run?.index ?? 0) * stride;
    call(combineRows(options), { table: own, entries, source, target, lanes, sourceStride, targetStride });
  };
}
