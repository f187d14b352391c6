// The kernels that large solves spend their time in, with the least operations and bytes that their algorithms need.
import {
  type AssemblyOptions,
  assemble,
  createSpace,
  diffusionForm,
  fastDiagonalizationPreconditioner,
} from "@knotwork/assembly";
import { twistedBox } from "@knotwork/geometry";
import { gemm, gemmScratch, Program, Workspace } from "@knotwork/kernels";
import { type LinearOperator, randomVector } from "@knotwork/linalg";

export interface Workpiece {
  readonly flops: number;
  /** Read from or written to memory; what a cache holds does not count. */
  readonly bytes: number;
  run(): void;
  dispose(): void;
}

const p = 3;

function applying(operator: LinearOperator, flops: number, storedNumbers: number): Workpiece {
  const [x, y] = [randomVector(operator.columns, 1), new Float64Array(operator.rows)];
  const bytes = 8 * (storedNumbers + x.length + y.length);
  return { flops, bytes, run: () => operator.apply(x, y), dispose: () => operator.dispose?.() };
}

function stiffness(subdivisions: number, options: AssemblyOptions): LinearOperator {
  const space = createSpace(twistedBox(), { degree: p, subdivisions });
  return assemble(space, diffusionForm(space), options);
}

/** As in fast diagonalization: an n × n matrix times n blocks of n² columns in all. */
function denseProduct(subdivisions: number): Workpiece {
  const n = subdivisions + 1;
  const workspace = new Workspace();
  const [a, b, c] = [n * n, n ** 3, n ** 3].map((count) => workspace.allocate(count));
  const fixed = {
    a,
    pack: workspace.scratch(gemmScratch),
    m: n,
    n,
    k: n,
    aStride: n,
    bStride: n,
    cStride: n,
    alpha: 1,
  };
  const program = new Program().stage(workspace, n, (call, block) =>
    call(gemm(), { ...fixed, b: b + block * n * n, c: c + block * n * n }),
  );
  workspace.view(a, n * n).fill(0.3);
  workspace.view(b, n ** 3).fill(0.7);
  return { flops: 2 * n ** 4, bytes: 16 * n ** 3, run: () => program.run(), dispose: () => workspace.dispose() };
}

/** Three derivatives to q³ points, a symmetric 3 × 3 product at each, and three fluxes back to n³ functions. */
function weightedProduct(subdivisions: number): Workpiece {
  const [n, q] = [subdivisions + p, 2 * (subdivisions + p) - 1];
  const there = 2 * (p + 1) * (2 * n * n * q + 3 * n * q * q + 3 * q ** 3);
  const back = 2 * (2 * p + 1) * (3 * n * q * q + 3 * n * n * q + 2 * n ** 3);
  const operator = stiffness(subdivisions, { method: "weighted-matrix-free", sharesWeights: true });
  return applying(operator, there + 15 * q ** 3 + back, 6 * q ** 3);
}

function storedProduct(subdivisions: number): Workpiece {
  const entries = ((subdivisions + p) * (2 * p + 1)) ** 3;
  return applying(stiffness(subdivisions, { method: "gauss" }), 2 * entries, entries);
}

/** Two directions by dense products, there and back; the third by banded elimination, which is not counted. */
function fastDiagonalization(subdivisions: number): Workpiece {
  const space = createSpace(twistedBox(), { degree: p, subdivisions });
  const form = [...diffusionForm(space), { terms: [{ coefficient: 1, test: { axes: [] }, trial: { axes: [] } }] }];
  return applying(fastDiagonalizationPreconditioner(space, form), 8 * (subdivisions + p) ** 4, 0);
}

/** Each takes the subdivisions of box-p3, or fewer. */
export const workpieces: Record<string, (subdivisions: number) => Workpiece> = {
  "dense product": denseProduct,
  "fast diagonalization": fastDiagonalization,
  "weighted product": weightedProduct,
  "stored product": (subdivisions) => storedProduct(Math.ceil(0.75 * subdivisions)),
};
