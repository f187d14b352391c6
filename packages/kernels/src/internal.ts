// For the other Knotwork packages only: any of this may change in any release.
export { type CombineRowsKernel, type CombineRowsOptions, combineRows } from "./combine-rows.js";
export { type PointwiseFormulas, type PointwiseKernel, pointwiseKernel } from "./pointwise.js";
export { packRows, type RowBand, type RowSum, type RowTable } from "./row-table.js";
export { addressSpaceIsTight } from "./runtime/memory-limits.js";
export { workspaceLimitBytes } from "./runtime/workspace.js";
