// Sum factorization on boxes of elements, after Antolin, Buffa, Calabrò, Martinelli and Sangalli, "Efficient matrix computation
// for tensor-product isogeometric analysis: the use of sum factorization", and Bressan and Takacs. The tables are broken at
// the borders of the boxes: a pair of functions has a row for each box in which they meet, and these are added only in the
// matrix. Small boxes are worked in tiles of several, which saves calls and changes no arithmetic.
import type { Expression } from "@knotwork/expressions";
import type { Address, Recorder } from "@knotwork/kernels";
import type { RowSum } from "@knotwork/kernels/internal";
import { type SplineBasis, tensorSize } from "@knotwork/splines";
import type { PairPattern } from "../grid/line.js";
import { range } from "../memo.js";
import { blockSizes, inThreeDirections } from "../operator/tensor-block.js";
import { digitsOf } from "../space/index-box.js";
import { type PerDirection, perDirection } from "../space/options.js";
import { scatterTensor } from "../sweep/copy-kernels.js";
import type { Integrand } from "../sweep/integration.js";
import { type LayerConsumer, type LayerValues, trivialTable } from "../sweep/sweep.js";
import { contractor, groupByTables } from "../sweep/tiling.js";
import { type BlockFiller, globalSumFactorization, type PlannedBlock, pairTables } from "./matrix-part.js";

/** Whether a shape is p + 1 elements thick in a direction, rather than one. Direction 1 is contracted first. */
const shapes = {
  element: (): boolean => false,
  macroS: (): boolean => true,
  macroN: (k: number, dimension: number): boolean => k < dimension - 1,
  macroR: (k: number): boolean => k > 0,
};

/**
 * `element`: one element. `macroS`: p + 1 elements in each direction; `macroN` and `macroR`: the same, but one element
 * thick in the last or in the first direction. `global`: the whole patch.
 */
export type BoxShape = "element" | "macroS" | "macroN" | "macroR" | "global";

/** A named shape, or the elements in each direction. */
export type Box = BoxShape | PerDirection;

/** The elements of a box in each direction. */
export function boxSizes(box: Box, meshes: readonly SplineBasis[]): number[] {
  if (typeof box !== "string") return perDirection("box", box, meshes.length, 1, () => 2 ** 24);
  if (box === "global") return meshes.map(({ elementCount }) => elementCount);
  if (!Object.hasOwn(shapes, box))
    throw new RangeError(
      `There is no box "${box}". Give numbers of elements, or ${Object.keys(shapes).join(", ")} or global.`,
    );
  return meshes.map(({ degree }, k) => (shapes[box](k, meshes.length) ? degree + 1 : 1));
}

/** The matrices of a tile's boxes should have about this many entries, and stay in the second cache. */
const tileEntries = 2 ** 15;

/** A tile's extent in one direction: box b has the points run[b] ≤ q < run[b + 1]. */
type Run = readonly number[];
const endOf = (run: Run): number => run[run.length - 1];

function runsOf({ breakpoints, degree }: SplineBasis, points: Float64Array, size: number, tileRows: number): Run[] {
  const borders = [0];
  for (let q = 0, next = size; q < points.length; q++) {
    if (!(points[q] > breakpoints[next])) continue;
    if (q > 0) borders.push(q);
    while (points[q] > breakpoints[next]) next += size;
  }
  borders.push(points.length);
  const boxes = Math.max(1, Math.round(tileRows / (degree ** 2 + size * (2 * degree + 1))));
  return range(Math.ceil((borders.length - 1) / boxes)).map((run) => borders.slice(run * boxes, (run + 1) * boxes + 1));
}

/** At each point, the functions from first[q] to first[q] + width − 1 are active. */
interface Active {
  readonly first: Int32Array;
  readonly width: number;
}

/** The rows from ≤ r < to of a table of pairs, on the points start ≤ q < end of one box. They become the rows r + shift. */
interface Segment {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
  readonly shift: number;
}

/** The pairs that meet in each box of a run, and their places in the block. */
function brokenRows(run: Run, test: Active, trial: Active, { width, first }: Pick<PairPattern, "width" | "first">) {
  const segments: Segment[] = [];
  const places: number[] = [];
  for (const [box, end] of run.slice(1).entries()) {
    const start = run[box];
    for (let i = test.first[start], low = start, high = start; i < test.first[end - 1] + test.width; i++) {
      while (test.first[low] + test.width <= i) low++;
      while (high + 1 < end && test.first[high + 1] <= i) high++;
      const origin = i * width - first[i];
      const [from, to] = [origin + trial.first[low], origin + trial.first[high] + trial.width];
      segments.push({ from, to, start, end, shift: places.length - from });
      for (let row = from; row < to; row++) places.push(row);
    }
  }
  return { segments, places: Int32Array.from(places) };
}

/** Tiles this many apart in a direction have no test function in common. */
function colourCount(runs: readonly Run[], { first, width }: Active): number {
  const overlaps = (distance: number): boolean =>
    runs.slice(distance).some((run, before) => first[run[0]] < first[endOf(runs[before]) - 1] + width);
  let count = 1;
  while (overlaps(count)) count++;
  return count;
}

type TileRecorder = (call: Recorder, tile: readonly number[], values: LayerValues) => void;

/** Records the contractions of one block on one tile, given by the number of its run in each direction. */
function tileRecorder(
  block: PlannedBlock,
  integrands: readonly Integrand[],
  runs: readonly Run[][],
  buffers: Address[],
) {
  const { workspace, test, trial } = block;
  const patterns = inThreeDirections(block.patterns);
  const [size1, size2] = blockSizes(patterns);
  const groups = range(runs.length + 1).map((k) => groupByTables(integrands, k));
  const broken = patterns.map((pattern, k) =>
    (runs[k] ?? [[0, 1]]).map((run) => {
      const [tests, trials] = [test, trial].map(({ lines }) => lines[k]?.values(0) ?? trivialTable);
      const { segments, places } = brokenRows(run, tests, trials, pattern);
      return { segments, rows: places.length, places: workspace.constant(places) };
    }),
  );
  /** Direction k's result is [point of direction k + 1][group][rows][earlier rows]. */
  const bufferSizes = runs.map(
    (_, k) =>
      Math.max(1, ...(runs[k + 1] ?? []).map((run) => endOf(run) - run[0])) *
      groups[k + 1].length *
      tensorSize(broken.slice(0, k + 1).map((list) => Math.max(...list.map(({ rows }) => rows)))),
  );
  const contract = contractor(workspace);
  const linePoints = endOf(runs[1][runs[1].length - 1]);

  const record: TileRecorder = (call, tile, { address, stride, lineLength }) => {
    const own = broken.map((list, k) => list[tile[k] ?? 0]);
    const [, second, third] = runs.map((list, k) => list[tile[k]]);
    const sums = (k: number): RowSum[] =>
      groups[k + 1].flatMap((parent, index) =>
        own[k].segments.map(({ from, to, start, end, shift }) => ({
          terms: groups[k].flatMap(([first], group) => {
            if (!parent.includes(first)) return [];
            const rowOf = (q: number): number =>
              k === 0 ? first.array * lineLength + q : (q - runs[k][tile[k]][0]) * groups[k].length + group;
            return [{ matrix: first.tables[k], sourceRow: (q: number) => (q >= start && q < end ? rowOf(q) : -1) }];
          }),
          from,
          to,
          targetRow: (row: number) => index * own[k].rows + row + shift,
        })),
      );
    const alongLanes = (k: number, target: Address): void => {
      const lanes = tensorSize(own.slice(0, k).map(({ rows }) => rows));
      const contraction = { source: buffers[k - 1], target, lanes, sourceStride: lanes, targetStride: lanes };
      contract(call, `${k} ${tile[k]}`, () => sums(k), contraction);
    };
    const [{ rows: rows1, places: places1 }, { rows: rows2, places: places2 }, { rows: rows3, places: places3 }] = own;
    call.repeat(third ? endOf(third) - third[0] : 1, (plane) => {
      const lines = {
        source: address + (third ? third[0] + plane : 0) * linePoints + second[0],
        target: buffers[0],
        lanes: endOf(second) - second[0],
        sourceStride: stride,
        targetStride: groups[1].length * rows1,
      };
      contract(call, `0 ${tile[0]}`, () => sums(0), lines, { transpose: true });
      alongLanes(1, buffers[1] + plane * groups[2].length * rows1 * rows2);
    });
    if (third) alongLanes(2, buffers[2]);
    const source = buffers[runs.length - 1];
    call(scatterTensor(true), {
      source,
      target: block.values,
      places1,
      places2,
      places3,
      rows1,
      rows2,
      rows3,
      size1,
      size2,
    });
  };
  return { record, bufferSizes };
}

/** Sum factorization on boxes of `sizes` elements. Those at the upper ends may be smaller. */
export function boxSumFactorization(meshes: readonly SplineBasis[], sizes: readonly number[]): BlockFiller {
  if (meshes.every(({ elementCount }, k) => sizes[k] >= elementCount)) return globalSumFactorization;
  return (sweep, { requirements }, blocks) => {
    const { workspace } = sweep;
    const tileRows = tileEntries ** (1 / meshes.length);
    const runs = sweep.piece[0].axes.map(({ points }, k) => runsOf(meshes[k], points, sizes[k], tileRows));
    // As in a sweep, a lone direction gets a second one of a single point.
    const padding = runs.length === 1 ? [trivialTable] : [];
    if (runs.length === 1) runs.push([[0, 1]]);
    const last = runs.length - 1;

    const values: Expression[] = [];
    const buffers: Address[] = [];
    const recorders = blocks.map((block) => {
      const integrands = block.terms.map((term) => {
        const known = values.findIndex(({ key }) => key === term.coefficient.key);
        const array = known >= 0 ? known : values.push(term.coefficient) - 1;
        return { array, tables: [...pairTables(block, term), ...padding] };
      });
      return tileRecorder(block, integrands, runs, buffers);
    });
    for (const k of runs.keys())
      buffers.push(workspace.scratch(Math.max(0, ...recorders.map(({ bufferSizes }) => bufferSizes[k]))));
    const colours = runs.map((list, k) =>
      Math.max(1, ...blocks.map(({ test }) => colourCount(list, test.lines[k]?.values(0) ?? trivialTable))),
    );

    // The tiles of one colour write different rows. The colours follow each other, which fixes the order of each sum.
    const consume: LayerConsumer = (program, from, to, layerValues) => {
      const counts = runs.map((list, k) => (k === last ? to - from : list.length));
      for (const colour of range(tensorSize(colours))) {
        const starts = digitsOf(colour, colours);
        const own = counts.map((count, k) => Math.max(0, Math.ceil((count - starts[k]) / colours[k])));
        program.stage(workspace, tensorSize(own), (call, task) => {
          const tile = digitsOf(task, own).map((n, k) => (k === last ? from : 0) + starts[k] + n * colours[k]);
          for (const { record } of recorders) record(call, tile, layerValues);
        });
      }
    };
    return sweep.stream(values, [0, ...runs[last].map(endOf)], consume, { requirements });
  };
}
