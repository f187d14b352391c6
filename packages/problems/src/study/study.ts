import { errorNorms } from "@knotwork/assembly";
import { axpy, type SolveStatus } from "@knotwork/linalg";
import { requireRoomToSolve } from "../early-checks.js";
import type { ReadFile } from "../geometry/load.js";
import type { Problem } from "../problem.js";
import { setUp } from "../set-up.js";
import { type Report, type Solution, type SolveProblemOptions, secondsNow, solveProblem } from "../solve.js";
import type { Progress } from "../solving/index.js";
import { differencesInTime } from "../time/differences.js";
import { carriedOver, refinedProblem } from "./refinement.js";

export interface StudyOptions extends Pick<SolveProblemOptions, "readFile"> {
  /** The number of meshes. The first is the problem's own, and each is twice as fine as the one before. */
  readonly levels: number;
  /** Returning false stops an iteration. Levels count from 1. */
  readonly onProgress?: (progress: Progress & { readonly level: number }) => unknown;
}

/** The report of one solve, and how it compares with the level before. */
export interface StudyLevel extends Omit<Report, "warnings"> {
  readonly level: number;
  /**
   * Where there are no `errors`: the norms of the solution less that of the level before or, as `lambda1`, `lambda2`, …,
   * how far each eigenvalue has moved.
   */
  readonly differences?: Readonly<Record<string, number>>;
  /** log₂ of the factor by which each error or difference has fallen; null where one of the two is 0. */
  readonly orders?: Readonly<Record<string, number | null>>;
}

export interface StudyReport {
  readonly status: SolveStatus;
  /** Why the last level failed. */
  readonly message?: string;
  readonly equation: string;
  readonly levels: readonly StudyLevel[];
  readonly seconds: { readonly total: number };
  readonly warnings: readonly string[];
}

const mostLevels = 20;
/** The default tolerance would hide the error of a fine mesh. */
const studyAim = 1e-12;

function differencesOf(
  coarse: Solution,
  { report, space, time, coefficients, norms }: Solution,
): Record<string, number> {
  const before = coarse.report.eigenvalues;
  if (report.eigenvalues && before)
    return Object.fromEntries(report.eigenvalues.map((value, k) => [`lambda${k + 1}`, Math.abs(value - before[k])]));
  if (time && coarse.time) return differencesInTime({ ...coarse, time: coarse.time }, { space, time, coefficients });
  const change = carriedOver(coarse.space, coarse.coefficients, space);
  axpy(-1, coefficients, change);
  if (norms) return norms(change);
  const zero = space.components.map(() => 0);
  const { l2, h1 } = errorNorms(space, change, zero);
  return { l2, h1 };
}

function ordersOf(before: Readonly<Record<string, number>>, now: Readonly<Record<string, number>>) {
  const orders = Object.entries(now).map(([name, value]) => [name, Math.log2(before[name] / value)] as const);
  return Object.fromEntries(orders.map(([name, order]) => [name, Number.isFinite(order) ? order : null]));
}

/** A file is read once, so that all levels see the same geometry. */
function readingOnce(readFile: ReadFile): ReadFile {
  const files = new Map<string, ReturnType<ReadFile>>();
  return (path) => files.get(path) ?? (files.set(path, readFile(path)).get(path) as ReturnType<ReadFile>);
}

/** Solves a problem on ever finer meshes, and writes none of its outputs. A finest level that cannot fit is refused first. */
export function studyProblem(problem: Problem, { levels: count, onProgress, ...options }: StudyOptions): StudyReport {
  const start = secondsNow();
  if (!Number.isInteger(count) || count < 1 || count > mostLevels)
    throw new RangeError(`levels: expected a whole number from 1 to ${mostLevels}, found ${count}`);
  const readFile = options.readFile && readingOnce(options.readFile);
  const { space: first, time } = setUp(problem, readFile, []);
  const problemAt = (level: number): Problem => refinedProblem(problem, first, 2 ** (level - 1), time);
  try {
    const { space, form, requireRoom } = setUp(problemAt(count), readFile, []);
    const { assembly, solver } = problem.sections;
    if (requireRoom) requireRoom({ assembly, solver });
    else requireRoomToSolve(space, form, { assembly, solver });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RangeError(`level ${count} of the study cannot be solved; use fewer levels. ${error.message}`);
  }

  const levels: StudyLevel[] = [];
  const warnedAt = new Map<string, number[]>();
  let coarse: Solution | undefined;
  for (let level = 1; level <= count && (!coarse || coarse.report.status === "converged"); level++) {
    const solution = solveProblem(problemAt(level), {
      readFile,
      aim: studyAim,
      onProgress: onProgress && ((step) => onProgress({ ...step, level })),
    });
    const { warnings, ...report } = solution.report;
    for (const warning of warnings) warnedAt.set(warning, [...(warnedAt.get(warning) ?? []), level]);
    const differences =
      coarse && report.status === "converged" && !report.errors ? differencesOf(coarse, solution) : undefined;
    const [before, now] = [levels.at(-1), { ...report, differences }].map((one) => one?.errors ?? one?.differences);
    levels.push({
      level,
      ...report,
      ...(differences && { differences }),
      ...(before && now && { orders: ordersOf(before, now) }),
    });
    coarse = solution;
  }

  const last = levels[levels.length - 1];
  const warnings = [...warnedAt].map(([warning, at]) =>
    at.length === levels.length ? warning : `level ${at.join(", ")}: ${warning}`,
  );
  if (last.status === "converged" && !last.errors && !last.eigenvalues)
    warnings.push("the problem has no key exact, so differences between levels stand in for the errors");
  if (last.status === "converged" && !last.orders) warnings.push(`orders need ${last.errors ? 2 : 3} levels or more`);
  return {
    status: last.status,
    ...(last.message && { message: `level ${last.level}: ${last.message}` }),
    equation: last.equation,
    levels,
    seconds: { total: secondsNow() - start },
    warnings,
  };
}
