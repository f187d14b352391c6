// What `auto` runs, and what it falls back to.
import {
  type AssemblyMethod,
  assemblyBytes,
  expressionOf,
  type Form,
  whyNotWeightedQuadrature,
} from "@knotwork/assembly";
import { fold, type Operator } from "@knotwork/expressions";
import { availableMemory } from "@knotwork/kernels";
import type { SplineBasis } from "@knotwork/splines";
import type { AssemblySettings, LinearProblem, Settings, SolverMethod } from "./settings.js";

/** One way to solve a problem. */
export interface Plan {
  readonly assembly: AssemblySettings & { readonly method: AssemblyMethod };
  readonly solver: SolverMethod;
}

/** The highest derivative of a test or trial function: 0 for a mass matrix, 1 for diffusion, 2 for a plate. */
export function derivativeOrder(form: Form): number {
  return Math.max(
    0,
    ...form.flatMap(({ terms }) => terms.flatMap(({ test, trial = test }) => [test.axes.length, trial.axes.length])),
  );
}

const roughOperators: readonly Operator[] = [
  "select",
  "less",
  "lessOrEqual",
  "equal",
  "min",
  "max",
  "abs",
  "sign",
  "floor",
  "trunc",
];

/** Whether a coefficient may jump or kink inside a patch. One that only switches by `patch` does not. */
function hasRoughCoefficients({ form }: LinearProblem): boolean {
  const coefficients = form.flatMap(({ over = "domain", terms }) =>
    over === "domain" ? terms.map(({ coefficient }) => expressionOf(coefficient)) : [],
  );
  const traits = fold<{ varies: boolean; rough: boolean }>(coefficients, (node, operands) => {
    const varies = node.kind === "variable" ? node.name !== "patch" : operands.some((operand) => operand.varies);
    const switches = node.kind === "operation" && node.operator === "select" ? operands[0].varies : varies;
    const isRough = node.kind === "callback" || (node.kind === "operation" && roughOperators.includes(node.operator));
    return { varies, rough: (isRough && switches) || operands.some(({ rough }) => rough) };
  });
  return traits.some(({ rough }) => rough);
}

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
  return (
    applies && space.domain.dimension > 1 && !hasRoughCoefficients(problem) && !whyNotWeightedQuadrature(space, form)
  );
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

/** Operations up to which the direct solver is the first choice on several patches, by dimension; and the last resort anywhere. */
const directFirst = [Number.POSITIVE_INFINITY, 5e11, 1e10];
const directLast = 3e12;

function solversFor(problem: LinearProblem, { assembly, solver }: Settings): SolverMethod[] {
  const { method = "auto" } = solver ?? {};
  const hasMatrix = !assembly?.method?.endsWith("matrix-free");
  if (method === "direct" && !hasMatrix) {
    throw new RangeError(
      `The direct solver needs a matrix, and ${assembly?.method} has none. Use assembly: gauss, or solver.method: fast-diagonalization.`,
    );
  }
  if (method !== "auto") return [method];
  if (!hasMatrix || solver?.krylov) return ["fast-diagonalization"];
  const { patches, dimension } = problem.space.domain;
  const operations = directOperations(problem);
  if (patches.length > 1 && derivativeOrder(problem.form) > 0 && operations <= directFirst[dimension - 1])
    return ["direct"];
  return operations <= directLast && solver?.maxIterations === undefined
    ? ["fast-diagonalization", "direct"]
    : ["fast-diagonalization"];
}

/** The ways to try, in order. Each is worked out only once those before it have failed. */
export function* plansFor(problem: LinearProblem, settings: Settings): Generator<Plan> {
  const { method = "auto", ...options } = settings.assembly ?? {};
  for (const solver of solversFor(problem, settings)) {
    if (method !== "auto") yield { solver, assembly: { ...options, method } };
    else if (solver === "direct") yield { solver, assembly: { method: "gauss" } };
    else {
      if (weightsPay(problem))
        yield { solver, assembly: { correct: true, ...options, method: "weighted-matrix-free" } };
      yield { solver, assembly: { ...options, method: gaussMethod(problem) } };
    }
  }
}
