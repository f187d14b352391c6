export { type DegreeHierarchyOptions, degreeHierarchy } from "./degree-hierarchy.js";
export {
  type IluSmootherOptions,
  type IlutSmootherOptions,
  iluSmoother,
  ilutSmoother,
} from "./incomplete-smoothers.js";
export type { L2TransferOptions } from "./l2-transfer.js";
export { type PMultigridOptions, pMultigridPreconditioner } from "./p-multigrid.js";
