import { isCollapsed, type PatchSide, sideDirection, sideIsUpper, tangentialDirections } from "@knotwork/geometry";
import { compositeGauss, weightedRule } from "@knotwork/quadrature";
import type { SplineBasis } from "@knotwork/splines";
import type { PreparedIntegral } from "../form/prepare.js";
import { range, storeByOwner } from "../memo.js";
import { gatherValues } from "../space/index-box.js";
import { ownsPatch } from "../space/portion.js";
import type { Space } from "../space/space.js";
import { interfacePiece } from "./interface-piece.js";
import type { Axis } from "./line.js";
import type { FrameKind } from "./pullback.js";

/** How one patch sees a piece: direction k of the piece is direction `directions[k]` of the patch, with points `axes[k]`. */
export interface Frame {
  readonly patch: number;
  /** Set if the piece lies on a side, whose normal direction then comes last and has one point. */
  readonly side?: number;
  readonly directions: readonly number[];
  readonly axes: readonly Axis[];
}

/** A tensor grid of points on a patch or a side (one frame), or on an interface (two). */
export type Piece = readonly Frame[];

/**
 * `shared-weights` is weighted quadrature with the weights for the trial function itself used for its derivatives too.
 * The flux is then integrated as a whole: d arrays instead of d², and nearer to Gauss on smooth fields. It is not exact
 * for constant coefficients, by 5 % in the roughest mode at degree 3, so it serves only where a correction follows.
 */
export type Rule = "gauss" | "weighted" | "shared-weights";

const axesByMesh = storeByOwner<Axis>();
const collapsedSides = storeByOwner<boolean>();

function gaussAxis(mesh: SplineBasis, count: number): Axis {
  return axesByMesh(mesh, `gauss ${count}`, () => compositeGauss(mesh.breakpoints, count));
}

function weightedAxis(mesh: SplineBasis, isShared: boolean): Axis {
  return axesByMesh(mesh, `weighted ${isShared}`, () => {
    const rule = weightedRule(mesh);
    return { points: rule.points, weighted: { rule, from: 0, isShared } };
  });
}

/** A patch with its quadrature points. A direction of one element has too few points for the weighted rule, and keeps Gauss's. */
export function patchPiece(space: Space, patch: number, rule: Rule = "gauss"): Piece {
  const axes = space.meshes[patch].map((mesh, k) =>
    rule !== "gauss" && mesh.elementCount > 1
      ? weightedAxis(mesh, rule === "shared-weights")
      : gaussAxis(mesh, space.quadraturePoints[k]),
  );
  return [{ patch, directions: range(axes.length), axes }];
}

/** A side with its Gauss points. */
export function sideFrame(space: Space, { patch, side }: PatchSide): Frame {
  const meshes = space.meshes[patch];
  if (!meshes || !Number.isInteger(side) || side < 1 || side > 2 * meshes.length) {
    throw new RangeError(`There is no side ${side} of patch ${patch}. Patches count from 0, sides from 1.`);
  }
  const normal = meshes[sideDirection(side)];
  const end = sideIsUpper(side) ? normal.end : normal.start;
  const along = tangentialDirections(meshes.length, side);
  const across = axesByMesh(normal, `end ${end}`, () => ({
    points: Float64Array.of(end),
    weights: Float64Array.of(1),
  }));
  const axes = [...along.map((k) => gaussAxis(meshes[k], space.quadraturePoints[k])), across];
  return { patch, side, directions: [...along, sideDirection(side)], axes };
}

/** The pieces that cover a region. A collapsed side has no measure, and no piece. A rank gets those of its own patches. */
export function piecesOf(space: Space, over: PreparedIntegral["over"], rule: Rule = "gauss"): Piece[] {
  const { patches, interfaces } = space.domain;
  if (over === "domain")
    return patches.flatMap((_, patch) => (ownsPatch(space, patch) ? [patchPiece(space, patch, rule)] : []));
  if (over === "interfaces") {
    const broken = interfaces.filter(
      ({ first }, index) =>
        ownsPatch(space, first.patch) && space.components.some(({ conforming }) => !conforming[index]),
    );
    return broken.map((face) =>
      interfacePiece(space, face, sideFrame(space, face.first), sideFrame(space, face.second)),
    );
  }
  const frames = over.map((side) => sideFrame(space, side));
  return frames
    .filter(
      ({ patch, side }) =>
        ownsPatch(space, patch) &&
        !collapsedSides(patches[patch], `${side}`, () => isCollapsed(patches[patch], side as number)),
    )
    .map((frame) => [frame]);
}

export const pointCounts = (piece: Piece): number[] => piece[0].axes.map(({ points }) => points.length);

export function kindsOf(space: Space, piece: Piece): FrameKind[] {
  return piece.map(({ patch, side }) => ({
    dimension: space.domain.dimension,
    onSide: side !== undefined,
    rationalMap: space.domain.patches[patch].weights !== undefined,
    rationalComponents: space.components.map(({ patches }) => patches[patch].weights !== undefined),
  }));
}

/** The part of a piece whose points in one direction are numbered from ≤ q < to. */
export function slicePiece(piece: Piece, direction: number, from: number, to: number): Piece {
  return piece.map((frame) => {
    const { points, weights, weighted } = frame.axes[direction];
    const axis = {
      points: points.subarray(from, to),
      weights: weights?.subarray(from, to),
      weighted: weighted && { ...weighted, from: weighted.from + from },
    };
    return { ...frame, axes: frame.axes.with(direction, axis) };
  });
}

/** At most `most` of the points in each direction, evenly chosen and with both outermost ones. For sampling only. */
export function thinPiece(piece: Piece, most: number): Piece {
  const thin = (axis: Axis): Axis => {
    const last = axis.points.length - 1;
    if (last < most) return axis;
    return {
      points: gatherValues(
        axis.points,
        range(most).map((k) => Math.round((k * last) / (most - 1))),
      ),
    };
  };
  return piece.map((frame) => ({ ...frame, axes: frame.axes.map(thin) }));
}
