import type { Patch } from "./patch.js";

/** Sides are numbered 1 to 2d: u = min, u = max, v = min, ... Patches are numbered from 0. */
export interface PatchSide {
  readonly patch: number;
  readonly side: number;
}

/**
 * Two whole sides that are one. Direction k of `first` runs along direction `directions[k]` of `second`, against it
 * if `reversed[k]`. Both lists have d entries; the normal direction is reversed when both sides are lower or both upper.
 * The sides agree point by point under the affine map between their parameter ranges, whatever their knots.
 */
export interface Interface {
  readonly first: PatchSide;
  readonly second: PatchSide;
  readonly directions: readonly number[];
  readonly reversed: readonly boolean[];
  /** The sides lie apart, and a rigid motion takes one to the other. */
  readonly periodic?: boolean;
  /** The sides cover the same curve or surface at different speeds: the affine map does not pair equal points. */
  readonly reparametrized?: boolean;
}

export interface Boundary {
  /** From 1. */
  readonly number: number;
  readonly name?: string;
  readonly sides: readonly PatchSide[];
}

/**
 * - `t-junction`: a side covers only part of another.
 * - `gap`: sides nearly meet.
 * - `overlap`: patches cover the same region, or three sides lie in one place.
 * - `duplicate`: a patch occurs twice.
 * - `tear`: a patch is discontinuous at a knot.
 */
export type DefectKind = "t-junction" | "gap" | "overlap" | "duplicate" | "tear";

/** A reason why the outer sides are not the true boundary. Do not solve on a domain that has one. */
export interface Defect {
  readonly kind: DefectKind;
  readonly sides: readonly PatchSide[];
  readonly message: string;
  /** For a gap, the largest distance found. */
  readonly width?: number;
}

/** Patches and how they meet. */
export interface Domain {
  readonly dimension: number;
  readonly spaceDimension: number;
  readonly patches: readonly Patch[];
  /** For each patch, the index in the file of the patch that it was cut from. */
  readonly origins: readonly number[];
  readonly interfaces: readonly Interface[];
  /**
   * As declared. Without records: on one patch, one per side, numbered as the side (those of a seam are empty);
   * on several, one per outer side in patch order.
   */
  readonly boundaries: readonly Boundary[];
  /** Every side that is in no interface, collapsed ones included. */
  readonly outerSides: readonly PatchSide[];
  readonly defects: readonly Defect[];
  readonly warnings: readonly string[];
  /** Points closer than this length count as one. */
  readonly tolerance: number;
}

/** An interface as a file records it. It may be wrong. Entries for the normal direction are ignored. */
export interface DeclaredInterface {
  readonly first: PatchSide;
  readonly second: PatchSide;
  readonly directions?: readonly number[];
  readonly reversed?: readonly boolean[];
  /** What warnings call the record, such as "interface 3 (line 40)". */
  readonly label?: string;
}

/** A boundary as a file records it. Its number is by default its position, from 1. */
export interface DeclaredBoundary {
  readonly number?: number;
  readonly name?: string;
  readonly sides: readonly PatchSide[];
}

export interface DomainOptions {
  readonly declaredInterfaces?: readonly DeclaredInterface[];
  readonly boundaries?: readonly DeclaredBoundary[];
  /** A length. By default 1e-4 of the model's size, and less where sides are small or patches thin. */
  readonly tolerance?: number;
}
