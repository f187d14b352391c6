// What `auto` runs, and what it falls back to.
import {
  type AssemblyMethod,
  assemblyBytes,
  isSymmetricForm,
  type SurrogateReport,
  whyNotWeightedQuadrature,
} from "@knotwork/assembly";
import { availableMemory } from "@knotwork/kernels";
import { hasRoughCoefficients } from "@knotwork/multigrid/internal";
import type { SplineBasis } from "@knotwork/splines";
import { type Costs, costsOf, type Hints } from "./costs.js";
import { type IetiMethod, ietiMethods } from "./ieti/index.js";
import { type MultigridMethod, smootherFor, startsNested } from "./multigrid.js";
import type { AssemblySettings, LinearProblem, Settings, SolverMethod, SolverSettings } from "./settings.js";
import { derivativeOrder, isPlate } from "./traits.js";

/** One way to solve a problem. */
export interface Plan {
  readonly assembly: AssemblySettings & { readonly method: AssemblyMethod };
  readonly solver: SolverMethod;
  /** The cheaper kind of weighted quadrature, which needs the correction. */
  readonly sharesWeights?: boolean;
  /** The first solve takes its load from weighted quadrature too, and leaves Gauss's to the corrections. */
  readonly weightedLoad?: boolean;
  /** What `auto` adds to the solver's settings. */
  readonly tuning?: SolverSettings;
}

type Automatic = keyof Costs["seconds"];

export const isIeti = (solver: string): solver is IetiMethod => (ietiMethods as readonly string[]).includes(solver);
export const isMultigrid = (solver: string): solver is MultigridMethod =>
  solver === "multigrid" || solver === "p-multigrid";

/** A surrogate matrix of which every row was integrated is the Gauss matrix. */
export const methodThatRan = ({ assembly: { method } }: Plan, sampled: readonly SurrogateReport[]): AssemblyMethod =>
  method === "surrogate" && sampled.every(({ sampledShare }) => sampledShare === 1) ? "gauss" : method;

/** Below degree 3 the Gauss matrix is as fast; above 8 the weights near the ends lose their digits. */
function suitsWeights({ degree, elementCount, breakpoints }: SplineBasis): boolean {
  const length = (e: number): number => breakpoints[e + 1] - breakpoints[e];
  const isEven = breakpoints.subarray(2).every((_, e) => Math.abs(Math.log2(length(e + 1) / length(e))) < 1.1);
  return elementCount === 1 || (degree >= 3 && degree <= 8 && elementCount >= 8 && isEven);
}

function weightsPay(problem: LinearProblem): boolean {
  const { space, form } = problem;
  const meshes = space.meshes.flat();
  const applies =
    meshes.every(suitsWeights) && meshes.some(({ elementCount }) => elementCount > 1) && derivativeOrder(form) === 1;
  return applies && space.domain.dimension > 1 && !hasRoughCoefficients(form) && !whyNotWeightedQuadrature(space, form);
}

/** From so many Gauss points on, a pass over them costs more than planning another over fewer. */
const manyPoints = 2e6;

function weightedLoadPays({ space, load }: LinearProblem): boolean {
  const points = space.quadraturePoints.reduce((total, count) => total * count, space.elementCount);
  const isConforming = space.components.every(({ conforming }) => !conforming.includes(false));
  return points >= manyPoints && isConforming && !hasRoughCoefficients(load);
}

/** A matrix larger than this is slower to read than its product is to recompute. */
const largestGaussMatrix = 2 ** 30;

function gaussMethod({ space, form }: LinearProblem): AssemblyMethod {
  const bytes = assemblyBytes(space, form);
  // A mass matrix is applied too few times to repay its assembly in 3D.
  const limit =
    space.domain.dimension < 3 ? Number.POSITIVE_INFINITY : derivativeOrder(form) > 0 ? largestGaussMatrix : 0;
  return bytes < 2 ** 25 || bytes <= Math.min(limit, availableMemory() / 2) ? "gauss" : "gauss-matrix-free";
}

/** Up to so many operations the direct solver is the last resort. */
const directLast = 3e12;
/** Several patches are factored if that takes about as long as start-up: nothing is sturdier. */
const negligibleSeconds = 0.17;
/** An iteration may take as long as the solver after it would, within these counts. */
const [leastPatience, mostPatience] = [300, 2000];

/** The solvers of `auto`: the fastest, then sturdier ones. */
function automaticSolvers({ space, form }: LinearProblem, { assembly, solver }: Settings, costs: Costs): Automatic[] {
  const { seconds, operations, convects } = costs;
  const isJoined = space.domain.patches.length > 1;
  const mayFactor = !assembly?.method?.endsWith("matrix-free") && !solver?.krylov;
  const order = derivativeOrder(form);
  const factors = mayFactor && operations <= directLast;
  // Incomplete factors follow what the Kronecker models miss: convection, jumps and skew anisotropy.
  const factorsInPart = mayFactor && order > 0 && !isPlate(form);
  const isHard = order > 0 && (isJoined || convects || hasRoughCoefficients(form));
  if (factors && isHard && seconds.direct <= negligibleSeconds) return ["direct"];
  const offered: Record<Automatic, boolean> = {
    // Without a coarse space, flat patches leave a smooth error that is some thirty times what the residual suggests.
    "fast-diagonalization": !isJoined || order === 0 || space.domain.dimension === 3,
    multigrid: isJoined && order > 0,
    "p-multigrid": factorsInPart && convects,
    direct: factors && isHard,
  };
  const bySturdiness = (Object.keys(offered) as Automatic[]).filter((method) => offered[method]);
  const first = bySturdiness.reduce((best, method) => (seconds[method] < seconds[best] ? method : best));
  if (first === "direct" || solver?.maxIterations !== undefined) return [first];
  const last: Automatic[] = factors ? ["direct"] : factorsInPart && first !== "p-multigrid" ? ["p-multigrid"] : [];
  const triesCycle =
    first === "fast-diagonalization" && offered.multigrid && !(factors && seconds.direct < seconds.multigrid);
  return triesCycle ? [first, "multigrid", ...last] : [first, ...last];
}

function tuningOf(
  problem: LinearProblem,
  solver: SolverMethod,
  next: Automatic | undefined,
  costs: Costs,
): SolverSettings {
  if (solver === "fast-diagonalization" && next) {
    const affordable = Math.ceil(costs.seconds[next] / costs.iteration);
    return { maxIterations: Math.min(mostPatience, Math.max(leastPatience, affordable)) };
  }
  if (!isMultigrid(solver)) return {};
  // From a coarse solution few cycles are left to do, so that fewer levels save more in set-up than they cost.
  const skipsLevels =
    problem.space.domain.dimension === 2 && startsNested(problem) && isSymmetricForm(problem.space, problem.form);
  return { ...(skipsLevels && { meshRatio: 4 }), ...(next === "direct" && { maxIterations: leastPatience }) };
}

function solversFor(problem: LinearProblem, settings: Settings, costs: Costs): SolverMethod[] {
  const { solver } = settings;
  const { method = "auto" } = solver ?? {};
  if (isMultigrid(method) && derivativeOrder(problem.form) === 0) {
    throw new RangeError(
      `solver.method: a mass matrix needs no coarse grids, so ${method} does not apply. Use auto or fast-diagonalization.`,
    );
  }
  if (solver?.krylov === "none" && !isMultigrid(method))
    throw new RangeError(
      "solver.krylov: none is for multigrid and p-multigrid, whose cycles converge alone. Remove it.",
    );
  return method === "auto" ? automaticSolvers(problem, settings, costs) : [method];
}

/** Why a solver reads the entries of the matrix, if it does. */
function needOfMatrix(problem: LinearProblem, method: SolverMethod, { assembly, solver = {} }: Settings) {
  if (method === "direct") return "The direct solver";
  const hasMatrix = !assembly?.method?.endsWith("matrix-free");
  const reads = isMultigrid(method) && smootherFor(problem, method, solver, hasMatrix).needsMatrix;
  return reads ? `This smoother of ${method}` : undefined;
}

/** The ways to try, in order. Each is worked out only once those before it have failed. */
export function* plansFor(problem: LinearProblem, settings: Settings, hints: Hints = {}): Generator<Plan> {
  const { method = "auto", ...options } = settings.assembly ?? {};
  const costs = costsOf(problem, hints);
  const solvers = solversFor(problem, settings, costs);
  for (const [k, solver] of solvers.entries()) {
    const tuning =
      solver === settings.solver?.method
        ? {}
        : tuningOf(problem, solver, solvers[k + 1] as Automatic | undefined, costs);
    const reader = needOfMatrix(problem, solver, settings);
    if (reader && method.endsWith("matrix-free")) {
      throw new RangeError(
        `${reader} needs a matrix, and ${method} has none. Use assembly: gauss, or solver.method: fast-diagonalization or multigrid with their defaults.`,
      );
    }
    if (method !== "auto") yield { solver, tuning, assembly: { ...options, method } };
    else if (reader || isIeti(solver)) yield { solver, tuning, assembly: { method: "gauss" } };
    else {
      const byGauss = gaussMethod(problem);
      // Each correction starts GMRES afresh, which under convection costs more than a stored matrix does.
      if (weightsPay(problem) && !(costs.convects && byGauss === "gauss")) {
        const assembly = { correct: true, ...options, method: "weighted-matrix-free" } as const;
        const plan = { solver, tuning, assembly, sharesWeights: assembly.correct };
        if (assembly.correct && weightedLoadPays(problem)) yield { ...plan, weightedLoad: true };
        yield plan;
      }
      yield { solver, tuning, assembly: { ...options, method: byGauss } };
    }
  }
}
