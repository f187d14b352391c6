// The constraints, without rows. Each patch's unknowns are scaled by √ρ, its mean diagonal entry. The multipliers are then
// the forces on the rims of the patches, and B is the orthogonal projection Q that removes from the values on the rims
// their nearest part that is continuous and vanishes where prescribed. Any other B gives this one as Bᵀ(BBᵀ)⁻¹B.
import { applyOperator } from "@knotwork/linalg";
import type { CsrMatrix } from "@knotwork/sparse";
import { concatenate } from "../core/coarse.js";
import type { Interfaces } from "../core/interfaces.js";
import { placesOf } from "../core/subdomains.js";
import type { Owner } from "../inexact/owner.js";
import { ascending } from "../inexact/patch-model.js";
import { TornLayout } from "../inexact/torn-vectors.js";
import type { FloatingPatch } from "./patch.js";
import { Ties } from "./ties.js";

/** An entry of a rim vector whose function is on a nested face. */
interface Tied {
  readonly place: number;
  readonly column: number;
  /** Whether it speaks for all holders. */
  readonly isFirst: boolean;
}

export class Jumps {
  readonly interfaces: Interfaces;
  /** Of rim vectors. */
  readonly layout: TornLayout;
  /** √(ρ / Σρ) over the holders of a free function, which is a unit vector; 0 for a prescribed one. */
  readonly directions: Float64Array;
  readonly tied: Tied[] = [];
  readonly ties: Ties | undefined;
  /** A rim vector that meets all constraints. */
  readonly lifting: Float64Array;
  readonly #means: Float64Array;
  readonly #shared: Float64Array;

  constructor(
    interfaces: Interfaces,
    patches: readonly FloatingPatch[],
    { isFree, values, nested }: { isFree: Uint8Array; values: Float64Array; nested: CsrMatrix },
    owner: Owner,
  ) {
    this.interfaces = interfaces;
    const rims = patches.map(({ dofs, interiorCount }) => dofs.subarray(interiorCount));
    this.layout = new TornLayout(
      interfaces,
      rims.map(({ length }) => length),
    );
    this.#means = new Float64Array(this.layout.size);
    this.#shared = new Float64Array(interfaces.sharedSize);
    const dofs = concatenate(rims);
    const own = concatenate(rims.map(({ length }, k) => new Float64Array(length).fill(patches[k].scale ** 2)));
    const totals = this.#sum(own.slice());
    this.directions = own.map((stiffness, i) => isFree[dofs[i]] * Math.sqrt(stiffness / totals[i]));
    const prescribed = (dof: number): number => (isFree[dof] ? 0 : values[dof]);
    this.lifting = own.map((stiffness, i) => Math.sqrt(stiffness) * prescribed(dofs[i]));
    if (nested.rows === 0) return;

    const columns = Int32Array.from(new Set(nested.columnIndices))
      .filter((dof) => isFree[dof])
      .sort();
    if (columns.length === 0) return;
    const columnOf = placesOf(columns);
    for (const [k, { isFirst }] of interfaces.subdomains.entries()) {
      const [from, to] = this.layout.starts.slice(k);
      for (let place = from; place < to; place++) {
        const column = columnOf.get(dofs[place]);
        if (column !== undefined)
          this.tied.push({ place, column, isFirst: isFirst[place - to + isFirst.length] !== 0 });
      }
    }
    const scales = this.#collect(totals, columns.length).map((total) => 1 / Math.sqrt(total));
    const offsets = applyOperator(
      nested,
      values.map((_, dof) => prescribed(dof)),
    );
    this.ties = new Ties(nested.submatrix(ascending(nested.rows), columns), offsets, scales, owner);
    const free = new Float64Array(columns.length);
    this.ties.project(free, this.ties.offsets);
    for (const { place, column } of this.tied) this.lifting[place] = this.directions[place] * free[column];
  }

  /** Replaces each value of a rim vector by the sum over its holders. */
  #sum(x: Float64Array): Float64Array {
    this.interfaces.sum(this.layout.getShared(x, this.#shared));
    this.layout.setShared(this.#shared, x);
    return x;
  }

  /** The values on all nested faces, on every rank. */
  #collect(x: Float64Array, count: number): Float64Array {
    const values = new Float64Array(count);
    for (const { place, column, isFirst } of this.tied) if (isFirst) values[column] = x[place];
    this.interfaces.communicator.allReduce(values);
    return values;
  }

  #remove(x: Float64Array, y: Float64Array, onTies: "project" | "relax"): void {
    const { directions, ties } = this;
    const means = this.#means;
    for (let i = 0; i < means.length; i++) means[i] = directions[i] * x[i];
    this.#sum(means);
    if (ties) {
      const values = this.#collect(means, ties.matrix.columns);
      ties[onTies](values);
      for (const { place, column } of this.tied) means[place] = values[column];
    }
    for (let i = 0; i < means.length; i++) y[i] = x[i] - directions[i] * means[i];
  }

  /** y = Q x. The two may be the same. */
  project(x: Float64Array, y: Float64Array): void {
    this.#remove(x, y, "project");
  }

  /** y = H x, where H has the kernel of Q but is sparse also on nested faces. Without those it is Q. */
  weigh(x: Float64Array, y: Float64Array): void {
    this.#remove(x, y, "relax");
  }
}
