import { expressionOf, type Form } from "@knotwork/assembly";
import {
  add,
  constant,
  divide,
  type Expression,
  evaluate,
  fold,
  multiply,
  negate,
  substitute,
  variablesOf,
} from "@knotwork/expressions";

/** A formula of the position times one of t. */
export interface Product {
  readonly inSpace: Expression;
  readonly inTime: Expression;
}

/** Longer sums save little, and an expanded power cancels. */
const mostProducts = 8;
const one = constant(1);

function merged(products: readonly Product[]): Product[] | undefined {
  const byTime = new Map<number, Product>();
  for (const { inSpace, inTime } of products)
    byTime.set(inTime.key, { inTime, inSpace: add(byTime.get(inTime.key)?.inSpace ?? 0, inSpace) });
  return byTime.size <= mostProducts ? [...byTime.values()] : undefined;
}

function combine(node: Expression, a: readonly Product[], b: readonly Product[]): Product[] | undefined {
  const negated = (products: readonly Product[]) => products.map((own) => ({ ...own, inSpace: negate(own.inSpace) }));
  const pairs = (join: typeof multiply) =>
    merged(a.flatMap((u) => b.map((v) => ({ inSpace: join(u.inSpace, v.inSpace), inTime: join(u.inTime, v.inTime) }))));
  switch (node.kind === "operation" && node.operator) {
    case "add":
      return merged([...a, ...b]);
    case "subtract":
      return merged([...a, ...negated(b)]);
    case "negate":
      return negated(a);
    case "multiply":
      return pairs(multiply);
    case "divide":
      return b.length === 1 ? pairs(divide) : undefined;
    default:
      return undefined;
  }
}

/** The formula as a short sum of products, if sums, products and quotients alone make it one. */
export function separate(formula: Expression): Product[] | undefined {
  type Known = { usesSpace: boolean; usesTime: boolean; products: Product[] | undefined };
  return fold<Known>([formula], (node, operands) => {
    const isVariable = node.kind === "variable";
    const usesTime = isVariable ? node.name === "t" : operands.some((operand) => operand.usesTime);
    const usesSpace = isVariable ? !usesTime : operands.some((operand) => operand.usesSpace);
    if (!usesTime) return { usesSpace, usesTime, products: [{ inSpace: node, inTime: one }] };
    if (!usesSpace) return { usesSpace, usesTime, products: [{ inSpace: one, inTime: node }] };
    const [a, b = a] = operands;
    return { usesSpace, usesTime, products: a.products && b.products && combine(node, a.products, b.products) };
  })[0].products;
}

export const valuesInTime = (formula: Expression, times: Float64Array): Float64Array =>
  times.map((t) => evaluate(formula, { t }));

export const formulaAt = (formula: Expression, t: number): Expression =>
  substitute([formula], (name) => (name === "t" ? t : undefined))[0];

export const dependsOnTime = (form: Form): boolean =>
  variablesOf(...form.flatMap(({ terms }) => terms.map(({ coefficient }) => expressionOf(coefficient)))).includes("t");

/** The form with t fixed. */
export function formAt(form: Form, t: number): Form {
  return form.map(({ terms, requirements = [], ...rest }) => ({
    ...rest,
    terms: terms.map((term) => ({ ...term, coefficient: formulaAt(expressionOf(term.coefficient), t) })),
    requirements: requirements.map(({ positive, message }) => ({ positive: formulaAt(positive, t), message })),
  }));
}
