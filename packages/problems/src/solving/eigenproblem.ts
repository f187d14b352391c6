// The lowest pairs of K x = λ M x, by LOBPCG with an exact or approximate inverse of K + σ M.

import {
  assemble,
  expressionOf,
  type Form,
  integrate,
  isSymmetricForm,
  type SurrogateReport,
} from "@knotwork/assembly";
import { divide, multiply, operation, sum } from "@knotwork/expressions";
import { boundingBox } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import { lowestEigenpairs } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import { isIeti, isMultigrid, methodThatRan, type Plan, plansFor } from "./choice.js";
import { firstSuccess } from "./fallback.js";
import { floatingParts } from "./floating.js";
import { inverseBy } from "./inverse.js";
import type { LinearProblem, LinearSolution, Settings } from "./settings.js";

export interface Eigenproblem extends Omit<LinearProblem, "load"> {
  readonly mass: Form;
  readonly count: number;
}

/** `coefficients` is the first mode. */
export interface Eigensolution extends LinearSolution {
  readonly eigenvalues: readonly number[];
  /** On the whole space, with ∫ρu² = 1. */
  readonly modes: readonly Float64Array[];
}

/** The search space and the modes, and the dense matrices of a Rayleigh-Ritz step. */
export function requireRoomForModes(size: number, count: number): void {
  const bytes = 8 * (size * (13 * count + 40) + 4 * Math.min(size, 5 * count) ** 2);
  requireMemory(bytes, `Finding ${count} modes of ${size} functions`, "Lower equation.count or space.subdivisions.");
}

/** About the lowest eigenvalue that is not zero, and rather less: the harmonic mean of κ over the mean of ρ L². */
function lowestScale({ space, form, mass }: Eigenproblem): number {
  const diagonalOf = (integrals: Form) =>
    integrals
      .flatMap(({ over = "domain", terms }) => (over === "domain" ? terms : []))
      .filter(({ test, trial }) => test.axes[0] === trial?.axes[0])
      .map(({ coefficient }) => expressionOf(coefficient));
  const softness = sum(diagonalOf(form).map((entry) => divide(1, entry)));
  const coarse = { ...space, quadraturePoints: space.quadraturePoints.map((count) => Math.min(count, 2)) };
  const [measure, compliance, weight] = integrate(coarse, [1, softness, sum(diagonalOf(mass))]);
  const { min, max } = boundingBox(space.domain);
  return ((measure / compliance) * (measure / weight)) / Math.hypot(...max.map((high, k) => high - min[k])) ** 2;
}

/** K + σ M without any negative Robin term, so that it is positive definite. */
function shiftedForm({ form, mass }: Eigenproblem, shift: number): Form {
  const stiffness = form.map((integral) => ({
    ...integral,
    terms: integral.terms.map((term) => {
      const isSpring = term.test.axes.length === 0 && term.trial?.axes.length === 0;
      return isSpring ? { ...term, coefficient: operation("max", expressionOf(term.coefficient), 0) } : term;
    }),
  }));
  const terms = mass
    .flatMap((integral) => integral.terms)
    .map((term) => ({ ...term, coefficient: multiply(shift, expressionOf(term.coefficient)) }));
  return [...stiffness, { terms }];
}

/** An eigenvalue has the error (h/2π)²ᵖ, far below the default tolerance of a surrogate matrix. Rounded knots leave noise of ε/h. */
function surrogateTolerance({ space }: LinearProblem): number {
  const meshes = space.meshes.flat();
  const errors = meshes.map(({ degree, elementCount }) => (2 * Math.PI * elementCount) ** (-2 * degree));
  const longest = meshes.reduce((most, { elementCount }) => Math.max(most, elementCount), 1);
  return Math.max(
    errors.reduce((least, error) => Math.min(least, error)),
    16 * Number.EPSILON * longest,
  );
}

/** The plans of a linear solve that keep the matrix symmetric. */
function* symmetricPlans(problem: LinearProblem, settings: Settings, count: number): Generator<Plan> {
  const { assembly: { method: assembly = "auto" } = {}, solver: { method = "auto", krylov } = {} } = settings;
  if (assembly.startsWith("weighted"))
    throw new RangeError(
      `eigen needs symmetric matrices, and those of ${assembly} are not. Use assembly: gauss or gauss-matrix-free.`,
    );
  if (isIeti(method))
    throw new RangeError(`eigen cannot use the solver ${method}. Use auto, direct, fast-diagonalization or multigrid.`);
  if (krylov) throw new RangeError("eigen iterates by LOBPCG. Remove solver.krylov.");
  if (!isSymmetricForm(problem.space, problem.form))
    throw new RangeError(
      "equation.diffusion: eigen needs a symmetric matrix, with the same formula on both sides of the diagonal.",
    );
  for (const plan of plansFor(problem, settings, { solves: count + 2 })) {
    const {
      method: name,
      stride,
      tolerance = stride === undefined ? surrogateTolerance(problem) : undefined,
    } = plan.assembly;
    if (name === "surrogate") yield { ...plan, assembly: { ...plan.assembly, tolerance, correct: false } };
    else if (name.startsWith("gauss")) yield { ...plan, assembly: { ...plan.assembly, correct: false } };
  }
}

/** The first coefficient of some size is made positive. The largest would not do: an odd mode has two. */
function modeOf(vector: Float64Array, { space, constraints: { unknowns } }: Eigenproblem): Float64Array {
  const largest = vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const sign = Math.sign(vector.find((entry) => Math.abs(entry) > 0.4 * largest) ?? 1);
  const mode = new Float64Array(space.size);
  for (let i = 0; i < unknowns.length; i++) mode[unknowns[i]] = sign * vector[i];
  return mode;
}

function attempt(problem: Eigenproblem, settings: Settings, plan: Plan) {
  const { space, form, constraints, count } = problem;
  const { unknowns } = constraints;
  const owner = new Owner();
  const sampled: SurrogateReport[] = [];
  const onSampled = (report: SurrogateReport): void => void sampled.push(report);
  const operatorOf = (integrals: Form) =>
    assemble(space, integrals, { ...plan.assembly, onSampled }).restrict(unknowns);
  try {
    const stiffness = owner.own(operatorOf(form));
    const mass = owner.own(operatorOf(problem.mass));
    const scale = lowestScale(problem);
    const shifted = shiftedForm(problem, scale);
    const operator = owner.own(operatorOf(shifted));
    const reduced = { problem: { space, form: shifted, load: [], constraints }, operator, anchors: [] };
    const preconditioner = owner.own(inverseBy(plan.solver, reduced, settings));
    if (!isMultigrid(plan.solver)) operator.dispose();

    const history: number[] = [];
    let stopped = false;
    const onIteration = (iteration: number, residual: number): boolean => {
      history.push(residual);
      stopped = settings.onProgress?.({ stage: "solving", iteration, residual }) === false;
      return !stopped;
    };
    const { tolerance, maxIterations } = settings.solver ?? {};
    const start = performance.now();
    const result = lowestEigenpairs(stiffness, mass, { count, preconditioner, tolerance, maxIterations, onIteration });
    return {
      ...result,
      plan,
      assembly: methodThatRan(plan, sampled),
      scale,
      history,
      stopped,
      solveSeconds: (performance.now() - start) / 1000,
    };
  } finally {
    owner.dispose();
  }
}

export function solveEigenproblem(problem: Eigenproblem, settings: Settings): Eigensolution {
  const start = performance.now();
  const linear = { ...problem, load: [] };
  const warnings: string[] = [];
  settings.onProgress?.({ stage: "assembling" });
  const { status, reason, values, vectors, iterations, residual, plan, assembly, scale, history, solveSeconds } =
    firstSuccess(symmetricPlans(linear, settings, problem.count), (next) => attempt(problem, settings, next), warnings);
  // The constants on a free piece have the eigenvalue 0, which rounding may have made negative.
  let zeros = floatingParts(linear).length;
  const eigenvalues = Array.from(values, (value) => (Math.abs(value) < 1e-4 * scale && zeros-- > 0 ? 0 : value));
  if (status === "converged" && residual > (settings.solver?.tolerance ?? 1e-8))
    warnings.push(`rounding allows no residual below ${residual.toExponential(1)} on this mesh.`);
  const modes = vectors.map((vector) => modeOf(vector, problem));
  return {
    status,
    reason,
    eigenvalues,
    modes,
    coefficients: modes[0] ?? new Float64Array(problem.space.size),
    assembly,
    solver: { method: plan.solver, iterations, residual },
    history,
    warnings,
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
  };
}
