export { type BoundingBox, boundingBox } from "./bounds.js";
export { createDomain } from "./domain.js";
export {
  connectedPieces,
  type PatchCorner,
  type PatchEdge,
  type SharedEntities,
  type SharedEntity,
  sharedEntities,
} from "./entities.js";
export { type GridMap, mapGrid } from "./grid.js";
export { closestPoint, invertPoint, locate } from "./inversion.js";
export { embed, makePatch, type RawPatch } from "./make-patch.js";
export { mapAcross } from "./match.js";
export { domainMeasure, measure } from "./measure.js";
export { Patch, type PatchData } from "./patch.js";
export { joinPeriodic } from "./periodic.js";
export { checkRegularity, type Regularity } from "./regularity.js";
export { splitAtJunctions } from "./repair.js";
export {
  type AnnulusOptions,
  annulusSector,
  box,
  disc,
  extrude,
  type RevolveOptions,
  revolve,
  twistedBox,
} from "./shapes.js";
export {
  isCollapsed,
  mapSide,
  type SideMap,
  sideDirection,
  sideIndices,
  sideIsUpper,
  sideNumber,
  sidePatch,
  tangentialDirections,
} from "./sides.js";
export { splitAtKnots, splitDomain, splitPatch } from "./split.js";
export {
  elevatePatch,
  permuteDirections,
  refinePatch,
  refineTo,
  restrictPatch,
  reverseDirection,
  transformPatch,
} from "./transform.js";
export type {
  Boundary,
  DeclaredBoundary,
  DeclaredInterface,
  Defect,
  DefectKind,
  Domain,
  DomainOptions,
  Interface,
  PatchSide,
} from "./types.js";
