import type { Space } from "@knotwork/assembly";
import { sideDirection, sideIsUpper } from "@knotwork/geometry";
import { cholesky } from "@knotwork/linalg";
import { type SplineBasis, transferMatrix } from "@knotwork/splines";
import { bandOf, bandPart, congruence } from "../bands.js";
import { allIndices, boxOf, type Range } from "../indices.js";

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
export function coarseValues(coarse: Space, space: Space, isFixed: Float64Array, values: Float64Array): Float64Array {
  const result = new Float64Array(coarse.size);
  const fits = new Map<string, LineFit>();
  const fitOf = (below: SplineBasis, above: SplineBasis): LineFit => {
    const key = `${below.knots} ${above.knots}`;
    return fits.get(key) ?? (fits.set(key, lineFit(below, above)).get(key) as LineFit);
  };
  for (const component of space.components.keys()) {
    for (const { patch, side } of space.domain.outerSides) {
      const [above, below] = [space, coarse].map(({ components, offsets }) => {
        const { bases, sizes, weights } = components[component].patches[patch];
        const ranges = sizes.map((size, k): Range => {
          if (k !== sideDirection(side)) return [0, size];
          return sideIsUpper(side) ? [size - 1, size] : [0, 1];
        });
        const dofs = boxOf(components[component].dofs[patch], sizes, ranges).map((dof) => offsets[component] + dof);
        const places = weights && boxOf(allIndices(weights.length), sizes, ranges);
        return { bases, dofs, weightAt: (i: number): number => (weights && places ? weights[places[i]] : 1) };
      });
      if (above.dofs.some((dof) => !isFixed[dof])) continue;
      const fitted = above.bases.reduce<Float64Array>(
        (tensor, basis, k) =>
          k === sideDirection(side) ? tensor : fitLines(tensor, basis.size, fitOf(below.bases[k], basis)),
        new Float64Array(above.dofs).map((dof, i) => values[dof] * above.weightAt(i)),
      );
      for (let i = 0; i < fitted.length; i++) result[below.dofs[i]] = fitted[i] / below.weightAt(i);
    }
  }
  return result;
}
