import { dirichletConstraints, expressionOf, type Form, type Space } from "@knotwork/assembly";
import { restoreSpace } from "@knotwork/assembly/internal";
import { fold } from "@knotwork/expressions";
import { threadCount } from "@knotwork/kernels";
import { defineRank, type RankModule, type Ranks, startRanks } from "@knotwork/parallel";
import { moduleBeside } from "@knotwork/parallel/internal";
import { concatenate } from "./core/coarse.js";
import { patchCost, patchSize } from "./core/deal.js";
import { placesOf } from "./core/subdomains.js";
import { findMotions, pinMotions } from "./floating.js";
import { bddc, ietiDp } from "./methods.js";
import {
  checkOptions,
  checkProblem,
  type IetiOptions,
  type IetiProblem,
  type IetiResult,
  type PatchValues,
  type RankSetting,
} from "./problem.js";
import { splitAtKinks } from "./split.js";

/** Functions cannot cross threads, so each rank makes its own local solver or method from plain options. */
export type IetiPlugIn<Options> = (options: Options) => IetiOptions;

/** What is sent to the other ranks. */
interface Job<Options> {
  readonly problem: RankSetting["problem"];
  readonly options: Options;
}

/** The values of all ranks on rank 0, and none elsewhere. */
function collect({ communicator }: RankSetting, patches: readonly PatchValues[]): readonly PatchValues[] {
  const sent =
    communicator.rank === 0 ? [] : patches.flatMap(({ patch, dofs, values }) => [[patch, dofs.length], dofs, values]);
  const all = communicator.rank === 0 ? [...patches] : [];
  for (const message of communicator.gather(concatenate(sent)) ?? []) {
    for (let at = 0; at < message.length; at += 2 + 2 * message[at + 1]) {
      const [patch, count] = message.subarray(at);
      const [dofs, values] = [0, count].map((start) => message.subarray(at + 2 + start, at + 2 + start + count));
      all.push({ patch, dofs: new Int32Array(dofs), values });
    }
  }
  return all.sort((a, b) => a.patch - b.patch);
}

/** The values of a patch by component, in its tensor-product basis, with the prescribed ones. */
function inPatchBasis({ space, constraints }: RankSetting["problem"], { patch, dofs, values }: PatchValues) {
  const placeOf = placesOf(dofs);
  const coefficients = space.components.map((component, r) =>
    Float64Array.from(component.dofs[patch], (own) => {
      const place = placeOf.get(space.offsets[r] + own);
      return place === undefined ? constraints.values[space.offsets[r] + own] : values[place];
    }),
  );
  return { patch, coefficients };
}

function solveOnRank(setting: RankSetting): IetiResult {
  const { problem, options, communicator } = setting;
  const { method = "ieti-dp", gather = true } = options;
  const run = typeof method === "function" ? method : { "ieti-dp": ietiDp, bddc }[method];
  let firstStepAt: number | undefined;
  const onIteration: IetiOptions["onIteration"] = (step, residual) => {
    firstStepAt ??= performance.now();
    return options.onIteration?.(step, residual);
  };
  const { iteration, patches, ...rest } = run({ ...setting, options: { ...options, onIteration } });
  const isSpread = problem.space.portion !== undefined;
  const all = isSpread ? patches : gather ? collect(setting, patches) : [];
  const coefficients =
    isSpread || (gather && communicator.rank === 0) ? problem.constraints.values.slice() : new Float64Array(0);
  for (const { dofs, values } of all) for (let i = 0; i < dofs.length; i++) coefficients[dofs[i]] = values[i];
  const subdomains = problem.space.domain.patches.length;
  return {
    ...iteration,
    ...rest,
    coefficients,
    ...(!gather && { patches: patches.map((own) => inPatchBasis(problem, own)) }),
    solveSeconds: firstStepAt === undefined ? 0 : (performance.now() - firstStepAt) / 1000,
    subdomains,
    ranks: communicator.size,
  };
}

/** The default export of a module from which ranks start. Pass the same `plugIn` to `solveIeti`. */
export function ietiRank<Options extends object = IetiOptions>(plugIn?: IetiPlugIn<Options>): RankModule {
  return defineRank((communicator, { problem, options }: Job<Options>) => {
    const restored = { ...problem, space: restoreSpace(problem.space) };
    solveOnRank({ problem: restored, options: plugIn?.(options) ?? options, communicator });
  });
}

function callsJavaScript(form: Form | Float64Array): boolean {
  if (form instanceof Float64Array) return false;
  const formulas = form.flatMap(({ terms, requirements = [] }) => [
    ...terms.map(({ coefficient }) => expressionOf(coefficient)),
    ...requirements.map(({ positive }) => positive),
  ]);
  return fold<boolean>(formulas, ({ kind }, operands) => kind === "callback" || operands.includes(true)).includes(true);
}

/** A thread starts, and warms up, in the time of about this many operations. */
const threadCost = 2e9;

/** As many as pay for themselves, with two patches' worth each. Too few patches are better served by the threads of the kernels. */
function worthwhileThreads(space: Space): number {
  const costs = space.domain.patches.map((_, patch) => patchCost(space, patch));
  const [total, most] = [costs.reduce((a, b) => a + b), costs.reduce((a, b) => Math.max(a, b))];
  const paying = Math.min(threadCount(), 256, Math.floor(total / threadCost));
  const count = Math.min(paying, Math.floor(total / (2 * most)));
  return count > paying / 2 ? count : 1;
}

/** Starts the threads for `solveIeti` on a space and returns at once, so that they load while the problem is being prepared. */
export function startIetiRanks(
  space: Space,
  { threads, rankModule }: Pick<IetiOptions, "threads" | "rankModule"> = {},
): Ranks {
  const count = Math.min(threads ?? worthwhileThreads(space), space.domain.patches.length);
  return startRanks(rankModule ?? moduleBeside("ieti-rank", import.meta.url), count, { optional: true });
}

/** From about this many operations, smaller patches would be much faster. */
const largePatchCost = 3e11;

function adviceOn(space: Space): string[] {
  const { patches, origins } = space.domain;
  if (patches.length === 1)
    return ["There is one subdomain, so IETI is a direct solver here. Use split to cut the patch."];
  const patch = patches.findIndex((_, k) => patchCost(space, k) > largePatchCost);
  if (patch < 0) return [];
  return [
    `Patch ${origins[patch]} has ${patchSize(space, patch)} functions, which is slow to factor. Use split to cut the patches.`,
  ];
}

/** An imbalance up to this share of the load is put down to quadrature and rounded geometry. */
const toleratedImbalance = 1e-3;

/** Solves form(u, v) = load(v) by tearing the domain into its patches. */
export function solveIeti(problem: IetiProblem, options?: IetiOptions): IetiResult;
/** With plug-ins. For threads pass `rankModule`, or `ranks` that were started from it. */
export function solveIeti<Options extends object>(
  problem: IetiProblem,
  options: Options & Pick<IetiOptions, "ranks" | "rankModule" | "communicator" | "onIteration">,
  plugIn: IetiPlugIn<Options>,
): IetiResult;
export function solveIeti(problem: IetiProblem, given: IetiOptions = {}, plugIn?: IetiPlugIn<IetiOptions>): IetiResult {
  const { ranks, rankModule, communicator, onIteration, ...plain } = given;
  const options = { ...(plugIn?.(plain) ?? plain), onIteration };
  const { space, form, load, constraints = dirichletConstraints(space) } = problem;
  checkOptions(space, { ...options, communicator });
  checkProblem(problem);
  const motions = problem.motions ?? findMotions({ space, form, load, constraints });
  if (motions.length > 0 && options.gather === false)
    throw new RangeError("A solution that is fixed only up to a constant must be gathered. Leave gather out.");
  const pinned = pinMotions({ space, form, load, constraints }, motions);
  const torn = options.gather === false ? pinned.problem : splitAtKinks(pinned.problem);

  const solve = (): IetiResult => {
    if (communicator) return solveOnRank({ problem: torn, options, communicator });
    const holdsFunction = Object.values({ ...plain, ...plain.assembly }).some((option) => typeof option === "function");
    const staysHere =
      holdsFunction || (plugIn && !ranks && !rankModule) || callsJavaScript(form) || callsJavaScript(load);
    const threads = staysHere ? 1 : options.threads;
    const team = (!staysHere && ranks) || startIetiRanks(torn.space, { threads, rankModule });
    try {
      const job = { problem: torn, options: plain };
      return team.run(job, (own) => solveOnRank({ problem: torn, options, communicator: own }));
    } finally {
      if (team !== ranks) team.dispose();
    }
  };
  const result = solve();
  if (space.portion || (communicator?.rank ?? 0) === 0) pinned.centre(result.coefficients);
  if (!problem.motions && motions.length > 0) {
    result.warnings.push(
      "The solution is fixed only up to a constant or a rigid motion; it was made orthogonal to these.",
    );
    if (pinned.imbalance > toleratedImbalance)
      result.warnings.push(
        `The load does not balance: a share of ${pinned.imbalance.toPrecision(2)} of it was removed.`,
      );
  }
  if (typeof options.local !== "function" && typeof options.method !== "function")
    result.warnings.push(...adviceOn(torn.space));
  return result;
}
