import type { Expression } from "@knotwork/expressions";
import { expressionOf, type Formula } from "./form/form.js";
import { kindsOf, type Piece } from "./grid/piece.js";
import { type PassOptions, PieceSweep, runJobs } from "./grid/piece-sweep.js";
import { frameMap, pullBack } from "./grid/pullback.js";
import { range } from "./memo.js";
import type { Space } from "./space/space.js";

/** Pulled-back formulas at the points of a piece, its first direction fastest. */
export function samplePiece(
  space: Space,
  piece: Piece,
  values: readonly Expression[],
  options: PassOptions & { field?: Float64Array } = {},
): Float64Array[] {
  const sweep = new PieceSweep(space, piece, [], options.field);
  const pass = sweep.store(values, options);
  let samples: Float64Array[] = [];
  const collect = (): void => {
    samples = sweep.read(pass.stored);
  };
  runJobs([{ sweep, pass, collect }]);
  return samples;
}

/**
 * Formulas on the grid points[0] × points[1] × … of a patch's parameters, direction 1 fastest. They may refer to `field`.
 * Nothing is checked: where the map is singular, a gradient is rounding noise or not finite.
 */
export function sample(
  space: Space,
  patch: number,
  points: readonly ArrayLike<number>[],
  formulas: readonly Formula[],
  field?: Float64Array,
): Float64Array[] {
  if (!space.meshes[patch] || points.length !== space.domain.dimension || points.some(({ length }) => length === 0)) {
    throw new RangeError(
      `Sampling needs a patch from 0 to ${space.meshes.length - 1}, and points in each of ${space.domain.dimension} direction(s).`,
    );
  }
  const piece = [
    { patch, directions: range(points.length), axes: points.map((list) => ({ points: Float64Array.from(list) })) },
  ];
  return samplePiece(space, piece, pullBack(kindsOf(space, piece).map(frameMap), formulas.map(expressionOf)), {
    field,
  });
}
