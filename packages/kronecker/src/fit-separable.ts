import { checkLength } from "@knotwork/linalg/internal";
import { checkDirections, gridSize, outerProduct } from "./grid.js";

export interface FitOptions {
  /** Samples of a reaction coefficient, which may vanish. */
  readonly reaction?: Float64Array;
  /** Default 2. */
  readonly sweeps?: number;
}

/** c_k ≈ ω_k Π_(l≠k) μ_l and reaction ≈ shift Π_l μ_l. Only these products are unique, not the factors. */
export interface SeparableFit {
  /** ω_k at the samples of direction k; positive. */
  readonly stiffnessWeights: Float64Array[];
  /** μ_k at the samples of direction k; positive. */
  readonly massWeights: Float64Array[];
  /** Zero exactly if the reaction is. */
  readonly shift: number;
}

/** A reaction below this multiple of Σ c_k, about π², is outweighed by diffusion on the unit cube even in the lowest mode. */
const weakReaction = 10;

/**
 * Fits the weights for fast diagonalization to samples[k] = c_k > 0 on a tensor grid, aiming at the least maximum of
 * |log(c_k / fit)|, by the alternating midrange iteration of Diliberto and Straus. Separable data come back after one sweep.
 * A reaction that is strong everywhere takes part as one more term. One that is not would only spoil the μ_l; its shift
 * is the one that keeps its mean.
 */
export function fitSeparable(
  samples: readonly Float64Array[],
  sizes: readonly number[],
  { reaction, sweeps = 2 }: FitOptions = {},
): SeparableFit {
  checkInput(samples, sizes, reaction, sweeps);
  const directions = [...sizes.keys()];
  const omega: Float64Array[] = sizes.map((n) => new Float64Array(n).fill(1));
  const mu: Float64Array[] = sizes.map((n) => new Float64Array(n).fill(1));
  const strong = reaction && sizes.length > 1 && isStrong(reaction, samples) ? reaction : undefined;
  const ones = (k: number) => new Float64Array(sizes[k]).fill(1);
  let shift = 0;
  const fitShift = (values: Float64Array) => {
    const range = new Ranges(sizes[0]).include(values, mu, 0);
    return (
      Math.sqrt(range.low.reduce((a, b) => Math.min(a, b))) * Math.sqrt(range.high.reduce((a, b) => Math.max(a, b)))
    );
  };
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const k of directions) omega[k] = new Ranges(sizes[k]).include(samples[k], mu.with(k, ones(k)), k).middles();
    if (strong) shift = fitShift(strong);
    for (const k of sizes.length > 1 ? directions : []) {
      const ranges = new Ranges(sizes[k]);
      for (const l of directions) if (l !== k) ranges.include(samples[l], mu.with(l, omega[l]).with(k, ones(k)), k);
      if (strong) ranges.include(strong, mu.with(k, ones(k).fill(shift)), k);
      mu[k] = ranges.middles();
    }
  }
  if (strong) shift = fitShift(strong);
  else if (reaction) {
    const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value / values.length, 0);
    const level = mean(reaction);
    // With one direction μ is free to follow the reaction, as far as M stays definite.
    if (sizes.length === 1 && level > 0) mu[0] = reaction.map((value) => Math.max(value / level, 1e-8));
    shift = mu.reduce((quotient, weights) => quotient / mean(weights), level);
  }
  return { stiffnessWeights: omega, massWeights: mu, shift };
}

/** The least and greatest of some grid values, for each index of one direction. */
class Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(size: number) {
    this.low = new Float64Array(size).fill(Infinity);
    this.high = new Float64Array(size);
  }

  /** Takes in values / Π_l divisors[l], line by line. */
  include(values: Float64Array, divisors: readonly Float64Array[], direction: number): this {
    const [along, ...rest] = divisors.map((divisor) => divisor.map((value) => 1 / value));
    const across = outerProduct(rest);
    const period = gridSize(rest.slice(0, Math.max(0, direction - 1)).map((factor) => factor.length));
    for (let line = 0; line < across.length; line++) {
      if (direction === 0) this.#includePoints(values, line * along.length, along, across[line]);
      else
        this.#includeLine(
          values,
          line * along.length,
          along,
          across[line],
          Math.floor(line / period) % this.low.length,
        );
    }
    return this;
  }

  middles(): Float64Array {
    return this.low.map((low, j) => Math.sqrt(low) * Math.sqrt(this.high[j]));
  }

  #includePoints(values: Float64Array, start: number, along: Float64Array, factor: number): void {
    const { low, high } = this;
    for (let i = 0; i < along.length; i++) {
      const value = values[start + i] * along[i] * factor;
      if (value < low[i]) low[i] = value;
      if (value > high[i]) high[i] = value;
    }
  }

  #includeLine(values: Float64Array, start: number, along: Float64Array, factor: number, index: number): void {
    let low = this.low[index];
    let high = this.high[index];
    for (let i = 0; i < along.length; i++) {
      const value = values[start + i] * along[i] * factor;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.low[index] = low;
    this.high[index] = high;
  }
}

function isStrong(reaction: Float64Array, samples: readonly Float64Array[]): boolean {
  for (let i = 0; i < reaction.length; i++) {
    let diffusion = 0;
    for (let k = 0; k < samples.length; k++) diffusion += samples[k][i];
    if (reaction[i] < weakReaction * diffusion) return false;
  }
  return true;
}

function checkInput(
  samples: readonly Float64Array[],
  sizes: readonly number[],
  reaction: Float64Array | undefined,
  sweeps: number,
): void {
  checkDirections("fitSeparable", sizes);
  checkLength("fitSeparable: the list of coefficients", samples, sizes.length);
  if (![...sizes, sweeps].every((count) => Number.isInteger(count) && count > 0)) {
    throw new RangeError(
      `fitSeparable: the sizes (${sizes.join(", ")}) and sweeps (${sweeps}) must be positive whole numbers`,
    );
  }
  const check = (name: string, values: Float64Array, least: number): void => {
    checkLength(`fitSeparable: ${name}`, values, gridSize(sizes));
    const at = firstOutside(values, least);
    if (at < 0) return;
    const place = sizes.map((n, k) => Math.floor(at / gridSize(sizes.slice(0, k))) % n).join(", ");
    const rule = least > 0 ? "positive" : "at least zero";
    throw new RangeError(`fitSeparable: ${name} is ${values[at]} at sample (${place}), but must be finite and ${rule}`);
  };
  for (const [k, values] of samples.entries()) check(`the coefficient of direction ${k + 1}`, values, 1e-300);
  if (reaction) check("the reaction", reaction, 0);
}

function firstOutside(values: Float64Array, least: number): number {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= least && values[i] < Infinity)) return i;
  return -1;
}
