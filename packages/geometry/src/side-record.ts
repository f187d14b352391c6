import { boundingBox, diagonal, magnitude } from "./bounds.js";
import { cornerIndices, gather } from "./control-net.js";
import type { Patch } from "./patch.js";
import { isNegligible, netExtent, sideWidth } from "./side-width.js";
import { sideDirection, sideIsUpper, sidePatch } from "./sides.js";
import { range } from "./small-matrix.js";
import type { PatchSide } from "./types.js";

/** What the searches for interfaces and defects need to know of a side. */
export class SideRecord {
  readonly id: PatchSide;
  readonly owner: Patch;
  /** The coordinates of the side's corners, the lower tangential direction fastest. */
  readonly corners: readonly number[];
  /** The mean of the corners, which no parametrisation changes. */
  readonly centre: readonly number[];
  readonly width: number;
  readonly collapsed: boolean;
  /** The smallest length in the patch, collapsed sides apart. */
  readonly feature: number;
  #surface: Patch | undefined;

  constructor(
    id: PatchSide,
    owner: Patch,
    patchCorners: readonly number[],
    width: number,
    collapsed: boolean,
    feature: number,
  ) {
    const s = owner.spaceDimension;
    const [k, upper] = [sideDirection(id.side), Number(sideIsUpper(id.side))];
    const own = patchCorners.filter((_, corner) => ((corner >> k) & 1) === upper);
    const centre = [0, 0, 0].slice(0, s);
    this.corners = gather(owner.points, own, s);
    for (let i = 0; i < this.corners.length; i++) centre[i % s] += this.corners[i] / own.length;
    this.id = id;
    this.owner = owner;
    this.centre = centre;
    this.width = width;
    this.collapsed = collapsed;
    this.feature = feature;
  }

  /** The side as a patch. The end of a curve has none. */
  get surface(): Patch {
    this.#surface ??= sidePatch(this.owner, this.id.side);
    return this.#surface;
  }

  get cornerPoints(): number[][] {
    const s = this.owner.spaceDimension;
    return range(this.corners.length / s).map((i) => this.corners.slice(i * s, (i + 1) * s));
  }
}

/** The 2d sides of a patch, in order. */
export function recordSides(patch: Patch, index: number): SideRecord[] {
  const corners = cornerIndices(patch.sizes);
  const size = diagonal(boundingBox(patch));
  const widths = range(2 * patch.dimension).map((i) => sideWidth(patch, i + 1));
  const collapsed = widths.map((width, i) => isNegligible(patch, i + 1, width, size));
  const extents = patch.sizes.map((_, k) => netExtent(patch.points, patch.sizes, k, patch.spaceDimension));
  const feature = Math.min(...extents, ...widths.filter((_, i) => !collapsed[i]));
  return widths.map(
    (width, i) => new SideRecord({ patch: index, side: i + 1 }, patch, corners, width, collapsed[i], feature),
  );
}

/** A side's place in the list of all sides of all patches. */
export function sideKey(dimension: number, { patch, side }: PatchSide): number {
  return 2 * dimension * patch + side - 1;
}

/** 1e-4 of the model's size, which covers files with 4 digits, but at most 1e-2 of its smallest side or thickness. */
export function defaultTolerance(patches: readonly Patch[], sides: readonly SideRecord[]): number {
  const box = boundingBox(patches);
  const smallest = sides.reduce((least, { feature }) => (feature > 0 ? Math.min(least, feature) : least), Infinity);
  return Math.max(Math.min(1e-4 * diagonal(box), 1e-2 * smallest), 1e-14 * magnitude(box));
}

/** The tolerance between two sides: one set too wide must not join the two faces of a thin patch. */
export function pairTolerance(a: SideRecord, b: SideRecord, tolerance: number): number {
  return Math.min(tolerance, a.feature / 4, b.feature / 4);
}
