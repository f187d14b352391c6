import { restoreSpace } from "@knotwork/assembly";
import { threadCount } from "@knotwork/kernels";
import { type Communicator, defineRank, type RankModule, startRanks } from "@knotwork/parallel";
import { collocate, SplineBasis } from "@knotwork/splines";
import { checkPositive, checkProblem } from "./checks.js";
import { basesOf } from "./discrete/gauss-grid.js";
import { lessSmooth } from "./discrete/spatial.js";
import { mixRows } from "./discrete/tensor.js";
import { observedTimes } from "./observation/region.js";
import type {
  ControlFields,
  ControlOptions,
  ControlResult,
  ParabolicControlOptions,
  ParabolicControlProblem,
} from "./problem.js";
import { multiplierOf, requireRoom, solveOnRank, type TimeBases } from "./solve.js";

/** Its arrays hold the coefficients in space of one function of time after another. The control is whole only on rank 0. */
export interface ParabolicControlResult extends ControlResult {
  readonly stateTime: SplineBasis;
  readonly controlTime: SplineBasis;
  readonly ranks: number;
  /** The fields at one time. */
  at(t: number): ControlFields;
}

/** Functions cannot cross threads, so each rank makes its own `spatialSolver` from plain options. */
export type ControlPlugIn<Options> = (options: Options) => ControlOptions;

/** The modes in time come from a dense eigenproblem, which takes minutes at this size. */
const mostTimeElements = 2048;

export function timeBasesOf(
  { space, time = {} }: ParabolicControlProblem,
  { controlSpace }: ControlOptions,
): TimeBases {
  const { end = 1, degree = Math.max(...basesOf(space).map((basis) => basis.degree)), subdivisions = 8 } = time;
  checkPositive("The end of time", end);
  if (degree < 1) throw new RangeError(`The degree in time must be 1 or more, not ${degree}.`);
  if (subdivisions > mostTimeElements)
    throw new RangeError(
      `Time can have ${mostTimeElements} subdivisions at most, not ${subdivisions}. Raise its degree instead.`,
    );
  const stateTime = SplineBasis.uniform(degree, subdivisions, { end });
  return { stateTime, controlTime: lessSmooth(stateTime, controlSpace === "smooth" ? 0 : 1) };
}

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

const ownRankModule = (): URL =>
  new URL(`control-rank.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`, import.meta.url);

/** A rank starts, and repeats the set-up in space, in the time that it could spend on this many of the state's functions. */
const functionsPerRank = 50_000;

/** How many ranks pay for themselves. The other systems spend their time on long vectors, which ranks do not share. */
function worthwhileRanks(problem: ParabolicControlProblem, options: ControlOptions): number {
  if ((options.system ?? "reduced") !== "reduced") return 1;
  const { size } = timeBasesOf(problem, options).stateTime;
  return Math.max(1, Math.min(threadCount(), Math.floor((size * problem.space.size) / functionsPerRank)));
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
  options: Options & Pick<ParabolicControlOptions, "threads" | "rankModule" | "communicator" | "onIteration">,
  plugIn: ControlPlugIn<Options>,
): ParabolicControlResult;
export function solveParabolicControl(
  problem: ParabolicControlProblem,
  given: ParabolicControlOptions = {},
  plugIn?: ControlPlugIn<ControlOptions>,
): ParabolicControlResult {
  const { rankModule, communicator, onIteration, threads, ...plain } = given;
  const options = { ...(plugIn?.(plain) ?? plain), onIteration, communicator };
  checkProblem(problem, options);
  const time = timeBasesOf(problem, options);
  observedTimes(time.stateTime, problem);
  requireRoom(problem, time, options);
  const solve = (own: Communicator): ParabolicControlResult => {
    const result = solveOnRank(problem, time, options, own);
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
  const wanted = Math.min(threads ?? worthwhileRanks(problem, options), time.stateTime.size - 1);
  const ranks = startRanks(rankModule ?? ownRankModule(), staysHere || options.system === "direct" ? 1 : wanted);
  try {
    return ranks.run({ problem, options: plain }, solve);
  } finally {
    ranks.dispose();
  }
}
