import { patchProblems } from "@knotwork/assembly/internal";
import type { RankSetting } from "../problem.js";
import { Interfaces } from "./interfaces.js";
import { assembleLocal, type LocalProblem, type LocalSolverFactory } from "./local-problem.js";
import { findSubdomains, type Subdomain } from "./subdomains.js";

/** A problem torn into subdomains, as one rank sees it. Every method starts from this. */
export interface Core {
  readonly subdomains: readonly Subdomain[];
  readonly interfaces: Interfaces;
  /** Assembles anew at each call, so that a method need not hold all matrices at once. */
  assemble(subdomain: Subdomain, assembly?: LocalSolverFactory["assembly"]): LocalProblem;
}

export function flagsOf(list: Int32Array, size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (let i = 0; i < list.length; i++) flags[list[i]] = 1;
  return flags;
}

export function tear({ problem, communicator }: Omit<RankSetting, "options">): Core {
  const { space, form, load, constraints } = problem;
  const patchAt = patchProblems(space, form, load instanceof Float64Array ? [] : load);
  const isFree = flagsOf(constraints.unknowns, space.size);
  const subdomains = findSubdomains(space, isFree, communicator.rank, communicator.size);
  return {
    subdomains,
    interfaces: new Interfaces(subdomains, space.domain.patches.length, communicator),
    assemble: (subdomain, assembly) => assembleLocal(problem, subdomain, patchAt(subdomain.patch), isFree, assembly),
  };
}
