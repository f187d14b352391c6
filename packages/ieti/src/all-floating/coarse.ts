// The rigid motions R of the patches as a coarse space. T = I − R (RᵀH R)⁻¹ RᵀH moves each patch so that the jumps are
// least, and Tᵀ adds forces on the rims that bring each patch into balance.

import { axpy, dot, type LinearOperator, SingularMatrixError } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import type { Communicator } from "@knotwork/parallel";
import { CsrMatrix, cholesky } from "@knotwork/sparse";
import { concatenate } from "../core/coarse.js";
import { hopeless, requireRegular } from "../core/regularity.js";
import { littleEnergy, noEnergy } from "../inexact/motions.js";
import { addCombination } from "../inexact/neumann.js";
import type { TornLayout } from "../inexact/torn-vectors.js";
import type { Jumps } from "./jumps.js";
import type { FloatingPatch } from "./patch.js";

/** The matrix of the ranks' entries, listed as row, column, value. No place occurs twice. */
function gatherMatrix(communicator: Communicator, rows: number, columns: number, entries: number[]): CsrMatrix {
  const all = concatenate(communicator.allGather(Float64Array.from(entries)));
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((first) => all.filter((_, i) => i % 3 === first));
  return CsrMatrix.fromTriplets({ rows, columns, rowIndices, columnIndices, values });
}

/** RᵀH R. The motions of patch k have the numbers from k · most; those that it lacks get a 1 on the diagonal. */
function coarseMatrix(jumps: Jumps, motions: readonly Float64Array[][], most: number, size: number): CsrMatrix {
  const { interfaces, layout, directions, ties } = jumps;
  const { communicator, subdomains, linkStarts, sources } = interfaces;
  // What each motion contributes to the mean at a function: as rim vectors, and at both ends of the links.
  const shares = Array.from({ length: most }, (_, a) =>
    concatenate(motions.map((own, k) => own[a] ?? new Float64Array(layout.starts[k + 1] - layout.starts[k]))).map(
      (value, i) => value * directions[i],
    ),
  );
  const shared = shares.map((share) => layout.getShared(share, new Float64Array(interfaces.sharedSize)));
  const here = shared.map((w) => Float64Array.from(sources, (source) => w[source]));
  const there = shared.map((w) => interfaces.across(w));
  const rests = directions.map((direction) => 1 - direction ** 2);
  const entries: number[] = [];
  for (const [k, { patch, links }] of subdomains.entries()) {
    for (let a = motions[k].length; a < most; a++) entries.push(patch * most + a, patch * most + a, 1);
    const rest = layout.part(rests, k);
    for (const [a, motion] of motions[k].entries()) {
      for (const [b, other] of motions[k].entries())
        entries.push(
          patch * most + a,
          patch * most + b,
          dot(
            rest,
            motion.map((value, i) => value * other[i]),
          ),
        );
      for (const [l, link] of links.entries()) {
        const on = (x: Float64Array): Float64Array => x.subarray(linkStarts[k][l], linkStarts[k][l + 1]);
        for (let b = 0; b < most; b++)
          entries.push(patch * most + a, link.patch * most + b, -dot(on(here[a]), on(there[b])));
      }
    }
  }
  const matrix = gatherMatrix(communicator, size, size, entries);
  if (!ties) return matrix;
  let k = 0;
  const onTies = jumps.tied.flatMap(({ place, column }) => {
    while (place >= layout.starts[k + 1]) k++;
    return motions[k].flatMap((_, a) => [column, subdomains[k].patch * most + a, shares[a][place]]);
  });
  const defects = ties.matrix.multiply(gatherMatrix(communicator, ties.matrix.columns, size, onTies));
  return matrix.add(defects.transpose().multiply(defects));
}

/** Vectors of whole patches or of their rims, with the motions on the same entries. */
export interface Carrier {
  readonly layout: TornLayout;
  readonly motions: readonly (readonly Float64Array[])[];
}

export class CoarseSpace {
  /** The motions of all ranks. */
  readonly count: number;
  /** R, by subdomain. */
  readonly motions: readonly Float64Array[][];
  readonly rims: Carrier;
  readonly #jumps: Jumps;
  readonly #most: number;
  readonly #inverse: LinearOperator;
  readonly #work: Float64Array;

  /** @throws SingularMatrixError if some combination of the motions meets all constraints. */
  constructor(jumps: Jumps, patches: readonly FloatingPatch[], energy: number, patchCount: number, owner: Owner) {
    const { interfaces, layout } = jumps;
    this.motions = patches.map((patch) => patch.motionsBelow(energy));
    const motions = this.motions.map((own, k) => own.map((motion) => motion.subarray(patches[k].interiorCount)));
    const most = Float64Array.of(motions.reduce((count, { length }) => Math.max(count, length), 1));
    interfaces.communicator.allReduce(most, "max");
    this.count = interfaces.total((_, k) => motions[k].length);
    this.rims = { layout, motions };
    this.#jumps = jumps;
    this.#most = most[0];
    this.#work = new Float64Array(layout.size);
    const matrix = coarseMatrix(jumps, motions, this.#most, this.#most * patchCount);
    this.#inverse = owner.own(cholesky(matrix));
    requireRegular(this.#inverse.apply, new Float64Array(matrix.rows).fill(1), hopeless);
  }

  /** −(RᵀH R)⁻¹ Rᵀ f, by subdomain. */
  #amounts(f: Float64Array, { layout, motions }: Carrier): Float64Array[] {
    const { subdomains, communicator } = this.#jumps.interfaces;
    const [loads, amounts] = [0, 1].map(() => new Float64Array(this.#inverse.rows));
    for (const [k, { patch }] of subdomains.entries())
      for (const [a, motion] of motions[k].entries()) loads[patch * this.#most + a] = -dot(motion, layout.part(f, k));
    communicator.allReduce(loads);
    this.#inverse.apply(loads, amounts);
    return subdomains.map(({ patch }) => amounts.subarray(patch * this.#most));
  }

  /** Applies T in place to u, whose values on the rims are `onRims`. */
  settle(onRims: Float64Array, u: Float64Array, { layout, motions }: Carrier): void {
    this.#jumps.weigh(onRims, this.#work);
    for (const [k, amounts] of this.#amounts(this.#work, this.rims).entries())
      addCombination(amounts, motions[k], layout.part(u, k));
  }

  /** Tᵀ f − f, a rim vector, which the next call overwrites. */
  balancingForces(f: Float64Array, carrier: Carrier): Float64Array {
    const forces = this.#work.fill(0);
    for (const [k, amounts] of this.#amounts(f, carrier).entries())
      addCombination(amounts, this.rims.motions[k], this.rims.layout.part(forces, k));
    this.#jumps.weigh(forces, forces);
    return forces;
  }

  /** Applies Tᵀ to a rim vector in place. */
  balance(forces: Float64Array): void {
    axpy(1, this.balancingForces(forces, this.rims), forces);
  }
}

/** Where nothing but a weak reaction or Robin term holds the solution, the motions that it acts on must stay out. */
export function coarseSpace(
  jumps: Jumps,
  patches: readonly FloatingPatch[],
  patchCount: number,
  owner: Owner,
): CoarseSpace {
  for (const energy of [littleEnergy, noEnergy]) {
    try {
      return new CoarseSpace(jumps, patches, energy, patchCount, owner);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
    }
  }
  throw new SingularMatrixError("Some patches can move freely. Add a Dirichlet or Robin condition that holds them.");
}
