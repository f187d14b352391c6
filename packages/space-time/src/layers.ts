// A space-time vector holds one layer of spatial coefficients for each function of time, one after another.
import { axpy, forEachEntry, type Matrix } from "@knotwork/linalg";

export const layerOf = (vector: Float64Array, size: number, layer: number): Float64Array =>
  vector.subarray(layer * size, (layer + 1) * size);

/** target += factors ⊗ vector. */
export function addOuterProduct(factors: Float64Array, vector: Float64Array, target: Float64Array): void {
  for (const [layer, factor] of factors.entries())
    if (factor !== 0) axpy(factor, vector, layerOf(target, vector.length, layer));
}

/** y += (A ⊗ I) x. */
export function addAlongTime(matrix: Matrix, x: Float64Array, y: Float64Array): void {
  const size = x.length / matrix.columns;
  forEachEntry(matrix, (i, j, value) => axpy(value, layerOf(x, size, j), layerOf(y, size, i)));
}

/** The listed entries of each layer. */
export function pickFromLayers(vector: Float64Array, size: number, listed: Int32Array): Float64Array {
  const picked = new Float64Array((vector.length / size) * listed.length);
  for (let start = 0, at = 0; start < vector.length; start += size)
    for (let i = 0; i < listed.length; i++) picked[at++] = vector[start + listed[i]];
  return picked;
}

/** The reverse: overwrites the listed entries of each layer of `vector`. */
export function putIntoLayers(picked: Float64Array, size: number, listed: Int32Array, vector: Float64Array): void {
  for (let start = 0, at = 0; start < vector.length; start += size)
    for (let i = 0; i < listed.length; i++) vector[start + listed[i]] = picked[at++];
}
