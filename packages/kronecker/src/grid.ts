import { checkLength } from "@knotwork/linalg/internal";

/** The number of points of a tensor grid. */
export function gridSize(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size, 1);
}

export function checkDirections(what: string, directions: readonly unknown[]): void {
  if (directions.length === 0) throw new RangeError(`${what} needs at least one direction`);
}

/** A grid array grown by one slower direction: out[i + j · fast.length] = slow[j] · fast[i] + otherSlow[j] · other[i]. */
function extend(fast: Float64Array, slow: Float64Array, other?: Float64Array, otherSlow?: Float64Array): Float64Array {
  const out = new Float64Array(fast.length * slow.length);
  for (let j = 0; j < slow.length; j++) {
    combineLine(out, j * fast.length, slow[j], fast, otherSlow?.[j] ?? 0, other ?? fast);
  }
  return out;
}

function combineLine(out: Float64Array, start: number, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) out[start + i] = a * x[i] + b * y[i];
}

/** Π_k factors[k][i_k] on the grid. */
export function outerProduct(factors: readonly Float64Array[]): Float64Array {
  return factors.reduce((product, factor) => extend(product, factor), Float64Array.of(1));
}

/** shift Π_l masses[l][i_l] + Σ_k terms[k][i_k] Π_(l≠k) masses[l][i_l] on the grid. Masses default to ones. */
export function outerSum(terms: readonly Float64Array[], masses?: readonly Float64Array[], shift = 0): Float64Array {
  let sum: Float64Array = Float64Array.of(shift);
  let product: Float64Array = Float64Array.of(1);
  terms.forEach((term, k) => {
    const mass = masses?.[k] ?? new Float64Array(term.length).fill(1);
    sum = extend(sum, mass, product, term);
    if (k + 1 < terms.length) product = extend(product, mass);
  });
  return sum;
}

/** Overwrites `model`, a preconditioner's diagonal, with z = √(model / diagonal). */
export function diagonalScaling(what: string, model: Float64Array, diagonal: Float64Array): Float64Array {
  checkLength(`${what}: the diagonal`, diagonal, model.length);
  for (let i = 0; i < model.length; i++) {
    model[i] = Math.sqrt(model[i] / diagonal[i]);
    if (model[i] > 0 && model[i] < Infinity) continue;
    throw new RangeError(`${what}: entry ${i} of the diagonal is ${diagonal[i]}, but must be positive and finite`);
  }
  return model;
}
