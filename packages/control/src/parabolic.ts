import { restoreSpace } from "@knotwork/assembly";
import { threadCount } from "@knotwork/kernels";
import { type Communicator, defineRank, moduleBeside, type RankModule, startRanks } from "@knotwork/parallel";
import { applyAlong, collocate, restrict, type SplineBasis } from "@knotwork/splines";
import { mixRows } from "./discrete/tensor.js";
import { admit, type TimeBases, timeBasesOf } from "./plan.js";
import type {
  ControlFields,
  ControlOptions,
  ControlResult,
  ParabolicControlOptions,
  ParabolicControlProblem,
} from "./problem.js";
import { shareOf } from "./resources.js";
import { multiplierOf, solveOnRank } from "./solve.js";

/** Its arrays hold the coefficients in space of one function of time after another. A gathered control is whole only on rank 0. */
export interface ParabolicControlResult extends ControlResult {
  readonly stateTime: SplineBasis;
  readonly controlTime: SplineBasis;
  readonly ranks: number;
  /** The fields at one time. */
  at(t: number): ControlFields;
}

/** Functions cannot cross threads, so each rank makes its own `spatialSolver` from plain options. */
export type ControlPlugIn<Options> = (options: Options) => ControlOptions;

interface Job<Options> {
  readonly problem: ParabolicControlProblem;
  readonly options: Options;
}

/** The default export of a module from which ranks start. Pass the same `plugIn` to `solveParabolicControl`. */
export function controlRank<Options extends object = ControlOptions>(plugIn?: ControlPlugIn<Options>): RankModule {
  return defineRank((communicator, job: Job<Options>) => {
    const problem = { ...job.problem, space: restoreSpace(job.problem.space) };
    const options = plugIn?.(job.options) ?? job.options;
    solveOnRank(problem, timeBasesOf(problem, options), options, communicator);
  });
}

const ownRankModule = (): URL => moduleBeside("control-rank", import.meta.url);

/** A rank starts, and repeats the set-up in space, in the time that it could spend on this many of the state's functions. */
const functionsPerRank = 50_000;

/** How many ranks pay for themselves. The other systems spend their time on long vectors, which ranks do not share. */
function worthwhileRanks(problem: ParabolicControlProblem, options: ControlOptions): number {
  if ((options.system ?? "reduced") !== "reduced") return 1;
  const { size } = timeBasesOf(problem, options).stateTime;
  return Math.max(1, Math.min(threadCount(), Math.floor((size * problem.space.size) / functionsPerRank)));
}

/** The bases on this rank's share of the elements in time. */
function ownInterval({ stateTime, controlTime }: TimeBases, communicator: Communicator) {
  const { elementCount, breakpoints } = stateTime;
  if (communicator.size > elementCount)
    throw new RangeError(
      `There are ${communicator.size} ranks for ${elementCount} element(s) in time. Use fewer ranks.`,
    );
  const own = shareOf(communicator, elementCount);
  const [start, end] = [breakpoints[own[0]], breakpoints[own[0] + own.length]];
  return { state: restrict(stateTime, start, end), control: restrict(controlTime, start, end) };
}

/** Whether plain data hides a function, as a formula made by `fromFunction` does. */
function holdsFunction(data: unknown, seen = new Set<unknown>()): boolean {
  if (typeof data !== "object" || data === null) return typeof data === "function";
  if (seen.has(data) || ArrayBuffer.isView(data)) return false;
  seen.add(data);
  return Object.values(data).some((entry) => holdsFunction(entry, seen));
}

/**
 * Optimal control of the heat equation, or the reconstruction of its solution from limited observations.
 * @see Mardal, Sogn and Takacs, A robust and time-parallel preconditioner for parabolic reconstruction problems using Isogeometric Analysis.
 */
export function solveParabolicControl(
  problem: ParabolicControlProblem,
  options?: ParabolicControlOptions,
): ParabolicControlResult;
/** With a plug-in. For threads pass a `rankModule` whose default export is `controlRank(plugIn)`. */
export function solveParabolicControl<Options extends object>(
  problem: ParabolicControlProblem,
  options: Options &
    Pick<ParabolicControlOptions, "threads" | "rankModule" | "communicator" | "gather" | "onIteration">,
  plugIn: ControlPlugIn<Options>,
): ParabolicControlResult;
export function solveParabolicControl(
  problem: ParabolicControlProblem,
  given: ParabolicControlOptions = {},
  plugIn?: ControlPlugIn<ControlOptions>,
): ParabolicControlResult {
  const { rankModule, communicator, gather = true, onIteration, threads, ...plain } = given;
  const options = { ...(plugIn?.(plain) ?? plain), onIteration, communicator };
  const whole = timeBasesOf(problem, options);
  const parts = communicator && !gather ? ownInterval(whole, communicator) : undefined;
  const time = parts ? { stateTime: parts.state.basis, controlTime: parts.control.basis } : whole;
  admit(problem, whole, options);
  const solve = (own: Communicator): ParabolicControlResult => {
    const result = solveOnRank(problem, whole, options, own, parts?.control);
    const state = parts
      ? applyAlong(parts.state.transfer, 1, [problem.space.size, whole.stateTime.size], result.state)
      : result.state;
    const slice = (basis: SplineBasis, rows: Float64Array, t: number): Float64Array => {
      const target = new Float64Array(rows.length / basis.size);
      mixRows(collocate(basis, [t]), 0, rows, target);
      return target;
    };
    const at = (t: number): ControlFields => {
      const control = slice(time.controlTime, result.control, t);
      return {
        state: slice(time.stateTime, state, t),
        control,
        multiplier: multiplierOf(control, problem.regularization),
      };
    };
    return Object.assign(result, time, { state, ranks: own.size, at });
  };
  if (communicator) return solve(communicator);
  const staysHere = (plugIn && !rankModule) || holdsFunction([plain, { ...problem, space: undefined }]);
  const wanted = Math.min(threads ?? worthwhileRanks(problem, options), time.stateTime.size - 1);
  const ranks = startRanks(rankModule ?? ownRankModule(), staysHere || options.system === "direct" ? 1 : wanted);
  try {
    return ranks.run({ problem, options: plain }, solve);
  } finally {
    ranks.dispose();
  }
}
