/** Σ x[i] y[i]. */
export function dot(x: Float64Array, y: Float64Array): number {
  checkLength("dot: the second vector", y, x.length);
  return dotRange(x, 0, y, 0, x.length);
}

/** The inner product of `count` entries that start at x[i] and y[j]. Four sums hide the latency of the addition. */
export function dotRange(x: Float64Array, i: number, y: Float64Array, j: number, count: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  const end = i + count;
  for (; i + 3 < end; i += 4, j += 4) {
    s0 += x[i] * y[j];
    s1 += x[i + 1] * y[j + 1];
    s2 += x[i + 2] * y[j + 2];
    s3 += x[i + 3] * y[j + 3];
  }
  for (; i < end; i++, j++) s0 += x[i] * y[j];
  return s0 + s1 + (s2 + s3);
}

/** y += a x. */
export function axpy(a: number, x: Float64Array, y: Float64Array): void {
  checkLength("axpy: the second vector", y, x.length);
  axpyRange(a, x, 0, y, 0, x.length);
}

/** y += a x on `count` entries that start at x[i] and y[j]. */
export function axpyRange(a: number, x: Float64Array, i: number, y: Float64Array, j: number, count: number): void {
  const end = i + count;
  for (; i + 3 < end; i += 4, j += 4) {
    y[j] += a * x[i];
    y[j + 1] += a * x[i + 1];
    y[j + 2] += a * x[i + 2];
    y[j + 3] += a * x[i + 3];
  }
  for (; i < end; i++, j++) y[j] += a * x[i];
}

/** y = a x; in place if `y` is left out. */
export function scaleVector(a: number, x: Float64Array, y: Float64Array = x): void {
  checkLength("scaleVector: the result", y, x.length);
  for (let i = 0; i < x.length; i++) y[i] = a * x[i];
}

/** The Euclidean norm, also where the squares of the entries would overflow or underflow. */
export function norm(x: Float64Array): number {
  return signedRoot(dot(x, x), x, x);
}

/** sign(s) √|s| for `product` = s = x·y. The sum is redone on scaled entries if it has left the safe range. */
export function signedRoot(product: number, x: Float64Array, y: Float64Array): number {
  const size = Math.abs(product);
  if (size > 1e-270 && size < Infinity) return Math.sign(product) * Math.sqrt(size);
  const a = maxAbs(x);
  const b = maxAbs(y);
  if (a === 0 || b === 0 || !(a < Infinity && b < Infinity)) return a * b;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] / a) * (y[i] / b);
  return Math.sign(sum) * Math.sqrt(Math.abs(sum)) * Math.sqrt(a) * Math.sqrt(b);
}

/** The largest magnitude; NaN if there is one. */
export function maxAbs(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** A power of two near `size` whose reciprocal is finite. Scaling by it does not round. */
export function powerOfTwoNear(size: number): number {
  return size > 0 ? 2 ** Math.max(-1022, Math.min(1022, Math.round(Math.log2(size)))) : 1;
}

/** Entries uniform in (−1, 1), the same for the same seed on every machine. */
export function randomVector(length: number, seed = 1): Float64Array {
  // A Weyl sequence through MurmurHash3's finalizer.
  const mix = (value: number): number => {
    const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return b ^ (b >>> 16);
  };
  const x = new Float64Array(length);
  let state = mix(seed | 0);
  for (let i = 0; i < length; i++) {
    state = (state + 0x9e3779b9) | 0;
    x[i] = (mix(state) + 0.5) / 2 ** 31;
  }
  return x;
}

/** Throws a RangeError that names `what` unless `x` has `length` entries. */
export function checkLength(what: string, x: ArrayLike<unknown>, length: number): void {
  if (x.length !== length) throw new RangeError(`${what} has ${x.length} entries, but ${length} are needed`);
}

/** Throws a RangeError that names `what` and the first entry that is NaN or infinite. */
export function checkFinite(what: string, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i])) throw new RangeError(`${what} is not finite: entry ${i} is ${x[i]}`);
  }
}
