import { Program } from "@knotwork/kernels";
import { axpy } from "@knotwork/linalg";
import type { Axis, Line } from "../../grid/line.js";
import { remembered } from "../../memo.js";
import { blockSizes } from "../../operator/tensor-block.js";
import { placesIn, steps } from "../../space/index-box.js";
import { scatterTensor } from "../../sweep/copy-kernels.js";
import type { BlockFiller, PlannedBlock } from "../matrix-part.js";
import { type Expand, expander, type Placement } from "./expansion.js";
import type { Surrogate } from "./fit.js";
import { recordMirror } from "./mirror.js";
import { basisKey, type Family } from "./stencils.js";

/** Where a family's entries go in a block. Where a patch is cut into slabs, a pair belongs to the first in which it meets. */
function placementsOf(block: PlannedBlock, axes: readonly Axis[], family: Family, transposed: boolean): Placement[] {
  return block.patterns.map(({ rows, width, first, low, high }, k) => {
    const [test, trial, whole] = [block.test.lines[k], block.trial.lines[k], family.patterns[k]];
    const { points } = family.piece[0].axes[k];
    const before = points.indexOf(axes[k].points[0]) - 1;
    const lastBefore = ({ basis }: Line): number => (before < 0 ? -1 : basis.findSpan(points[before]));
    const [lastTest, lastTrial] = [lastBefore(test), lastBefore(trial)];
    const placement = new Int32Array(rows * width).fill(-1);
    for (let row = 0; row < rows; row++) {
      for (let column = low[row]; column < high[row]; column++) {
        const [i, j] = [test.offset + row, trial.offset + column];
        if (i <= lastTest && j <= lastTrial) continue;
        const [anchor, neighbour] = transposed ? [j, i] : [i, j];
        placement[row * width + column - first[row]] = anchor * whole.width + neighbour - whole.first[anchor];
      }
    }
    return placement;
  });
}

/** Adds a stage that overwrites the entries of some anchors. */
function recordOverwrite(
  program: Program,
  block: PlannedBlock,
  { patterns }: Family,
  placements: readonly Placement[],
  rows: readonly (readonly number[])[],
  entries: Float64Array,
): void {
  const { workspace, values: target } = block;
  const lists = patterns.map(({ width }, k) => {
    const wanted = placesIn(
      Int32Array.from(rows[k].flatMap((i) => steps(i * width, width, 1))),
      patterns[k].rows * width,
    );
    const places = new Int32Array(rows[k].length * width).fill(-1);
    for (const [place, entry] of placements[k].entries()) if (wanted[entry] >= 0) places[wanted[entry]] = place;
    return places;
  });
  const [first, second, third = Int32Array.of(0)] = lists;
  const [size1, size2] = blockSizes(block.patterns);
  const [source, places1, places2] = [entries, first, second].map((list) => workspace.constant(list));
  const plane = { places1, places2, places3: workspace.constant(Int32Array.of(0)), rows3: 1, size1, size2 };
  program.stage(workspace, third.length, (call, r3) => {
    if (third[r3] < 0) return;
    const ends = { source: source + r3 * first.length * second.length, target: target + third[r3] * size1 * size2 };
    call(scatterTensor(false), { ...plane, ...ends, rows1: first.length, rows2: second.length });
  });
}

/**
 * Fills blocks with a surrogate, NURBS weights included. Each is interpolated anchor by anchor, which keeps the sums over an
 * anchor's neighbours. Where the form is symmetric and the block square, one half is then mirrored.
 */
export function surrogateFiller(surrogate: Surrogate): BlockFiller {
  return ({ workspace, piece }, _, blocks) => {
    const program = new Program();
    const mirrors: (() => void)[] = [];
    const blockOf = (test: number, trial: number): PlannedBlock | undefined =>
      blocks.find(({ terms: [term] }) => term.test.component === test && term.trial.component === trial);
    for (const { family, interpolations, samples, layers } of surrogate) {
      const widths = family.patterns.map(({ width }) => width);
      const expanders = new Map<boolean, Expand>();
      for (const block of blocks) {
        const own = family.stencils.filter(({ test, trial }) => blockOf(test, trial) === block);
        if (own.length === 0) continue;
        const [{ test, trial, transposed, symmetric, anchors, neighbours }] = own;
        const sumOf = (entries: readonly Float64Array[]): Float64Array => {
          const [first, ...others] = own.map((stencil) => entries[family.stencils.indexOf(stencil)]);
          const total = others.length > 0 ? first.slice() : first;
          for (const other of others) axpy(1, other, total);
          return total;
        };
        const placements = placementsOf(block, piece[0].axes, family, transposed);
        const expand = remembered(expanders, transposed, () => expander(workspace, interpolations, widths, placements));
        expand(program, workspace.constant(sumOf(samples)), block.values);
        for (const { rows, entries } of layers)
          recordOverwrite(program, block, family, placements, rows, sumOf(entries));
        const partner =
          symmetric && test <= trial && basisKey(anchors) === basisKey(neighbours) && blockOf(trial, test);
        const keepsSums = own.some(({ order }) => order > 0);
        const innerRows = ({ offset, basis }: Line, k: number) =>
          [family.margins[k] - offset, basis.size - family.margins[k] - offset] as const;
        const inner = layers.length > 0 ? block.test.lines.map(innerRows) : undefined;
        if (partner) mirrors.push(() => recordMirror(program, block, partner, { keepsSums, inner }));
      }
    }
    for (const mirror of mirrors) mirror();
    return { program, verify: () => {} };
  };
}
