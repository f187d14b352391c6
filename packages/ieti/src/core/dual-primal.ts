import { gatherValues } from "@knotwork/assembly/internal";
import { axpy, dot, SingularMatrixError } from "@knotwork/linalg";
import type { CsrMatrix } from "@knotwork/sparse";
import { directLocalSolvers, requireRoomToFactor } from "../local/direct.js";
import type { PatchValues, RankSetting } from "../problem.js";
import { concatenate } from "./arrays.js";
import { type CoarseProblem, coarseProblem } from "./coarse.js";
import { tear } from "./core.js";
import type { Interfaces } from "./interfaces.js";
import type { LocalSolver } from "./local-problem.js";
import { choosePrimals, type Primal, type PrimalKind } from "./primals.js";
import { doubtful, hopeless } from "./regularity.js";
import { strengthsOf, type Weights, weightsOf } from "./scaling.js";
import { partOf, type Subdomain } from "./subdomains.js";

export const defaultPrimals: readonly PrimalKind[] = ["vertices", "edges"];
const allPrimals: readonly PrimalKind[] = ["vertices", "edges", "faces", "points"];
/** The jumps that IETI-DP iterates on do not show an error in the coarse solution, so one of this size is reported. */
const noticeableRounding = 1e-6;

interface Part {
  readonly subdomain: Subdomain;
  readonly solver: LocalSolver;
  /** The number in the space of each unknown. */
  readonly dofs: Int32Array;
  readonly strengths: Float64Array;
  /** K_ΓΓ, if it takes the place of S. */
  readonly lumped?: CsrMatrix;
}

/** The subdomains' Schur complements S, joined only in the primals. All vectors are shared vectors. */
export class DualPrimal {
  readonly interfaces: Interfaces;
  readonly primals: readonly (readonly Primal[])[];
  readonly coarse: CoarseProblem;
  readonly weights: Weights;
  readonly isDefinite: boolean;
  /** The condensed loads. */
  readonly load: Float64Array;
  readonly warnings: string[] = [];
  #parts: readonly Part[];

  constructor(setting: RankSetting) {
    const { problem, options } = setting;
    const { local = "direct", scaling = "stiffness", primals: asked = defaultPrimals } = options;
    const factory = local === "direct" ? directLocalSolvers() : local;
    const { interfaces, subdomains, assemble } = tear(setting);
    this.interfaces = interfaces;
    if (local === "direct") requireRoomToFactor(problem.space, subdomains);

    const partAt = (subdomain: Subdomain, primals: readonly Primal[], isLastTry: boolean): Part => {
      const own = assemble(subdomain, factory.assembly ?? options.assembly);
      try {
        const shared = (): Int32Array => subdomain.shared.map((_, i) => own.interiorCount + i);
        const lumped = options.preconditioner === "lumped" ? own.operator.restrict(shared()).toCsr() : undefined;
        const dofs = own.unknowns.map((i) => own.patch.dofs[i]);
        const strengths = strengthsOf(own, scaling);
        return { subdomain, dofs, strengths, lumped, solver: factory(own, primals, isLastTry) };
      } catch (error) {
        own.operator.dispose();
        throw error;
      }
    };
    const attempt = (kinds: readonly PrimalKind[]) => {
      const isLastTry = kinds === allPrimals;
      const primals = choosePrimals(problem.space, interfaces, kinds);
      const parts: Part[] = [];
      const orUndefined = <T>(action: () => T): T | undefined => {
        try {
          return action();
        } catch (error) {
          for (const { solver } of parts.splice(0)) solver.dispose();
          if (error instanceof SingularMatrixError) return undefined;
          throw error;
        }
      };
      const isBuilt = orUndefined(() => {
        for (const [k, subdomain] of subdomains.entries()) parts.push(partAt(subdomain, primals[k], isLastTry));
        return true;
      });
      return orUndefined(() => {
        if (interfaces.anywhere(!isBuilt)) throw new SingularMatrixError("A subdomain is singular.");
        const blocks = parts.map(({ solver }) => solver.coarse);
        const where = { onAllRanks: options.coarse !== "first", limit: isLastTry ? hopeless : doubtful };
        return { primals, parts, coarse: coarseProblem(interfaces, primals, blocks, where) };
      });
    };
    const first = attempt(asked);
    const built = first ?? attempt(allPrimals);
    if (!built) {
      throw new SingularMatrixError(
        "The problem is singular, on the whole or inside one patch. Add a Dirichlet or Robin condition that holds the solution, or use the direct solver.",
      );
    }
    if (!first) {
      this.warnings.push(
        `The primals (${asked.join(", ") || "none"}) leave some patches loose, or nearly, so ${allPrimals.join(", ")} were used.`,
      );
    }
    const rounding = Number.EPSILON * built.coarse.amplification;
    if (rounding > noticeableRounding) {
      this.warnings.push(
        `The problem is nearly singular, as a stiff island or a very slender part makes it: rounding may leave a relative error of about ${rounding.toExponential(0)}.`,
      );
    }
    this.primals = built.primals;
    this.#parts = built.parts;
    this.coarse = built.coarse;
    this.weights = weightsOf(interfaces, concatenate(built.parts.map(({ strengths }) => strengths)));
    this.load = concatenate(built.parts.map(({ solver }) => solver.load));
    this.isDefinite =
      !interfaces.anywhere(built.parts.some(({ solver }) => !solver.isDefinite)) && this.coarse.isDefinite;
  }

  /** Takes another load, as a vector for all functions of the space. */
  reload(vector: Float64Array): void {
    this.#parts = this.#parts.map((part) => {
      const { subdomain, solver, dofs } = part;
      if (!solver.withLoad) throw new RangeError("These local solvers cannot take another load. Use direct ones.");
      const rhs = gatherValues(vector, dofs);
      const interiorCount = rhs.length - subdomain.shared.length;
      for (let i = 0; i < subdomain.isFirst.length; i++) rhs[interiorCount + i] *= subdomain.isFirst[i];
      return { ...part, solver: solver.withLoad(rhs) };
    });
    this.load.set(concatenate(this.#parts.map(({ solver }) => solver.load)));
  }

  /** w = S̃⁻¹ g: the response of the subdomains when only their primals are joined. */
  solve(g: Float64Array, w: Float64Array): void {
    const values: number[] = [];
    for (const { subdomain, solver } of this.#parts) {
      const own = partOf(subdomain, g);
      for (const vector of solver.adjointBasis ?? solver.basis) values.push(dot(vector, own));
      solver.solve(own, partOf(subdomain, w));
    }
    const primals = new Float64Array(values);
    this.coarse.solve(primals);
    let next = 0;
    for (const { subdomain, solver } of this.#parts) {
      const own = partOf(subdomain, w);
      for (const vector of solver.basis) axpy(primals[next++], vector, own);
    }
  }

  /** y = S w on each subdomain, or K_ΓΓ w for the lumped preconditioner. */
  schur(w: Float64Array, y: Float64Array): void {
    for (const { subdomain, solver, lumped } of this.#parts) {
      if (lumped) lumped.apply(partOf(subdomain, w), partOf(subdomain, y));
      else solver.schur(partOf(subdomain, w), partOf(subdomain, y));
    }
  }

  /** Replaces the holders' values by their weighted mean. */
  average(w: Float64Array): void {
    const { own } = this.weights;
    for (let i = 0; i < w.length; i++) w[i] *= own[i];
    this.interfaces.sum(w);
  }

  /** The solution on each patch that has these shared values. */
  extend(w: Float64Array): PatchValues[] {
    return this.#parts.map(({ subdomain, solver, dofs }) => ({
      patch: subdomain.patch,
      dofs,
      values: solver.extend(partOf(subdomain, w)),
    }));
  }

  dispose(): void {
    for (const { solver } of this.#parts) solver.dispose();
    this.coarse.dispose();
  }
}
