import type { Interface, Patch } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { compositeGauss, mergeBreakpoints } from "@knotwork/quadrature";
import type { SplineBasis } from "@knotwork/splines";
import type { Space } from "../space/space.js";
import type { Axis } from "./line.js";
import type { Frame, Piece } from "./piece.js";

type Mapping = (u: number) => number;

/** A point of a side, given by one parameter for each tangential direction of the piece. */
type SidePoint = (along: readonly number[]) => Float64Array;

function sidePoints(patch: Patch, frame: Frame, directions: readonly number[]): SidePoint {
  const end = (frame.axes.at(-1) as Axis).points[0];
  return (along) => patch.evaluate(directions.map((_, k) => along[directions.indexOf(k)] ?? end));
}

const distance = (a: Float64Array, b: Float64Array): number => Math.hypot(...a.map((value, k) => value - b[k]));

function affine(from: SplineBasis, to: SplineBasis, reversed: boolean): Mapping {
  return (u) => {
    const share = (u - from.start) / (from.end - from.start);
    return to.start + (reversed ? 1 - share : share) * (to.end - to.start);
  };
}

/** The parameter of the curve's point nearest to `target`: the best of some samples, then golden-section search. */
function nearestParameter(
  curve: (u: number) => Float64Array,
  { start, end, elementCount }: SplineBasis,
  target: Float64Array,
): number {
  const gap = (u: number): number => distance(curve(u), target);
  const step = (end - start) / (16 * elementCount);
  const samples = Array.from({ length: 16 * elementCount + 1 }, (_, k) => Math.min(end, start + k * step));
  const gaps = samples.map(gap);
  const best = samples[gaps.indexOf(Math.min(...gaps))];
  let [low, high] = [Math.max(start, best - step), Math.min(end, best + step)];
  for (let round = 0; round < 64; round++) {
    const inset = 0.382 * (high - low);
    if (gap(low + inset) < gap(high - inset)) high -= inset;
    else low += inset;
  }
  return (low + high) / 2;
}

/** For sides that run at different speeds: per direction, the maps there and back, found along one line of the side. */
function invertedMappings(
  space: Space,
  face: Interface,
  first: Frame,
  second: Frame,
  directions: readonly number[],
): Mapping[][] {
  const patches = [first, second].map(({ patch }) => space.domain.patches[patch]);
  const points = [sidePoints(patches[0], first, first.directions), sidePoints(patches[1], second, directions)];
  const bases = [first.directions, directions].map((list, which) =>
    list.slice(0, -1).map((k) => patches[which].bases[k]),
  );
  // The edges at which the first side's other direction starts are the same curve on both sides.
  const corner = bases[0].map(({ start }) => start);
  const corners = [
    corner,
    corner.map((u, k) => affine(bases[0][k], bases[1][k], face.reversed[first.directions[k]])(u)),
  ];
  const mappings = corner.map((_, k) =>
    [0, 1].map((from): Mapping => {
      const curve = (u: number): Float64Array => points[1 - from](corners[1 - from].with(k, u));
      return (u) => nearestParameter(curve, bases[1 - from][k], points[from](corners[from].with(k, u)));
    }),
  );
  for (const shares of [
    [0.3, 0.6],
    [0.55, 0.95],
    [0.8, 0.35],
  ]) {
    const along = bases[0].map(({ start, end }, k) => start + shares[k] * (end - start));
    if (distance(points[0](along), points[1](along.map((u, k) => mappings[k][0](u)))) <= space.domain.tolerance)
      continue;
    throw new RangeError(
      `${describeSide(face.first)} and ${describeSide(face.second)} cover the same face, but their parameter lines cross, ` +
        "so they cannot be coupled. Give both patches the same parametrization of the face.",
    );
  }
  return mappings;
}

/** Gauss points on the common refinement of the two sides' meshes, as each side sees them. */
export function interfacePiece(space: Space, face: Interface, first: Frame, second: Frame): Piece {
  const directions = first.directions.map((k) => face.directions[k]);
  const inverted = face.reparametrized ? invertedMappings(space, face, first, second, directions) : undefined;
  const along = first.directions.slice(0, -1).map((direction, k): Axis[] => {
    const [own, other] = [space.meshes[first.patch][direction], space.meshes[second.patch][directions[k]]];
    const reversed = face.reversed[direction];
    const [there, back] = inverted?.[k] ?? [affine(own, other, reversed), affine(other, own, reversed)];
    const breakpoints = mergeBreakpoints([own.breakpoints, other.breakpoints.subarray(1, -1).map(back)]);
    const rule = compositeGauss(
      breakpoints,
      Math.max(space.quadraturePoints[direction], space.quadraturePoints[directions[k]]),
    );
    return [rule, { points: rule.points.map(there), weights: rule.weights }];
  });
  const axesOf = (frame: Frame, which: number): Axis[] => [
    ...along.map((axes) => axes[which]),
    frame.axes.at(-1) as Axis,
  ];
  return [
    { ...first, axes: axesOf(first, 0) },
    { ...second, directions, axes: axesOf(second, 1) },
  ];
}
