// Gauss-Seidel on index-free blocks. A line's residual comes from the product's SIMD kernel, with the values known so far;
// what the line's own updates change is a small triangular system, which `relaxLine` solves.
import { at, defineKernel, int, kernelFamily, Program, real, threadCount } from "@knotwork/kernels";
import { checkLength, checkSquare } from "@knotwork/linalg/internal";
import type { CsrMatrix } from "@knotwork/sparse";
import { tensorSize } from "@knotwork/splines";
import { placesOf } from "../constraints.js";
import type { Port } from "../grid/piece-sweep.js";
import { gather } from "../grid/window.js";
import { anatomyOf, type FormOperator } from "./form-operator.js";
import { groupBy, type Part } from "./part.js";
import { blockSizes, firstColumns, inThreeDirections, productRecorder, type TensorBlock } from "./tensor-block.js";

/** One Gauss-Seidel sweep for A x = rhs, in place. */
export type Relaxation = (rhs: Float64Array, x: Float64Array, direction: "forward" | "backward") => void;

/** With y = A x − rhs on line i₂, or NaN for a row to skip: solves for the update, subtracts it from x and leaves it in y. */
const relaxLine = kernelFamily((backward: boolean) =>
  defineKernel(
    {
      name: "relaxLine",
      pointers: ["values", "x", "y", "first1", "first2"],
      integers: ["rows1", "width1", "i2", "width2"],
      cost: ({ rows1, width1 }) => 4 * rows1 * width1,
    },
    (code, p) => {
      const entry = (list: typeof p.first1, index: typeof p.first1) => int.load(int.add(list, int.shl(index, 2)));
      const line = int.add(int.mul(p.i2, p.width2), int.sub(p.i2, entry(p.first2, p.i2)));
      const values = code.let(at(p.values, int.mul(line, int.mul(p.rows1, p.width1))));
      const [x, y] = [p.x, p.y].map((grid) => code.let(at(grid, int.mul(p.i2, p.rows1))));
      code.for(0, p.rows1, 1, (step) => {
        const i = backward ? code.let(int.sub(int.sub(p.rows1, 1), step)) : step;
        const sum = code.let(real.load(at(y, i)));
        const update = code.let(real.of(0));
        code.if(real.eq(sum, sum), () => {
          const first = code.let(entry(p.first1, i));
          const row = code.let(at(values, int.sub(int.mul(i, p.width1), first)));
          const inverse = code.let(real.div(1, real.load(at(row, i))));
          // From the farthest neighbour inwards, so that the newest update is needed last.
          const j = code.let(backward ? int.sub(int.add(first, p.width1), 1) : first);
          code.while(int.ne(j, i), () => {
            code.set(sum, real.sub(sum, real.mul(real.load(at(row, j)), real.load(at(y, j)))));
            code.advance(j, backward ? -1 : 1);
          });
          code.set(update, real.mul(sum, inverse));
          code.store(at(x, i), real.sub(real.load(at(x, i)), update));
        });
        code.store(at(y, i), update);
      });
    },
  ),
);

const onDiagonal = ({ test, trial }: TensorBlock): boolean => test.dofs === trial.dofs;

/** The blocks of a part by test window, where one of them is on the diagonal. */
const blockRows = ({ blocks = [] }: Part): TensorBlock[][] =>
  groupBy(blocks, ({ test }) => String(test.address)).filter((row) => row.some(onDiagonal));

function sweepProgram(rows: readonly TensorBlock[][], backward: boolean): Program {
  return new Program().stage(rows[0][0].workspace, 1, (call) => {
    for (const row of backward ? rows.toReversed() : rows) {
      const own = row.find(onDiagonal) as TensorBlock;
      const recorders = row.map(productRecorder);
      const [p1, p2, p3] = inThreeDirections(own.patterns);
      const [first1, first2] = firstColumns(own);
      for (let plane = 0; plane < p3.rows; plane++) {
        const i3 = backward ? p3.rows - 1 - plane : plane;
        const values = own.values + (i3 * p3.width + i3 - p3.first[i3]) * tensorSize(blockSizes([p1, p2]));
        const [x, y] = [own.trial, own.test].map(({ address }) => address + i3 * p1.rows * p2.rows);
        call.repeat(p2.rows, (line) => {
          const i2 = backward ? p2.rows - 1 - line : line;
          for (const record of recorders) record(call, i3, i2, i2 + 1, true);
          const sizes = { rows1: p1.rows, width1: p1.width, width2: p2.width };
          call(relaxLine(backward), { values, x, y, first1, first2, i2, ...sizes });
        });
      }
    }
  });
}

const idle = kernelFamily(() =>
  defineKernel({ name: "idle", pointers: [], integers: ["cost"], cost: ({ cost }) => cost }, () => {}),
);

/** `Program.together` makes tasks only of programs that are a small share of the whole. An idle one that claims a large cost makes all so. */
function sideBySide(programs: readonly Program[], { sweep }: Part): Program {
  const total = programs.reduce((sum, { cost }) => sum + cost, 0);
  if (programs.length === 1 || total < 1e6) return Program.together(programs);
  const cost = 6 * threadCount() * Math.max(...programs.map((program) => program.cost));
  return Program.together([...programs, new Program().stage(sweep.workspace, 1, (call) => call(idle(), { cost }))]);
}

function relaxRows(matrix: CsrMatrix, rows: Int32Array, inverses: Float64Array): Relaxation {
  const { rowStarts, columnIndices, values } = matrix;
  return (rhs, x, direction) => {
    const [start, step] = direction === "forward" ? [0, 1] : [rows.length - 1, -1];
    for (let r = start; r >= 0 && r < rows.length; r += step) {
      let sum = rhs[rows[r]];
      for (let k = rowStarts[r], end = rowStarts[r + 1]; k < end; k++) sum -= values[k] * x[columnIndices[k]];
      x[rows[r]] += sum * inverses[r];
    }
  };
}

function loadRhs({ dofs, scales }: Port, rhs: Float64Array, y: Float64Array): void {
  for (let i = 0; i < dofs.length; i++) y[i] = dofs[i] < 0 ? Number.NaN : -rhs[dofs[i]];
  if (scales) for (let i = 0; i < dofs.length; i++) y[i] /= scales[i];
}

function storeSolution({ dofs, scales }: Port, local: Float64Array, x: Float64Array): void {
  for (let i = 0; i < dofs.length; i++) if (dofs[i] >= 0) x[dofs[i]] = scales ? local[i] / scales[i] : local[i];
}

/**
 * Gauss-Seidel for a stored operator whose diagonal has no zero. Forward, it takes the rows that lie in one patch alone,
 * component by component and direction 1 fastest, with the patches side by side on all threads; then the rows that
 * several patches or sides contribute to. The result does not depend on the number of threads.
 */
export function relaxation(operator: FormOperator): Relaxation {
  checkSquare("The operator of Gauss-Seidel", operator);
  if (operator.isMatrixFree)
    throw new RangeError("Gauss-Seidel needs the entries of the matrix. Assemble it with the method gauss.");
  const { parts, test, trial, rows: size } = anatomyOf(operator);
  const diagonal = operator.diagonal();
  const uses = new Int32Array(size);
  for (const port of parts.flatMap(({ outputs }) => outputs))
    for (const row of test(port).dofs) if (row >= 0) uses[row]++;
  const isShared = new Uint8Array(size).fill(1);
  const ownRows = (port: Port): Port => {
    const dofs = test(port).dofs.slice();
    for (let i = 0; i < dofs.length; i++) {
      if (dofs[i] >= 0 && uses[dofs[i]] === 1) isShared[dofs[i]] = 0;
      else dofs[i] = -1;
    }
    return { ...port, dofs };
  };
  const patches = parts.flatMap((part) => {
    const rows = blockRows(part);
    const windows = rows.map((row) => {
      const block = row.find(onDiagonal) as TensorBlock;
      return { own: ownRows(block.test), solution: block.trial };
    });
    const hasRows = windows.some(({ own }) => own.dofs.some((row) => row >= 0));
    return hasRows ? [{ part, rows, windows, inputs: part.inputs.map(trial) }] : [];
  });
  const [forward, backward] = [false, true].map((back) =>
    sideBySide(
      patches.map(({ rows }) => sweepProgram(rows, back)),
      parts[0],
    ),
  );
  const shared = placesOf(isShared, 1);
  const sharedMatrix = operator.restrict(shared, placesOf(new Uint8Array(size), 0)).toCsr();
  const relaxShared = relaxRows(
    sharedMatrix,
    shared,
    Float64Array.from(shared, (row) => 1 / diagonal[row]),
  );

  return (rhs, x, direction) => {
    checkLength("The right-hand side", rhs, size);
    checkLength("x", x, size);
    if (direction === "backward") relaxShared(rhs, x, direction);
    for (const { part, inputs, windows } of patches) {
      for (const port of inputs) gather(port, x, part.sweep.view(port));
      for (const { own } of windows) loadRhs(own, rhs, part.sweep.view(own));
    }
    (direction === "forward" ? forward : backward).run();
    for (const { part, windows } of patches)
      for (const { own, solution } of windows) storeSolution(own, part.sweep.view(solution), x);
    if (direction === "forward") relaxShared(rhs, x, direction);
  };
}
