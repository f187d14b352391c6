import { axpy, dot, generalizedEigen, norm, randomVector, scaleVector, transposeMatrix } from "@knotwork/linalg";
import { widestUnrolledBand } from "../kernels/substitute.js";
import { bisectEigenvalues } from "./bisection.js";
import { bandMatrix, multiplyBand, type Pencil, quadraticForm } from "./pencil.js";
import { ShiftedInverse } from "./shifted-inverse.js";

/** Eigenpairs K u = λ M u, lowest first, with M-orthonormal vectors. */
export interface Modes {
  /** Those that cannot be told from zero are zero. */
  readonly values: Float64Array;
  /** Uᵀ: one vector after the other. */
  readonly vectors: Float64Array;
  /** The rounding level of the lowest value. */
  readonly noise: number;
}

/** Up to here the dense method takes less time than compiling the banded one. */
const largestDenseSize = 100;
/** The dense method loses this factor in the accuracy of the low eigenvalues. */
const widestDenseSpread = 1e7;

/** All eigenpairs: by the dense method for small, mild pairs and wide bands, and otherwise in O(n² b²). */
export function allModes(pencil: Pencil): Modes {
  const { size: n, bandwidth: b } = pencil;
  if (b > widestUnrolledBand) return denseModes(pencil);
  const dense = n <= largestDenseSize ? denseModes(pencil) : undefined;
  if (dense && dense.values[n - 1] <= widestDenseSpread * dense.values[Math.min(1, n - 1)]) return dense;
  const banded = lowestModes(pencil, n);
  return isComplete(pencil, banded) ? banded : (dense ?? denseModes(pencil));
}

function denseModes(pencil: Pencil): Modes {
  const { values, vectors } = generalizedEigen(bandMatrix(pencil, pencil.stiffness), bandMatrix(pencil, pencil.mass));
  return settleKernel(pencil, values, transposeMatrix(vectors).values);
}

/** Replaces the lowest values by Rayleigh quotients, whose rounding level is known, for as long as those are zero. */
function settleKernel({ size: n, bandwidth, stiffness }: Pencil, values: Float64Array, vectors: Float64Array): Modes {
  const quotient = (j: number) => quadraticForm(bandwidth, stiffness, vectors.subarray(j * n, (j + 1) * n));
  for (let j = 0; j < values.length; j++) {
    const { value, noise } = quotient(j);
    values[j] = Math.abs(value) <= 4 * noise ? 0 : value;
    if (values[j] > 0) break;
  }
  return { values, vectors, noise: quotient(0).noise };
}

/** Bisection, then inverse iteration on the banded pair itself, which keeps the low modes of a graded mesh accurate. */
export function lowestModes(pencil: Pencil, count: number): Modes {
  const { size: n, bandwidth: b, stiffness, mass } = pencil;
  const values = bisectEigenvalues(pencil, count);
  const vectors = new Float64Array(count * n);
  const vector = (j: number) => vectors.subarray(j * n, (j + 1) * n);
  const inverse = new ShiftedInverse(pencil);
  const random = randomVector(n + count);
  const image = new Float64Array(n);
  const normalize = (u: Float64Array): number => {
    multiplyBand(b, mass, u, image);
    const length = Math.sqrt(dot(u, image));
    scaleVector(1 / length, u);
    scaleVector(1 / length, image);
    return length;
  };
  for (let j = 0; j < count; j++) {
    const u = vector(j);
    const shift = values[j];
    inverse.factor(shift);
    for (let i = 0; i < n; i++) image[i] = random[i + j] / inverse.scale[i];
    let nearest = j;
    for (let step = 0; step < 8; step++) {
      inverse.solve(image, u);
      const rescale = 1 / norm(u);
      scaleVector(rescale, u);
      const overlap = dot(u, image);
      const cosine = overlap / normalize(u);
      if (step === 0) {
        // Two vectors are orthogonal to about noise / gap. Where that is not enough, they are made so.
        const noise = quadraticForm(b, stiffness, u).noise + Math.abs(shift) * quadraticForm(b, mass, u).noise;
        while (nearest > 0 && shift - values[nearest - 1] < 1e11 * noise) nearest--;
      }
      let remainder = 1;
      for (let pass = 0; nearest < j && pass < 2; pass++) {
        for (let i = nearest; i < j; i++) axpy(-dot(vector(i), image), vector(i), u);
        const length = normalize(u);
        remainder *= length;
        if (length > 0.7) break;
      }
      if (step > 0 && Math.abs(cosine) > (1 - 1e-12) * remainder) break;
    }
    values[j] = quadraticForm(b, stiffness, u).value;
  }
  return settleKernel(pencil, values, vectors);
}

/** Whether UᵀM U = I, tried on a random vector. Tight clusters can defeat inverse iteration. */
function isComplete({ size: n, bandwidth: b, mass }: Pencil, { vectors }: Modes): boolean {
  const rows = Array.from({ length: n }, (_, j) => vectors.subarray(j * n, (j + 1) * n));
  const weights = randomVector(n);
  const [sum, image] = [new Float64Array(n), new Float64Array(n)];
  for (let j = 0; j < n; j++) axpy(weights[j], rows[j], sum);
  multiplyBand(b, mass, sum, image);
  const tolerance = 1e-8 + 10 * quadraticForm(b, mass, sum).noise;
  return rows.every((row, j) => Math.abs(dot(row, image) - weights[j]) < tolerance);
}
