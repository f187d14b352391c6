import { type BoundingBox, boxAround, magnitude } from "./bounds.js";
import type { Patch } from "./patch.js";
import { netExtent } from "./side-width.js";
import { cross, dot } from "./small-matrix.js";
import { restrictPatch } from "./transform.js";

/** The cosine of the angle by which a control polygon may turn from its mean direction and still count as flat. */
const FLAT = 0.9;
const HALVINGS_PER_DIRECTION = 5;

/** A node of a patch's search tree, grown on demand. Leaves lie in one element and are nearly flat. */
export class Piece {
  readonly patch: Patch;
  readonly box: BoundingBox;
  /** Per direction, the mean unit tangent. */
  readonly tangents: readonly (readonly number[])[];
  /** The lowest cosine between an edge of the control net and the mean tangent of its direction. */
  readonly straightness: number;
  /** How often the element was halved to give this piece. */
  readonly #depth: number;
  #children: readonly Piece[] | undefined;
  #slabs: { axis: readonly number[]; low: number; high: number }[] | undefined;

  constructor(patch: Patch, depth = 0) {
    this.patch = patch;
    this.box = boxAround(patch.points, patch.spaceDimension);
    const directions = patch.bases.map((_, k) => meanTangent(patch, k));
    this.tangents = directions.map(({ tangent }) => tangent);
    this.straightness = Math.min(...directions.map(({ cosine }) => cosine));
    this.#depth = depth;
  }

  get isFlat(): boolean {
    return this.straightness >= FLAT;
  }

  /** Whether the patch turns too little to come back to itself. */
  get isGentle(): boolean {
    return this.straightness >= 0.2;
  }

  /** Whether the control points show a point to be farther than `reach`, in axes that suit skew and thin pieces. */
  excludes(point: ArrayLike<number>, reach: number): boolean {
    this.#slabs ??= faceNormals(this.tangents).map((axis) => ({ axis, ...extentAlong(this.patch, axis) }));
    const slack = reach + 1e-14 * magnitude(this.box);
    return this.#slabs.some(({ axis, low, high }) => {
      const height = dot(axis, point);
      return height < low - slack || height > high + slack;
    });
  }

  /** Two halves; none for a leaf. */
  get children(): readonly Piece[] {
    if (this.#children) return this.#children;
    const { patch } = this;
    const direction = directionWithKnots(patch);
    if (direction >= 0) this.#children = halve(patch, direction).map((half) => new Piece(half));
    else if (this.isFlat || this.#depth >= HALVINGS_PER_DIRECTION * patch.dimension) this.#children = [];
    else this.#children = halve(patch, this.#depth % patch.dimension).map((half) => new Piece(half, this.#depth + 1));
    return this.#children;
  }
}

/** The range of the control points' heights along an axis. */
export function extentAlong({ points }: Patch, axis: readonly number[]): { low: number; high: number } {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < points.length; at += axis.length) {
    let height = 0;
    for (let c = 0; c < axis.length; c++) height += axis[c] * points[at + c];
    low = Math.min(low, height);
    high = Math.max(high, height);
  }
  return { low, high };
}

/** Normals, no longer than 1, to the faces of the parallelepiped that these unit tangents span. */
function faceNormals(tangents: readonly (readonly number[])[]): (readonly number[])[] {
  const [t, u, v] = tangents;
  if (t.length === 2) return tangents.map(([x, y]) => [y, -x]);
  if (!u) return [t];
  const w = v ?? cross(t, u);
  return [cross(t, u), cross(u, w), cross(w, t)];
}

const roots = /* @__PURE__ */ new WeakMap<Patch, Piece>();

/** The root of a patch's search tree, which lives as long as the patch. */
export function rootPiece(patch: Patch): Piece {
  let root = roots.get(patch);
  if (!root) {
    root = new Piece(patch);
    roots.set(patch, root);
  }
  return root;
}

/** The longest direction that has inner knots; -1 for a single element. */
export function directionWithKnots({ bases, points, sizes, spaceDimension }: Patch): number {
  const lengths = bases.map((basis, k) => (basis.elementCount > 1 ? netExtent(points, sizes, k, spaceDimension) : -1));
  const longest = Math.max(...lengths);
  return longest < 0 ? -1 : lengths.indexOf(longest);
}

/** Cuts at the middle breakpoint of a direction, or at its midpoint if it has one element. Gives nothing if it is too short. */
export function halve(patch: Patch, direction: number): Patch[] {
  const { start, end, breakpoints, elementCount } = patch.bases[direction];
  const middle = elementCount > 1 ? breakpoints[elementCount >> 1] : (start + end) / 2;
  if (!(start < middle && middle < end)) return [];
  return [restrictPatch(patch, direction, start, middle), restrictPatch(patch, direction, middle, end)];
}

/** Calls `visit` with the offsets in a net of both ends of each edge that runs in one direction. */
export function forEachEdge(
  sizes: readonly number[],
  direction: number,
  components: number,
  visit: (from: number, to: number) => void,
): void {
  let stride = components;
  let total = components;
  for (let k = 0; k < sizes.length; k++) {
    if (k < direction) stride *= sizes[k];
    total *= sizes[k];
  }
  const block = stride * sizes[direction];
  for (let outer = 0; outer < total; outer += block) {
    for (let at = outer; at + stride < outer + block; at += components) visit(at, at + stride);
  }
}

function meanTangent(
  { points, sizes, spaceDimension: s }: Patch,
  direction: number,
): { tangent: number[]; cosine: number } {
  const sum = [0, 0, 0].slice(0, s);
  let longest = 0;
  forEachEdge(sizes, direction, s, (from, to) => {
    for (let c = 0; c < s; c++) {
      sum[c] += points[to + c] - points[from + c];
      longest = Math.max(longest, Math.abs(points[to + c] - points[from + c]));
    }
  });
  const length = Math.hypot(...sum);
  const tangent = sum.map((x) => (length > 0 ? x / length : 0));
  let cosine = 1;
  forEachEdge(sizes, direction, s, (from, to) => {
    let along = 0;
    let square = 0;
    for (let c = 0; c < s; c++) {
      along += tangent[c] * (points[to + c] - points[from + c]);
      square += (points[to + c] - points[from + c]) ** 2;
    }
    // The edges between doubled control points have no direction.
    if (square > 1e-10 * longest * longest) cosine = Math.min(cosine, along / Math.sqrt(square));
  });
  return { tangent, cosine };
}
