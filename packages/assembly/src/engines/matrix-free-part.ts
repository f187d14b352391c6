import {
  type Expression,
  fold,
  fromFunction,
  isConstant,
  multiply,
  operation,
  variable,
  variablesOf,
} from "@knotwork/expressions";
import type { ParametricForm } from "../grid/parametric-form.js";
import type { PieceSweep } from "../grid/piece-sweep.js";
import { parseSplineVariable, splineVariable } from "../grid/pullback.js";
import { remembered } from "../memo.js";
import { type BilinearTerm, type Diagonal, diagonalOutputs, outputsByTest, type Part } from "../operator/part.js";

/** What to keep at each point, and the terms' coefficients as formulas in the variables `stored0`, …. */
export interface StoragePlan {
  readonly values: readonly Expression[];
  readonly coefficients: readonly Expression[];
}

/** Cuts the coefficients' formulas at the given parts, and at any spline that is left above those. */
export function cutAt(coefficients: readonly Expression[], parts: readonly Expression[]): StoragePlan {
  const keys = new Set(parts.filter((part) => !isConstant(part)).map(({ key }) => key));
  const candidates = new Map<string, Expression>();
  const rebuild = (roots: readonly Expression[], leaf: (node: Expression) => Expression | undefined): Expression[] =>
    fold<Expression>(roots, (node, operands) => {
      if (node.kind === "operation") return leaf(node) ?? operation(node.operator, ...operands);
      return leaf(node) ?? (node.kind === "callback" ? fromFunction(node.callback, operands) : node);
    });
  const cut = rebuild(coefficients, (node) => {
    if (!keys.has(node.key) && !(node.kind === "variable" && parseSplineVariable(node.name))) return undefined;
    candidates.set(`cut${node.key}`, node);
    return variable(`cut${node.key}`);
  });
  const used = variablesOf(...cut).filter((name) => candidates.has(name));
  const renamed = rebuild(cut, (node) =>
    node.kind === "variable" && used.includes(node.name) ? variable(`stored${used.indexOf(node.name)}`) : undefined,
  );
  return { values: used.map((name) => candidates.get(name) as Expression), coefficients: renamed };
}

const storagePlans = new WeakMap<ParametricForm, StoragePlan>();

/**
 * Keeps the finished coefficients (6 for diffusion in 3D), or their ingredients where those are far fewer
 * (10 against 45 for elasticity): reading a number from memory takes as long as some twenty products.
 */
export function storagePlan(form: ParametricForm): StoragePlan {
  return remembered(storagePlans, form, () => {
    const coefficients = form.terms.map(({ coefficient }) => coefficient);
    const finished = cutAt(coefficients, coefficients);
    if (finished.values.length <= 10) return finished;
    const raw = cutAt(coefficients, form.ingredients);
    return 1.5 * raw.values.length < finished.values.length ? raw : finished;
  });
}

/** A product that evaluates the trial field at the points and integrates. Unless `keep`, it recomputes the coefficients too. */
export function matrixFreePart(sweep: PieceSweep, form: ParametricForm, keep: boolean): Part {
  const { requirements } = form;
  const plan = keep ? storagePlan(form) : undefined;
  const setup = plan && sweep.store(plan.values, { requirements });
  const terms = form.terms.map((term, k) => ({
    ...term,
    coefficient: plan?.coefficients[k] ?? term.coefficient,
  })) as BilinearTerm[];
  const options = setup ? { stored: setup.stored } : { requirements };
  const integrand = ({ coefficient, trial }: BilinearTerm): Expression =>
    multiply(coefficient, splineVariable({ ...trial, spline: `trial${trial.component}` }));
  const outputs = outputsByTest(sweep, terms, integrand, (line, s, t) => line.tests(s, t));
  const product = sweep.integrate(outputs, options);
  const planDiagonal = (on: PieceSweep): Diagonal[] => {
    const diagonals = diagonalOutputs(on, terms);
    if (diagonals.length === 0) return [];
    return [
      {
        pass: on.integrate(diagonals, options),
        ports: diagonals.map(({ port }) => port),
        values: (port) => on.view(port),
        owner: on === sweep ? undefined : on,
      },
    ];
  };
  // Kept coefficients can only be read in this workspace, which is planned now. Without them the diagonal can wait.
  const planned = setup && planDiagonal(sweep);
  const diagonal = (): Diagonal[] => planned ?? planDiagonal(sweep.another());
  return { sweep, setup, product, inputs: sweep.trialPorts, outputs: outputs.map(({ port }) => port), diagonal };
}
