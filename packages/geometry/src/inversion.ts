import { boundingBox, diagonal, distanceToBox, magnitude } from "./bounds.js";
import { BoxTree, pointBox } from "./box-tree.js";
import { type Foot, PointMap } from "./newton.js";
import type { Patch } from "./patch.js";
import { type Piece, rootPiece } from "./piece.js";
import type { Domain } from "./types.js";

/**
 * The parameters of the patch's nearest point and its distance; null if that is above `within`.
 * Newton's method starts afresh on every flat piece of the patch whose control points come near enough.
 */
export function closestPoint(
  patch: Patch,
  point: ArrayLike<number>,
  within: number = Infinity,
): { parameters: Float64Array; distance: number } | null {
  checkPoint(point, patch.spaceDimension);
  const foot = nearestFoot(patch, point, within);
  return foot ? { parameters: new Float64Array(foot.parameters), distance: foot.distance } : null;
}

/**
 * The parameters that a patch maps to this point; null if it lies outside by more than `tolerance`, a length that
 * is by default 1e-9 of the patch's size. On a collapsed side or a seam, any one of them.
 */
export function invertPoint(patch: Patch, point: ArrayLike<number>, tolerance?: number): Float64Array | null {
  const { box } = rootPiece(patch);
  return closestPoint(patch, point, tolerance ?? 1e-9 * diagonal(box) + 1e-14 * magnitude(box))?.parameters ?? null;
}

/**
 * The patch that holds a point, and the parameters there; null outside. A point on an interface goes to the lowest
 * patch. One that is outside by less than `tolerance`, by default the domain's, goes to the nearest boundary point.
 */
export function locate(
  domain: Domain,
  point: ArrayLike<number>,
  tolerance: number = domain.tolerance,
): { patch: number; parameters: Float64Array } | null {
  checkPoint(point, domain.spaceDimension);
  let best: { patch: number; foot: Foot } | undefined;
  for (const patch of patchTree(domain.patches).near(pointBox(Array.from(point)), tolerance)) {
    const foot = nearestFoot(domain.patches[patch], point, best?.foot.distance ?? tolerance);
    if (!foot) continue;
    best = { patch, foot };
    if (foot.distance <= rounding(rootPiece(domain.patches[patch]))) break;
  }
  return best ? { patch: best.patch, parameters: new Float64Array(best.foot.parameters) } : null;
}

const trees = /* @__PURE__ */ new WeakMap<readonly Patch[], BoxTree>();

export function patchTree(patches: readonly Patch[]): BoxTree {
  const tree = trees.get(patches) ?? new BoxTree(patches.map(boundingBox));
  trees.set(patches, tree);
  return tree;
}

export function nearestFoot(patch: Patch, point: ArrayLike<number>, within: number = Infinity): Foot | undefined {
  const exact = rounding(rootPiece(patch));
  let best: Foot | undefined;
  searchLeaves(rootPiece(patch), point, within, (foot) => {
    best = foot;
    return foot.distance <= exact ? -1 : foot.distance;
  });
  return best;
}

/** Projects a point onto each leaf in reach, nearest first. `visit` gets the feet in reach and returns the new reach. */
export function searchLeaves(
  piece: Piece,
  point: ArrayLike<number>,
  reach: number,
  visit: (foot: Foot) => number,
): number {
  if (distanceToBox(piece.box, point) > reach || piece.excludes(point, reach)) return reach;
  const [a, b] = piece.children;
  if (!a) {
    const foot = new PointMap(piece.patch).project(point, 0.1 * rounding(piece));
    return foot.distance <= reach ? visit(foot) : reach;
  }
  const [near, far] = distanceToBox(a.box, point) <= distanceToBox(b.box, point) ? [a, b] : [b, a];
  return searchLeaves(far, point, searchLeaves(near, point, reach, visit), visit);
}

/** The distance below which two points of a piece differ only by rounding. */
function rounding({ box }: Piece): number {
  return 1e-14 * magnitude(box);
}

function checkPoint(point: ArrayLike<number>, spaceDimension: number): void {
  if (point.length !== spaceDimension || !Array.from(point).every(Number.isFinite)) {
    throw new RangeError(
      `a point here needs ${spaceDimension} finite coordinates, found [${Array.from(point).join(", ")}]`,
    );
  }
}
