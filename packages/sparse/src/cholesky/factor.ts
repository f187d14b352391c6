// Left-looking supernodal Cholesky. Each entry receives its updates in the order of their sources, one rounding each,
// so the factor does not depend on how the work is cut into tasks or workspaces.
import { type Call, Program } from "@knotwork/kernels";
import type { CsrArrays } from "../csr-arrays.js";
import { outsidePatternError } from "../direct/analyze.js";
import { touchPages } from "../direct/touch-pages.js";
import { eliminateKernel, updateKernel } from "./factor-kernels.js";
import { field, type Panel, type PanelPlan, padded, recordSize, stripOffset } from "./panels.js";
import { scheduleTree } from "./schedule.js";
import { panelValues, type Segment, segmentOf } from "./segments.js";

/** The operations of a task within one panel. */
const taskFlops = 4e6;

/** Where row `local` of a panel starts; its columns follow four doubles apart. */
const rowOffset = (width: number, local: number): number => stripOffset(width, local >> 2) + (local & 3);

/** Calls `visit` with each row of a panel and its `rowOffset`. */
export function forEachRow(panel: Panel, rows: Int32Array, visit: (row: number, offset: number) => void): void {
  const { firstColumn, width, height } = panel;
  for (let j = 0; j < width; j++) visit(firstColumn + j, rowOffset(width, j));
  const [below, stride] = [rowOffset(width, padded(width)), padded(width)];
  for (let k = 0; k < height; k++) visit(rows[panel.rows + k], below + (k & ~3) * stride + (k & 3));
}

function loadMatrix(matrix: CsrArrays, plan: PanelPlan, segment: Segment): void {
  const { workspace, addresses, doubles } = segment;
  touchPages(workspace, addresses.values, doubles);
  const { rowStarts, columnIndices, values } = matrix;
  const { ordering, positions } = plan.supernodes;
  const target = workspace.view(addresses.values, doubles);
  // By row. Offsets left by earlier panels lie below the start of the panel at hand.
  const offsets = new Int32Array(matrix.rows).fill(-1);
  let start = 0;
  const place = (row: number, offset: number): void => {
    offsets[row] = start + offset;
  };
  const loadColumn = (column: number, shift: number, first: number): void => {
    const i = ordering[column];
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const row = positions[columnIndices[k]];
      if (row < column) continue;
      if (offsets[row] >= first) target[offsets[row] + shift] = values[k];
      else if (values[k] !== 0) throw outsidePatternError(i, columnIndices[k]);
    }
  };
  for (let p = segment.from; p < segment.to; p++) {
    const { firstColumn, width, doubles } = plan.panels[p];
    forEachRow(plan.panels[p], plan.rows, place);
    for (let j = 0; j < width; j++) loadColumn(firstColumn + j, 4 * j, start);
    for (let j = width; j < padded(width); j++) target[start + rowOffset(width, j) + 4 * j] = 1;
    start += doubles;
  }
}

/** Some strips of a panel. */
interface Part {
  readonly panel: number;
  readonly fromStrip: number;
  readonly toStrip: number;
}

class SegmentFactorization {
  readonly #plan: PanelPlan;
  readonly #segment: Segment;
  /** For each panel, the first update that it has not received yet. */
  readonly #nextUpdate: Int32Array;

  constructor(plan: PanelPlan, segment: Segment) {
    this.#plan = plan;
    this.#segment = segment;
    this.#nextUpdate = plan.updateStarts.slice();
  }

  /** Applies the updates from earlier segments, whose panels are copied here a batch at a time. */
  receive(segments: readonly Segment[]): void {
    const plan = this.#plan;
    const { workspace, addresses, from, to, doubles, visitorDoubles } = this.#segment;
    const isSource = new Uint8Array(plan.panels.length);
    for (let u = plan.updateStarts[from]; u < plan.updateStarts[to]; u++) isSource[plan.updates[3 * u]] = 1;
    const records = workspace.integerView(addresses.records, plan.records.length);
    for (let source = 0; source < from; ) {
      for (let used = 0; source < from && used + plan.panels[source].doubles <= visitorDoubles; source++) {
        if (!isSource[source]) continue;
        const values = panelValues(plan, segmentOf(segments, source), source);
        workspace.view(addresses.values + doubles + used, values.length).set(values);
        records[recordSize * source + field.values] = doubles + used;
        used += values.length;
      }
      const receiveBatch = (call: Call, task: number): void => {
        const panel = from + task;
        let end = this.#nextUpdate[panel];
        while (end < plan.updateStarts[panel + 1] && plan.updates[3 * end] < source) end++;
        this.#update(call, this.#whole(panel), end);
        this.#nextUpdate[panel] = end;
      };
      new Program().stage(workspace, to - from, receiveBatch).run();
    }
  }

  factor(): void {
    const { panels, parents, updateFlops } = this.#plan;
    const { workspace, from, to } = this.#segment;
    const workOf = (panel: number): number => updateFlops[panel] + panels[panel].width * panels[panel].doubles;
    const { groups, levels } = scheduleTree(parents, [from, to], workOf, workspace.threads);
    const program = new Program().stage(workspace, groups.length, (call, task) => {
      for (const panel of groups[task]) {
        const whole = this.#whole(panel);
        this.#update(call, whole);
        this.#eliminate(call, whole);
      }
    });
    for (const level of levels) {
      // The first part of a panel holds its diagonal block, which the others need before they can be eliminated.
      const parts = level.map((panel) => this.#cut(panel, Math.min(workOf(panel) / taskFlops, 4 * workspace.threads)));
      const others = parts.flatMap((list) => list.slice(1));
      const all = [...parts.map((list) => list[0]), ...others];
      program.stage(workspace, all.length, (call, task) => {
        this.#update(call, all[task]);
        if (task < level.length) this.#eliminate(call, all[task]);
      });
      program.stage(workspace, others.length, (call, task) => this.#eliminate(call, others[task]));
    }
    program.run();
  }

  #whole(panel: number): Part {
    return { panel, fromStrip: 0, toStrip: this.#plan.panels[panel].strips };
  }

  #cut(panel: number, count: number): Part[] {
    const { width, strips } = this.#plan.panels[panel];
    const step = Math.max(8, Math.ceil(strips / Math.ceil(count)));
    const parts = [{ panel, fromStrip: 0, toStrip: Math.min(strips, Math.max(step, padded(width) / 4)) }];
    for (let fromStrip = parts[0].toStrip; fromStrip < strips; fromStrip += step) {
      parts.push({ panel, fromStrip, toStrip: Math.min(strips, fromStrip + step) });
    }
    return parts;
  }

  #update(call: Call, { panel, fromStrip, toStrip }: Part, toUpdate = this.#plan.updateStarts[panel + 1]): void {
    const fromUpdate = this.#nextUpdate[panel];
    if (fromUpdate === toUpdate) return;
    const { records, values, rows, updates, places, dump } = this.#segment.addresses;
    const flops = (this.#plan.updateFlops[panel] * (toStrip - fromStrip)) / this.#plan.panels[panel].strips;
    call(updateKernel(), {
      records,
      values,
      rows,
      updates,
      places,
      dump,
      panel,
      fromStrip,
      toStrip,
      fromUpdate,
      toUpdate,
      flops,
    });
  }

  #eliminate(call: Call, { panel, fromStrip, toStrip }: Part): void {
    if (panel >= this.#plan.eliminatedPanels) return;
    const { records, values } = this.#segment.addresses;
    const flops = 4 * (toStrip - fromStrip) * this.#plan.panels[panel].width ** 2;
    call(eliminateKernel(), { records, values, panel, fromStrip, toStrip, flops });
  }
}

function findBadPivot({ panels, eliminatedPanels, supernodes }: PanelPlan, segment: Segment): number | undefined {
  const values = segment.workspace.view(segment.addresses.values, segment.doubles);
  for (let p = segment.from, start = 0; p < Math.min(segment.to, eliminatedPanels); start += panels[p++].doubles) {
    const { firstColumn, width } = panels[p];
    for (let j = 0; j < width; j++) {
      if (!Number.isFinite(values[start + rowOffset(width, j) + 4 * j])) return supernodes.ordering[firstColumn + j];
    }
  }
  return undefined;
}

/** Fills the segments with the factor. Returns the first unknown whose pivot is not positive, if there is one. */
export function factorPanels(matrix: CsrArrays, plan: PanelPlan, segments: readonly Segment[]): number | undefined {
  for (const segment of segments) {
    loadMatrix(matrix, plan, segment);
    const factorization = new SegmentFactorization(plan, segment);
    if (segment.from > 0) factorization.receive(segments);
    factorization.factor();
    const unknown = findBadPivot(plan, segment);
    if (unknown !== undefined) return unknown;
  }
  return undefined;
}
