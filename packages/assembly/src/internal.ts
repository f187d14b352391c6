// For the other Knotwork packages only: any of this may change in any release.
export { type MassSolver, massSolver } from "./mass-solver.js";
export { assembleCoarse, type CoarseAssemblyOptions } from "./operator/coarse-operator.js";
export { galerkinProduct } from "./operator/galerkin.js";
export { type Relaxation, relaxation } from "./operator/relaxation.js";
export { roughSeparableModels } from "./operator/separable-models.js";
export { matrixOnSides } from "./operator/side-matrix.js";
export type { SeparableModel } from "./preconditioners/separable-model.js";
export { gatherValues, placesIn } from "./space/index-box.js";
export { countOn, dotOn, ownsPatch, type Portion, sumOverRanks } from "./space/portion.js";
export { layOutSpace } from "./space/space.js";
export { spaceWithBases } from "./space/with-bases.js";
export { patchProblems } from "./subdomain/patch-problem.js";
export { numberForRank, type RankNumbering } from "./subdomain/rank-numbering.js";
export { restoreSpace } from "./subdomain/transfer.js";
export { assembleLayered, type LayeredProduct, type LayeredSum } from "./time/layered-sum.js";
export { type PatchPencils, patchPencils } from "./time/patch-pencils.js";
export { type SeriesOptions, sweepInTime } from "./time/series.js";
