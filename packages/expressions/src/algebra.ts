import {
  constant,
  type Expression,
  evaluate,
  fold,
  fromFunction,
  isConstant,
  lift,
  type Operand,
  type Operator,
  operators,
  rawOperation,
} from "./expression.js";

const largestExpandedPower = 64;

function integerPower(base: Expression, exponent: number): Expression {
  if (exponent < 0) return divide(1, integerPower(base, -exponent));
  if (exponent === 0) return constant(1);
  const half = integerPower(base, exponent >> 1);
  return multiply(multiply(half, half), exponent % 2 === 1 ? base : 1);
}

function simplified(operator: Operator, [a, b, c]: readonly Expression[]): Expression | undefined {
  switch (operator) {
    case "add":
      return isConstant(a, 0) ? b : isConstant(b, 0) ? a : undefined;
    case "subtract":
      return isConstant(b, 0) ? a : isConstant(a, 0) ? negate(b) : undefined;
    case "multiply":
      if (isConstant(a, 0) || isConstant(b, 1)) return a;
      if (isConstant(b, 0) || isConstant(a, 1)) return b;
      return isConstant(a, -1) ? negate(b) : isConstant(b, -1) ? negate(a) : undefined;
    case "divide":
      return isConstant(b, 1) || isConstant(a, 0) ? a : undefined;
    case "negate":
      return a.kind === "operation" && a.operator === "negate" ? a.operands[0] : undefined;
    case "select":
      if (isConstant(a)) return isConstant(a, 0) ? c : b;
      return b.key === c.key ? b : undefined;
    case "pow":
      if (b.kind !== "constant") return undefined;
      if (b.value === 0.5) return operation("sqrt", a);
      return Number.isInteger(b.value) && Math.abs(b.value) <= largestExpandedPower
        ? integerPower(a, b.value)
        : undefined;
    default:
      return undefined;
  }
}

const byKey = (a: Expression, b: Expression): number => a.key - b.key;

/** Applies an operator. Folds constants, drops neutral operands, and gives a + b and b + a the same key. */
export function operation(operator: Operator, ...operands: readonly Operand[]): Expression {
  if (!Object.hasOwn(operators, operator))
    throw new RangeError(`There is no operator "${operator}". Known: ${Object.keys(operators).join(", ")}.`);
  if (operands.length !== operators[operator].length)
    throw new RangeError(`${operator} takes ${operators[operator].length} operand(s), not ${operands.length}.`);
  const lifted = operands.map(lift);
  if (lifted.every((operand) => isConstant(operand))) return constant(evaluate(rawOperation(operator, lifted)));
  if (operator === "add" || operator === "multiply") lifted.sort(byKey);
  return simplified(operator, lifted) ?? rawOperation(operator, lifted);
}

export const add = (a: Operand, b: Operand): Expression => operation("add", a, b);
export const subtract = (a: Operand, b: Operand): Expression => operation("subtract", a, b);
export const multiply = (a: Operand, b: Operand): Expression => operation("multiply", a, b);
export const divide = (a: Operand, b: Operand): Expression => operation("divide", a, b);
export const negate = (a: Operand): Expression => operation("negate", a);

/** The sum, with one key for every order of the terms: that is how mirrored entries of a tensor come out equal. */
export function sum(terms: readonly Operand[]): Expression {
  return terms.map(lift).sort(byKey).reduce(add, constant(0));
}

/** Σ a[k] · b[k]. */
export function dot(a: readonly Operand[], b: readonly Operand[]): Expression {
  if (a.length !== b.length) throw new RangeError(`dot needs vectors of one length, not ${a.length} and ${b.length}.`);
  return sum(a.map((entry, k) => multiply(entry, b[k])));
}

/** Replaces, in each expression, the variables for which `replacement` gives a value. */
export function substitute(
  roots: readonly Expression[],
  replacement: (name: string) => Operand | undefined,
): Expression[] {
  return fold<Expression>(roots, (node, operands) => {
    if (node.kind === "variable") return lift(replacement(node.name) ?? node);
    if (node.kind === "constant" || operands.every((operand, k) => operand.key === node.operands[k].key)) return node;
    return node.kind === "callback" ? fromFunction(node.callback, operands) : operation(node.operator, ...operands);
  });
}
