import { type Call, Program } from "@knotwork/kernels";
import { type PanelPlan, widestBlock } from "./panels.js";
import { scheduleTree } from "./schedule.js";
import { type Segment, segmentOf } from "./segments.js";
import { solveKernel } from "./solve-kernels.js";

/** A sweep is bound by memory: an entry takes as long as about this many operations of a matrix product. */
const flopsPerEntry = 8;
const flopsPerCall = 1e6;

function recordSweep(plan: PanelPlan, segment: Segment, lanes: number, transposed: boolean): Program {
  const { workspace, from, to } = segment;
  const { records, values, parentSlots, vectors } = segment.addresses;
  const workOf = (panel: number): number => flopsPerEntry * plan.panels[panel].doubles;
  const kernel = solveKernel(lanes, transposed);
  const step = transposed ? -1 : 1;
  const recordPanels = (call: Call, ascending: readonly number[]): void => {
    const panels = transposed ? ascending.toReversed() : ascending;
    for (let first = 0, count = 0; first < panels.length; first += count) {
      let flops = 0;
      for (count = 0; flops < flopsPerCall && panels[first + count] === panels[first] + step * count; count++) {
        flops += workOf(panels[first + count]);
      }
      const eliminated = plan.eliminatedPanels;
      call(kernel, { records, values, parentSlots, vectors, from: panels[first], count, eliminated, flops });
    }
  };
  const { groups, levels } = scheduleTree(plan.parents, [from, to], workOf, workspace.threads);
  // Levels of one panel each follow one another in a single task.
  const stages: (readonly number[][])[] = [groups];
  for (const level of levels) {
    const last = stages[stages.length - 1];
    if (level.length === 1 && last.length === 1) last[0].push(level[0]);
    else stages.push(level.map((panel) => [panel]));
  }
  const program = new Program();
  for (const tasks of transposed ? stages.reverse() : stages) {
    program.stage(workspace, tasks.length, (call, task) => recordPanels(call, tasks[task]));
  }
  return program;
}

/** The triangular solves with a finished factor, for `lanes` right-hand sides at once: 1 or `widestBlock`. */
export class Sweeps {
  readonly #plan: PanelPlan;
  readonly #segments: readonly Segment[];
  readonly #lanes: number;
  readonly #forward: Program[];
  readonly #backward: Program[];
  /** Panels whose parent lies in a later segment. */
  readonly #crossings: number[] = [];

  constructor(plan: PanelPlan, segments: readonly Segment[], lanes: number) {
    this.#plan = plan;
    this.#segments = segments;
    this.#lanes = lanes;
    this.#forward = segments.map((segment) => recordSweep(plan, segment, lanes, false));
    this.#backward = segments.map((segment) => recordSweep(plan, segment, lanes, true));
    for (const { from, to } of segments.slice(0, -1)) {
      for (let panel = from; panel < to; panel++) if (plan.parents[panel] >= to) this.#crossings.push(panel);
    }
  }

  /** The vectors of all panels, as the last segment holds them: lane l of unknown i is at `lanes · slotOf[i] + l`. */
  vectors(segment: Segment = this.#segments[this.#segments.length - 1]): Float64Array {
    return segment.workspace.view(segment.addresses.vectors, widestBlock * this.#plan.slotCount);
  }

  /** Solves with L, in `vectors()`. */
  forward(): void {
    const segments = this.#segments;
    const last = segments[segments.length - 1];
    for (const [s, segment] of segments.entries()) {
      this.#copy(last, segment, segment.from, segment.to);
      for (const child of this.#crossings) {
        if (segmentOf(segments, this.#plan.parents[child]) !== segment) continue;
        this.#copy(segmentOf(segments, child), segment, child, child + 1);
      }
      this.#forward[s].run();
      this.#copy(segment, last, segment.from, segment.to);
    }
  }

  /** Solves with Lᵀ, in `vectors()`. */
  backward(): void {
    const segments = this.#segments;
    const last = segments[segments.length - 1];
    for (let s = segments.length - 1; s >= 0; s--) {
      const segment = segments[s];
      this.#copy(last, segment, segment.from, segment.to);
      for (const child of this.#crossings) {
        const parent = this.#plan.parents[child];
        if (segmentOf(segments, child) === segment) this.#copy(last, segment, parent, parent + 1);
      }
      this.#backward[s].run();
      this.#copy(segment, last, segment.from, segment.to);
    }
  }

  /** Copies the vectors of the panels `from` … `to − 1`. */
  #copy(source: Segment, target: Segment, from: number, to: number): void {
    if (source === target) return;
    const { panels, slotCount } = this.#plan;
    const [start, end] = [this.#lanes * panels[from].slots, this.#lanes * (panels[to]?.slots ?? slotCount)];
    this.vectors(target).set(this.vectors(source).subarray(start, end), start);
  }
}
