import { applyTensor, type BasisChange, clamp, SplineBasis, snapKnots } from "@knotwork/splines";
import { boundingBox, diagonal, magnitude } from "./bounds.js";
import { netOffsets, offsetSums, pickControlPoints } from "./control-net.js";
import { checkControlPoints, Patch, patchFromNet } from "./patch.js";
import { distance, range } from "./small-matrix.js";
import { transformPatch } from "./transform.js";

/** A patch as files give it. */
export interface RawPatch {
  readonly degrees: ArrayLike<number>;
  /** One vector per direction, repeats written out; open or not. */
  readonly knots: readonly ArrayLike<number>[];
  /** `spaceDimension` coordinates of one point after another, direction 1 fastest. */
  readonly points: ArrayLike<number>;
  readonly spaceDimension: number;
  readonly weights?: ArrayLike<number> | undefined;
  /** Whether `points` holds w·x rather than x. */
  readonly premultiplied?: boolean;
}

/**
 * Makes a patch of raw data without changing its shape: merges knots that differ only by rounding, clamps knot
 * vectors that are not open, and joins pieces that meet at a knot repeated degree + 1 times.
 */
export function makePatch(raw: RawPatch): Patch {
  const { degrees, knots, weights, spaceDimension: s } = raw;
  if (degrees.length !== knots.length) {
    throw new RangeError(`found ${degrees.length} degrees but ${knots.length} knot vectors`);
  }
  const changes = knots.map((list, k) => clampDirection(degrees[k], list, k));
  const sizes = changes.map(({ transfer }) => transfer.columns);
  checkControlPoints(sizes, s, raw.points, weights);
  const bases = changes.map(({ basis }) => basis);
  const points = new Float64Array(raw.points);
  if (weights && raw.premultiplied) for (let i = 0; i < points.length; i++) points[i] /= weights[Math.floor(i / s)];

  let patch: Patch;
  if (changes.every(isIdentity)) patch = new Patch({ bases, points, spaceDimension: s, weights });
  else {
    const plain = sizes.map((size) => SplineBasis.uniform(0, size));
    const loose = new Patch({ bases: plain, points, spaceDimension: s, weights });
    const net = applyTensor(
      changes.map(({ transfer }) => transfer),
      loose.net,
      loose.netComponents,
    );
    patch = patchFromNet(bases, net, s, loose.weights !== undefined);
  }
  return range(patch.dimension).reduce(joinPieces, patch);
}

/**
 * Drops the extra coordinates that are one constant over all patches, so that planar patches in space become 2D and
 * lines along an axis 1D. `dropped` lists them from 0. If too few are constant, nothing changes.
 */
export function dropConstantCoordinates(patches: readonly Patch[]): { patches: readonly Patch[]; dropped: number[] } {
  const unchanged = { patches, dropped: [] };
  if (patches.length === 0) return unchanged;
  const d = patches.reduce((most, patch) => Math.max(most, patch.dimension), 1);
  const s = patches.reduce((most, patch) => Math.max(most, patch.spaceDimension), 1);
  if (s === d) return unchanged;
  const padded = patches.map((patch) => embed(patch, s));
  const box = boundingBox(padded);
  const noise = 1e-6 * diagonal(box) + 1e-14 * magnitude(box);
  const dropped = range(s)
    .filter((c) => box.max[c] - box.min[c] <= noise)
    .slice(d - s);
  if (dropped.length < s - d) return unchanged;
  const flatten = (point: number[]): number[] => point.filter((_, c) => !dropped.includes(c));
  return { patches: padded.map((patch) => transformPatch(patch, flatten)), dropped };
}

/** The patch with zeros for further coordinates, up to `spaceDimension`. */
export function embed(patch: Patch, spaceDimension: number): Patch {
  if (patch.spaceDimension >= spaceDimension) return patch;
  return transformPatch(patch, (point) => range(spaceDimension).map((c) => point[c] ?? 0));
}

function clampDirection(degree: number, knots: ArrayLike<number>, direction: number): BasisChange {
  try {
    if (degree === 0) throw new RangeError("a geometry needs degree 1 or more, found 0");
    const snapped = snapKnots(knots);
    // A tiny span between full repeats is a real piece of the shape, and snapping would delete it.
    const swallows = snapped.some((t, i) => t === snapped[i + degree + 1] && knots[i] < knots[i + degree + 1]);
    return clamp(degree, swallows ? knots : snapped);
  } catch (error) {
    throw error instanceof RangeError ? new RangeError(`direction ${direction + 1}: ${error.message}`) : error;
  }
}

function isIdentity({ transfer: { rows, columns, width, first, values } }: BasisChange): boolean {
  return rows === columns && first.every((start, r) => r - start < width && values[r * width + r - start] === 1);
}

/** Makes C0 knots of the discontinuous ones at which both pieces have the same control points and weights. */
function joinPieces(patch: Patch, direction: number): Patch {
  const { degree, knots, size, continuity } = patch.bases[direction];
  if (continuity >= 0) return patch;
  const { points, weights, spaceDimension } = patch;
  const offsets = netOffsets(patch.sizes);
  const along = offsets[direction];
  const layer = offsetSums(offsets.toSpliced(direction, 1));
  const tolerance = 1e-5 * diagonal(boundingBox(patch));
  const same = (i: number, j: number): boolean =>
    distance(points, i, points, j, spaceDimension) <= tolerance &&
    (!weights || Math.abs(weights[i] / weights[j] - 1) <= 1e-5);
  const repeats = (i: number): boolean =>
    i > 0 && i < size && knots[i] === knots[i + degree] && layer.every((at) => same(at + along[i - 1], at + along[i]));
  const basis = new SplineBasis(
    degree,
    knots.filter((_, i) => !repeats(i)),
  );
  const kept = along.filter((_, i) => !repeats(i));
  return pickControlPoints(patch, patch.bases.with(direction, basis), offsets.with(direction, kept));
}
