import { type Address, Program } from "@knotwork/kernels";
import { combineRows, packRows, type RowTable } from "@knotwork/kernels/internal";
import { type RowBandMatrix, tensorSize } from "@knotwork/splines";
import type { PieceSweep, Port } from "../grid/piece-sweep.js";
import type { DofMap } from "../grid/window.js";
import { range, remembered } from "../memo.js";
import { groupBy } from "../operator/part.js";
import { blockSizes, firstColumns, inThreeDirections, type TensorBlock } from "../operator/tensor-block.js";
import { rowOffsets, type Strip, stripProduct, stripsOf } from "./layer-kernel.js";

export interface Layers {
  readonly count: number;
  /** No row of a factor is wider. */
  readonly width: number;
}

/** The share of one piece in Σ_k T_k ⊗ S_k. */
export interface LayeredPart {
  readonly sweep: PieceSweep;
  readonly program: Program;
  /** Strip after strip. */
  readonly inputs: readonly Port[];
  /** Layer after layer. */
  readonly outputs: readonly Port[];
  /** Where the factors of one or two forms belong, packed by `packFactors`. */
  readonly tables: readonly { readonly forms: readonly number[]; readonly address: Address }[];
}

const longestRun = 96;

/** The table that takes the products of one or two spatial matrices with all layers to their share of the result. */
export function packFactors(factors: readonly RowBandMatrix[]): RowTable {
  const lanes = 2 * Math.ceil(factors[0].rows / 2);
  return packRows([
    { terms: factors.map((matrix, m) => ({ matrix, sourceRow: (layer: number) => m * lanes + layer })) },
  ]);
}

/** Plans the product with the blocks of one sweep, two at a time where they join the same windows. */
export function layeredPart(
  sweep: PieceSweep,
  blocks: readonly (TensorBlock & { form: number })[],
  layers: Layers,
  isTested: (dof: number) => boolean,
): LayeredPart {
  const { workspace } = sweep;
  const strips = stripsOf(layers.count);
  const lanes = 2 * Math.ceil(layers.count / 2);
  const [inputs, outputs] = [0, 1].map(() => new Map<Int32Array, Port>());
  const widened = (ports: Map<Int32Array, Port>, port: Port): Port =>
    remembered(ports, port.dofs, () => ({ ...port, address: workspace.allocate(lanes * port.dofs.length) }));
  const tables = new Map<string, LayeredPart["tables"][number]>();
  const z = workspace.scratch(2 * lanes * longestRun);

  const products = groupBy(blocks, ({ test, trial }) => `${widened(outputs, test).address} ${trial.address}`).flatMap(
    (group) => {
      const patterns = inThreeDirections(group[0].patterns);
      const offsets = new Map(strips.map((strip) => [strip.lanes, 0]));
      for (const count of offsets.keys()) offsets.set(count, workspace.constant(rowOffsets(patterns, count)));
      return range(Math.ceil(group.length / 2)).map((k) => {
        const own = group.slice(2 * k, 2 * k + 2);
        const forms = own.map(({ form }) => form);
        const capacity = 2 + layers.count * (2 + 3 * forms.length * layers.width);
        const table = remembered(tables, forms.join(), () => ({ forms, address: workspace.allocate(capacity) }));
        return { own, patterns, offsets, table, x: widened(inputs, own[0].trial), y: widened(outputs, own[0].test) };
      });
    },
  );
  const equalStrips = groupBy(strips, (strip) => String(strip.lanes));

  const tasks = groupBy(products, ({ y }) => String(y.address)).flatMap((row) => {
    const [{ rows }, ...later] = row[0].patterns;
    const runs = Math.ceil(rows / longestRun);
    return range(runs * tensorSize(later.map((pattern) => pattern.rows))).flatMap((task) => {
      const line = Math.floor(task / runs);
      const [start, end] = [0, 1].map((next) => Math.floor((((task % runs) + next) * rows) / runs));
      const dofs = row[0].y.dofs.subarray(line * rows + start, line * rows + end);
      const [from, to] = [start + dofs.findIndex(isTested), start + dofs.findLastIndex(isTested) + 1];
      return from < start ? [] : [{ row, line, from, to }];
    });
  });
  const program = new Program().stage(workspace, tasks.length, (call, task) => {
    const { row, line, from, to } = tasks[task];
    for (const [k, { own, patterns, offsets, table, x, y }] of row.entries()) {
      const [p1, p2, p3] = patterns;
      const [i2, i3] = [line % p2.rows, Math.floor(line / p2.rows)];
      const [size1, size2] = blockSizes(patterns);
      const start = (i3 * p3.width * size2 + i2 * p2.width) * size1;
      const column = (p3.first[i3] * p2.columns + p2.first[i2]) * p1.columns;
      const plane = p1.width * p2.width;
      const record = (strip: Strip): void =>
        call(stripProduct(strip.lanes, own.length), {
          first: own[0].values + start,
          second: own[own.length - 1].values + start,
          x: x.address + strip.from * x.dofs.length + column * strip.lanes,
          z: z + strip.from * longestRun,
          offsets: (offsets.get(strip.lanes) as Address) + (p3.low[i3] - p3.first[i3]) * plane,
          columns: firstColumns(own[0])[0],
          entries: (p3.high[i3] - p3.low[i3]) * plane,
          from,
          to,
          width: p1.width,
          zStride: longestRun,
          zSecond: lanes * longestRun,
        });
      for (const equal of equalStrips) call.repeat(equal.length, (round) => record(equal[round]));
      call(combineRows({ accumulate: k > 0 }), {
        table: table.address,
        entries: own.length * layers.count * layers.width,
        source: z,
        target: y.address + line * p1.rows + from,
        lanes: to - from,
        sourceStride: longestRun,
        targetStride: y.dofs.length,
      });
    }
  });
  return { sweep, program, inputs: [...inputs.values()], outputs: [...outputs.values()], tables: [...tables.values()] };
}

/** Copies the layers from `first` on, which x holds one after another, to a strip. The others are zero. */
export function gatherStrip(
  { dofs, scales }: DofMap,
  x: Float64Array,
  size: number,
  first: number,
  { from, lanes }: Strip,
  strip: Float64Array,
): void {
  const low = Math.min(lanes, Math.max(0, first - from));
  const high = Math.min(lanes, x.length / size + first - from);
  const origin = (from + low - first) * size;
  for (let i = 0, at = 0; i < dofs.length; i++, at += lanes) {
    const dof = dofs[i];
    const scale = scales ? scales[i] : 1;
    let lane = 0;
    for (const zeros = dof < 0 ? high : low; lane < zeros; lane++) strip[at + lane] = 0;
    for (let source = origin + dof; lane < high; lane++, source += size) strip[at + lane] = scale * x[source];
  }
}
