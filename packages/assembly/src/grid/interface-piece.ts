import { closestPoint, type Interface, type Patch, sideNumber, sidePatch } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { compositeGauss, mergeBreakpoints } from "@knotwork/quadrature";
import type { SplineBasis } from "@knotwork/splines";
import type { Space } from "../space/space.js";
import type { Axis } from "./line.js";
import type { Frame, Piece } from "./piece.js";

type Mapping = (u: number) => number;

/** The patch's parameters of a point of a side, which has one for each tangential direction of the piece. */
function parametersOf(frame: Frame, directions: readonly number[], along: readonly number[]): number[] {
  const end = (frame.axes.at(-1) as Axis).points[0];
  return directions.map((_, k) => along[directions.indexOf(k)] ?? end);
}

const distance = (a: Float64Array, b: Float64Array): number => Math.hypot(...a.map((value, k) => value - b[k]));

function affine(from: SplineBasis, to: SplineBasis, reversed: boolean): Mapping {
  return (u) => {
    const share = (u - from.start) / (from.end - from.start);
    return to.start + (reversed ? 1 - share : share) * (to.end - to.start);
  };
}

/** The edge of a patch along one direction, through the corner with these parameters. */
function edgeOf(patch: Patch, direction: number, corner: readonly number[]): Patch {
  return patch.bases.reduceRight(
    (rest, { start, end }, k) =>
      k === direction ? rest : sidePatch(rest, sideNumber(k, corner[k] > (start + end) / 2)),
    patch,
  );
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
  const [frames, orders] = [
    [first, second],
    [first.directions, directions],
  ];
  const points = patches.map(
    (patch, which) => (along: readonly number[]) => patch.evaluate(parametersOf(frames[which], orders[which], along)),
  );
  const bases = orders.map((list, which) => list.slice(0, -1).map((k) => patches[which].bases[k]));
  // The edges at which the first side's other direction starts are the same curve on both sides.
  const corner = bases[0].map(({ start }) => start);
  const corners = [
    corner,
    corner.map((u, k) => affine(bases[0][k], bases[1][k], face.reversed[first.directions[k]])(u)),
  ];
  const mappings = corner.map((_, k) =>
    [0, 1].map((from): Mapping => {
      const to = 1 - from;
      const edge = edgeOf(patches[to], orders[to][k], parametersOf(frames[to], orders[to], corners[to]));
      return (u) => closestPoint(edge, points[from](corners[from].with(k, u)))?.parameters[0] ?? Number.NaN;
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
