// Pivots cannot tell a singular matrix from an ill-conditioned one: with a large jump in a coefficient, the rounding noise
// in the last pivot of a Neumann problem exceeds the true pivots of a well-posed one. So the factor is used to find the
// vectors y and z that A shrinks most, and yᵀ A z is compared with the rounding errors of its own terms.
import { axpy, dot, norm, randomVector, SingularMatrixError, scaleVector } from "@knotwork/linalg";
import type { CsrArrays } from "../csr-arrays.js";

/** A `SingularMatrixError` that says where the factorization failed. */
export class SingularUnknownError extends SingularMatrixError {
  /** The unknown whose pivot failed, or the largest entry of a null vector. Counted from 0. */
  readonly unknown: number;

  constructor(message: string, unknown: number) {
    super(message);
    this.unknown = unknown;
  }
}

export class NotDefiniteError extends SingularUnknownError {
  constructor(unknown: number) {
    super(`The matrix is singular or not positive definite: the pivot of unknown ${unknown} is not positive.`, unknown);
  }
}

export function singularError(unknown: number): SingularUnknownError {
  return new SingularUnknownError(
    `The matrix is singular to working precision: the equations do not determine unknown ${unknown}. ` +
      "Is a boundary condition or a constraint missing?",
    unknown,
  );
}

/** A matrix that shrinks a random vector's preimage by less than this is far from singular. */
const harmlessShrinking = 1e-8;
/** yᵀ A z below this share of |y|ᵀ |A| |z| is noise. */
const noiseShare = 4 * Number.EPSILON;

/** Eigenvalues up to this share continue those in the noise; the first above it lies beyond a gap. */
const gapShare = 1e3 * noiseShare;
const deflationLimit = 16;

/** The inverse of a matrix that is scaled to entries of about 1. Both functions work in place. */
export interface ScaledInverse {
  solve(x: Float64Array): void;
  solveTranspose(x: Float64Array): void;
  /** The matrix is diag(scales) A diag(scales); without them, A itself. */
  readonly scales?: Float64Array;
  /** Whether it comes from a Cholesky factorization, all of whose pivots were positive. */
  readonly isDefinite?: boolean;
}

function largestPlace(x: Float64Array): number {
  let place = 0;
  for (let i = 1; i < x.length; i++) if (Math.abs(x[i]) > Math.abs(x[place])) place = i;
  return place;
}

/** yᵀ A z and |y|ᵀ |A| |z| on the leading block that the vectors cover. */
function energy({ rowStarts, columnIndices, values }: CsrArrays, y: Float64Array, z: Float64Array): number[] {
  let [signed, absolute] = [0, 0];
  for (let i = 0; i < y.length; i++) {
    let [sum, size] = [0, 0];
    for (let k = rowStarts[i]; k < rowStarts[i + 1] && columnIndices[k] < z.length; k++) {
      const term = values[k] * z[columnIndices[k]];
      sum += term;
      size += Math.abs(term);
    }
    signed += y[i] * sum;
    absolute += Math.abs(y[i]) * size;
  }
  return [signed, absolute];
}

const normalize = (x: Float64Array): void => scaleVector(1 / norm(x), x);

/**
 * Whether the eigenvalues rise from the noise without a gap, starting from the eigenvector `lowest`. That tells a mass
 * matrix of high degree, whose small eigenvalues are real, from one that has lost rank. It would not tell a very fine
 * stiffness matrix from a floating one, so it is only asked of matrices without negative entries.
 */
function risesWithoutGap(inverse: ScaledInverse, lowest: Float64Array, shareOf: (x: Float64Array) => number): boolean {
  for (const known = [lowest]; known.length < deflationLimit; ) {
    normalize(known[known.length - 1]);
    const x = randomVector(lowest.length, known.length + 1);
    for (let step = 0; step < 3; step++) {
      if (step > 0) inverse.solve(x);
      for (const vector of [...known, ...known]) axpy(-dot(vector, x), vector, x);
      normalize(x);
    }
    const share = shareOf(x);
    if (!(share <= noiseShare)) return share < gapShare;
    known.push(x);
  }
  return false;
}

/** Throws if the leading `size` × `size` block of the matrix is singular to working precision. Mostly costs one solve. */
export function requireRegular(matrix: CsrArrays, size: number, inverse: ScaledInverse): void {
  const z = randomVector(size);
  const start = norm(z);
  inverse.solve(z);
  if (harmlessShrinking * norm(z) <= start) return;

  normalize(z);
  const y = z.slice();
  inverse.solveTranspose(y);
  normalize(y);
  z.set(y);
  inverse.solve(z);
  const { scales } = inverse;
  const unscaled = (x: Float64Array): Float64Array => (scales ? x.map((entry, i) => entry * scales[i]) : x);
  const [signed, absolute] = energy(matrix, unscaled(y), unscaled(z));
  // If the factor has a single correct digit in this direction, A z is near the unit vector y.
  if (!(Math.abs(signed - 1) < 0.5)) throw singularError(largestPlace(z));
  if (signed > noiseShare * absolute) return;
  const shareOf = (x: Float64Array): number => energy(matrix, unscaled(x), unscaled(x)).reduce((a, b) => a / b);
  const isMassLike = inverse.isDefinite && matrix.values.every((value) => value >= 0);
  if (!(isMassLike && risesWithoutGap(inverse, z, shareOf))) throw singularError(largestPlace(z));
}
