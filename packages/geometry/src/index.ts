export { type BoundingBox, boundingBox } from "./bounds.js";
export { type GridMap, mapGrid } from "./grid.js";
export { dropConstantCoordinates, embed, makePatch, type RawPatch } from "./make-patch.js";
export { domainMeasure, measure } from "./measure.js";
export { Patch, type PatchData } from "./patch.js";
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
  describeSide,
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
