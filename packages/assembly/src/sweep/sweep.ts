// Sum factorization as one pipeline: evaluate splines on a tensor grid, apply formulas point by point, and contract
// the results with tables. With test functions as tables that is a load or a matrix-free product; with products of test
// and trial functions, a matrix; with weights, an integral. After Bressan and Takacs, "Sum-factorization techniques in
// Isogeometric Analysis", and Sangalli and Tani, "Matrix-free weighted quadrature for a computationally efficient isogeometric k-method".
import { type Expression, sum } from "@knotwork/expressions";
import { type Address, Program, type Recorder, type Workspace } from "@knotwork/kernels";
import { pointwiseKernel } from "@knotwork/kernels/internal";
import { type RowBandMatrix, tensorSize } from "@knotwork/splines";
import { range } from "../memo.js";
import { copyRows } from "./copy-kernels.js";
import { Evaluation, type SweepInput } from "./evaluation.js";
import { Integration } from "./integration.js";
import { groupByTables, type Slab, type Strip, type Tables, Tiling } from "./tiling.js";

/** target = Σ over terms of (⊗ tables) value, where the tables are rows × points. */
export interface SweepOutput {
  readonly target: Address;
  readonly terms: readonly { readonly value: Expression; readonly tables: Tables }[];
}

/** Arrays on the whole grid, kept from one pass for others. */
export interface Stored {
  readonly names: readonly string[];
  readonly address: Address;
}

export interface Formulas {
  readonly inputs: readonly SweepInput[];
  readonly uniforms: ReadonlyMap<string, number>;
  readonly stored?: Stored;
  /** Each must be above 0 at every point. */
  readonly checks?: readonly Expression[];
}

export interface Pass {
  readonly program: Program;
  /** After a run: the first check that failed, and the index of the point in each direction. */
  failure(): { check: number; point: number[] } | undefined;
}

/** Value a at point q of line l of the grid is at address + (a · lineLength + q) · stride + l. */
export interface LayerValues {
  readonly address: Address;
  readonly stride: number;
  readonly lineLength: number;
}

/** Adds the stages that use the values on the layers from ≤ l < to. */
export type LayerConsumer = (program: Program, from: number, to: number, values: LayerValues) => void;

/** A batch of slabs has enough tasks for the threads to share, and otherwise stays in the third cache. */
const leastBatchSlabs = 8;
const batchBytes = 6e6;

export const trivialTable: RowBandMatrix = {
  rows: 1,
  columns: 1,
  width: 1,
  first: Int32Array.of(0),
  values: Float64Array.of(1),
};

/** Lanes run across the later directions, so a lone direction gets a second one of a single point. */
const padded = <T extends { readonly tables: Tables }>(item: T): T =>
  item.tables.length > 1 ? item : { ...item, tables: [...item.tables, trivialTable] };

/** Passes over one grid of points in one workspace. */
export class Sweep {
  readonly #workspace: Workspace;
  readonly #tiling: Tiling;
  readonly #dimension: number;

  /** @param arrays - About how many values the busiest pass reads and writes at a point. */
  constructor(workspace: Workspace, pointCounts: readonly number[], arrays: number) {
    this.#workspace = workspace;
    this.#dimension = pointCounts.length;
    this.#tiling = new Tiling(pointCounts.length > 1 ? pointCounts : [...pointCounts, 1], Math.max(1, arrays));
  }

  /** A pass that keeps `values` under `names`. */
  store(formulas: Formulas, names: readonly string[], values: readonly Expression[]): Pass & { stored: Stored } {
    const { lineLength, pointCounts, slabs } = this.#tiling;
    const stored = {
      names,
      address: this.#workspace.allocate(names.length * lineLength * tensorSize(pointCounts.slice(1))),
    };
    const { record, failure } = this.#pointwise(formulas, values, stored);
    const program = new Program();
    this.#stage(program, slabs, (call, slab) => record(call, slab, () => {}));
    return { program, failure, stored };
  }

  /** A pass that overwrites the outputs' targets. Their rows that no point reaches stay as they are. */
  integrate(formulas: Formulas, outputs: readonly SweepOutput[]): Pass {
    const workspace = this.#workspace;
    const { lineLength, slabs } = this.#tiling;
    const values: Expression[] = [];
    const integrations = outputs.map(({ target, terms }) => {
      const integrands = groupByTables(terms.map(padded), 0).map((group) => {
        const value = sum(group.map((term) => term.value));
        const known = values.findIndex(({ key }) => key === value.key);
        return { array: known >= 0 ? known : values.push(value) - 1, tables: group[0].tables };
      });
      return new Integration(workspace, this.#tiling, integrands, target);
    });
    const results = workspace.scratch(values.length * lineLength * slabs[0].strips[0].lanes);
    const { record, failure } = this.#pointwise(formulas, values, results);

    const slabBytes = 8 * slabs[0].count * integrations.reduce((total, { planeSize }) => total + planeSize, 0);
    const batchSlabs = Math.min(
      slabs.length,
      leastBatchSlabs * Math.max(1, Math.floor(batchBytes / slabBytes / leastBatchSlabs)),
    );
    const buffers = integrations.map(({ planeSize }) => workspace.allocate(batchSlabs * slabs[0].count * planeSize));
    const program = new Program();
    for (let start = 0; start < slabs.length; start += batchSlabs) {
      const batch = slabs.slice(start, start + batchSlabs);
      const [from, to] = [batch[0].from, batch[0].from + batch.reduce((count, slab) => count + slab.count, 0)];
      this.#stage(program, batch, (call, slab) => {
        const planes = integrations.map(({ planeSize }, k) => buffers[k] + (slab.from - from) * planeSize);
        record(call, slab, (strip) => {
          for (const [k, integration] of integrations.entries())
            integration.recordStrip(call, strip, results, planes[k]);
        });
        for (const [k, integration] of integrations.entries()) integration.recordSlab(call, slab, planes[k]);
      });
      for (const [k, integration] of integrations.entries()) integration.recordBatch(program, from, to, buffers[k]);
    }
    return { program, failure };
  }

  /**
   * A pass that computes `values` for some layers of the last direction at a time, and lets `consume` add the stages
   * that use them. Layer l has the points borders[l] ≤ q < borders[l + 1].
   */
  stream(formulas: Formulas, values: readonly Expression[], borders: readonly number[], consume: LayerConsumer): Pass {
    const workspace = this.#workspace;
    const { lineLength, pointCounts, slabs } = this.#tiling;
    const results = workspace.scratch(values.length * lineLength * slabs[0].strips[0].lanes);
    const { record, failure } = this.#pointwise(formulas, values, results);
    const thickness = slabs[0].count;
    const batches: { from: number; to: number; slabs: Slab[] }[] = [];
    for (let from = 0, to = 1; to < borders.length; to++) {
      const covering = slabs.slice(Math.floor(borders[from] / thickness), Math.ceil(borders[to] / thickness));
      if (covering.length < leastBatchSlabs && to < borders.length - 1) continue;
      batches.push({ from, to, slabs: covering });
      from = to;
    }
    const rows = values.length * lineLength;
    // An odd number of cache lines, so that the rows do not fall on the same cache sets.
    const stride = 8 * (Math.ceil((Math.max(...batches.map((batch) => batch.slabs.length)) * slabs[0].lanes) / 8) | 1);
    const buffer = workspace.allocate(rows * stride);
    const program = new Program();
    for (const batch of batches) {
      const address = buffer - batch.slabs[0].from * tensorSize(pointCounts.slice(1, -1));
      this.#stage(program, batch.slabs, (call, slab) =>
        record(call, slab, ({ lanes, linesBefore }) =>
          call(copyRows(), { source: results, target: address + linesBefore, rows, lanes, stride }),
        ),
      );
      consume(program, batch.from, batch.to, { address, stride, lineLength });
    }
    return { program, failure };
  }

  /** Copies stored arrays out, with direction 1 fastest. */
  read(stored: Stored): Float64Array[] {
    const { lineLength, pointCounts, slabs } = this.#tiling;
    const [count, arrays] = [pointCounts[0], stored.names.length];
    return stored.names.map((_, array) => {
      const values = new Float64Array(tensorSize(pointCounts));
      for (const strip of slabs.flatMap(({ strips }) => strips)) {
        const { lanes, linesBefore } = strip;
        const source = this.#workspace.view(this.#placeOf(stored, strip), arrays * lineLength * lanes);
        for (let lane = 0; lane < lanes; lane++) {
          for (let q = 0, at = (linesBefore + lane) * count, place = lane; q < count; q++, place += lanes) {
            values[at + q] = source[(place & ~1) * arrays + 2 * array + (place & 1)];
          }
        }
      }
      return values;
    });
  }

  /** A task for each of some neighbouring slabs. */
  #stage(program: Program, slabs: readonly Slab[], record: (call: Recorder, slab: Slab) => void): void {
    const alike = slabs.length - Number(slabs[slabs.length - 1].count < slabs[0].count);
    program.stage(this.#workspace, slabs.length, (call, task) => record(call, slabs[task]), alike);
  }

  /** Stored arrays lie strip by strip, so that a pass reads them in order. */
  #placeOf({ names, address }: Stored, { linesBefore }: Strip): Address {
    return address + names.length * this.#tiling.lineLength * linesBefore;
  }

  #pointwise({ inputs, uniforms, stored, checks }: Formulas, outputs: readonly Expression[], target: Stored | Address) {
    const workspace = this.#workspace;
    const { lineLength, pointCounts, slabs, stripCount } = this.#tiling;
    const evaluation = new Evaluation(workspace, this.#tiling, inputs.map(padded));
    const names = { inputs: inputs.map(({ name }) => name), stored: stored?.names, uniforms: [...uniforms.keys()] };
    const storesOutputs = typeof target === "object";
    const compiled = pointwiseKernel({ ...names, outputs, storesOutputs, checks });
    const constants = workspace.constant(compiled.constants);
    const uniformValues = workspace.constant(Float64Array.from(uniforms.values()));
    const statuses = workspace.allocate(stripCount);

    const record = (call: Recorder, slab: Slab, afterStrip: (strip: Strip) => void): void => {
      evaluation.recordSlab(call, slab);
      const recordStrip = (index: number): void => {
        const strip = slab.strips[index];
        evaluation.recordStrip(call, slab, strip);
        call(compiled.kernel, {
          inputs: evaluation.values,
          stored: stored ? this.#placeOf(stored, strip) : 0,
          uniforms: uniformValues,
          outputs: storesOutputs ? this.#placeOf(target, strip) : target,
          constants,
          status: statuses + strip.index,
          count: pointCounts[0] * strip.lanes,
          stride: lineLength * strip.lanes,
        });
        afterStrip(strip);
      };
      // Only the last strip may be narrower.
      call.repeat(slab.strips.length - 1, recordStrip);
      recordStrip(slab.strips.length - 1);
    };
    const failure: Pass["failure"] = () => {
      const words = workspace.integerView(statuses, 2 * stripCount);
      const strip = slabs.flatMap(({ strips }) => strips).find(({ index }) => words[2 * index] !== 0);
      if (!strip) return undefined;
      const [check, place] = words.subarray(2 * strip.index);
      const flat = Math.floor(place / strip.lanes) + pointCounts[0] * (strip.linesBefore + (place % strip.lanes));
      return {
        check: check - 1,
        point: range(this.#dimension).map(
          (k) => Math.floor(flat / tensorSize(pointCounts.slice(0, k))) % pointCounts[k],
        ),
      };
    };
    return { record, failure };
  }
}
