import type { AssemblyMethod, Space } from "@knotwork/assembly";
import { threadCount } from "@knotwork/kernels";
import type { SolveStatus } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";
import type { SplineBasis } from "@knotwork/splines";
import type { Discretization } from "./equations/equation.js";
import type { ReadFile } from "./geometry/load.js";
import type { OutputFile, Shown } from "./outputs/output.js";
import { planOutputs } from "./outputs/table.js";
import { checkProbes, evaluateProbes, type Probe } from "./probes.js";
import type { Problem } from "./problem.js";
import type { ReportDetails } from "./report-details.js";
import type { Located } from "./schema/values.js";
import { setUp } from "./set-up.js";
import type { Progress, SolverReport } from "./solving/index.js";
import { probesInTime, shownInTime } from "./time/evolution.js";

export interface SolveProblemOptions {
  /** Needed if the problem names a geometry file. */
  readonly readFile?: ReadFile;
  /** Called before the solve with the path of each output. It may throw a RangeError to refuse one. */
  readonly checkOutput?: (path: string) => void;
  /** Returning false stops an iteration. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** @internal See `AimedSettings`. */
  readonly aim?: number;
  /** @internal Both are for `solveOnRanks`. */
  readonly communicator?: Communicator;
  /** @internal */
  readonly onSetUp?: (discretization: Discretization) => void;
}

/** What every report says of the discretization. */
export interface Sizes {
  readonly equation: string;
  readonly dimension: number;
  /** After any split. */
  readonly patches: number;
  readonly elements: number;
  readonly dofs: number;
}

/** Plain data, fit for JSON. */
export interface Report extends Sizes, ReportDetails {
  readonly status: SolveStatus;
  /** Why the status is not `converged`. There are then no errors and no probes. */
  readonly message?: string;
  readonly unknowns: number;
  readonly assembly: AssemblyMethod;
  readonly threads: number;
  /** The processes that shared the solve, under MPI. `threads` is then that of each. */
  readonly ranks?: number;
  readonly solver: SolverReport;
  readonly errors?: Readonly<Record<string, number>>;
  /** For eigen, ascending. */
  readonly eigenvalues?: readonly number[];
  readonly probes: readonly Probe[];
  /** `output` is the time for errors and probes. */
  readonly seconds: { readonly setup: number; readonly solve: number; readonly output: number; readonly total: number };
  readonly warnings: readonly string[];
}

export interface Solution {
  readonly report: Report;
  readonly space: Space;
  /** The basis in time, if the equation depends on time. `coefficients` then has one layer for each of its functions. */
  readonly time?: SplineBasis;
  /** One for each function of the space. For eigen, those of the first mode. */
  readonly coefficients: Float64Array;
  /** For eigen, the coefficients of each mode. */
  readonly modes?: readonly Float64Array[];
  /** The relative residual after each iteration. */
  readonly history: readonly number[];
  /** The files that the problem asks for; none if the solve failed. A file comes after those that it refers to. */
  readonly outputs: readonly OutputFile[];
  /** @internal */
  readonly shown: Shown;
  /** @internal Further probes. */
  readonly probe: (points: readonly Located<readonly number[]>[], warn?: (message: string) => void) => Probe[];
  /** @internal See `Solved`. */
  readonly norms?: (coefficients: Float64Array) => Readonly<Record<string, number>>;
}

export function sizesOf(problem: Problem, space: Space): Sizes {
  const { domain, elementCount, size, portion } = space;
  const { dimension, patches } = domain;
  return {
    equation: problem.sections.equation.type,
    dimension,
    patches: patches.length,
    elements: elementCount,
    dofs: portion?.wholeSize ?? size,
  };
}

export const secondsNow = (): number => performance.now() / 1000;

/** Solves a problem. Bad input throws a RangeError; a solve that fails returns, and says so in `report.status`. */
export function solveProblem(problem: Problem, options: SolveProblemOptions = {}): Solution {
  const { readFile, checkOutput, onProgress, aim, communicator, onSetUp } = options;
  const start = secondsNow();
  const { geometry, assembly, solver, probes: points = [], output = {} } = problem.sections;
  const warnings: string[] = [];
  const discretization = setUp(problem, readFile, warnings, communicator);
  onSetUp?.(discretization);
  const { space, probed, fields, sizes, solve, time: timeMesh } = discretization;
  checkProbes(points, space.domain, timeMesh !== undefined);
  const planned = planOutputs(output, space, { time: timeMesh, probes: points });
  for (const { path, place } of planned) place.blame(() => checkOutput?.(path));

  const solved = solve({
    assembly,
    solver,
    aim,
    communicator,
    onProgress: onProgress && ((step) => onProgress(step) !== false),
  });
  const { coefficients, history, eigenvalues, time = timeMesh } = solved;
  const solvedAt = secondsNow();
  const warn = (message: string): void => void warnings.push(message);
  for (const warning of solved.warnings) warn(warning);
  const errors = solved.status === "converged" ? solved.errors?.(warn) : undefined;
  // The residual is relative, so data near the largest number can overflow behind its back.
  const overflowed =
    solved.status === "converged" && !(allFinite(coefficients) && allFinite(Object.values(errors ?? {})));
  const status = overflowed ? "breakdown" : solved.status;
  const reason = overflowed ? "the result is too large for floating point; rescale the data" : solved.reason;
  const converged = status === "converged";
  const field = { space, coefficients, formulas: probed, further: solved.probeFurther };
  const probe = (wanted: typeof points, onWarning: typeof warn = () => {}): Probe[] =>
    time
      ? probesInTime(wanted, field, time, geometry.tolerance, onWarning)
      : evaluateProbes(wanted, field, geometry.tolerance, onWarning);
  const probes = converged ? probe(points, warn) : [];
  const end = secondsNow();
  const failure = `${solved.solver.method} ${status === "breakdown" ? "broke down" : "did not converge"}: ${reason}`;
  const report: Report = {
    status,
    ...(!converged && { message: failure }),
    ...sizesOf(problem, space),
    ...(time && { dofs: space.size * time.size }),
    ...sizes,
    unknowns: solved.unknowns,
    assembly: solved.assembly,
    threads: threadCount(),
    solver: solved.solver,
    ...(converged && errors && { errors }),
    ...(converged && eigenvalues && { eigenvalues }),
    ...(converged && solved.details),
    probes,
    seconds: {
      setup: solvedAt - start - solved.seconds.solve,
      solve: solved.seconds.solve,
      output: end - solvedAt,
      total: end - start,
    },
    warnings,
  };
  const whole = { coefficients, fields: solved.fields ?? fields };
  const shown = time && converged ? shownInTime(space, time, whole) : whole;
  const solution = {
    report,
    space,
    time,
    coefficients,
    modes: solved.modes,
    history,
    shown,
    probe,
    norms: solved.norms,
  };
  const outputs = (converged ? planned : []).map(({ path, content }) => ({
    path,
    chunks: { [Symbol.iterator]: () => content(shown, solution)[Symbol.iterator]() },
  }));
  return { ...solution, outputs };
}

function allFinite(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}
