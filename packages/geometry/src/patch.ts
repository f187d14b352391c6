import { type SplineBasis, tensorSize } from "@knotwork/splines";
import { checkWeights } from "@knotwork/splines/internal";
import { boxAround } from "./bounds.js";
import { mapGrid } from "./grid.js";
import { PointMap } from "./newton.js";
import { determinant } from "./small-matrix.js";

/** Limits that keep the products in determinants finite. */
const LARGEST = 1e30;
const SMALLEST = 1e-30;
const WEIGHT_RATIO = 1e8;

/** Multiples of these, modulo 1, spread evenly over the unit cube. */
const SPREAD = [0.171, 0.671, 0.423];

export interface PatchData {
  readonly bases: readonly SplineBasis[];
  /** Cartesian control points, not multiplied by the weights: x y z of one point after another, direction 1 fastest. */
  readonly points: ArrayLike<number>;
  readonly spaceDimension: number;
  readonly weights?: ArrayLike<number> | undefined;
}

/** A B-spline or NURBS map from a box of parameters into space. Immutable: do not write to its arrays. */
export class Patch {
  readonly bases: readonly SplineBasis[];
  /** The number of parameters, 1 to 3. */
  readonly dimension: number;
  /** The number of coordinates, from `dimension` to 3. */
  readonly spaceDimension: number;
  /** Control points per direction. */
  readonly sizes: readonly number[];
  /** Cartesian control points, not multiplied by the weights: x y z of one point after another, direction 1 fastest. */
  readonly points: Float64Array;
  /** Undefined if all weights are equal. */
  readonly weights: Float64Array | undefined;
  #orientation: 1 | -1 | undefined;
  #net: Float64Array | undefined;

  constructor({ bases, points, spaceDimension, weights }: PatchData) {
    this.bases = [...bases];
    this.dimension = bases.length;
    this.spaceDimension = spaceDimension;
    this.sizes = bases.map((basis) => basis.size);
    checkControlPoints(this.sizes, spaceDimension, points, weights);
    this.points = new Float64Array(points);
    const copied = weights && new Float64Array(weights);
    this.weights = copied?.some((w) => Math.abs(w - copied[0]) > 4 * Number.EPSILON * w) ? copied : undefined;
  }

  /** One array per coordinate holding w·x, then w if the patch is rational. */
  homogeneous(): Float64Array[] {
    const { net, netComponents } = this;
    return Array.from({ length: netComponents }, (_, c) => {
      const coordinate = new Float64Array(net.length / netComponents);
      for (let i = 0; i < coordinate.length; i++) coordinate[i] = net[i * netComponents + c];
      return coordinate;
    });
  }

  /** The entries of `homogeneous()` interleaved, `netComponents` to a point. */
  get net(): Float64Array {
    const { points, weights, spaceDimension: s } = this;
    if (!weights) return points;
    if (!this.#net) {
      this.#net = new Float64Array(weights.length * (s + 1));
      for (let i = 0; i < weights.length; i++) {
        for (let c = 0; c < s; c++) this.#net[i * (s + 1) + c] = weights[i] * points[i * s + c];
        this.#net[i * (s + 1) + s] = weights[i];
      }
    }
    return this.#net;
  }

  get netComponents(): number {
    return this.spaceDimension + (this.weights ? 1 : 0);
  }

  /** The sign of det J; +1 for a curve or surface in a higher dimension. */
  get orientation(): 1 | -1 {
    if (this.spaceDimension > this.dimension) return 1;
    // A sum over inner points, because det J may vanish at any single one.
    if (!this.#orientation) {
      const map = new PointMap(this);
      let sum = 0;
      for (let i = 1; i <= 5; i++) {
        const parameters = this.bases.map(({ start, end }, k) => start + ((i * SPREAD[k]) % 1) * (end - start));
        sum += determinant(map.at(parameters).jacobian, 0, this.dimension);
      }
      this.#orientation = sum < 0 ? -1 : 1;
    }
    return this.#orientation;
  }

  /** The point at these parameters. For many points use `mapGrid`. */
  evaluate(parameters: ArrayLike<number>): Float64Array {
    return mapGrid(
      this,
      Array.from(parameters, (u) => [u]),
      0,
    ).positions;
  }
}

/** The patch with this interleaved homogeneous net, which has a weight after each point if `rational`. */
export function patchFromNet(
  bases: readonly SplineBasis[],
  net: Float64Array,
  spaceDimension: number,
  rational: boolean,
): Patch {
  if (!rational) return new Patch({ bases, points: net, spaceDimension });
  const weights = new Float64Array(net.length / (spaceDimension + 1));
  const points = new Float64Array(weights.length * spaceDimension);
  for (let i = 0; i < weights.length; i++) {
    const at = i * (spaceDimension + 1);
    weights[i] = net[at + spaceDimension];
    for (let c = 0; c < spaceDimension; c++) points[i * spaceDimension + c] = net[at + c] / weights[i];
  }
  return new Patch({ bases, points, spaceDimension, weights });
}

export function checkControlPoints(
  sizes: readonly number[],
  spaceDimension: number,
  points: ArrayLike<number>,
  weights: ArrayLike<number> | undefined,
): void {
  if (sizes.length < 1 || sizes.length > 3)
    throw new RangeError(`a patch has 1 to 3 directions, found ${sizes.length}`);
  if (!Number.isInteger(spaceDimension) || spaceDimension < sizes.length || spaceDimension > 3) {
    throw new RangeError(
      `a patch with ${sizes.length} directions needs ${sizes.length} to 3 coordinates a point, found ${spaceDimension}`,
    );
  }
  const count = tensorSize(sizes);
  if (points.length !== count * spaceDimension) {
    throw new RangeError(
      `expected ${count * spaceDimension} coordinates (${sizes.join(" × ")} control points of ${spaceDimension} each), found ${points.length}`,
    );
  }
  for (let i = 0; i < points.length; i++) {
    if (!(Math.abs(points[i]) <= LARGEST)) {
      throw new RangeError(
        `control point ${Math.floor(i / spaceDimension) + 1} has the coordinate ${points[i]}; the limit is ±${LARGEST}`,
      );
    }
  }
  if (!weights) return;
  checkWeights(weights, count);
  const {
    min: [least],
    max: [most],
  } = boxAround(weights, 1);
  if (most > WEIGHT_RATIO * least || most > LARGEST || least < SMALLEST) {
    throw new RangeError(
      `the weights run from ${least} to ${most}; they must lie between ${SMALLEST} and ${LARGEST} and differ by a factor of at most ${WEIGHT_RATIO}`,
    );
  }
}
