export {
  type AssemblyMethod,
  type AssemblyOptions,
  assemble,
  assemblyBytes,
  isSymmetricForm,
} from "./assemble.js";
export type { Box, BoxShape } from "./boxes.js";
export { assembleFused, type FusedOptions } from "./fused.js";
export { whyNotSurrogate } from "./surrogate/limits.js";
export type { SurrogateOptions, SurrogateReport } from "./surrogate/options.js";
export { whyNotWeightedQuadrature } from "./weighted-limits.js";
