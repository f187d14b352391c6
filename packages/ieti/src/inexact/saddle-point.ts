// [K̃ Bᵀ; B 0] [u; λ] = [f; 0]. A vector holds the unknowns of the subdomains, and then the multipliers.

import { axpy, scaleVector } from "@knotwork/linalg";
import type { InnerProduct } from "@knotwork/linalg/internal";
import { concatenate } from "../core/coarse.js";
import { type Action, iterate, type Recurrence } from "../core/krylov.js";
import { multiplierSpace } from "../core/primals.js";
import type { IetiOptions, RankSolution } from "../problem.js";
import { spectrumOf, spreadMinres } from "./lanczos.js";
import { noiseVector, stiffnessOf } from "./neumann.js";
import type { PartlyJoined } from "./partly-joined.js";
import { saddleConjugateGradient } from "./saddle-cg.js";
import { productOver, type Stretch } from "./torn-vectors.js";

class SaddlePoint {
  readonly joined: PartlyJoined;
  readonly size: number;
  readonly multiplierCount: number;
  /** Residual with solution: on all entries, and on the unknowns alone. */
  readonly pairing: InnerProduct;
  readonly unknownsPairing: InnerProduct;
  /** For residuals. Forces count by 1/ρ and jumps by ρ, the patch's mean diagonal entry, so both are energies. */
  readonly energy: InnerProduct;
  readonly #project: (multipliers: Float64Array) => void;
  /** Shared vectors: ρ / Σρ over the holders, and room for work. */
  readonly #shares: Float64Array;
  readonly #work: Float64Array[];

  constructor(joined: PartlyJoined) {
    const { layout, pieces, parts } = joined;
    const { interfaces } = parts;
    this.joined = joined;
    this.size = layout.size + interfaces.multiplierSize;
    ({ count: this.multiplierCount, project: this.#project } = multiplierSpace(interfaces, parts.primals));
    this.#work = [0, 1].map(() => new Float64Array(interfaces.sharedSize));

    const stiffnesses = pieces.map(({ problem }) => stiffnessOf(problem));
    const own = concatenate(
      interfaces.subdomains.map(({ shared }, k) => new Float64Array(shared.length).fill(stiffnesses[k])),
    );
    const [others, totals] = [interfaces.across(own), own.slice()];
    interfaces.sum(totals);
    this.#shares = own.map((stiffness, i) => stiffness / totals[i]);
    const product = (force: (k: number) => number, jump?: (k: number, start: number) => number): InnerProduct =>
      productOver(
        interfaces,
        interfaces.linkStarts.map((starts, k): Stretch[] => [
          [layout.starts[k], layout.starts[k + 1], force(k)],
          // Both ends of a link store its multipliers.
          ...starts
            .slice(0, jump ? -1 : 0)
            .map(
              (start, l): Stretch => [layout.size + start, layout.size + starts[l + 1], (jump?.(k, start) ?? 0) / 2],
            ),
        ]),
      );
    const one = (): number => 1;
    this.unknownsPairing = product(one);
    this.pairing = product(one, one);
    this.energy = product(
      (k) => 1 / stiffnesses[k],
      (k, start) => Math.min(stiffnesses[k], others[start]),
    );
  }

  multipliersOf(x: Float64Array): Float64Array {
    return x.subarray(this.joined.layout.size);
  }

  /** Only the sum of the holders' forces on a primal has a meaning. Deals it out by their stiffnesses, in place. */
  dealPrimalForces(f: Float64Array): void {
    const { layout, pieces, parts } = this.joined;
    const [before, after] = this.#work;
    layout.getShared(f, before);
    for (const [k, { neumann }] of pieces.entries()) neumann.project(layout.part(f, k));
    axpy(-1, layout.getShared(f, after), before);
    parts.interfaces.sum(before);
    for (let i = 0; i < before.length; i++) before[i] *= this.#shares[i];
    layout.setShared(before, f, 1);
  }

  jumpsOf(u: Float64Array, jumps: Float64Array): void {
    this.joined.parts.interfaces.jump(this.joined.layout.getShared(u, this.#work[0]), jumps);
  }

  readonly operator: Action = (x, y) => {
    const { joined } = this;
    const [g] = this.#work;
    joined.multiply(x, y);
    joined.parts.interfaces.jumpTranspose(this.multipliersOf(x), g);
    joined.layout.setShared(g, y, 1);
    this.dealPrimalForces(y);
    this.jumpsOf(x, this.multipliersOf(y));
  };

  /** The scaled Dirichlet preconditioner B_D S B_Dᵀ. The two vectors may be the same. */
  dirichlet(jumps: Float64Array, multipliers: Float64Array): void {
    const { parts } = this.joined;
    const [w, g] = this.#work;
    multipliers.set(jumps);
    this.#project(multipliers);
    parts.interfaces.jumpTranspose(multipliers, w, parts.weights.other);
    parts.schur(w, g);
    parts.interfaces.jump(g, multipliers, parts.weights.other);
    this.#project(multipliers);
  }

  /** Uniform in [−1, 1], apart from the primals, which vanish. */
  random(): Float64Array {
    const { pieces, parts } = this.joined;
    const multipliers = parts.interfaces.randomMultipliers();
    this.#project(multipliers);
    return concatenate([
      ...pieces.map(({ neumann }) => neumann.project(noiseVector(neumann.operator.rows))),
      multipliers,
    ]);
  }
}

interface Solver {
  readonly recurrence: Recurrence;
  readonly preconditioner: Action;
}

/** With a block-diagonal preconditioner (Montardini, Sangalli, Schneckenleitner, Takacs and Tani). */
function minresFor(saddle: SaddlePoint): Solver {
  return {
    recurrence: spreadMinres(saddle.pairing),
    preconditioner(r, z) {
      saddle.joined.solve(r, z);
      saddle.dirichlet(saddle.multipliersOf(r), saddle.multipliersOf(z));
    },
  };
}

/** With a block-triangular preconditioner, whose first block is scaled to lie below K̃ (Bramble and Pasciak). */
function bramblePasciakFor(saddle: SaddlePoint): Solver {
  const { joined, pairing, unknownsPairing } = saddle;
  const operator: Action = (u, f) => {
    joined.multiply(u, f);
    saddle.dealPrimalForces(f);
  };
  const start = concatenate(
    joined.pieces.map(({ problem }) =>
      noiseVector(problem.unknowns.length).map((x) => x * Math.sqrt(stiffnessOf(problem))),
    ),
  );
  saddle.dealPrimalForces(start);
  const [least] = spectrumOf(
    { operator, preconditioner: (f, u) => joined.solve(f, u), dot: unknownsPairing },
    start,
    12,
  );
  let gain = 1 / (0.9 * Math.max(least, 1e-6));
  const retreat = (): void => {
    gain *= 2;
  };
  return {
    recurrence: saddleConjugateGradient({ sign: 1, pairing, part: unknownsPairing, retreat }),
    preconditioner(r, z) {
      const multipliers = saddle.multipliersOf(z);
      joined.solve(r, z);
      scaleVector(gain, z);
      saddle.jumpsOf(z, multipliers);
      axpy(-1, saddle.multipliersOf(r), multipliers);
      saddle.dirichlet(multipliers, multipliers);
    },
  };
}

export function solveSaddlePoint(joined: PartlyJoined, usesMinres: boolean, options: IetiOptions): RankSolution {
  const { parts, layout } = joined;
  const { interfaces } = parts;
  const saddle = new SaddlePoint(joined);
  const { operator, energy } = saddle;
  const { recurrence, preconditioner } = (usesMinres ? minresFor : bramblePasciakFor)(saddle);
  const rhs = concatenate([joined.load(), new Float64Array(interfaces.multiplierSize)]);
  saddle.dealPrimalForces(rhs);
  const referenceNorm = options.relativeTo === "rhs" ? Math.sqrt(energy(rhs, rhs)) : undefined;
  const start = options.randomStart ? saddle.random() : undefined;
  if (start) {
    const image = new Float64Array(saddle.size);
    operator(start, image);
    axpy(-1, image, rhs);
  }
  const anywhere = (condition: boolean): boolean => interfaces.anywhere(condition);
  const system = { operator, preconditioner, rhs, referenceNorm, dot: energy, anywhere };
  const { solution, ...iteration } = iterate(recurrence, system, options);
  if (start) axpy(1, start, solution);
  const shared = layout.getShared(solution, new Float64Array(interfaces.sharedSize));
  parts.average(shared);
  layout.setShared(shared, solution);
  return {
    iteration,
    krylov: usesMinres ? "minres" : "cg",
    patches: joined.valuesOf(solution),
    primalCount: parts.coarse.count,
    iteratedCount: saddle.multiplierCount,
    warnings: parts.warnings,
  };
}
