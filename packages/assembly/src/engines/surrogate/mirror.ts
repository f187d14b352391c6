import { at, defineKernel, type Int, int, kernelFamily, type Program, real } from "@knotwork/kernels";
import { blockSizes, inThreeDirections, type TensorBlock } from "../../operator/tensor-block.js";
import { listEntry } from "../../sweep/copy-kernels.js";

/** How the two halves of a symmetric matrix are made equal. The entries right of the diagonal are the ones kept. */
export interface MirrorRule {
  /**
   * The diagonal makes up for what a row loses. Interpolation keeps row sums, so those of a stiffness stay 0, and those of
   * a mass beside it stay what they were. Two partners share one diagonal, which keeps the mean of their sums.
   */
  readonly keepsSums: boolean;
  /** By direction, the rows from ≤ i < to, if all others are exact. Between an exact row and another, the exact one is kept. */
  readonly inner?: readonly (readonly [from: number, to: number])[];
}

/**
 * Copies entries from their mirror images, for the rows i₃ and the columns j₃. The pointers are those of the planes
 * (i₃, j₃), (j₃, i₃) and (i₃, i₃) of a block; its transposed partner lies `partner` doubles further.
 * In one direction entry (i, j) has the index origin[i] + j. `offset3` is j₃ − i₃.
 */
const mirrorPlane = kernelFamily((hasPartner: boolean, keepsSums: boolean, hasExactRows: boolean) =>
  defineKernel(
    {
      name: "mirrorPlane",
      pointers: [
        "plane",
        "images",
        "diagonal",
        "origin1",
        "low1",
        "high1",
        "inner1",
        "origin2",
        "low2",
        "high2",
        "inner2",
      ],
      integers: ["partner", "rows1", "size1", "width2", "from2", "to2", "offset3", "innerRow3", "innerColumn3"],
      cost: ({ size1, width2, from2, to2 }) => 8 * size1 * width2 * (to2 - from2),
    },
    (code, p) => {
      const sides = (pointer: Int): Int[] => (hasPartner ? [pointer, at(pointer, p.partner)] : [pointer]);
      const lineOf = (plane: Int, i2: Int, j2: Int) =>
        code.let(at(plane, int.mul(int.add(listEntry(p.origin2, i2), j2), p.size1)));
      const isInner = (i1: Int, i2: Int, inner3: Int) =>
        code.let(int.and(inner3, int.and(listEntry(p.inner1, i1), listEntry(p.inner2, i2))));
      code.for(p.from2, p.to2, 1, (i2) => {
        const diagonalLine = lineOf(p.diagonal, i2, i2);
        const end2 = int.select(hasExactRows ? 1 : p.offset3, listEntry(p.high2, i2), int.add(i2, 1));
        code.for(listEntry(p.low2, i2), end2, 1, (j2) => {
          const [line, imageLine] = [lineOf(p.plane, i2, j2), lineOf(p.images, j2, i2)];
          const lineOffset = code.let(int.select(p.offset3, p.offset3, int.sub(j2, i2)));
          code.for(0, p.rows1, 1, (i1) => {
            const origin = code.let(listEntry(p.origin1, i1));
            const [row, column] = [code.let(at(line, origin)), code.let(at(imageLine, i1))];
            const lost = code.let(real.of(0));
            const copy = (j1: Int): void => {
              const images = sides(code.let(at(column, listEntry(p.origin1, j1)))).toReversed();
              for (const [side, target] of sides(code.let(at(row, j1))).entries()) {
                const image = code.let(real.load(images[side]));
                if (keepsSums) code.set(lost, real.add(lost, real.sub(real.load(target), image)));
                code.store(target, image);
              }
            };
            const end1 = int.select(hasExactRows ? 1 : lineOffset, listEntry(p.high1, i1), i1);
            code.for(listEntry(p.low1, i1), end1, 1, (j1) => {
              if (!hasExactRows) return copy(j1);
              const [innerRow, innerColumn] = [isInner(i1, i2, p.innerRow3), isInner(j1, j2, p.innerColumn3)];
              const isLeft = int.lt(int.select(lineOffset, lineOffset, int.sub(j1, i1)), 0);
              code.if(int.select(int.eq(innerRow, innerColumn), isLeft, innerRow), () => copy(j1));
            });
            if (!keepsSums && !hasPartner) return;
            const diagonals = sides(code.let(at(diagonalLine, int.add(origin, i1))));
            for (const diagonal of diagonals) code.set(lost, real.add(lost, real.load(diagonal)));
            for (const diagonal of diagonals) code.store(diagonal, real.mul(lost, 1 / diagonals.length));
          });
        });
      });
    },
  ),
);

/** A task mirrors about this many entries. */
const taskEntries = 2 ** 16;

/** Adds a stage that makes `partner`, which may be the block itself, the block's transpose. */
export function recordMirror(
  program: Program,
  block: TensorBlock,
  partner: TensorBlock,
  { keepsSums, inner }: MirrorRule,
): void {
  const { workspace, values } = block;
  const [p1, p2, p3] = inThreeDirections(block.patterns);
  const [size1, size2] = blockSizes([p1, p2]);
  const isInner = (k: number, i: number): number => Number(!inner?.[k] || (i >= inner[k][0] && i < inner[k][1]));
  const [[origin1, low1, high1, inner1], [origin2, low2, high2, inner2]] = [p1, p2].map(
    ({ first, width, low, high }, k) =>
      [first.map((j, i) => i * width - j), low, high, first.map((_, i) => isInner(k, i))].map((list) =>
        workspace.constant(list),
      ),
  );
  const lists = { origin1, low1, high1, inner1, origin2, low2, high2, inner2 };
  const sizes = { size1, rows1: p1.rows, width2: p2.width, partner: partner.values - values };
  const planeOf = (i3: number, j3: number): number => values + (i3 * p3.width + j3 - p3.first[i3]) * size1 * size2;
  const lines = Math.ceil((2 * taskEntries) / (size1 * p2.width * p3.width));
  const chunks = Math.ceil(p2.rows / lines);
  const kernel = mirrorPlane(partner !== block, keepsSums, inner !== undefined);
  // One object for all calls: copying so many arguments would take longer than recording them.
  const common = { ...lists, ...sizes };
  program.stage(workspace, p3.rows * chunks, (call, task) => {
    const [i3, from2] = [Math.floor(task / chunks), (task % chunks) * lines];
    const rows = { from2, to2: Math.min(p2.rows, from2 + lines), diagonal: planeOf(i3, i3), innerRow3: isInner(2, i3) };
    for (let j3 = p3.low[i3]; j3 < (inner ? p3.high[i3] : i3 + 1); j3++) {
      const columns = {
        plane: planeOf(i3, j3),
        images: planeOf(j3, i3),
        offset3: j3 - i3,
        innerColumn3: isInner(2, j3),
      };
      call(kernel, Object.assign(common, rows, columns));
    }
  });
}
