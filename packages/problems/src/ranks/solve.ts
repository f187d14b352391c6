import type { Communicator } from "@knotwork/parallel";
import { firstRanks } from "@knotwork/parallel/internal";
import type { SplineBasis } from "@knotwork/splines";
import type { Discretization } from "../equations/equation.js";
import type { OutputFile, PlannedFile } from "../outputs/output.js";
import { planOutputs } from "../outputs/table.js";
import { checkProbes } from "../probes.js";
import type { Problem } from "../problem.js";
import { setUp } from "../set-up.js";
import { type Report, type Solution, type SolveProblemOptions, secondsNow, solveProblem } from "../solve.js";
import { admitted, divisionOf, ranksOfUse } from "./admit.js";
import { checkFile, type Holding, probeOnRanks, writesFile } from "./holdings.js";
import { shareAll } from "./share.js";

/** The report of the whole job, and this rank's part of the rest. */
export type RankSolution = Pick<Solution, "report" | "space" | "time" | "coefficients" | "outputs">;

/** One report from those of the ranks, which differ in warnings, in an overflow, and in what is summed over time. */
function joinedReport({ communicator, division, solution: { report } }: Holding): Report {
  const { status, message, warnings, dofs, errors } = report;
  const parts = shareAll(communicator, { status, message, warnings, dofs, errors });
  const failed = parts.find((part) => part.status !== "converged");
  const norms = Object.keys(errors ?? {}).map((norm) => [
    norm,
    Math.hypot(...parts.map((part) => part.errors?.[norm] ?? 0)),
  ]);
  return {
    ...report,
    ...(division === "slabs" && { dofs: parts.reduce((total, part) => total + part.dofs, 0) }),
    ...(division !== "patches" && errors && { errors: Object.fromEntries(norms) }),
    ...(failed && { status: failed.status, message: failed.message, errors: undefined }),
    warnings: parts.flatMap((part) => part.warnings),
  };
}

function outputsOf(holding: Holding, planned: readonly PlannedFile[], report: Report): OutputFile[] {
  const solution: Solution = { ...holding.solution, report, probe: (points) => probeOnRanks(holding, points) };
  return planned.flatMap((file) => {
    const content = (): Iterable<Uint8Array> => file.content(solution.shown, solution);
    // All ranks take part in a file of probes, so that cannot wait until one of them writes it.
    const chunks = file.shows === "probes" ? [...content()] : { [Symbol.iterator]: () => content()[Symbol.iterator]() };
    return writesFile(holding, file) ? [{ path: file.path, chunks }] : [];
  });
}

/** Solves without probes and outputs, and then gets each of those from the rank that can give it. */
function takePart(
  problem: Problem,
  communicator: Communicator,
  { checkOutput, ...options }: SolveProblemOptions,
): RankSolution {
  const { probes: points = [], output = {}, ...sections } = problem.sections;
  const division = divisionOf(problem);
  let planned: PlannedFile[] = [];
  let mesh: SplineBasis | undefined;
  const onSetUp = ({ space, time }: Discretization): void => {
    mesh = time;
    checkProbes(points, space.domain, time !== undefined);
    planned = planOutputs(output, space, { time, probes: points });
    for (const file of planned) {
      checkFile(file, division);
      if (communicator.rank === 0) file.place.blame(() => checkOutput?.(file.path));
    }
  };
  const solution = solveProblem({ ...problem, sections }, { ...options, communicator, onSetUp });
  const holding: Holding = { communicator, division, solution, mesh };
  const joined = joinedReport(holding);
  if (joined.status !== "converged") return { ...solution, report: joined };
  const [start, own] = [secondsNow(), [] as string[]];
  const probes = probeOnRanks(holding, points, (warning) => own.push(warning));
  const { seconds } = joined;
  const more = secondsNow() - start;
  const report: Report = {
    ...joined,
    probes,
    seconds: { ...seconds, output: seconds.output + more, total: seconds.total + more },
    warnings: [...new Set([...joined.warnings, ...shareAll(communicator, own).flat()])],
  };
  return { ...solution, report, outputs: outputsOf(holding, planned, report) };
}

function adviceOn({ report, space: { portion } }: RankSolution, used: number, size: number): string[] {
  const busy = portion ? new Set(portion.owners).size : used;
  const more = portion ? "Use geometry.split for more patches." : "Raise time.subdivisions.";
  return [
    ...(busy < size ? [`Only ${busy} of the ${size} ranks had work to do. ${more}`] : []),
    ...(used > 1 && report.time?.across === "forward"
      ? ["The ranks took turns, which saves memory but no time. With solver.across: multigrid they work at once."]
      : []),
  ];
}

/**
 * Solves a problem as one rank of a job, in which all make this call. If one rank throws, the caller must end the
 * others, as they wait for it.
 */
export function solveOnRanks(
  problem: Problem,
  communicator: Communicator,
  options: SolveProblemOptions = {},
): RankSolution {
  const { rank, size } = communicator;
  const accepted = admitted(problem, size);
  const used = ranksOfUse(accepted, size);
  const part = rank < used ? takePart(accepted, firstRanks(communicator, used), options) : undefined;
  // An idle rank reads the same files as the others.
  const rest = part ?? {
    space: setUp(accepted, options.readFile, []).space,
    coefficients: new Float64Array(0),
    outputs: [],
  };
  const [report] = shareAll(communicator, rank === 0 && part ? part.report : null) as Report[];
  const solution = { ...rest, report };
  const warnings = [...new Set(report.warnings), ...adviceOn(solution, used, size)];
  return { ...solution, report: { ...report, ranks: size, warnings } };
}
