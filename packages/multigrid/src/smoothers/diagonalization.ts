// The default smoother. Inside each patch it inverts the Kronecker sum that best fits the geometry and the coefficients,
// so that it is as indifferent to stretched or graded elements and to repeated knots as it is to the degree.
import { fastDiagonalization } from "@knotwork/kronecker";
import { bandPart } from "../bands.js";
import { boxOf, type Range } from "../indices.js";
import { checkPositive, type SmootherFactory } from "../level.js";
import { positiveDiagonal } from "./damping.js";
import { lowEnergyCorrection } from "./low-energy.js";
import { modelsOf, type PatchModel, patchModel } from "./patch-model.js";
import { type Box, boxSizes, diagonalOn, interfaceSides, type LocalSolver, pieceInverse } from "./pieces.js";
import { type DampingOptions, dampedSmoother } from "./point.js";

/** Diagonalizing n functions costs 4 n operations an unknown. Cutting longer directions keeps the work linear. */
const longestDense = 96;

/** Part of a direction, with weights that sum to 1 over all parts. */
interface Strip {
  readonly range: Range;
  readonly weights: Float64Array;
}

function stripsOf(size: number, degree: number, longest: number): Strip[] {
  const overlap = 8 + 2 * degree;
  const count = size <= longest ? 1 : Math.ceil((size - overlap) / Math.max(overlap, longest - overlap));
  const rise = (i: number): number => (i < overlap ? Math.sin((Math.PI / 2) * ((i + 0.5) / overlap)) ** 2 : 1);
  return Array.from({ length: count }, (_, s) => {
    const [from, next] = [s, s + 1].map((k) => Math.round((k * (size - overlap)) / count));
    const length = next + overlap - from;
    const weight = (_: number, i: number): number => (s > 0 ? rise(i) : 1) * (s < count - 1 ? rise(length - 1 - i) : 1);
    return { range: [from, from + length], weights: new Float64Array(length).map(weight) };
  });
}

function divideAlong(values: Float64Array, sizes: readonly number[], k: number, divisors: Float64Array): void {
  const stride = sizes.slice(0, k).reduce((product, size) => product * size, 1);
  for (let at = 0; at < values.length; ) {
    for (let i = 0; i < sizes[k]; i++) for (const end = at + stride; at < end; at++) values[at] /= divisors[i];
  }
}

function boxSolvers(
  { bases, ranges, indices }: Box,
  { pairs, shift, strengths }: PatchModel,
  diagonal: Float64Array,
): LocalSolver[] {
  const sizes = boxSizes(ranges);
  // One long direction stays whole, as it is solved by elimination: that along which the coupling is strongest.
  const long = sizes.map((size, k) => (size > longestDense ? strengths[k] : 0));
  const whole = long.indexOf(Math.max(...long));
  const tiles = sizes.reduce<Strip[][]>(
    (partial, size, k) => {
      const strips = stripsOf(size, bases[k].degree, k === whole ? size : longestDense);
      return partial.flatMap((tile) => strips.map((strip) => [...tile, strip]));
    },
    [[]],
  );
  return tiles.map((strips) => {
    const parts = strips.map(({ range }) => range);
    const own = tiles.length === 1 ? indices : boxOf(indices, sizes, parts);
    const local = diagonalOn(own, diagonal);
    if (tiles.length > 1)
      for (const [k, { weights }] of strips.entries()) divideAlong(local, boxSizes(parts), k, weights);
    const directions = pairs.map(({ stiffness, mass }, k) => {
      const [from, to] = parts[k].map((i) => ranges[k][0] + i);
      return { stiffness: bandPart(stiffness, from, to), mass: bandPart(mass, from, to) };
    });
    return { indices: own, inverse: fastDiagonalization(directions, { shift, diagonal: local }) };
  });
}

/** Fast diagonalization inside each patch, scaled to the operator's diagonal, and exact solves on the faces, edges and vertices between patches. */
export function diagonalizationSmoother({ damping }: DampingOptions = {}): SmootherFactory {
  checkPositive("damping", damping);
  return {
    needsMatrix: false,
    create(level) {
      const { domain, components } = level.space;
      const diagonal = positiveDiagonal(level);
      const models = modelsOf(level).map((own, patch) =>
        own.map((model, component) => patchModel(components[component].patches[patch].bases, model, level.meshRatio)),
      );
      const conforms = components.every(({ conforming }) => conforming.every(Boolean));
      const inverse = pieceInverse(
        level,
        interfaceSides(domain),
        (box) => boxSolvers(box, models[box.patch][box.component], diagonal),
        conforms ? (_, pieces) => lowEnergyCorrection(level, pieces, models, diagonal) : undefined,
      );
      return dampedSmoother(level, inverse, damping);
    },
  };
}
