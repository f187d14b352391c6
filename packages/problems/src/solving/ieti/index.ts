// The tearing methods of the problem file.

import type { Space } from "@knotwork/assembly";
import { type IetiOptions, solveIeti, startIetiRanks } from "@knotwork/ieti";
import { moduleBeside } from "@knotwork/parallel/internal";
import { type Keys, oneOrMore } from "../../schema/collections.js";
import { choice } from "../../schema/values.js";
import type { Attempt, Context } from "../attempt.js";
import type { Plan } from "../choice.js";
import type { Settings } from "../settings.js";
import { derivativeOrder } from "../traits.js";
import { type AllFloatingSettings, allFloatingKeys } from "./all-floating.js";
import { type InexactSettings, inexactKeys } from "./inexact.js";
import { plugIn, type RankOptions } from "./plug-in.js";

export const ietiMethods = ["ieti-dp", "bddc", "all-floating"] as const;
export type IetiMethod = (typeof ietiMethods)[number];

/** The keys of `solver` that only these methods have. */
export type IetiSettings = Pick<IetiOptions, "primals" | "scaling" | "preconditioner" | "coarse"> &
  InexactSettings &
  AllFloatingSettings;

/** By method: its keys beside `method`, `tolerance`, `maxIterations` and `krylov`. */
export function ietiKeys(): Record<IetiMethod, Partial<Keys<IetiSettings>>> {
  const shared = {
    primals: oneOrMore(choice(["vertices", "edges", "faces", "normals", "points"])),
    scaling: choice(["multiplicity", "coefficient", "stiffness"]),
    coarse: choice(["all", "first"]),
    ...inexactKeys(),
  };
  return {
    "ieti-dp": { ...shared, preconditioner: choice(["dirichlet", "lumped"]) },
    bddc: shared,
    "all-floating": allFloatingKeys(),
  };
}

const rankModule = (): URL => moduleBeside("ieti-rank", import.meta.url);

/** For a tearing method, starts its threads now, so that they load while `solve` projects the boundary data. */
export function withRanks<S extends Settings, T>(space: Space, settings: S, solve: (settings: S) => T): T {
  if (settings.communicator || !ietiMethods.some((method) => method === settings.solver?.method))
    return solve(settings);
  const ranks = startIetiRanks(space, { rankModule: rankModule() });
  try {
    return solve(ranks.size > 1 ? { ...settings, ranks } : settings);
  } finally {
    ranks.dispose();
  }
}

/** Assembles and solves by a plan whose solver is one of `ietiMethods`, and returns all memory. */
export function attemptIeti({ problem, settings, floating }: Context, plan: Plan): Attempt {
  const { assembly = {}, onProgress, ranks, communicator } = settings;
  const method = plan.solver as IetiMethod;
  if (derivativeOrder(problem.form) > 1) {
    const advice = communicator
      ? "No other method can be spread over ranks. Run without --mpi, with auto."
      : "Use auto.";
    throw new RangeError(
      `solver.method: ${method} joins patches by their values alone, so it is for equations of second order, without SUPG. ${advice}`,
    );
  }
  if (assembly.correct)
    throw new RangeError(
      `assembly.correct needs a global operator, and ${method} has none. Remove it, or use assembly: gauss.`,
    );
  const options: RankOptions = { solver: { ...settings.solver, method }, assembly };
  let stopped = false;
  const onIteration = (iteration: number, residual: number): boolean => {
    stopped = onProgress?.({ stage: "solving", iteration, residual }) === false;
    return !stopped;
  };
  const result = solveIeti(
    { ...problem, motions: floating },
    { ...options, onIteration, ranks, communicator, rankModule: rankModule() },
    plugIn,
  );
  const { status, reason, coefficients, history, warnings, krylov, iterations, residual, condition } = result;
  const sizes = { subdomains: result.subdomains, primals: result.primalCount, multipliers: result.iteratedCount };
  return {
    status,
    reason,
    coefficients,
    assembly: result.assembly ?? plugIn(options).assemblyMethod,
    solver: { method, krylov, iterations, residual, condition, ...sizes },
    history,
    warnings,
    imbalances: floating.map(() => 0),
    stopped: stopped || iterations >= (settings.solver?.maxIterations ?? Number.POSITIVE_INFINITY),
    solveSeconds: result.solveSeconds,
  };
}
