import { type Address, MemoryError, Workspace } from "@knotwork/kernels";
import { workspaceLimitBytes } from "@knotwork/kernels/internal";
import { field, type PanelPlan, recordSize, widestBlock, widestPanel } from "./panels.js";

/** Where the kernels find things in a workspace. */
export type Addresses = Readonly<
  Record<"records" | "values" | "rows" | "parentSlots" | "updates" | "vectors" | "places" | "dump", Address>
>;

/** A run of panels in one workspace. Every segment has all index lists, and room for all vectors of a solve. */
export interface Segment {
  readonly workspace: Workspace;
  readonly addresses: Addresses;
  readonly from: number;
  readonly to: number;
  /** The plan's records, with the places of this segment's panels. */
  readonly records: Int32Array;
  /** The doubles of its own panels. After them come `visitorDoubles` for copies of the panels of earlier segments. */
  readonly doubles: number;
  readonly visitorDoubles: number;
}

function planSegment(plan: PanelPlan, from: number, panelBytes: number): Segment {
  const { panels } = plan;
  const workspace = new Workspace();
  const records = plan.records.slice();
  const lists = {
    records: workspace.constant(records),
    rows: workspace.constant(plan.rows),
    parentSlots: workspace.constant(plan.parentSlots),
    updates: workspace.constant(plan.updates),
    vectors: workspace.allocate(widestBlock * plan.slotCount),
    places: workspace.scratch(Math.ceil((plan.slotOf.length + 1) / 2)),
    dump: workspace.scratch(4 * widestPanel),
  };
  const largest = panels.reduce((most, { doubles }) => Math.max(most, doubles), 0);
  const room = Math.floor(
    Math.min(Math.max(panelBytes, 16 * largest), workspaceLimitBytes - workspace.bytes - 1024) / 8,
  );
  const visitorDoubles = from === 0 ? 0 : Math.max(largest, Math.floor(room / 32));
  let [to, doubles] = [from, 0];
  for (; to < panels.length && doubles + panels[to].doubles + visitorDoubles <= room; to++) {
    records[recordSize * to + field.values] = doubles;
    doubles += panels[to].doubles;
  }
  if (to === from && from < panels.length) {
    throw new MemoryError("The index lists of this Cholesky factor exceed 4 GiB. Use an iterative solver.");
  }
  const addresses = { ...lists, values: workspace.allocate(doubles + visitorDoubles) };
  return { workspace, addresses, from, to, records, doubles, visitorDoubles };
}

/** Spreads the panels over as few workspaces as can hold them, with at most `panelBytes` in each. Takes no memory yet. */
export function planSegments(plan: PanelPlan, panelBytes: number = workspaceLimitBytes): Segment[] {
  const segments = [planSegment(plan, 0, panelBytes)];
  for (let last = segments[0]; last.to < plan.panels.length; segments.push(last)) {
    last = planSegment(plan, last.to, panelBytes);
  }
  return segments;
}

export function segmentOf(segments: readonly Segment[], panel: number): Segment {
  return segments.find(({ to }) => panel < to) as Segment;
}

/** The strips of a panel of this segment. */
export function panelValues(plan: PanelPlan, { workspace, addresses, records }: Segment, panel: number): Float64Array {
  return workspace.view(addresses.values + records[recordSize * panel + field.values], plan.panels[panel].doubles);
}
