import { applyOperator, dot } from "@knotwork/linalg";
import { concatenate } from "../core/arrays.js";
import { DualPrimal } from "../core/dual-primal.js";
import type { Action } from "../core/krylov.js";
import type { LocalProblem } from "../core/local-problem.js";
import type { PatchValues, RankSetting } from "../problem.js";
import type { Extension } from "./extension.js";
import { type LocalChoice, localFactory } from "./factory.js";
import { inexactSchur } from "./nested.js";
import { addCombination, energiesOf, type NeumannProblem } from "./neumann.js";
import { TornLayout } from "./torn-vectors.js";

export interface Piece {
  readonly problem: LocalProblem;
  readonly neumann: NeumannProblem;
  readonly extension: Extension;
  readonly basis: readonly Float64Array[];
  /** About the solution of the Neumann problem. */
  readonly solve: Action;
}

/** Of the error in the basis of the primals. Its square adds to the energy of the coarse problem. */
const basisShare = 0.03;

/** K̃: the subdomains with all their unknowns, joined only in the primals. Nothing is solved exactly but the coarse problem. */
export class PartlyJoined {
  readonly parts: DualPrimal;
  readonly pieces: readonly Piece[];
  readonly layout: TornLayout;

  constructor(setting: RankSetting, choice: LocalChoice, steps: number) {
    const pieces = new Map<number, Piece>();
    const local = localFactory(choice, (problem, { extension, model }, neumann) => {
      const { operator, interiorCount, subdomain, patch } = problem;
      // Solvers that work component by component know nothing of rotations.
      const improves = choice.local !== "direct" && (steps > 1 || patch.space.components.length > 1);
      const basis = improves ? neumann.improvedBasis(basisShare) : neumann.basis;
      pieces.set(subdomain.patch, { problem, neumann, extension, basis, solve: neumann.steps(steps) });
      return {
        isDefinite: true,
        load: new Float64Array(subdomain.shared.length),
        basis: basis.map((vector) => vector.subarray(interiorCount)),
        coarse: energiesOf(improves ? operator : (model ?? operator), basis),
        solve(g, v) {
          const forces = concatenate([new Float64Array(interiorCount), g]);
          v.set(applyOperator(neumann.inverse, forces).subarray(interiorCount));
        },
        schur: inexactSchur(steps > 1 ? operator : (model ?? operator), extension),
        extend: (w) => extension.extend(w).slice(),
      };
    });
    this.parts = new DualPrimal({ ...setting, options: { ...setting.options, local } });
    const { interfaces } = this.parts;
    this.pieces = interfaces.subdomains.map(({ patch }) => pieces.get(patch) as Piece);
    this.layout = new TornLayout(
      interfaces,
      this.pieces.map(({ problem }) => problem.unknowns.length),
    );
  }

  /** The subdomains' loads. */
  load(): Float64Array {
    return concatenate(this.pieces.map(({ problem }) => problem.rhs));
  }

  /** f = K u on each subdomain. */
  multiply(u: Float64Array, f: Float64Array): void {
    for (const [k, { problem }] of this.pieces.entries())
      problem.operator.apply(this.layout.part(u, k), this.layout.part(f, k));
  }

  /** u ≈ K̃⁻¹ f: the Neumann problems and the coarse one, side by side. */
  solve(f: Float64Array, u: Float64Array): void {
    const { layout, pieces } = this;
    const values = concatenate(pieces.map(({ basis }, k) => basis.map((vector) => dot(vector, layout.part(f, k)))));
    this.parts.coarse.solve(values);
    let next = 0;
    for (const [k, { solve, basis }] of pieces.entries()) {
      solve(layout.part(f, k), layout.part(u, k));
      addCombination(values.subarray(next), basis, layout.part(u, k));
      next += basis.length;
    }
  }

  valuesOf(u: Float64Array): PatchValues[] {
    return this.pieces.map(({ problem: { subdomain, unknowns, patch } }, k) => ({
      patch: subdomain.patch,
      dofs: unknowns.map((i) => patch.dofs[i]),
      values: this.layout.part(u, k),
    }));
  }
}
