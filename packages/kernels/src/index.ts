export { type CombineRowsKernel, type CombineRowsOptions, combineRows } from "./combine-rows.js";
export { type GemmKernel, type GemmOptions, gemm, gemmScratch } from "./gemm.js";
export { type PointwiseFormulas, type PointwiseKernel, pointwiseKernel } from "./pointwise.js";
export { packRows, type RowBand, type RowSum, type RowTable } from "./row-table.js";
export {
  defineKernel,
  type Kernel,
  type KernelParameters,
  type KernelSignature,
  kernelFamily,
} from "./runtime/kernel.js";
export { addressSpaceIsTight, availableMemory, MemoryError, requireMemory } from "./runtime/memory-limits.js";
export { setThreadCount, startThreads, threadCount } from "./runtime/pool.js";
export { type Call, Program, type Recorder } from "./runtime/program.js";
export { type Address, Workspace, workspaceLimitBytes } from "./runtime/workspace.js";
export type { Code, Variable } from "./wasm/code.js";
export {
  at,
  type Int,
  int,
  type Pair,
  pair,
  type Real,
  real,
  usesFusedMultiplyAdd,
  type Value,
} from "./wasm/instructions.js";
