export {
  type AssemblyMethod,
  type AssemblyOptions,
  assemble,
  assemblyBytes,
  isSymmetricForm,
} from "./assemble.js";
export { whyNotWeightedQuadrature } from "./weighted-limits.js";
