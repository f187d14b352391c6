import {
  assemble,
  assembleLoad,
  eliminate,
  type FormOperator,
  type LinearSystem,
  type SurrogateReport,
} from "@knotwork/assembly";
import { axpy, type LinearOperator, norm, SingularMatrixError } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import { isIeti, isMultigrid, methodThatRan, type Plan } from "./choice.js";
import { solveCorrected } from "./correction.js";
import { type Defect, defectByProduct, defectInOnePass } from "./defect.js";
import {
  type Anchor,
  addAnchorForces,
  addConstant,
  anchoredOperator,
  anchoredPreconditioner,
  anchorsOf,
  type FloatingPart,
  integralOf,
} from "./floating.js";
import { attemptIeti } from "./ieti/index.js";
import { type Inverse, inverseBy } from "./inverse.js";
import { Iteration } from "./iteration.js";
import { startsNested } from "./multigrid.js";
import type { KrylovMethod, LinearProblem, LinearSolution, Settings } from "./settings.js";

/** What all attempts at one problem share. */
export interface Context {
  readonly problem: LinearProblem;
  readonly settings: Settings;
  readonly load: Float64Array;
  readonly floating: readonly FloatingPart[];
  readonly isSymmetric: boolean;
}

export interface Attempt extends Omit<LinearSolution, "seconds" | "warnings"> {
  /** Passed on to the user if this attempt is the last. */
  readonly warnings?: readonly string[];
  readonly solveSeconds: number;
  /** For each floating part, the net source that had to be taken away. */
  readonly imbalances: readonly number[];
  /** Whether the caller's limit or callback ended it. */
  readonly stopped: boolean;
}

function krylovMethods({ settings, isSymmetric }: Context, { solver }: Plan, operator: FormOperator): KrylovMethod[] {
  // After a factorization the iteration only refines, and checks the true residual.
  if (solver === "direct") return ["gmres"];
  const chosen = settings.solver?.krylov;
  if ((chosen === "cg" && !isSymmetric) || (chosen === "minres" && !operator.symmetric)) {
    throw new RangeError(`${chosen} needs a symmetric matrix, and this one is not. Use gmres or bicgstab.`);
  }
  if (chosen) return [chosen];
  // Flexible CG bears the slight asymmetry of weighted quadrature.
  // The cycle for an indefinite matrix is indefinite too, which MINRES does not bear.
  return isSymmetric ? ["cg", operator.symmetric && !isMultigrid(solver) ? "minres" : "gmres"] : ["gmres"];
}

/** CG and MINRES need a symmetric preconditioner. */
function suitedTo({ symmetric = true }: Inverse, methods: KrylovMethod[], { solver }: Settings): KrylovMethod[] {
  if (symmetric) return methods;
  if (solver?.krylov === "cg" || solver?.krylov === "minres") {
    throw new RangeError(
      `${solver.krylov} needs a symmetric cycle, and ILUT, the full cycle and unequal steps give none. Use gmres or bicgstab.`,
    );
  }
  return [solver?.krylov ?? "gmres"];
}

/** The defect as a function of the unknowns. */
function residualOf(
  { constraints: { unknowns } }: LinearProblem,
  defect: Defect,
  system: LinearSystem,
  anchors: readonly Anchor[],
) {
  return (x: Float64Array, round: number): Float64Array => {
    const whole = defect(system.expand(x), round);
    const residual = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) residual[i] = whole[unknowns[i]];
    if (anchors.length === 0) return residual;
    const forces = new Float64Array(x.length);
    addAnchorForces(anchors, x, forces);
    axpy(-1, forces, residual);
    return residual;
  };
}

/** Assembles and solves by one plan, and returns all memory. */
export function attempt(context: Context, plan: Plan): Attempt {
  if (isIeti(plan.solver)) return attemptIeti(context, plan);
  const { problem, settings, floating } = context;
  const { space, form, constraints } = problem;
  const { tolerance = 1e-8 } = settings.solver ?? {};
  const tuned = { ...settings, solver: { ...plan.tuning, ...settings.solver } };
  const load = plan.weightedLoad ? assembleLoad(space, problem.load, { method: "weighted" }) : context.load;
  const owner = new Owner();
  try {
    const sampled: SurrogateReport[] = [];
    const onSampled = (report: SurrogateReport): void => void sampled.push(report);
    const whole = owner.own(assemble(space, form, { ...plan.assembly, sharesWeights: plan.sharesWeights, onSampled }));
    const system = eliminate(whole, load, constraints);
    const { operator, rhs } = system;
    if (!Number.isFinite(norm(rhs)))
      throw new RangeError("The source and the boundary data are too large for floating point. Rescale them.");
    const methods = krylovMethods(context, plan, operator);
    const anchors = floating.length > 0 ? anchorsOf(floating, operator.diagonal()) : [];
    const inverse: Inverse =
      rhs.length === 0 ? operator : owner.own(inverseBy(plan.solver, { problem, operator, anchors }, tuned));
    const preconditioner = plan.solver === "direct" ? inverse : anchoredPreconditioner(inverse, anchors);
    const iteration = new Iteration(
      anchoredOperator(operator, anchors),
      preconditioner,
      suitedTo(inverse, methods, settings),
      tuned,
    );
    const method = methodThatRan(plan, sampled);
    const corrects = plan.assembly.correct && !method.startsWith("gauss");
    const gauss = (): LinearOperator => owner.own(assemble(space, form, { method: "gauss-matrix-free" }));
    const defect = corrects && (plan.weightedLoad ? defectInOnePass(problem) : defectByProduct(load, gauss()));

    const start = performance.now();
    if (context.isSymmetric && anchors.length === 0 && startsNested(problem, settings.solver))
      iteration.start = inverse.initialGuess?.(load, constraints.values);
    const result = defect
      ? solveCorrected(iteration, rhs, residualOf(problem, defect, system, anchors), tolerance, plan.weightedLoad)
      : { ...iteration.solve(rhs, tolerance), corrections: undefined };
    const { status, reason, solution, residual, corrections } = result;
    const imbalances = anchors.map((anchor) => {
      const integral = integralOf(anchor, solution);
      addConstant(anchor, -integral / anchor.measure, solution);
      return anchor.stiffness * integral * anchor.measure;
    });
    const { iterations, condition, history } = iteration;
    const stopped = iteration.stopped || (iteration.exhausted && settings.solver?.maxIterations !== undefined);
    const solver =
      plan.solver === "direct"
        ? // The first step is the solve itself; any further ones refine it.
          { method: plan.solver, iterations: Math.max(0, iterations - 1), residual, corrections }
        : { method: plan.solver, krylov: iteration.method, iterations, residual, condition, corrections };
    const coefficients = system.expand(solution);
    return {
      status,
      reason,
      coefficients,
      assembly: method,
      solver: { ...solver, levels: inverse.levelSizes },
      warnings: inverse.warnings,
      history,
      imbalances,
      stopped,
      solveSeconds: (performance.now() - start) / 1000,
    };
  } catch (error) {
    const isUnderIntegrated = space.meshes.some((mesh) =>
      mesh.some(({ degree }, k) => space.quadraturePoints[k] <= degree),
    );
    if (!(error instanceof SingularMatrixError && isUnderIntegrated)) throw error;
    throw new SingularMatrixError(
      "The matrix is singular, most likely for too few quadraturePoints. Use 1 + the degree.",
    );
  } finally {
    owner.dispose();
  }
}
