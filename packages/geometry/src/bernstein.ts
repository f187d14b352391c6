import { tensorSize } from "@knotwork/splines";
import { binomial } from "@knotwork/splines/internal";
import type { Patch } from "./patch.js";
import { forEachEdge } from "./piece.js";
import { range } from "./small-matrix.js";
import { netOffsets, offsetSums } from "./transform.js";

/** A polynomial on a box in the tensor-product Bernstein basis, direction 1 fastest. It lies between its coefficients. */
export interface Bernstein {
  readonly sizes: readonly number[];
  readonly values: number[];
}

/**
 * For a patch of one element, det J; if it is rational, w^(d+1) det J = det [H_u, H_v, ..., H] with H = (w x, w).
 * Minors grow column by column. Coefficients are held times their binomials, so that products are convolutions.
 */
export function determinantPolynomial(patch: Patch): Bernstein {
  const { sizes, points, weights, spaceDimension: s, netComponents: n } = patch;
  const coordinates = range(n).map((c) =>
    range(tensorSize(sizes)).map((i) => (weights?.[i] ?? 1) * (c < s ? points[i * s + c] - points[c] : 1)),
  );
  const columns = patch.bases.map(({ degree, start, end }, k) =>
    coordinates.map((coordinate) => {
      const values: number[] = [];
      forEachEdge(sizes, k, 1, (from, to) =>
        values.push(((coordinate[to] - coordinate[from]) * degree) / (end - start)),
      );
      return { sizes: sizes.with(k, degree), values };
    }),
  );
  if (weights) columns.push(coordinates.map((values) => ({ sizes: [...sizes], values })));

  let minors = new Map<number, Bernstein>([[0, { sizes: sizes.map(() => 1), values: [1] }]]);
  for (const column of columns) {
    const factors = binomials(column[0].sizes);
    const next = new Map<number, Bernstein>();
    column.forEach((entry, row) => {
      const scaled = { sizes: entry.sizes, values: entry.values.map((x, i) => x * factors[i]) };
      for (const [rows, minor] of minors) {
        if (rows & (1 << row)) continue;
        const rowsBelow = range(n).filter((r) => r > row && rows & (1 << r)).length;
        const key = rows | (1 << row);
        next.set(key, addProduct(next.get(key), minor, scaled, rowsBelow % 2 ? -1 : 1));
      }
    });
    minors = next;
  }
  const [result] = minors.values();
  const factors = binomials(result.sizes);
  return { sizes: result.sizes, values: result.values.map((x, i) => x / factors[i]) };
}

/** The polynomial on both halves of one direction, by de Casteljau's algorithm. */
export function bisect({ sizes, values }: Bernstein, direction: number): [Bernstein, Bernstein] {
  const offsets = netOffsets(sizes);
  const along = offsets[direction];
  const lower = [...values];
  const upper = [...values];
  for (const line of offsetSums(offsets.toSpliced(direction, 1))) {
    for (let level = 1; level < along.length; level++) {
      for (let i = 0; i + level < along.length; i++) {
        upper[line + along[i]] = (upper[line + along[i]] + upper[line + along[i + 1]]) / 2;
      }
      lower[line + along[level]] = upper[line];
    }
  }
  return [
    { sizes, values: lower },
    { sizes, values: upper },
  ];
}

/** The direction with the largest second difference, which bounds how far the coefficients are from the values. */
export function mostCurvedDirection({ sizes, values }: Bernstein): number {
  const curvatures = sizes.map((size, k) => {
    let largest = 0;
    forEachEdge(sizes, k, 1, (from, to) => {
      const stride = to - from;
      if (Math.floor(from / stride) % size === 0) return;
      largest = Math.max(largest, size * Math.abs(values[to] - 2 * values[from] + values[from - stride]));
    });
    return largest;
  });
  return curvatures.indexOf(Math.max(...curvatures));
}

function addProduct(sum: Bernstein | undefined, a: Bernstein, b: Bernstein, sign: number): Bernstein {
  const sizes = a.sizes.map((size, k) => size + b.sizes[k] - 1);
  const values = sum?.values ?? range(tensorSize(sizes)).map(() => 0);
  const offsets = netOffsets(sizes);
  const [fromA, fromB] = [a, b].map((factor) => offsetSums(offsets.map((list, k) => list.slice(0, factor.sizes[k]))));
  for (let j = 0; j < fromB.length; j++) {
    const factor = sign * b.values[j];
    if (factor === 0) continue;
    for (let i = 0; i < fromA.length; i++) values[fromA[i] + fromB[j]] += factor * a.values[i];
  }
  return { sizes, values };
}

function binomials(sizes: readonly number[]): number[] {
  return sizes.reduce(
    (products, size) => range(size).flatMap((i) => products.map((x) => x * binomial(size - 1, i))),
    [1],
  );
}
