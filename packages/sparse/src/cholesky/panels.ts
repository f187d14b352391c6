// The factor L is a list of panels: supernodes, cut to a width that suits the caches. A panel is stored in strips of four
// rows, each strip column by column, which is the form in which the kernels multiply: nothing is ever repacked.
// First come the strips of the diagonal block, each only up to the diagonal, then those of the rows below. Both parts are
// padded to whole strips, and the diagonal holds 1 / L[j][j].
import { threadCount } from "@knotwork/kernels";
import { accumulate } from "../csr-arrays.js";
import type { Supernodes } from "../direct/supernodes.js";

export const widestPanel = 128;
/** Right-hand sides that one pass over the factor can serve. */
export const widestBlock = 4;

/** The integers that describe a panel to the kernels, by their place in its record. */
export const field = {
  /** Where its strips start, in doubles. Set in each workspace. */
  values: 0,
  firstColumn: 1,
  width: 2,
  /** The number of rows below the diagonal block, and where `rows` and `parentSlots` list them. */
  height: 3,
  rows: 4,
  /** A solve gives each panel a vector of its own, with a slot for each stored row. This is the first slot. */
  slots: 5,
  firstChild: 6,
  nextSibling: 7,
} as const;
export const recordSize = 8;

export const padded = (count: number): number => (count + 3) & ~3;

/** Doubles before strip `strip` of a panel of that width. */
export function stripOffset(width: number, strip: number): number {
  const diagonal = Math.min(strip, padded(width) / 4);
  return 8 * diagonal * (diagonal + 1) + 4 * padded(width) * (strip - diagonal);
}

const stripCount = (width: number, height: number): number => (padded(width) + padded(height)) / 4;

export interface Panel {
  readonly firstColumn: number;
  readonly width: number;
  readonly height: number;
  readonly strips: number;
  readonly doubles: number;
  /** As in `field`. */
  readonly rows: number;
  readonly slots: number;
  readonly supernode: number;
}

export interface PanelPlan {
  readonly supernodes: Supernodes;
  readonly panels: readonly Panel[];
  /** Panels from here on hold the Schur complement. */
  readonly eliminatedPanels: number;
  /** The panel that holds the first row below each, or −1. */
  readonly parents: Int32Array;
  readonly records: Int32Array;
  /** The rows below each panel, padded with the matrix size, and the slot that each has in the parent. */
  readonly rows: Int32Array;
  readonly parentSlots: Int32Array;
  readonly slotCount: number;
  /** The slot of each unknown. */
  readonly slotOf: Int32Array;
  /** Triples: an earlier panel, and the run of its rows that are columns of the panel to update. By target, then source. */
  readonly updates: Int32Array;
  readonly updateStarts: Int32Array;
  /** The operations of the updates that each panel receives. */
  readonly updateFlops: Float64Array;
}

function cutIntoPanels({ starts, rowStarts }: Supernodes): Panel[] {
  const panels: Panel[] = [];
  for (let supernode = 0, rows = 0, slots = 0; supernode + 1 < starts.length; supernode++) {
    const end = starts[supernode + 1];
    const columns = end - starts[supernode];
    const step = padded(Math.ceil(columns / Math.ceil(columns / widestPanel)));
    for (let firstColumn = starts[supernode]; firstColumn < end; firstColumn += step) {
      const width = Math.min(step, end - firstColumn);
      const height = end - firstColumn - width + rowStarts[supernode + 1] - rowStarts[supernode];
      const strips = stripCount(width, height);
      panels.push({ firstColumn, width, height, strips, doubles: stripOffset(width, strips), rows, slots, supernode });
      rows += padded(height);
      slots += 4 * strips;
    }
  }
  return panels;
}

/** The factor, the vectors of a solve, and the index lists in and outside the workspace. */
export function choleskyBytes(supernodes: Supernodes): number {
  const perStrip = 4 * (8 * widestBlock + 16);
  const perUnknown = 4 * (threadCount() + 1);
  return cutIntoPanels(supernodes).reduce(
    (bytes, { doubles, strips }) => bytes + 8 * doubles + perStrip * strips,
    perUnknown * supernodes.ordering.length,
  );
}

function listRows(supernodes: Supernodes, panels: readonly Panel[]): Int32Array {
  const { starts, rowStarts, ordering } = supernodes;
  const rows = new Int32Array(panels.reduce((count, { height }) => count + padded(height), 0)).fill(ordering.length);
  for (const { firstColumn, width, supernode, rows: start } of panels) {
    let at = start;
    for (let row = firstColumn + width; row < starts[supernode + 1]; row++) rows[at++] = row;
    rows.set(supernodes.rows.subarray(rowStarts[supernode], rowStarts[supernode + 1]), at);
  }
  return rows;
}

function listUpdates(panels: readonly Panel[], sources: number, rows: Int32Array, panelOf: Int32Array) {
  const found: number[] = [];
  const updateStarts = new Int32Array(panels.length + 1);
  const updateFlops = new Float64Array(panels.length);
  for (let source = 0; source < sources; source++) {
    const { width, height, rows: start } = panels[source];
    for (let from = 0, to = 0; from < height; from = to) {
      const target = panelOf[rows[start + from]];
      while (to < height && panelOf[rows[start + to]] === target) to++;
      found.push(target, source, from, to);
      updateStarts[target + 1]++;
      updateFlops[target] += (width + 4) * (to - from + 3) * (2 * height - from - to + 3);
    }
  }
  const updates = new Int32Array(3 * accumulate(updateStarts));
  const next = updateStarts.slice();
  for (let k = 0; k < found.length; k += 4) {
    const at = 3 * next[found[k]]++;
    for (let part = 0; part < 3; part++) updates[at + part] = found[k + 1 + part];
  }
  return { updates, updateStarts, updateFlops };
}

/** The rows of a child are among the columns and rows of its parent, and all ascend. */
function findParentSlots(child: Panel, parent: Panel, rows: Int32Array, parentSlots: Int32Array): void {
  const below = parent.slots + padded(parent.width) - parent.rows;
  for (let k = child.rows, l = parent.rows, end = child.rows + child.height; k < end; k++) {
    const column = rows[k] - parent.firstColumn;
    if (column >= parent.width) while (rows[l] < rows[k]) l++;
    parentSlots[k] = column < parent.width ? parent.slots + column : below + l;
  }
}

function makePlan(supernodes: Supernodes): PanelPlan {
  const { ordering, eliminated } = supernodes;
  const panels = cutIntoPanels(supernodes);
  const rows = listRows(supernodes, panels);
  const panelOf = new Int32Array(ordering.length);
  const slotOf = new Int32Array(ordering.length);
  const records = new Int32Array(recordSize * panels.length);
  for (const [p, { firstColumn, width, height, rows, slots }] of panels.entries()) {
    panelOf.fill(p, firstColumn, firstColumn + width);
    for (let j = 0; j < width; j++) slotOf[ordering[firstColumn + j]] = slots + j;
    records.set([0, firstColumn, width, height, rows, slots, -1, -1], recordSize * p);
  }
  const parents = Int32Array.from(panels, (panel) => (panel.height > 0 ? panelOf[rows[panel.rows]] : -1));
  const parentSlots = new Int32Array(rows.length);
  for (let p = 0; p < panels.length; p++) {
    if (parents[p] < 0) continue;
    findParentSlots(panels[p], panels[parents[p]], rows, parentSlots);
    records[recordSize * p + field.nextSibling] = records[recordSize * parents[p] + field.firstChild];
    records[recordSize * parents[p] + field.firstChild] = p;
  }
  const eliminatedPanels = eliminated < ordering.length ? panelOf[eliminated] : panels.length;
  const slotCount = panels.reduce((count, { strips }) => count + 4 * strips, 0);
  const updates = listUpdates(panels, eliminatedPanels, rows, panelOf);
  return { supernodes, panels, eliminatedPanels, parents, records, rows, parentSlots, slotCount, slotOf, ...updates };
}

const plans = new WeakMap<Supernodes, PanelPlan>();

export function planPanels(supernodes: Supernodes): PanelPlan {
  const plan = plans.get(supernodes) ?? makePlan(supernodes);
  plans.set(supernodes, plan);
  return plan;
}
