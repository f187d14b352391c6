import { at, defineKernel, type Int, int, kernelFamily, type Program, real } from "@knotwork/kernels";
import { blockSizes, inThreeDirections, type TensorBlock } from "../../operator/tensor-block.js";
import { listEntry } from "../../sweep/copy-kernels.js";

/**
 * Copies the entries left of the diagonal from their mirror images, for the rows i₃ and the columns j₃ ≤ i₃. The pointers are those
 * of the planes (i₃, j₃), (j₃, i₃) and (i₃, i₃) of a block; its transposed partner lies `partner` doubles further.
 * In one direction, entry (i, j) has the index origin[i] + j.
 */
const mirrorPlane = kernelFamily((hasPartner: boolean, keepsSums: boolean) =>
  defineKernel(
    {
      name: "mirrorPlane",
      pointers: ["lower", "upper", "diagonal", "origin1", "low1", "high1", "origin2", "low2", "high2"],
      integers: ["partner", "rows1", "size1", "width2", "from2", "to2", "onDiagonal"],
      cost: ({ size1, width2, from2, to2 }) => 8 * size1 * width2 * (to2 - from2),
    },
    (code, p) => {
      const sides = (pointer: Int): Int[] => (hasPartner ? [pointer, at(pointer, p.partner)] : [pointer]);
      const lineOf = (plane: Int, i2: Int, j2: Int) =>
        code.let(at(plane, int.mul(int.add(listEntry(p.origin2, i2), j2), p.size1)));
      code.for(p.from2, p.to2, 1, (i2) => {
        const diagonalLine = lineOf(p.diagonal, i2, i2);
        const end2 = int.select(p.onDiagonal, int.add(i2, 1), listEntry(p.high2, i2));
        code.for(listEntry(p.low2, i2), end2, 1, (j2) => {
          const [lowerLine, upperLine] = [lineOf(p.lower, i2, j2), lineOf(p.upper, j2, i2)];
          const isOwnLine = code.let(int.and(p.onDiagonal, int.eq(i2, j2)));
          code.for(0, p.rows1, 1, (i1) => {
            const origin = code.let(listEntry(p.origin1, i1));
            const [row, column] = [code.let(at(lowerLine, origin)), code.let(at(upperLine, i1))];
            const lost = code.let(real.of(0));
            code.for(listEntry(p.low1, i1), int.select(isOwnLine, i1, listEntry(p.high1, i1)), 1, (j1) => {
              const images = sides(code.let(at(column, listEntry(p.origin1, j1)))).toReversed();
              for (const [side, target] of sides(code.let(at(row, j1))).entries()) {
                const image = code.let(real.load(images[side]));
                if (keepsSums) code.set(lost, real.add(lost, real.sub(real.load(target), image)));
                code.store(target, image);
              }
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

/**
 * Makes `partner`, which may be the block itself, the block's transpose: the entries right of their diagonals are kept.
 * With `keepsSums` the diagonal makes up for what a row loses. Interpolation keeps row sums, so those of a stiffness stay 0,
 * and those of a mass beside it stay what they were. Two partners share one diagonal, which keeps the mean of their sums.
 */
export function recordMirror(program: Program, block: TensorBlock, partner: TensorBlock, keepsSums: boolean): void {
  const { workspace, values } = block;
  const [p1, p2, p3] = inThreeDirections(block.patterns);
  const [size1, size2] = blockSizes([p1, p2]);
  const [[origin1, low1, high1], [origin2, low2, high2]] = [p1, p2].map(({ first, width, low, high }) =>
    [first.map((j, i) => i * width - j), low, high].map((list) => workspace.constant(list)),
  );
  const shared = {
    origin1,
    low1,
    high1,
    origin2,
    low2,
    high2,
    size1,
    rows1: p1.rows,
    width2: p2.width,
    partner: partner.values - values,
  };
  const planeOf = (i3: number, j3: number): number => values + (i3 * p3.width + j3 - p3.first[i3]) * size1 * size2;
  const lines = Math.ceil((2 * taskEntries) / (size1 * p2.width * p3.width));
  const chunks = Math.ceil(p2.rows / lines);
  const kernel = mirrorPlane(partner !== block, keepsSums);
  program.stage(workspace, p3.rows * chunks, (call, task) => {
    const [i3, from2] = [Math.floor(task / chunks), (task % chunks) * lines];
    const rows = { ...shared, from2, to2: Math.min(p2.rows, from2 + lines), diagonal: planeOf(i3, i3) };
    for (let j3 = p3.low[i3]; j3 <= i3; j3++)
      call(kernel, { ...rows, lower: planeOf(i3, j3), upper: planeOf(j3, i3), onDiagonal: Number(j3 === i3) });
  });
}
