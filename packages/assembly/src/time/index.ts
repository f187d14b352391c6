export { assembleLayered, type LayeredProduct, type LayeredSum } from "./layered-sum.js";
export { type PatchPencils, patchPencils } from "./patch-pencils.js";
export { type SeriesOptions, sweepInTime } from "./series.js";
