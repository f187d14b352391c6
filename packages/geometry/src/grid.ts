import { applyAlong, collocate, tensorSize } from "@knotwork/splines";
import type { Patch } from "./patch.js";
import { determinant, range } from "./small-matrix.js";

/**
 * A map on a tensor grid. Points q count with direction 1 fastest; s is the number of coordinates, d of parameters.
 * Arrays beyond the order asked for are empty.
 */
export interface GridMap {
  /** The number of points. */
  readonly count: number;
  /** x[i] at q·s + i. */
  readonly positions: Float64Array;
  /** ∂x[i]/∂u[k] at (q·s + i)·d + k. */
  readonly jacobians: Float64Array;
  /** det J with its sign; √det(JᵀJ) where s > d. */
  readonly determinants: Float64Array;
  /** ∂²x[i]/∂u[k]∂u[l] at ((q·s + i)·d + k)·d + l. */
  readonly hessians: Float64Array;
}

const EMPTY = /* @__PURE__ */ new Float64Array(0);

/**
 * Evaluates a patch on the grid points[0] × points[1] × ... by sum factorization.
 * @param order - 0: positions; 1: also Jacobians and determinants; 2: also Hessians.
 * @param limits - Per direction, which limit is taken on a knot; "right" where left out.
 */
export function mapGrid(
  patch: Patch,
  points: readonly ArrayLike<number>[],
  order = 1,
  limits: readonly ("left" | "right")[] = [],
): GridMap {
  const { dimension: d, spaceDimension: s, netComponents: m } = patch;
  if (points.length !== d) throw new RangeError(`the patch has ${d} parameters, found ${points.length}`);
  if (order !== 0 && order !== 1 && order !== 2) throw new RangeError(`the order must be 0, 1 or 2, found ${order}`);
  const count = tensorSize(points.map((list) => list.length));
  const derivatives = netDerivatives(patch, points, order, limits);
  const rational = m > s;
  const value = derivatives[0];

  // With x = A / w: x_k = (A_k - w_k x) / w and x_kl = (A_kl - w_kl x - w_k x_l - w_l x_k) / w.
  const positions = rational ? new Float64Array(count * s) : value;
  for (let q = 0; rational && q < count; q++) {
    for (let i = 0; i < s; i++) positions[q * s + i] = value[q * m + i] / value[q * m + s];
  }
  if (order === 0) return { count, positions, jacobians: EMPTY, determinants: EMPTY, hessians: EMPTY };

  const jacobians = new Float64Array(count * s * d);
  for (let k = 0; k < d; k++) {
    const first = derivatives[3 ** k];
    if (!rational) for (let e = 0; e < count * s; e++) jacobians[e * d + k] = first[e];
    for (let q = 0; rational && q < count; q++) {
      const inverse = 1 / value[q * m + s];
      for (let i = 0, e = q * s; i < s; i++, e++) {
        jacobians[e * d + k] = (first[q * m + i] - first[q * m + s] * positions[e]) * inverse;
      }
    }
  }
  const determinants = new Float64Array(count);
  for (let q = 0; q < count; q++) {
    determinants[q] = s === d ? determinant(jacobians, q * d * d, d) : stretch(jacobians, q * s * d, s, d);
  }
  if (order === 1) return { count, positions, jacobians, determinants, hessians: EMPTY };

  const hessians = new Float64Array(count * s * d * d);
  for (let k = 0; k < d; k++) {
    for (let l = 0; l <= k; l++) {
      const [second, alongK, alongL] = [derivatives[3 ** k + 3 ** l], derivatives[3 ** k], derivatives[3 ** l]];
      for (let q = 0; q < count; q++) {
        const w = q * m + s;
        for (let i = 0, e = q * s; i < s; i++, e++) {
          let entry = second[q * m + i];
          if (rational) {
            entry -= second[w] * positions[e] + alongK[w] * jacobians[e * d + l] + alongL[w] * jacobians[e * d + k];
            entry /= value[w];
          }
          hessians[(e * d + k) * d + l] = hessians[(e * d + l) * d + k] = entry;
        }
      }
    }
  }
  return { count, positions, jacobians, determinants, hessians };
}

/** All partial derivatives of the homogeneous map up to a total order; that of orders (a, b, c) is at a + 3b + 9c. */
function netDerivatives(
  patch: Patch,
  points: readonly ArrayLike<number>[],
  order: number,
  limits: readonly ("left" | "right")[],
): Float64Array[] {
  const sizes = [...patch.sizes];
  const growth = sizes.map((size, k) => points[k].length / size);
  let partial = [{ key: 0, used: 0, data: patch.net }];
  for (const k of range(sizes.length).sort((a, b) => growth[a] - growth[b])) {
    const next: typeof partial = [];
    for (let a = 0; a <= order; a++) {
      const matrix = collocate(patch.bases[k], points[k], a, limits[k]);
      for (const { key, used, data } of partial) {
        if (used + a > order) continue;
        next.push({
          key: key + a * 3 ** k,
          used: used + a,
          data: applyAlong(matrix, k, sizes, data, patch.netComponents),
        });
      }
    }
    partial = next;
    sizes[k] = points[k].length;
  }
  const derivatives: Float64Array[] = [];
  for (const { key, data } of partial) derivatives[key] = data;
  return derivatives;
}

/** √det(JᵀJ) for a curve, or for a surface in space. */
function stretch(j: Float64Array, at: number, s: number, d: number): number {
  if (d === 1) return Math.sqrt(j[at] ** 2 + j[at + 1] ** 2 + (s === 3 ? j[at + 2] ** 2 : 0));
  const x = j[at + 2] * j[at + 5] - j[at + 4] * j[at + 3];
  const y = j[at + 4] * j[at + 1] - j[at] * j[at + 5];
  const z = j[at] * j[at + 3] - j[at + 2] * j[at + 1];
  return Math.sqrt(x * x + y * y + z * z);
}
