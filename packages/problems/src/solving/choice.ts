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
import { type IetiMethod, ietiMethods } from "./ieti/index.js";
import { largeProblem, type MultigridMethod, smootherFor, startsNested } from "./multigrid.js";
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
  const limit = space.domain.dimension === 3 ? largestGaussMatrix : Number.POSITIVE_INFINITY;
  return bytes < 2 ** 25 || bytes <= Math.min(limit, availableMemory() / 2) ? "gauss" : "gauss-matrix-free";
}

/** Nested dissection of a mesh with N unknowns and separators p layers thick. */
function directOperations({ space }: LinearProblem): number {
  const degree = space.meshes.flat().reduce((highest, mesh) => Math.max(highest, mesh.degree), 1);
  const components = space.components.length;
  const functions = space.size / components;
  return (
    (components * degree) ** 3 * [functions, 15 * functions ** 1.5, 5 * functions ** 2][space.domain.dimension - 1]
  );
}

/** By dimension: the operations that take as long as setting multigrid up, on any number of patches and for each. */
const cycleSetUp = [Number.POSITIVE_INFINITY, 1e10, 1e10];
const cycleSetUpPerPatch = [0, 5e7, 1e8];
/** Up to here the direct solver is the last resort. */
const directLast = 3e12;
/** A cycle that needs more steps than this takes longer than the direct solver. */
const patience = 300;

/** The solvers of `auto`, fastest first. */
function automaticSolvers(problem: LinearProblem, { assembly, solver }: Settings): SolverMethod[] {
  const { space, form, constraints } = problem;
  const { patches, dimension } = space.domain;
  const order = derivativeOrder(form);
  const operations = directOperations(problem);
  const mayFactor = !assembly?.method?.endsWith("matrix-free") && !solver?.krylov;
  // Fast diagonalization has no coarse space. A few solid patches do without one, and save its set-up.
  const isCompact = dimension === 3 && patches.length <= 8 && constraints.unknowns.length < largeProblem;
  const first = patches.length === 1 || order === 0 || isCompact ? "fast-diagonalization" : "multigrid";
  const setUp = cycleSetUp[dimension - 1] + patches.length * cycleSetUpPerPatch[dimension - 1];
  if (mayFactor && patches.length > 1 && order > 0 && operations <= setUp) return ["direct"];
  if (!mayFactor || solver?.maxIterations !== undefined) return [first];
  if (operations <= directLast) return [first, "direct"];
  // Incomplete factors follow what the Kronecker models miss: convection, jumps and skew anisotropy.
  return order === 0 || isPlate(form) ? [first] : [first, "p-multigrid"];
}

/** From a coarse solution few cycles are left to do, so that fewer levels save more in set-up than they cost. */
function tuningOf(problem: LinearProblem, solver: SolverMethod, next: SolverMethod | undefined): SolverSettings {
  if (solver !== "multigrid") return {};
  const skipsLevels =
    problem.space.domain.dimension === 2 && startsNested(problem) && isSymmetricForm(problem.space, problem.form);
  return { ...(skipsLevels && { meshRatio: 4 }), ...(next === "direct" && { maxIterations: patience }) };
}

function solversFor(problem: LinearProblem, settings: Settings): SolverMethod[] {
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
  return method === "auto" ? automaticSolvers(problem, settings) : [method];
}

/** Why a solver reads the entries of the matrix, if it does. */
function needOfMatrix(problem: LinearProblem, method: SolverMethod, { assembly, solver = {} }: Settings) {
  if (method === "direct") return "The direct solver";
  const hasMatrix = !assembly?.method?.endsWith("matrix-free");
  const reads = isMultigrid(method) && smootherFor(problem, method, solver, hasMatrix).needsMatrix;
  return reads ? `This smoother of ${method}` : undefined;
}

/** The ways to try, in order. Each is worked out only once those before it have failed. */
export function* plansFor(problem: LinearProblem, settings: Settings): Generator<Plan> {
  const { method = "auto", ...options } = settings.assembly ?? {};
  const solvers = solversFor(problem, settings);
  for (const [k, solver] of solvers.entries()) {
    const tuning = solver === settings.solver?.method ? {} : tuningOf(problem, solver, solvers[k + 1]);
    const reader = needOfMatrix(problem, solver, settings);
    if (reader && method.endsWith("matrix-free")) {
      throw new RangeError(
        `${reader} needs a matrix, and ${method} has none. Use assembly: gauss, or solver.method: fast-diagonalization or multigrid with their defaults.`,
      );
    }
    if (method !== "auto") yield { solver, tuning, assembly: { ...options, method } };
    else if (reader || isIeti(solver)) yield { solver, tuning, assembly: { method: "gauss" } };
    else {
      if (weightsPay(problem)) {
        const assembly = { correct: true, ...options, method: "weighted-matrix-free" } as const;
        const plan = { solver, tuning, assembly, sharesWeights: assembly.correct };
        if (assembly.correct && weightedLoadPays(problem)) yield { ...plan, weightedLoad: true };
        yield plan;
      }
      yield { solver, tuning, assembly: { ...options, method: gaussMethod(problem) } };
    }
  }
}
