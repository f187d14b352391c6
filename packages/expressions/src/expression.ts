/** What each operator computes. Comparisons give 1 or 0, and any value but 0 counts as true. */
export const operators = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  negate: (a: number): number => -a,
  less: (a: number, b: number): number => Number(a < b),
  lessOrEqual: (a: number, b: number): number => Number(a <= b),
  equal: (a: number, b: number): number => Number(a === b),
  select: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  pow: Math.pow as (a: number, b: number) => number,
  atan2: Math.atan2 as (y: number, x: number) => number,
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  sin: Math.sin as Unary,
  cos: Math.cos as Unary,
  tan: Math.tan as Unary,
  asin: Math.asin as Unary,
  acos: Math.acos as Unary,
  atan: Math.atan as Unary,
  sinh: Math.sinh as Unary,
  cosh: Math.cosh as Unary,
  tanh: Math.tanh as Unary,
  exp: Math.exp as Unary,
  log: Math.log as Unary,
  sqrt: Math.sqrt as Unary,
  abs: Math.abs as Unary,
  floor: Math.floor as Unary,
  trunc: Math.trunc as Unary,
  sign: Math.sign as Unary,
};
type Unary = (a: number) => number;
export type Operator = keyof typeof operators;

interface Node {
  /** A 53-bit hash of the structure. Equal keys mean equal expressions, so shared parts are computed once. */
  readonly key: number;
  readonly operands: readonly Expression[];
}

/** An immutable formula: a directed acyclic graph of operations on constants and named variables. */
export type Expression =
  | (Node & { readonly kind: "constant"; readonly value: number })
  | (Node & { readonly kind: "variable"; readonly name: string })
  | (Node & { readonly kind: "operation"; readonly operator: Operator })
  | (Node & { readonly kind: "callback"; readonly callback: (...values: number[]) => number });

/** Wherever an expression is built, a plain number stands for a constant. */
export type Operand = Expression | number;

const bits = new DataView(new ArrayBuffer(8));

function hash(label: string, numbers: readonly number[]): number {
  let low = 0x9e3779b9;
  let high = 0x7f4a7c15;
  const absorb = (word: number): void => {
    low = Math.imul(low ^ word, 0x85ebca6b);
    high = Math.imul(high ^ (low >>> 15) ^ word, 0xc2b2ae35);
    high ^= high >>> 13;
    low = Math.imul(low ^ (low >>> 16), 0x27d4eb2f) + high;
  };
  for (let i = 0; i < label.length; i++) absorb(label.charCodeAt(i));
  for (const number of numbers) {
    bits.setFloat64(0, number);
    absorb(bits.getInt32(0));
    absorb(bits.getInt32(4));
  }
  absorb(numbers.length);
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function constant(value: number): Expression {
  return { kind: "constant", value, operands: [], key: hash("constant", [value + 0]) };
}

export function variable(name: string): Expression {
  return { kind: "variable", name, operands: [], key: hash(`variable ${name}`, []) };
}

export function lift(operand: Operand): Expression {
  if (typeof operand === "number") return constant(operand);
  if (typeof operand?.key === "number") return operand;
  throw new RangeError(
    `An operand must be an expression or a number, not ${JSON.stringify(operand)}. Read text with parseFormula.`,
  );
}

/** A node exactly as given, with no simplification. */
export function rawOperation(operator: Operator, operands: readonly Expression[]): Expression {
  const keys = operands.map((operand) => operand.key);
  return { kind: "operation", operator, operands, key: hash(operator, keys) };
}

const callbackNumbers = new WeakMap<object, number>();
let callbackCount = 0;

/**
 * The value of a JavaScript function of the operands, for data that no formula describes.
 * It is called point by point on one thread, and has no derivative.
 */
export function fromFunction(callback: (...values: number[]) => number, operands: readonly Operand[]): Expression {
  const number = callbackNumbers.get(callback) ?? callbackCount++;
  callbackNumbers.set(callback, number);
  const lifted = operands.map(lift);
  const key = hash("callback", [number, ...lifted.map((operand) => operand.key)]);
  return { kind: "callback", callback, operands: lifted, key };
}

/** Whether the expression is a constant and, if `value` is given, that one. */
export function isConstant(expression: Expression, value?: number): boolean {
  return expression.kind === "constant" && (value === undefined || expression.value === value);
}

/** The distinct nodes under `roots`, each after its operands. Iterative, as a long sum is a deep graph. */
function nodesOf(roots: readonly Expression[]): Expression[] {
  const order: Expression[] = [];
  const seen = new Set<number>();
  const stack = roots.map((node) => ({ node, expanded: false })).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    if (top.expanded) order.push(top.node);
    else if (!seen.has(top.node.key)) {
      seen.add(top.node.key);
      stack.push({ node: top.node, expanded: true });
      for (const node of top.node.operands.toReversed()) stack.push({ node, expanded: false });
    }
  }
  return order;
}

/** Computes a value for each root from the values of its operands, visiting each distinct node once. */
export function fold<T>(roots: readonly Expression[], visit: (node: Expression, operands: T[]) => T): T[] {
  const results = new Map<number, T>();
  const resultOf = (node: Expression): T => results.get(node.key) as T;
  for (const node of nodesOf(roots)) results.set(node.key, visit(node, node.operands.map(resultOf)));
  return roots.map(resultOf);
}

/** The names of the variables that occur in any of the expressions. */
export function variablesOf(...roots: readonly Expression[]): string[] {
  return nodesOf(roots).flatMap((node) => (node.kind === "variable" ? [node.name] : []));
}

/** The value at one point. For grids use `sample` of `@knotwork/assembly`. */
export function evaluate(expression: Expression, values: Readonly<Record<string, number>> = {}): number {
  return fold<number>([expression], (node, operands) => {
    if (node.kind === "constant") return node.value;
    if (node.kind === "callback") return node.callback(...operands);
    if (node.kind === "operation") return (operators[node.operator] as (...values: number[]) => number)(...operands);
    if (!Object.hasOwn(values, node.name)) throw new RangeError(`The variable ${node.name} has no value here.`);
    return values[node.name];
  })[0];
}
