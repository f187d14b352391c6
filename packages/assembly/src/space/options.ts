import type { PatchSide } from "@knotwork/geometry";

/** One number for all directions, or one for each. */
export type PerDirection = number | readonly number[];

/** What may differ from patch to patch. */
export interface MeshOptions {
  /** 3 by default. */
  readonly degree?: PerDirection;
  /** Equal parts into which each knot span of the geometry is cut; 8 by default. */
  readonly subdivisions?: PerDirection;
  /** Continuity at the knots, from −1 to degree − 1 (the default). */
  readonly smoothness?: PerDirection;
  /** Whether the space is no smoother than the geometry at the geometry's own knots; true by default. */
  readonly keepKinks?: boolean;
  /**
   * Per direction, inner knots in the patch's parameter range, in place of `subdivisions`; null keeps those.
   * The geometry's knots are added, and each repeat lowers the continuity by one.
   */
  readonly knots?: readonly (readonly number[] | null)[];
}

/** The knot span next to each side is cut at (k / subdivisions)^exponent, counted from the side. */
export interface Grading {
  readonly sides: readonly PatchSide[];
  readonly exponent: number;
}

export interface SpaceOptions extends MeshOptions {
  /** B-splines composed with the inverse map (the default), or NURBS with the geometry's weights. */
  readonly basis?: "bspline" | "nurbs";
  /** Gauss points per element. By default 1 + the highest degree of the space. */
  readonly quadraturePoints?: PerDirection;
  /** By default conforming where the two sides' functions match, and interior penalty (`dg`) elsewhere. */
  readonly coupling?: "conforming" | "dg";
  /** A factor on the default interior penalty, which is safe; 1 by default. */
  readonly penalty?: number;
  /** Copies of the scalar space, for a vector field; 1 by default. */
  readonly components?: number;
  readonly grading?: readonly Grading[];
  /** Overrides by patch index. The pieces of a split patch keep its index. */
  readonly patches?: Readonly<Record<number, MeshOptions>>;
}

/** The entries of an option for all directions, each a whole number in [least, most(direction)]. */
export function perDirection(
  name: string,
  value: PerDirection,
  dimension: number,
  least: number,
  most: (direction: number) => number,
): number[] {
  const values = typeof value === "number" ? new Array<number>(dimension).fill(value) : [...value];
  if (values.length !== dimension) {
    throw new RangeError(`${name} has ${values.length} entries, but the geometry has ${dimension} direction(s).`);
  }
  for (const [k, entry] of values.entries()) {
    if (Number.isInteger(entry) && entry >= least && entry <= most(k)) continue;
    throw new RangeError(`${name} must be a whole number from ${least} to ${most(k)}, not ${entry}.`);
  }
  return values;
}
