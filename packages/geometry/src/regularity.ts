import { evaluateOnGrid } from "@knotwork/splines";
import { type Bernstein, bisect, determinantPolynomial, mostCurvedDirection } from "./bernstein.js";
import { boundingBox, boxAround, diagonal, magnitude } from "./bounds.js";
import { cornerIndices } from "./control-net.js";
import { mapGrid } from "./grid.js";
import type { Patch } from "./patch.js";
import { directionWithKnots, forEachEdge, halve, rootPiece } from "./piece.js";
import { netExtent } from "./side-width.js";
import { invertInPlace, range, unravel } from "./small-matrix.js";

/**
 * - `regular`: det J keeps clear of 0.
 * - `singular`: det J vanishes somewhere, as on a collapsed side or at a flat corner, but keeps its sign.
 * - `folded`: det J changes sign, or is 0 on a whole element. Nothing can be solved on such a patch.
 */
export interface Regularity {
  readonly kind: "regular" | "singular" | "folded";
  /** Where det J vanishes or has the wrong sign. */
  readonly parameters?: Float64Array;
  readonly point?: Float64Array;
}

/** Bisections spent on one element. The bounds converge quadratically, so only a zero set of det J uses them up. */
const MOST_BISECTIONS = 2000;

interface Search {
  readonly sign: number;
  /** The errors in a control point: from the digits of a file, and from floating point. */
  readonly noise: number;
  readonly rounding: number;
  readonly typicalDeterminant: number;
  zero?: number[];
  fold?: number[];
}

/**
 * Finds where det J vanishes or changes sign, from bounds on it rather than samples, so that small folds are found.
 * Curves and surfaces in a higher dimension have no sign; they are only sampled for vanishing tangents.
 * @param noise - How far control points may be off, as a length; by default what 6 digits allow. Values of det J
 * that this explains count as 0, up to 1/500 of its mean.
 */
export function checkRegularity(patch: Patch, noise?: number): Regularity {
  if (noise !== undefined) return examine(patch, noise);
  const verdict = verdicts.get(patch) ?? examine(patch);
  verdicts.set(patch, verdict);
  return verdict;
}

const verdicts = /* @__PURE__ */ new WeakMap<Patch, Regularity>();

function examine(patch: Patch, noise?: number): Regularity {
  const scale = magnitude(boundingBox(patch));
  const inner = patch.bases.map(({ start, end }) => [0.11, 0.48, 0.87].map((t) => start + t * (end - start)));
  const { determinants } = mapGrid(patch, inner);
  const search: Search = {
    sign: patch.orientation,
    noise: noise ?? 3e-6 * scale,
    rounding: Number.EPSILON * scale,
    typicalDeterminant: determinants.reduce((sum, value) => sum + Math.abs(value), 0) / determinants.length,
  };
  if (patch.spaceDimension > patch.dimension) sampleShell(patch, search);
  else searchPiece(patch, search);
  const place = search.fold ?? search.zero;
  if (!place) return { kind: "regular" };
  return {
    kind: search.fold ? "folded" : "singular",
    parameters: new Float64Array(place),
    point: patch.evaluate(place),
  };
}

/** Whether a patch is folded and turns sharply. It has no inside and outside, and no flat pieces to search. */
export function isTangled(patch: Patch): boolean {
  return !rootPiece(patch).isGentle && checkRegularity(patch).kind === "folded";
}

function sampleShell(patch: Patch, search: Search): void {
  const grid = patch.bases.map((basis) => basis.greville());
  const at = mapGrid(patch, grid).determinants.findIndex((value) => value <= 1e-5 * search.typicalDeterminant);
  if (at >= 0) search.zero = unravel(at, patch.sizes).map((i, k) => grid[k][i]);
}

function searchPiece(piece: Patch, search: Search): void {
  if (search.fold || certainSign(piece) === search.sign) return;
  const direction = directionWithKnots(piece);
  if (direction < 0) searchElement(piece, search);
  else for (const half of halve(piece, direction)) searchPiece(half, search);
}

/** Branch and bound on the Bernstein coefficients of det J; those at the corners of a cell are values. */
function searchElement(element: Patch, search: Search): void {
  const { bases, points, sizes, spaceDimension, weights } = element;
  // The polynomial is det J times w^(d+1). Its bounds are judged by the least weight, its values by the true one.
  const power = bases.length + 1;
  const leastWeight = boxAround(weights ?? [1], 1).min[0];
  const weightFactor = leastWeight ** power;
  const relativeFactor = (place: readonly number[]): number =>
    weights
      ? (evaluateOnGrid(
          bases,
          weights,
          place.map((u) => [u]),
        )[0] /
          leastWeight) **
        power
      : 1;
  const speeds = bases.map(({ start, end }, k) => netExtent(points, sizes, k, spaceDimension) / (end - start));
  const sensitivity = bases.reduce(
    (sum, { degree, start, end }, k) => sum + speeds.with(k, (2 * degree) / (end - start)).reduce((a, b) => a * b),
    0,
  );
  const rounding = weightFactor * sensitivity * search.rounding;
  const zero = rounding + weightFactor * Math.min(sensitivity * search.noise, 2e-3 * search.typicalDeterminant);
  // Capped, because very uneven weights would otherwise leave every cell in doubt.
  const mostZero = zero * Math.min(100, (boxAround(weights ?? [1], 1).max[0] / leastWeight) ** power);
  const whole = determinantPolynomial(element);
  const [start, end] = [bases.map((basis) => basis.start), bases.map((basis) => basis.end)];
  if (whole.values.every((value) => Math.abs(value) <= rounding)) {
    search.fold = start.map((u, k) => (u + end[k]) / 2);
    return;
  }
  const corners = cornerIndices(whole.sizes);
  const cellOf = (polynomial: Bernstein, low: number[], high: number[]) => ({
    polynomial,
    low,
    high,
    bound: polynomial.values.reduce((least, value) => Math.min(least, search.sign * value), Infinity),
  });
  const cells = [cellOf(whole, start, end)];
  const bisections = Math.max(100, Math.min(MOST_BISECTIONS, 1e6 / whole.values.length));
  for (let count = 0; count < bisections; count++) {
    const cell = cells.pop();
    if (!cell || cell.bound > (search.zero ? -zero : mostZero)) return;
    const { polynomial, low, high } = cell;
    const places = corners.map((_, corner) => low.map((u, k) => ((corner >> k) & 1 ? high[k] : u)));
    const values = corners.map(
      (index, corner) => (search.sign * polynomial.values[index]) / relativeFactor(places[corner]),
    );
    const least = Math.min(...values);
    const place = places[values.indexOf(least)];
    if (least < -zero) {
      search.fold = place;
      return;
    }
    if (least <= zero) search.zero ??= place;
    if (search.zero && cell.bound >= -zero) continue;
    const k = mostCurvedDirection(polynomial);
    const middle = (low[k] + high[k]) / 2;
    const [lower, upper] = bisect(polynomial, k);
    cells.push(cellOf(lower, low, high.with(k, middle)), cellOf(upper, low.with(k, middle), high));
    cells.sort((a, b) => b.bound - a.bound);
  }
  search.zero ??= cells[cells.length - 1]?.low;
}

/**
 * The sign of det J if a quick test proves it, else 0. Each column of the (homogeneous) Jacobian is a positive
 * combination of edges of the net. If, in the frame of the mean columns, every edge points mainly along its own
 * axis, all those Jacobians are diagonally dominant.
 */
function certainSign(piece: Patch): number {
  const { sizes, net, netComponents: n, dimension: d, points } = piece;
  // Each column is a list of vectors; rational ones are taken relative to the first control point.
  const centred = n > d ? net.map((x, i) => (i % n < d ? x - points[i % n] * net[i - (i % n) + d] : x)) : net;
  const columns: ArrayLike<number>[] = range(d).map((k) => {
    const edges: number[] = [];
    forEachEdge(sizes, k, n, (from, to) => {
      for (let c = 0; c < n; c++) edges.push(centred[to + c] - centred[from + c]);
    });
    return edges;
  });
  if (n > d) columns.push(centred);
  const frame = range(n * n);
  const meanLengths = columns.map((vectors, k) => {
    const mean = range(n).map(() => 0);
    for (let i = 0; i < vectors.length; i++) mean[i % n] += (vectors[i] * n) / vectors.length;
    const length = k < d ? Math.hypot(...mean.slice(0, d)) : d * mean[d] * diagonal(boundingBox(piece));
    for (let c = 0; c < n; c++) frame[c * n + k] = mean[c] / length;
    return length;
  });
  const sign = Math.sign(invertInPlace(frame, n));
  const dominant = columns.every((vectors, k) => {
    for (let at = 0; at < vectors.length; at += n) {
      let excess = 0;
      for (let r = 0; r < n; r++) {
        let entry = 0;
        for (let c = 0; c < n; c++) entry += frame[r * n + c] * vectors[at + c];
        excess += r === k ? entry : -Math.abs(entry);
      }
      if (!(excess > 0.02 * meanLengths[k])) return false;
    }
    return true;
  });
  // A frame whose axes are nearly parallel proves nothing against rounding.
  return dominant && frame.every((x, at) => at >= d * n || at % n >= d || Math.abs(x) < 1e3) ? sign : 0;
}
