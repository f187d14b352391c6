/** The determinant of the n × n matrix (n <= 3) that starts at `at`, row after row. */
export function determinant(m: ArrayLike<number>, at: number, n: number): number {
  if (n === 1) return m[at];
  if (n === 2) return m[at] * m[at + 3] - m[at + 1] * m[at + 2];
  return (
    m[at] * (m[at + 4] * m[at + 8] - m[at + 5] * m[at + 7]) -
    m[at + 1] * (m[at + 3] * m[at + 8] - m[at + 5] * m[at + 6]) +
    m[at + 2] * (m[at + 3] * m[at + 7] - m[at + 4] * m[at + 6])
  );
}

/** Overwrites the n × n matrix with its inverse, by Gauss-Jordan with pivoting, and returns its determinant. */
export function invertInPlace(m: number[], n: number): number {
  const swaps: number[] = [];
  let product = 1;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(m[i * n + k]) > Math.abs(m[best * n + k])) best = i;
    swaps.push(best);
    for (let j = 0; j < n; j++) swap(m, k * n + j, best * n + j);
    const pivot = m[k * n + k];
    if (pivot === 0) return 0;
    product *= best === k ? pivot : -pivot;
    m[k * n + k] = 1;
    for (let j = 0; j < n; j++) m[k * n + j] /= pivot;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = m[i * n + k];
      m[i * n + k] = 0;
      for (let j = 0; j < n; j++) m[i * n + j] -= factor * m[k * n + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) for (let i = 0; i < n; i++) swap(m, i * n + k, i * n + swaps[k]);
  return product;
}

function swap(m: number[], i: number, j: number): void {
  const held = m[i];
  m[i] = m[j];
  m[j] = held;
}

/** The distance between point i of `a` and point j of `b`, which hold s coordinates a point. */
export function distance(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number, s: number): number {
  let sum = 0;
  for (let c = 0; c < s; c++) sum += (a[i * s + c] - b[j * s + c]) ** 2;
  return Math.sqrt(sum);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let c = 0; c < a.length; c++) sum += a[c] * b[c];
  return sum;
}

export function cross(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** 0, 1, ..., n - 1. */
export function range(n: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < n; i++) list.push(i);
  return list;
}

/** The index in each direction of an entry of a tensor, direction 1 fastest. */
export function unravel(index: number, sizes: readonly number[]): number[] {
  let rest = index;
  return sizes.map((size) => {
    const digit = rest % size;
    rest = (rest - digit) / size;
    return digit;
  });
}

/** A point for messages, with rounding noise removed. */
export function formatPoint(point: ArrayLike<number>): string {
  const scale = Math.max(...Array.from(point, Math.abs));
  return `(${Array.from(point, (x) => (Math.abs(x) < 1e-12 * scale ? 0 : Number(x.toPrecision(6)))).join(", ")})`;
}

/** A length for messages, to two digits. */
export function formatLength(length: number): string {
  const rounded = Number(length.toPrecision(2));
  return rounded > 0 && rounded < 1e-3 ? rounded.toExponential() : String(rounded);
}
