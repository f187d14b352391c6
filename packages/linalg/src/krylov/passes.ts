import { signedRoot } from "../vector.js";

// Fused passes over long vectors. Each is a function of its own, so that it is compiled early and once.

/** r = b − r; returns ‖r‖. */
export function subtractFrom(b: Float64Array, r: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < r.length; i++) {
    const value = b[i] - r[i];
    r[i] = value;
    sum += value * value;
  }
  return signedRoot(sum, r, r);
}

/** y += a x; returns the new y · z. `z` may be `y`. */
export function axpyDot(a: number, x: Float64Array, y: Float64Array, z: Float64Array): number {
  const n = y.length;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < n; i += 2) {
    const u = y[i] + a * x[i];
    const v = y[i + 1] + a * x[i + 1];
    y[i] = u;
    y[i + 1] = v;
    even += u * z[i];
    odd += v * z[i + 1];
  }
  if (i < n) {
    y[i] += a * x[i];
    even += y[i] * z[i];
  }
  return even + odd;
}

/** y += a x; returns the new ‖y‖. */
export function axpyNorm(a: number, x: Float64Array, y: Float64Array): number {
  return signedRoot(axpyDot(a, x, y, y), y, y);
}

/** x += step p, then p = gain z + beta p. */
export function advance(
  step: number,
  gain: number,
  beta: number,
  z: Float64Array,
  p: Float64Array,
  x: Float64Array,
): void {
  const n = p.length;
  let i = 0;
  for (; i + 1 < n; i += 2) {
    const u = p[i];
    const v = p[i + 1];
    x[i] += step * u;
    x[i + 1] += step * v;
    p[i] = gain * z[i] + beta * u;
    p[i + 1] = gain * z[i + 1] + beta * v;
  }
  if (i < n) {
    x[i] += step * p[i];
    p[i] = gain * z[i] + beta * p[i];
  }
}

/** z · u and gain z · v. */
export function twoDots(z: Float64Array, u: Float64Array, gain: number, v: Float64Array): [number, number] {
  let first = 0;
  let second = 0;
  for (let i = 0; i < z.length; i++) {
    const value = z[i];
    first += value * u[i];
    second += gain * value * v[i];
  }
  return [first, second];
}

/** w = a u + b v + c w. */
export function combine(a: number, u: Float64Array, b: number, v: Float64Array, c: number, w: Float64Array): void {
  for (let i = 0; i < w.length; i++) w[i] = a * u[i] + b * v[i] + c * w[i];
}
