// [TᵀA T, Tᵀ; Q T, 0] [w; χ] = [Tᵀ(f − A p); Q T g] and u = p + T w, where g meets the constraints and p = g − T g.
// If A R = 0 then TᵀA T = A, which is the published system. This form is right also where the space holds the rotations
// only nearly. A vector holds the scaled unknowns of the patches, and then a rim vector.

import { axpy, dot, scaleVector } from "@knotwork/linalg";
import type { InnerProduct } from "@knotwork/linalg/internal";
import { concatenate } from "../core/coarse.js";
import type { Action } from "../core/krylov.js";
import { addCombination } from "../inexact/neumann.js";
import { productOver, TornLayout } from "../inexact/torn-vectors.js";
import type { PatchValues } from "../problem.js";
import type { Carrier, CoarseSpace } from "./coarse.js";
import type { Jumps } from "./jumps.js";
import type { FloatingPatch } from "./patch.js";

export class FloatingSystem {
  readonly dot: InnerProduct;
  readonly #patches: readonly FloatingPatch[];
  readonly #jumps: Jumps;
  readonly #coarse: CoarseSpace;
  readonly #whole: Carrier;
  /** Room for the unknowns, and for a rim vector. */
  readonly #u: Float64Array;
  readonly #rims: Float64Array;

  constructor(patches: readonly FloatingPatch[], jumps: Jumps, coarse: CoarseSpace) {
    const layout = new TornLayout(
      jumps.interfaces,
      patches.map(({ dofs }) => dofs.length),
    );
    this.#patches = patches;
    this.#jumps = jumps;
    this.#coarse = coarse;
    this.#whole = { layout, motions: coarse.motions };
    this.#u = new Float64Array(layout.size);
    this.#rims = new Float64Array(jumps.layout.size);
    const { starts } = jumps.layout;
    this.dot = productOver(
      jumps.interfaces,
      patches.map((_, k) => [
        [layout.starts[k], layout.starts[k + 1], 1],
        [layout.size + starts[k], layout.size + starts[k + 1], 1],
      ]),
    );
  }

  #rimOf(u: Float64Array, k: number): Float64Array {
    return this.#whole.layout.part(u, k).subarray(this.#patches[k].interiorCount);
  }

  #getRims(u: Float64Array, rims = this.#rims): Float64Array {
    for (const k of this.#patches.keys()) rims.set(this.#rimOf(u, k), this.#jumps.layout.starts[k]);
    return rims;
  }

  #addOnRims(factor: number, rims: Float64Array, u: Float64Array): Float64Array {
    for (const k of this.#patches.keys()) axpy(factor, this.#jumps.layout.part(rims, k), this.#rimOf(u, k));
    return u;
  }

  /** T u, in place. */
  #settle(u: Float64Array): Float64Array {
    this.#coarse.settle(this.#getRims(u), u, this.#whole);
    return u;
  }

  /** Tᵀ f, in place. */
  #balance(f: Float64Array): void {
    this.#addOnRims(1, this.#coarse.balancingForces(f, this.#whole), f);
  }

  #multiply(u: Float64Array, f: Float64Array): void {
    const { layout } = this.#whole;
    for (const [k, { operator, scale }] of this.#patches.entries()) {
      operator.apply(layout.part(u, k), layout.part(f, k));
      scaleVector(scale ** -2, layout.part(f, k));
    }
  }

  readonly operator: Action = (x, y) => {
    const u = this.#u;
    u.set(x.subarray(0, u.length));
    this.#multiply(this.#settle(u), y);
    this.#balance(this.#addOnRims(1, x.subarray(u.length), y));
    this.#jumps.project(this.#getRims(u), y.subarray(u.length));
  };

  /** diag(P (A + H⁻²M)⁻¹ P, Tᵀ Q S Q T), with P = I − R Rᵀ. */
  readonly preconditioner: Action = (r, z) => {
    const [{ layout }, jumps, rims] = [this.#whole, this.#jumps, this.#rims];
    const multipliers = z.subarray(layout.size);
    rims.set(r.subarray(layout.size));
    this.#coarse.settle(rims, rims, this.#coarse.rims);
    jumps.project(rims, rims);
    for (const [k, { inverse, schur, scale }] of this.#patches.entries()) {
      const motions = this.#coarse.motions[k];
      const removeMotions = (v: Float64Array): Float64Array =>
        addCombination(
          Float64Array.from(motions, (motion) => -dot(motion, v)),
          motions,
          v,
        );
      const forces = layout.part(this.#u, k);
      scaleVector(scale ** 2, layout.part(r, k), forces);
      inverse.apply(removeMotions(forces), layout.part(z, k));
      removeMotions(layout.part(z, k));
      schur(jumps.layout.part(rims, k), jumps.layout.part(multipliers, k));
      scaleVector(scale ** -2, jumps.layout.part(multipliers, k));
    }
    jumps.project(multipliers, multipliers);
    this.#coarse.balance(multipliers);
  };

  #lifting(): Float64Array {
    return this.#addOnRims(1, this.#jumps.lifting, new Float64Array(this.#u.length));
  }

  rhs(): Float64Array {
    const size = this.#u.length;
    const rhs = new Float64Array(size + this.#rims.length);
    const settled = this.#settle(this.#lifting());
    this.#jumps.project(this.#getRims(settled), rhs.subarray(size));
    this.#multiply(this.#addOnRims(-1, this.#jumps.lifting, settled), rhs);
    const loads = concatenate(this.#patches.map(({ load, scale }) => load.map((force) => force / scale)));
    axpy(1, loads, rhs.subarray(0, size));
    this.#balance(rhs);
    return rhs;
  }

  /** g + (I − Q) T (w − g), which is u but for the last jumps, and meets the constraints exactly. */
  valuesOf(x: Float64Array): PatchValues[] {
    const { lifting } = this.#jumps;
    const u = this.#settle(this.#addOnRims(-1, lifting, x.slice(0, this.#u.length)));
    const rims = this.#getRims(u);
    this.#jumps.project(rims, rims);
    this.#addOnRims(1, lifting, this.#addOnRims(-1, rims, u));
    return this.#patches.map(({ patch, dofs, scale }, k) => ({
      patch,
      dofs,
      values: this.#whole.layout.part(u, k).map((value) => value / scale),
    }));
  }
}
