import { type PerDirection, perDirection } from "../../space/options.js";

/** What the surrogate method did on one patch. With bases of several kinds, it is said of the least favourable pair. */
export interface SurrogateReport {
  readonly patch: number;
  /** By direction. All are 1 if the patch was assembled exactly. */
  readonly strides: readonly number[];
  /** The share of the rows that were integrated as samples. */
  readonly sampledShare: number;
  /** The error found between the samples, as `tolerance` measures it. Absent if none was looked for. */
  readonly error?: number;
}

export interface SurrogateOptions {
  /**
   * For `surrogate`: every so-manieth row is integrated. By default it is the longest that meets `tolerance`.
   * A given stride is used unchecked, unless a `tolerance` is given too.
   */
  readonly stride?: PerDirection;
  /** For `surrogate`: the degree q of the interpolating splines, from 1 to 11. By default 2p + 3, or 5 with a given stride. */
  readonly interpolationDegree?: number;
  /**
   * For `surrogate`: the root mean square, over exact rows between the samples, of a row's largest error over its largest entry.
   * By default it lies below the discretization error of a smooth solution.
   */
  readonly tolerance?: number;
  /** For `surrogate`: the 2p outer layers of rows are interpolated along the boundary (the default), or all integrated. */
  readonly boundaryRows?: "interpolated" | "exact";
  /** For `surrogate`: called once for each patch. */
  readonly onSampled?: (report: SurrogateReport) => void;
}

export const surrogateOptionNames = ["stride", "interpolationDegree", "tolerance", "boundaryRows"] as const;

/** Beyond it, interpolation at equal distances amplifies rounding too much near the ends. */
export const highestInterpolationDegree = 11;

export const stridesFrom = (stride: PerDirection, dimension: number): number[] =>
  perDirection("stride", stride, dimension, 1, () => 2 ** 24);

export function checkSurrogateOptions(options: SurrogateOptions, dimension: number): void {
  const { stride = 1, interpolationDegree = 1, tolerance, boundaryRows = "exact" } = options;
  stridesFrom(stride, dimension);
  perDirection("interpolationDegree", [interpolationDegree], 1, 1, () => highestInterpolationDegree);
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1))
    throw new RangeError(`The tolerance of the surrogate method must lie between 0 and 1, not ${tolerance}.`);
  if (boundaryRows !== "interpolated" && boundaryRows !== "exact")
    throw new RangeError(`boundaryRows must be interpolated or exact, not ${boundaryRows}.`);
}
