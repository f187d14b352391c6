import { requireMemory } from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import type { Form } from "../form/form.js";
import { isSymmetric, type PreparedIntegral, prepareForm } from "../form/prepare.js";
import { type ParametricForm, parametricForm } from "../grid/parametric-form.js";
import { kindsOf, type Piece, piecesOf, pointCounts, type Rule, slicePiece } from "../grid/piece.js";
import { PieceSweep, runPasses } from "../grid/piece-sweep.js";
import { range, remembered } from "../memo.js";
import { type FormOperator, formOperator } from "../operator/form-operator.js";
import { type BilinearTerm, groupBy, type Part, windowKey } from "../operator/part.js";
import type { Space } from "../space/space.js";
import { type Box, boxSizes, boxSumFactorization } from "./boxes.js";
import { matrixFreePart, storagePlan } from "./matrix-free-part.js";
import { matrixPart } from "./matrix-part.js";
import { surrogateFiller } from "./surrogate/fill.js";
import { fitSurrogate, type Surrogate } from "./surrogate/fit.js";
import { whyNotSurrogate } from "./surrogate/limits.js";
import { checkSurrogateOptions, type SurrogateOptions, surrogateOptionNames } from "./surrogate/options.js";
import { requireWeightedQuadrature } from "./weighted-limits.js";

/** How the integrals over the domain are computed. Those over sides and interfaces are always exact Gauss matrices. */
export type AssemblyMethod = "gauss" | "gauss-matrix-free" | "weighted" | "weighted-matrix-free" | "surrogate";

export interface AssemblyOptions extends SurrogateOptions {
  /** `gauss` by default. */
  readonly method?: AssemblyMethod;
  /** For `gauss`: the boxes of elements that are summed one at a time. `global`, the whole patch, by default. */
  readonly box?: Box;
  /**
   * For a matrix-free method: keep the coefficients at all points, rather than recompute them in each product.
   * By default the weighted rule keeps them and Gauss's, which has ((p + 1)/2)ᵈ times the points, does not.
   */
  readonly keepCoefficients?: boolean;
  /** The coefficients of the field that the form's formulas refer to, if they do. */
  readonly field?: Float64Array;
  /** @internal Weighted quadrature takes the rule `shared-weights`. */
  readonly sharesWeights?: boolean;
  /** @internal A piece that needs more is cut into slabs, each with a workspace of its own. */
  readonly pieceBytes?: number;
}

interface Engine {
  readonly rule: Rule;
  /** The bulk of the memory that a piece will take. */
  bytes(space: Space, piece: Piece, form: ParametricForm, options: AssemblyOptions): number;
  /** @param sweep - Over the task's piece, or over a slab of it. */
  part(sweep: PieceSweep, task: Task, options: AssemblyOptions): Part;
}

function matrixEngine(rule: Rule, part: Engine["part"]): Engine {
  return {
    rule,
    bytes(space, [{ patch, side }], { terms }) {
      if (side !== undefined) return 0;
      const blocks = groupBy(
        terms as readonly BilinearTerm[],
        ({ test, trial }) => `${windowKey(test)} ${windowKey(trial)}`,
      );
      // A component with repeated knots has more functions than the common mesh, and a finer trial mesh widens the rows.
      return blocks.reduce((total, [term]) => {
        const [tests, trials] = [term.test, term.trial].map(
          (use) => space.components[use.component].patches[patch].bases,
        );
        const entries = tests.map(({ size, degree, elementCount }, k) => {
          const reach = Math.ceil((degree * trials[k].elementCount) / elementCount);
          return size * Math.min(trials[k].size, trials[k].degree + 1 + reach);
        });
        return total + 8 * tensorSize(entries);
      }, 0);
    },
    part,
  };
}

function matrixFreeEngine(rule: Rule): Engine {
  const keeps = ({ keepCoefficients = rule === "weighted" }: AssemblyOptions): boolean => keepCoefficients;
  return {
    rule,
    bytes(space, piece, form, options) {
      const vectors = 3 * space.components.reduce((count, { patches }) => count + patches[piece[0].patch].size, 0);
      return 8 * (vectors + (keeps(options) ? storagePlan(form).values.length * tensorSize(pointCounts(piece)) : 0));
    },
    part: (sweep, { form }, options) => matrixFreePart(sweep, form, keeps(options)),
  };
}

const gaussPart: Engine["part"] = (sweep, { space, piece: [{ patch, side }], form }, { box }) => {
  if (box === undefined || side !== undefined) return matrixPart(sweep, form);
  const meshes = space.meshes[patch];
  return matrixPart(sweep, form, boxSumFactorization(meshes, boxSizes(box, meshes)));
};

/** The slabs of a patch share its samples. */
const surrogates = new WeakMap<Task, { surrogate?: Surrogate }>();

const surrogatePart: Engine["part"] = (sweep, task, options) => {
  const { surrogate } = remembered(surrogates, task, () => ({
    surrogate: fitSurrogate(task.space, task.piece, task.integral, options),
  }));
  return surrogate ? matrixPart(sweep, task.form, surrogateFiller(surrogate), true) : matrixPart(sweep, task.form);
};

const engines: Record<AssemblyMethod, Engine> = {
  gauss: matrixEngine("gauss", gaussPart),
  "gauss-matrix-free": matrixFreeEngine("gauss"),
  weighted: matrixEngine("weighted", (sweep, { form }) => matrixPart(sweep, form)),
  "weighted-matrix-free": matrixFreeEngine("weighted"),
  surrogate: matrixEngine("gauss", surrogatePart),
};

/** Half of a workspace, which leaves room for buffers and for the rows that neighbouring slabs both hold. */
const defaultPieceBytes = 2 ** 31;

interface Task {
  readonly engine: Engine;
  readonly space: Space;
  readonly piece: Piece;
  readonly integral: PreparedIntegral;
  readonly form: ParametricForm;
  readonly bytes: number;
}

function checkOptions(space: Space, options: AssemblyOptions): void {
  const { method = "gauss" } = options;
  if (!Object.hasOwn(engines, method))
    throw new RangeError(`There is no assembly method "${method}". Known: ${Object.keys(engines).join(", ")}.`);
  for (const [owner, names] of [
    ["gauss", ["box"]],
    ["surrogate", surrogateOptionNames],
  ] as const) {
    const stray = method === owner ? undefined : names.find((name) => options[name] !== undefined);
    if (stray) throw new RangeError(`${stray} is an option of the assembly method ${owner}, not of ${method}.`);
  }
  if (options.box !== undefined) boxSizes(options.box, space.meshes[0]);
  checkSurrogateOptions(options, space.domain.dimension);
}

function tasksOf(space: Space, integrals: readonly PreparedIntegral[], options: AssemblyOptions): Task[] {
  const { method = "gauss" } = options;
  return integrals.flatMap((integral) => {
    const engine = engines[integral.over === "domain" ? method : "gauss"];
    const rule = engine.rule === "weighted" && options.sharesWeights ? "shared-weights" : engine.rule;
    return piecesOf(space, integral.over, rule).map((piece) => {
      const form = parametricForm(integral, kindsOf(space, piece));
      return { engine, space, piece, integral, form, bytes: engine.bytes(space, piece, form, options) };
    });
  });
}

function slabsOf({ piece, bytes }: Task, limit: number): Piece[] {
  const last = piece[0].axes.length - 1;
  const points = pointCounts(piece)[last];
  const count = Math.min(points, Math.ceil(bytes / limit));
  if (count <= 1) return [piece];
  return range(count).map((slab) =>
    slicePiece(piece, last, Math.floor((slab * points) / count), Math.floor(((slab + 1) * points) / count)),
  );
}

/** About the bytes that `assemble` would take, without taking them. */
export function assemblyBytes(space: Space, form: Form, options: AssemblyOptions = {}): number {
  checkOptions(space, options);
  return tasksOf(space, prepareForm(space, form, true), options).reduce((total, { bytes }) => total + bytes, 0);
}

/** Whether the form is the same with test and trial function swapped. */
export function isSymmetricForm(space: Space, form: Form): boolean {
  return isSymmetric(prepareForm(space, form, true));
}

/** The operator of a bilinear form, before boundary conditions. Interfaces that are not conforming get interior penalties. */
export function assemble(space: Space, form: Form, options: AssemblyOptions = {}): FormOperator {
  const { method = "gauss", field, pieceBytes = defaultPieceBytes } = options;
  checkOptions(space, options);
  const integrals = prepareForm(space, form, true);
  const isWeighted = method.startsWith("weighted");
  if (isWeighted) requireWeightedQuadrature(space, form);
  const reason = method === "surrogate" ? whyNotSurrogate(space, form) : undefined;
  if (reason) throw new RangeError(`The surrogate method does not apply: ${reason}. Use gauss.`);

  const requireRoom = (bytes: number): void =>
    requireMemory(
      bytes,
      `Assembly by ${method}`,
      `Lower the subdivisions or the degree${method.endsWith("matrix-free") ? "" : ", or use a matrix-free method"}.`,
    );
  const tasks = tasksOf(space, integrals, options);
  requireRoom(tasks.reduce((total, { bytes }) => total + bytes, 0));
  const parts = tasks.flatMap((task) =>
    slabsOf(task, pieceBytes).map((piece) =>
      task.engine.part(new PieceSweep(space, piece, task.form.terms, field), task, options),
    ),
  );
  requireRoom(parts.reduce((total, { sweep }) => total + sweep.workspace.bytes, 0));
  return filledOperator(parts, space.size, !isWeighted && isSymmetric(integrals));
}

/** The sum of planned parts, after their set-up has run. If that fails, their memory is returned. */
export function filledOperator(parts: readonly Part[], size: number, symmetric: boolean): FormOperator {
  const operator = formOperator(parts, size, symmetric);
  try {
    runPasses(parts.flatMap(({ setup }) => setup ?? []));
  } catch (error) {
    operator.dispose();
    throw error;
  }
  return operator;
}
