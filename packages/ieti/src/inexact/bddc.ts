// CG on the whole assembled system, preconditioned by T K̃⁻¹ Tᵀ (Li and Widlund, "On the use of inexact subdomain solvers
// for BDDC algorithms"). T u = u − E (u_Γ − mean of u_Γ) closes the jumps at little cost in energy.

import { axpy } from "@knotwork/linalg";
import type { InnerProduct } from "@knotwork/linalg/internal";
import { concatenate } from "../core/coarse.js";
import { type Action, iterate, spreadConjugateGradient } from "../core/krylov.js";
import { partOf } from "../core/subdomains.js";
import type { IetiOptions, RankSolution } from "../problem.js";
import { stiffnessOf } from "./neumann.js";
import type { PartlyJoined } from "./partly-joined.js";

/** In its vectors all holders of an unknown have the whole value, of residuals too. */
export function solveAssembled(joined: PartlyJoined, options: IetiOptions): RankSolution {
  const { parts, layout, pieces } = joined;
  const { interfaces, weights } = parts;
  const [w, total] = [0, 1].map(() => new Float64Array(interfaces.sharedSize));
  const forces = new Float64Array(layout.size);
  const sum = (f: Float64Array): Float64Array => {
    interfaces.sum(layout.getShared(f, w));
    layout.setShared(w, f);
    return f;
  };
  const operator: Action = (u, f) => {
    joined.multiply(u, f);
    sum(f);
  };
  const preconditioner: Action = (r, z) => {
    // With w = E_Iᵀ r_I, Tᵀ r has δ (r_Γ + Σ w) − w on Γ.
    forces.set(r);
    layout.setShared(w.fill(0), forces);
    for (const [k, { extension, problem }] of pieces.entries())
      extension.condense(layout.part(forces, k), partOf(problem.subdomain, w));
    layout.getShared(r, total);
    for (let i = 0; i < w.length; i++) total[i] = weights.own[i] * total[i] + w[i];
    interfaces.sum(total);
    for (let i = 0; i < w.length; i++) w[i] = weights.own[i] * total[i] - w[i];
    forces.set(r);
    layout.setShared(w, forces);

    joined.solve(forces, z);
    total.set(layout.getShared(z, w));
    parts.average(total);
    axpy(-1, total, w);
    for (const [k, { extension, problem }] of pieces.entries())
      axpy(-1, extension.extend(partOf(problem.subdomain, w)), layout.part(z, k));
    layout.setShared(total, z);
  };
  // Each unknown counts once. In the norm of a residual it counts by 1/ρ, with ρ the sum of its patches' mean diagonal
  // entries, so that a stiff patch does not hide what is left in a soft one.
  const counts = new Float64Array(layout.size).fill(1);
  layout.setShared(concatenate(interfaces.subdomains.map(({ isFirst }) => isFirst)), counts);
  const stiffnesses = concatenate(pieces.map(({ problem }) => problem.rhs.slice().fill(stiffnessOf(problem))));
  const productWith =
    (factors: Float64Array): InnerProduct =>
    (x, y) =>
      interfaces.total((_, k) => {
        let value = 0;
        for (let i = layout.starts[k], end = layout.starts[k + 1]; i < end; i++) value += factors[i] * x[i] * y[i];
        return value;
      });
  const [pairing, energy] = [counts, sum(stiffnesses).map((stiffness, i) => counts[i] / stiffness)].map(productWith);
  const anywhere = (condition: boolean): boolean => interfaces.anywhere(condition);
  const system = { operator, preconditioner, rhs: sum(joined.load()), dot: energy, anywhere };
  const { solution, ...iteration } = iterate(spreadConjugateGradient(pairing), system, options);
  return {
    iteration,
    krylov: "cg",
    patches: joined.valuesOf(solution),
    primalCount: parts.coarse.count,
    iteratedCount: pairing(counts, counts),
    warnings: parts.warnings,
  };
}
