import { checkFinite, checkLength, maxAbs, powerOfTwoNear } from "../vector.js";

/**
 * Implicit QL with Wilkinson shifts on entries of order one at most. `d` becomes the eigenvalues, unsorted; e[i], which
 * couples i and i + 1, is destroyed. The rotations are applied to the rows of the n × n array `basis`.
 */
export function diagonalizeTridiagonal(d: Float64Array, e: Float64Array, basis?: Float64Array): void {
  const n = d.length;
  for (let l = 0; l < n; l++) {
    for (let sweep = 0; ; sweep++) {
      let m = l;
      while (m < n - 1 && Math.abs(e[m]) > 1e-16 * (Math.abs(d[m]) + Math.abs(d[m + 1])) + 1e-70) m++;
      if (m === l) break;
      if (sweep > 30 * n + 100) throw new Error("The tridiagonal QL iteration did not converge");
      const t = (d[l + 1] - d[l]) / (2 * e[l]);
      let g = d[m] - d[l] + e[l] / (t + (t < 0 ? -1 : 1) * Math.sqrt(t * t + 1));
      let s = 1;
      let c = 1;
      let p = 0;
      for (let i = m - 1; i >= l; i--) {
        const f = s * e[i];
        const b = c * e[i];
        const square = f * f + g * g;
        const r = square > 1e-280 ? Math.sqrt(square) : Math.hypot(f, g);
        e[i + 1] = r;
        s = r === 0 ? 0 : f / r;
        c = r === 0 ? 1 : g / r;
        g = d[i + 1] - p;
        const q = (d[i] - g) * s + 2 * c * b;
        p = s * q;
        d[i + 1] = g + p;
        g = c * q - b;
        if (basis) rotateRows(basis, i * n, n, c, s);
      }
      d[l] -= p;
      e[l] = g;
      e[m] = 0;
    }
  }
}

function rotateRows(a: Float64Array, start: number, n: number, c: number, s: number): void {
  for (let i = start, j = start + n, end = j; i < end; i++, j++) {
    const x = a[i];
    const y = a[j];
    a[i] = c * x - s * y;
    a[j] = s * x + c * y;
  }
}

/** Copies of both diagonals divided by `scale`, the second one padded with a zero. */
function normalized(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>) {
  const d = Float64Array.from(diagonal);
  const e = new Float64Array(d.length);
  checkLength("The tridiagonal matrix's off-diagonal", offDiagonal, Math.max(0, d.length - 1));
  e.set(offDiagonal);
  checkFinite("The tridiagonal matrix's diagonal", d);
  checkFinite("The tridiagonal matrix's off-diagonal", e);
  const scale = powerOfTwoNear(Math.max(maxAbs(d), maxAbs(e)));
  return { d: d.map((value) => value / scale), e: e.map((value) => value / scale), scale };
}

/** The ascending eigenvalues of a symmetric tridiagonal matrix; `offDiagonal` has one entry fewer. O(n²). */
export function tridiagonalEigenvalues(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>): Float64Array {
  const { d, e, scale } = normalized(diagonal, offDiagonal);
  diagonalizeTridiagonal(d, e);
  return d.sort().map((value) => value * scale);
}

/** The least and the greatest eigenvalue, by bisection on the Sturm count. O(n). */
export function tridiagonalExtremes(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>): [number, number] {
  const { d, e, scale } = normalized(diagonal, offDiagonal);
  const eigenvalue = (index: number) => {
    let low = -8;
    let high = 8;
    for (let step = 0; step < 64; step++) {
      const middle = (low + high) / 2;
      let below = 0;
      for (let i = 0, pivot = 1; i < d.length; i++) {
        pivot = d[i] - middle - (i > 0 ? e[i - 1] ** 2 / pivot : 0) || -1e-300;
        if (pivot < 0) below++;
      }
      if (below > index) high = middle;
      else low = middle;
    }
    return high * scale;
  };
  return [eigenvalue(0), eigenvalue(d.length - 1)];
}
