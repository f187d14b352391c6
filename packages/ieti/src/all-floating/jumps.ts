// The constraints, without rows. Each patch's unknowns are scaled by √ρ, its mean diagonal entry. The multipliers are then
// the forces on the rims of the patches, and B is the orthogonal projection Q that removes from the values on the rims
// their nearest part that is continuous and vanishes where prescribed. Any other B gives this one as Bᵀ(BBᵀ)⁻¹B.
import type { Space } from "@knotwork/assembly";
import { gatherValues } from "@knotwork/assembly/internal";
import { applyOperator } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { CsrMatrix } from "@knotwork/sparse";
import { ascending, concatenate, placesOf } from "../core/arrays.js";
import type { Interfaces } from "../core/interfaces.js";
import { TornLayout } from "../inexact/torn-vectors.js";
import type { NestedRows } from "./nested-faces.js";
import type { FloatingPatch } from "./patch.js";
import { Ties } from "./ties.js";

/** An entry of a rim vector whose function is on a nested face. */
interface Tied {
  readonly place: number;
  readonly column: number;
  /** Whether it speaks for all holders. */
  readonly isFirst: boolean;
}

export interface Conditions {
  readonly space: Space;
  /** For each function of the space. */
  readonly isFree: Uint8Array;
  readonly values: Float64Array;
  readonly nested: NestedRows;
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

  constructor(interfaces: Interfaces, patches: readonly FloatingPatch[], conditions: Conditions, owner: Owner) {
    const { isFree, values } = conditions;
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
    this.lifting = own.map((stiffness, i) => (isFree[dofs[i]] ? 0 : Math.sqrt(stiffness) * values[dofs[i]]));
    this.ties = conditions.nested.functions.length > 0 ? this.#tie(rims, totals, conditions, owner) : undefined;
  }

  /** Numbers the free functions on nested faces alike on all ranks, and moves the lifting so that it meets their rows. */
  #tie(rims: readonly Int32Array[], totals: Float64Array, conditions: Conditions, owner: Owner): Ties | undefined {
    const { space, isFree, values, nested } = conditions;
    const { layout, interfaces } = this;
    const isFirst = new Float64Array(layout.size).fill(1);
    layout.setShared(concatenate(interfaces.subdomains.map((subdomain) => subdomain.isFirst)), isFirst);
    // A function is named by its first holder and its place there.
    const ownNames = interfaces.subdomains.map(({ patch }, k) =>
      Array.from(rims[k], (_, i) => patch * 2 ** 31 + i + 1),
    );
    const names = this.#sum(concatenate(ownNames).map((name, i) => name * isFirst[i]));
    const rimOf = new Map(interfaces.subdomains.map(({ patch }, k) => [patch, { k, placeOf: placesOf(rims[k]) }]));
    const [freeNames, prescribed] = [0, 1].map(() => new Float64Array(nested.functions.length));
    for (const [j, { patch, component, index }] of nested.functions.entries()) {
      const rim = rimOf.get(patch);
      if (!rim) continue;
      const dof = space.offsets[component] + space.components[component].dofs[patch][index];
      if (isFree[dof]) freeNames[j] = layout.part(names, rim.k)[rim.placeOf.get(dof) as number];
      else prescribed[j] = values[dof];
    }
    for (const list of [freeNames, prescribed]) interfaces.communicator.allReduce(list);

    const rowIndices = ascending(freeNames.length).filter((j) => freeNames[j] > 0);
    const columnOf = new Map([...new Set(gatherValues(freeNames, rowIndices))].map((name, column) => [name, column]));
    if (columnOf.size === 0) return undefined;
    for (const [place, name] of names.entries()) {
      const column = columnOf.get(name);
      if (column !== undefined) this.tied.push({ place, column, isFirst: isFirst[place] === 1 });
    }
    const merging = CsrMatrix.fromTriplets({
      rows: freeNames.length,
      columns: columnOf.size,
      rowIndices,
      columnIndices: rowIndices.map((j) => columnOf.get(freeNames[j]) as number),
      values: new Float64Array(rowIndices.length).fill(1),
    });
    const scales = this.#collect(totals, columnOf.size).map((total) => 1 / Math.sqrt(total));
    const ties = new Ties(nested.matrix.multiply(merging), applyOperator(nested.matrix, prescribed), scales, owner);
    const free = new Float64Array(columnOf.size);
    ties.project(free, ties.offsets);
    for (const { place, column } of this.tied) this.lifting[place] = this.directions[place] * free[column];
    return ties;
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
