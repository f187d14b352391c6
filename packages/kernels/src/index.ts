export { type GemmKernel, type GemmOptions, gemm, gemmScratch } from "./gemm.js";
export {
  defineKernel,
  type Kernel,
  type KernelParameters,
  type KernelSignature,
  kernelFamily,
} from "./runtime/kernel.js";
export { availableMemory, MemoryError, requireMemory } from "./runtime/memory-limits.js";
export { setThreadCount, startThreads, threadCount } from "./runtime/pool.js";
export { type Call, Program, type Recorder } from "./runtime/program.js";
export { type Address, Workspace } from "./runtime/workspace.js";
export type { Code, Variable } from "./wasm/code.js";
export { at, type Int, int, type Pair, pair, type Real, real, type Value } from "./wasm/instructions.js";
