// A matrix-free product for systems. Multiplied out, a form of d components has up to d⁴ coefficients at each point.
// Here the factors stay apart: the trial field's physical derivatives, from them the flux, and that against the tests.
import { type Expression, fold, multiply, substitute, sum, variable } from "@knotwork/expressions";
import { availableMemory, requireMemory } from "@knotwork/kernels";
import { workspaceLimitBytes } from "@knotwork/kernels/internal";
import { tensorSize } from "@knotwork/splines";
import { type Derivative, derivativeKey, type Form } from "../form/form.js";
import { type Mapping, mappedField, mappedForm } from "../form/mapped-form.js";
import { isSymmetric, type PreparedIntegral, type PreparedTerm, prepareForm } from "../form/prepare.js";
import { quantities } from "../form/variables.js";
import { type ParametricForm, type ParametricTerm, parametricForm } from "../grid/parametric-form.js";
import { kindsOf, type Piece, piecesOf, pointCounts } from "../grid/piece.js";
import { PieceSweep } from "../grid/piece-sweep.js";
import { parseSplineVariable, splineVariable } from "../grid/pullback.js";
import { remembered } from "../memo.js";
import type { FormOperator } from "../operator/form-operator.js";
import {
  type BilinearTerm,
  type Diagonal,
  diagonalOutputs,
  groupBy,
  outputsByTest,
  type Part,
} from "../operator/part.js";
import type { Space } from "../space/space.js";
import { filledOperator } from "./assemble.js";
import { cutAt, type StoragePlan } from "./matrix-free-part.js";

export interface FusedOptions {
  /** The form is one in the mapped field, and the operator is that of `mappedForm(mapping, form)`. */
  readonly mapping?: Mapping;
  /** Keep J⁻¹, the measure and the coefficients at all points. By default where that takes a quarter of the free memory or less. */
  readonly keepCoefficients?: boolean;
}

const inSpace = (mapping: Mapping | undefined, integral: PreparedIntegral): PreparedIntegral =>
  mapping ? (mappedForm(mapping, [integral])[0] as PreparedIntegral) : integral;

/** Σ coefficient · field, with equal coefficients taken out of the sum. */
function fluxOf(terms: readonly PreparedTerm[], field: (derivative: Derivative) => Expression): Expression {
  const groups = groupBy(terms, ({ coefficient }) => String(coefficient.key));
  return sum(
    groups.map((own) => multiply(own[0].coefficient, sum(own.map(({ trial }) => field(trial as Derivative))))),
  );
}

/** The load v ↦ form(field, v), with one term for each derivative of the test function. */
function actionOf(integral: PreparedIntegral, mapping: Mapping | undefined): PreparedIntegral {
  const field = (derivative: Derivative) => (mapping ? mappedField(mapping, derivative) : quantities.field(derivative));
  const byTest = (terms: readonly PreparedTerm[], join: (group: PreparedTerm[]) => Expression): PreparedTerm[] =>
    groupBy(terms, ({ test }) => derivativeKey(test)).map((group) => ({
      test: group[0].test,
      coefficient: join(group),
    }));
  const { terms } = inSpace(mapping, { ...integral, terms: byTest(integral.terms, (group) => fluxOf(group, field)) });
  return { ...integral, terms: byTest(terms, (group) => sum(group.map(({ coefficient }) => coefficient))) };
}

interface Plan {
  /** The terms, in the trial splines, and one more for each derivative of those: they decide how deep a side's window is. */
  readonly uses: readonly ParametricTerm[];
  readonly integrands: readonly Expression[];
  /** The largest parts of the integrands that do not depend on the trial field, and the integrands in terms of them. */
  readonly kept: StoragePlan;
}

const plans = new WeakMap<ParametricForm, Plan>();

function planOf({ terms }: ParametricForm): Plan {
  const coefficients = terms.map(({ coefficient }) => coefficient);
  const trials = new Map<string, ParametricTerm["test"]>();
  const fixedParts: Expression[] = [];
  fold<boolean>(coefficients, (node, operandsVary) => {
    const use = node.kind === "variable" ? parseSplineVariable(node.name) : undefined;
    if (node.kind === "variable" && use?.spline.startsWith("field")) {
      trials.set(node.name, { frame: use.frame, component: Number(use.spline.slice(5)), orders: use.orders });
      return true;
    }
    if (!operandsVary.includes(true)) return false;
    fixedParts.push(...node.operands.filter((_, k) => !operandsVary[k]));
    return true;
  });
  const renamed = (formulas: readonly Expression[], name: (known: string) => string): Expression[] =>
    substitute(formulas, (known) => (trials.has(known) ? variable(name(known)) : undefined));
  const asTrials = (formulas: readonly Expression[]): Expression[] =>
    substitute(formulas, (name) => {
      const trial = trials.get(name.replaceAll("|", "/"));
      return trial && splineVariable({ ...trial, spline: `trial${trial.component}` });
    });
  // Under a name that is no spline's, the field is not among what is kept.
  const kept = cutAt(
    renamed(coefficients, (name) => name.replaceAll("/", "|")),
    fixedParts,
  );
  return {
    uses: [...terms, ...[...trials.values()].map((test) => ({ coefficient: coefficients[0], test }))],
    integrands: asTrials(coefficients),
    kept: { values: kept.values, coefficients: asTrials(kept.coefficients) },
  };
}

function fusedPart(sweep: PieceSweep, form: ParametricForm, plan: Plan, keep: boolean): Omit<Part, "diagonal"> {
  const { requirements } = form;
  const setup = keep ? sweep.store(plan.kept.values, { requirements }) : undefined;
  const integrands = keep ? plan.kept.coefficients : plan.integrands;
  const outputs = outputsByTest(
    sweep,
    form.terms.map((term, k) => ({ ...term, coefficient: integrands[k] })),
    ({ coefficient }) => coefficient,
    (line, order) => line.tests(order, 0),
  );
  const product = sweep.integrate(outputs, setup ? { stored: setup.stored } : { requirements });
  return { sweep, setup, product, inputs: sweep.trialPorts, outputs: outputs.map(({ port }) => port) };
}

function diagonalOf(space: Space, piece: Piece, ownTerms: PreparedIntegral): Diagonal[] {
  const { terms } = parametricForm(ownTerms, kindsOf(space, piece));
  const sweep = new PieceSweep(space, piece, terms);
  const outputs = diagonalOutputs(sweep, terms as readonly BilinearTerm[]);
  if (outputs.length === 0) return [];
  const ports = outputs.map(({ port }) => port);
  return [{ pass: sweep.integrate(outputs), ports, values: (port) => sweep.view(port), owner: sweep }];
}

/** The Gauss operator of a form, as `assemble` gives it with `gauss-matrix-free`, but with far less work for a system. */
export function assembleFused(
  space: Space,
  form: Form,
  { mapping, keepCoefficients }: FusedOptions = {},
): FormOperator {
  const integrals = prepareForm(space, form, true);
  if (integrals.some(({ over }) => over === "interfaces"))
    throw new RangeError("The fused product needs conforming interfaces. Use assemble with gauss-matrix-free.");
  const tasks = integrals.flatMap((integral) => {
    const action = actionOf(integral, mapping);
    let ownTerms: PreparedIntegral | undefined;
    const withinComponents = (): PreparedIntegral => {
      const { terms } = inSpace(mapping, integral);
      return {
        ...integral,
        terms: terms.filter(({ test, trial }) => (test.component ?? 0) === (trial?.component ?? 0)),
      };
    };
    return piecesOf(space, integral.over).map((piece) => {
      const parametric = parametricForm(action, kindsOf(space, piece));
      const plan = remembered(plans, parametric, () => planOf(parametric));
      const diagonal = (): Diagonal[] => {
        ownTerms ??= withinComponents();
        return diagonalOf(space, piece, ownTerms);
      };
      return { piece, parametric, plan, diagonal, bytes: 8 * plan.kept.values.length * tensorSize(pointCounts(piece)) };
    });
  });
  const keep = keepCoefficients ?? tasks.reduce((total, { bytes }) => total + bytes, 0) <= availableMemory() / 4;
  const parts = tasks.map(({ piece, parametric, plan, diagonal, bytes }) => ({
    ...fusedPart(new PieceSweep(space, piece, plan.uses), parametric, plan, keep && bytes < 0.6 * workspaceLimitBytes),
    diagonal,
  }));
  const bytes = parts.reduce((total, { sweep }) => total + sweep.workspace.bytes, 0);
  requireMemory(bytes, "The fused product", "Lower the subdivisions or the degree, or turn keepCoefficients off.");
  return filledOperator(parts, space.size, isSymmetric(integrals));
}
