import { restoreSpace } from "@knotwork/assembly/internal";
import { threadCount } from "@knotwork/kernels";
import { type Communicator, defineRank, type RankModule, startRanks } from "@knotwork/parallel";
import { moduleBeside } from "@knotwork/parallel/internal";
import { collocate, restrict, type SplineBasis } from "@knotwork/splines";
import { intervalsOf } from "./discrete/layers.js";
import { mixRows } from "./discrete/tensor.js";
import { admit, type TimeBases, timeBasesOf } from "./plan.js";
import type {
  ControlFields,
  ControlOptions,
  ControlResult,
  ParabolicControlOptions,
  ParabolicControlProblem,
} from "./problem.js";
import { multiplierOf, solveOnRank } from "./solve.js";

/** Its arrays hold the coefficients in space of one function of time after another. */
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

/** How many ranks pay for themselves. */
function worthwhileRanks({ space }: ParabolicControlProblem, { stateTime }: TimeBases): number {
  return Math.max(1, Math.min(threadCount(), Math.floor((stateTime.size * space.size) / functionsPerRank)));
}

/** Why these options need whole vectors, and so one rank; undefined if they do not. */
function whyOneRank({ system = "reduced", experiment }: ControlOptions): string | undefined {
  if (system !== "reduced") return `The system ${system} needs whole vectors. Use the system reduced, or one rank.`;
  return experiment && `The experiment ${experiment} needs whole vectors. Leave it out, or use one rank.`;
}

function checkRanks({ size }: Communicator, { stateTime: { elementCount } }: TimeBases, options: ControlOptions): void {
  if (size > elementCount)
    throw new RangeError(`There are ${size} ranks for ${elementCount} element(s) in time. Use fewer ranks.`);
  const cause = whyOneRank(options);
  if (size > 1 && cause) throw new RangeError(cause);
}

/** The bases on this rank's share of the elements in time. */
function ownInterval({ stateTime, controlTime }: TimeBases, { rank, size }: Communicator) {
  const [start, end] = intervalsOf(stateTime, size)[rank];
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
  admit(problem, whole, options, communicator?.size);
  if (communicator) checkRanks(communicator, whole, options);
  const parts = communicator && !gather ? ownInterval(whole, communicator) : undefined;
  const time = parts ? { stateTime: parts.state.basis, controlTime: parts.control.basis } : whole;
  const solve = (own: Communicator): ParabolicControlResult => {
    const result = solveOnRank(problem, whole, options, own, parts);
    const slice = (basis: SplineBasis, rows: Float64Array, t: number): Float64Array => {
      const target = new Float64Array(rows.length / basis.size);
      mixRows(collocate(basis, [t]), 0, rows, target);
      return target;
    };
    const at = (t: number): ControlFields => {
      const control = slice(time.controlTime, result.control, t);
      return {
        state: slice(time.stateTime, result.state, t),
        control,
        multiplier: multiplierOf(control, problem.regularization),
      };
    };
    return Object.assign(result, time, { ranks: own.size, at });
  };
  if (communicator) return solve(communicator);
  const staysHere = (plugIn && !rankModule) || holdsFunction([plain, { ...problem, space: undefined }]);
  const wanted = Math.min(threads ?? worthwhileRanks(problem, whole), whole.stateTime.elementCount);
  const ranks = startRanks(rankModule ?? ownRankModule(), staysHere || whyOneRank(options) ? 1 : wanted);
  try {
    return ranks.run({ problem, options: plain }, solve);
  } finally {
    ranks.dispose();
  }
}
