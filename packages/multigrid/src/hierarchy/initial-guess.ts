// Nested iteration. Splines of high degree converge so fast that the solution on a much coarser mesh is most of the answer.
import { eliminate, type Space } from "@knotwork/assembly";
import { sideDirection, sideIsUpper } from "@knotwork/geometry";
import { applyOperator, cholesky, conjugateGradient, type LinearOperator, transposedOperator } from "@knotwork/linalg";
import { type SplineBasis, tensorSize, transferMatrix } from "@knotwork/splines";
import { bandOf, bandPart, congruence } from "../bands.js";
import { allIndices, boxOf, gather, localUnknowns, type Range } from "../indices.js";
import type { LevelDescription } from "../level.js";
import { nestedTransfer } from "./transfer.js";

type LineFit = (fine: Float64Array) => Float64Array;

/** Least squares on the coefficients. The two at the ends are kept, so that sides agree where they meet. */
function lineFit(coarse: SplineBasis, fine: SplineBasis): LineFit {
  const embedding = transferMatrix(coarse, fine);
  const { rows, columns, width, first, values } = embedding;
  const identity = bandOf(rows, (add) => {
    for (let i = 0; i < rows; i++) add(i, i, 1);
  });
  const normal = columns > 2 ? cholesky(bandPart(congruence(identity, embedding), 1, columns - 1)) : undefined;
  return (x) => {
    const [fit, rhs] = [new Float64Array(columns), new Float64Array(columns)];
    [fit[0], fit[columns - 1]] = [x[0], x[rows - 1]];
    for (let i = 0; i < rows; i++) {
      let rest = x[i];
      for (let k = 0; k < width; k++) rest -= values[i * width + k] * fit[first[i] + k];
      for (let k = 0; k < width; k++) rhs[first[i] + k] += values[i * width + k] * rest;
    }
    if (normal) fit.set(normal.solve(rhs.subarray(1, -1)), 1);
    return fit;
  };
}

/** Fits the lines of a tensor along its fastest direction, which becomes its slowest. */
function fitLines(tensor: Float64Array, length: number, fit: LineFit): Float64Array {
  const count = tensor.length / length;
  const lines = Array.from({ length: count }, (_, line) => fit(tensor.subarray(line * length, (line + 1) * length)));
  return new Float64Array(count * lines[0].length).map((_, at) => lines[at % count][Math.floor(at / count)]);
}

/** The coarse coefficients that fit the prescribed values, on each side that is prescribed throughout. */
function coarseValues(coarse: Space, { space, unknowns }: LevelDescription, values: Float64Array): Float64Array {
  const result = new Float64Array(coarse.size);
  const fits = new Map<string, LineFit>();
  const fitOf = (below: SplineBasis, above: SplineBasis): LineFit => {
    const key = `${below.knots} ${above.knots}`;
    return fits.get(key) ?? (fits.set(key, lineFit(below, above)).get(key) as LineFit);
  };
  for (const [component, locals] of localUnknowns(space, unknowns).entries()) {
    for (const { patch, side } of space.domain.outerSides) {
      const [above, below] = [space, coarse].map(({ components, offsets }) => {
        const { bases, sizes, weights } = components[component].patches[patch];
        const ranges = sizes.map((size, k): Range => {
          if (k !== sideDirection(side)) return [0, size];
          return sideIsUpper(side) ? [size - 1, size] : [0, 1];
        });
        const places = boxOf(allIndices(tensorSize(sizes)), sizes, ranges);
        const dofs = places.map((i) => offsets[component] + components[component].dofs[patch][i]);
        return { bases, places, dofs, weightAt: (i: number): number => weights?.[places[i]] ?? 1 };
      });
      if (above.places.some((i) => locals[patch][i] >= 0)) continue;
      const fitted = above.bases.reduce<Float64Array>(
        (tensor, basis, k) =>
          k === sideDirection(side) ? tensor : fitLines(tensor, basis.size, fitOf(below.bases[k], basis)),
        Float64Array.from(above.dofs, (dof, i) => values[dof] * above.weightAt(i)),
      );
      for (const [i, dof] of below.dofs.entries()) result[dof] = fitted[i] / below.weightAt(i);
    }
  }
  return result;
}

/**
 * The solution on a coarse level, as coefficients of the fine unknowns.
 * @param cycle - The preconditioner of the coarse level.
 * @param load - On the whole fine space, as are the prescribed `values`.
 */
export function coarseSolution(
  fine: LevelDescription,
  { space, unknowns, operator, whole = operator }: LevelDescription,
  cycle: LinearOperator,
  load: Float64Array,
  values: Float64Array,
): Float64Array {
  const { prolongation } = nestedTransfer(space, fine.space);
  try {
    const constraints = { unknowns, values: coarseValues(space, fine, values) };
    const { rhs, expand } = eliminate(whole, applyOperator(transposedOperator(prolongation), load), constraints);
    const { solution } = conjugateGradient(operator, rhs, {
      preconditioner: cycle,
      tolerance: 1e-8,
      maxIterations: 40,
    });
    const guess = new Float64Array(fine.unknowns.length);
    gather(fine.unknowns, applyOperator(prolongation, expand(solution)), guess);
    return guess;
  } finally {
    prolongation.dispose?.();
  }
}
