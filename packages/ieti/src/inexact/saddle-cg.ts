import { axpy } from "@knotwork/linalg";
import { type InnerProduct, tridiagonalEigenvalues } from "@knotwork/linalg/internal";
import type { Recurrence } from "../core/krylov.js";

/**
 * An inner product H in which 𝒫⁻¹𝒜 is symmetric and positive definite. For z = 𝒫⁻¹r it must be known without 𝒫:
 * zᵀH z = sign · (part(z, 𝒜z) − pairing(z, r)). Bramble and Pasciak's has the sign 1, and `part` pairs the first block.
 * Schöberl and Zulehner's is H = 𝒫 − 𝒜: the sign is −1, and `part` is the whole pairing.
 */
export interface SaddleProduct {
  readonly sign: 1 | -1;
  readonly pairing: InnerProduct;
  readonly part: InnerProduct;
  /** H has proved indefinite: scale the preconditioner further to the safe side. */
  retreat(): void;
}

const mostRetreats = 8;

/** CG for a saddle-point system, with one product and one application of the preconditioner in each step. */
export function saddleConjugateGradient({ sign, pairing, part, retreat }: SaddleProduct): Recurrence {
  return ({ operator, preconditioner, dot }, { x, r, scale, proceed }) => {
    const [z, p, s, t, y] = [0, 1, 2, 3, 4].map(() => new Float64Array(r.length));
    // A late retreat leaves few steps, which say little about the spectrum.
    let longest: number[][] = [[], []];
    for (let attempt = 0; attempt <= mostRetreats; attempt++, retreat()) {
      const [diagonal, offDiagonal]: number[][] = [[], []];
      preconditioner(r, z);
      for (let rho = 0, alpha = 1; ; ) {
        operator(z, s);
        const next = sign * (part(z, s) - pairing(z, r));
        const beta = rho && next / rho;
        for (let i = 0; i < p.length; i++) {
          p[i] = z[i] + beta * p[i];
          t[i] = s[i] + beta * t[i];
        }
        preconditioner(t, y);
        const curvature = sign * (part(y, t) - pairing(p, t));
        if (!(next > 0 && curvature > 0 && Number.isFinite(next + curvature))) break;
        if (rho) offDiagonal.push(Math.sqrt(beta) / alpha);
        diagonal.push(curvature / next + beta / alpha);
        [rho, alpha] = [next, next / curvature];
        axpy(alpha * scale, p, x);
        axpy(-alpha, t, r);
        axpy(-alpha, y, z);
        if (diagonal.length > longest[0].length) longest = [diagonal, offDiagonal];
        if (proceed(Math.sqrt(dot(r, r)))) continue;
        const values = tridiagonalEigenvalues(Float64Array.from(longest[0]), Float64Array.from(longest[1]));
        return { condition: values[values.length - 1] / values[0] };
      }
    }
    return { breakdown: "no scaling of the local preconditioners makes the saddle-point system positive definite" };
  };
}
