// A precedence-climbing parser. It is our own because the usual small libraries bind unary minus tighter than
// a power and forget parentheses, so that they cannot tell -x^2 from (-x)^2.
import { multiply, negate, operation, subtract } from "./algebra.js";
import { constant, type Expression, type Operator, operators, variable } from "./expression.js";

/** A formula that cannot be read. `position` counts characters from 0. */
export class FormulaError extends RangeError {
  override readonly name = "FormulaError";
  readonly position: number;

  constructor(cause: string, text: string, position: number) {
    const [from, to] = [Math.max(0, position - 40), position + 40];
    const excerpt = `${from > 0 ? "…" : ""}${text.slice(from, to)}${to < text.length ? "…" : ""}`;
    super(`${cause} at character ${position + 1} of ${JSON.stringify(excerpt)}`);
    this.position = position;
  }
}

const deepestNesting = 200;
const longestFormula = 100_000;
const functions: readonly string[] =
  "sin cos tan asin acos atan atan2 sinh cosh tanh exp log sqrt abs min max floor sign".split(" ");
const constants = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

type Binary = (a: Expression, b: Expression) => Expression;
const plain =
  (operator: Operator): Binary =>
  (a, b) =>
    operation(operator, a, b);
const not = (a: Expression): Expression => operation("equal", a, 0);
const comparison = 3;
const unary = 6;
const binaries = new Map<string, [precedence: number, build: Binary]>([
  ["||", [1, (a, b) => operation("select", a, 1, not(not(b)))]],
  ["&&", [2, (a, b) => operation("select", a, not(not(b)), 0)]],
  ["==", [comparison, plain("equal")]],
  ["!=", [comparison, (a, b) => not(operation("equal", a, b))]],
  ["<", [comparison, plain("less")]],
  ["<=", [comparison, plain("lessOrEqual")]],
  [">", [comparison, (a, b) => operation("less", b, a)]],
  [">=", [comparison, (a, b) => operation("lessOrEqual", b, a)]],
  ["+", [4, plain("add")]],
  ["-", [4, plain("subtract")]],
  ["*", [5, plain("multiply")]],
  ["/", [5, plain("divide")]],
  // The remainder has the sign of the dividend, as in C and JavaScript.
  ["%", [5, (a, b) => subtract(a, multiply(b, operation("trunc", operation("divide", a, b))))]],
  ["^", [unary + 1, plain("pow")]],
  ["**", [unary + 1, plain("pow")]],
]);

const tokenPattern = /(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?|[A-Za-z_]\w*|\*\*|&&|\|\||[<>=!]=|\S/gu;

class Parser {
  readonly #text: string;
  readonly #variables: readonly string[];
  readonly #tokens: RegExpExecArray[];
  #next = 0;
  #depth = 0;

  constructor(text: string, variables: readonly string[]) {
    this.#text = text;
    this.#variables = variables;
    this.#tokens = [...text.matchAll(tokenPattern)];
  }

  parse(): Expression {
    const result = this.#conditional();
    if (this.#peek() !== undefined) this.#unexpected("an operator");
    return result;
  }

  #peek(): string | undefined {
    return this.#tokens[this.#next]?.[0];
  }

  #accept(token: string): boolean {
    if (this.#peek() !== token) return false;
    this.#next++;
    return true;
  }

  #fail(cause: string, token: number = this.#next): never {
    throw new FormulaError(cause, this.#text, this.#tokens[token]?.index ?? this.#text.length);
  }

  #unexpected(expected: string): never {
    const found = this.#peek();
    if (found === undefined) this.#fail(`expected ${expected} but the formula ends`);
    const hint = expected === "an operator" && /^[\w(]/.test(found) ? " (write * for a product)" : "";
    this.#fail(`expected ${expected} but found ${JSON.stringify(found)}${hint}`);
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > deepestNesting) this.#fail(`more than ${deepestNesting} levels of nesting`);
    const result = parse();
    this.#depth--;
    return result;
  }

  #conditional(): Expression {
    const condition = this.#binary(1);
    if (!this.#accept("?")) return condition;
    const whenTrue = this.#nested(() => this.#conditional());
    if (!this.#accept(":")) this.#unexpected('":"');
    const whenFalse = this.#nested(() => this.#conditional());
    return operation("select", condition, whenTrue, whenFalse);
  }

  #binary(lowest: number): Expression {
    let left = this.#nested(() => this.#operand());
    for (let previous = 0; ; ) {
      const [precedence, build] = binaries.get(this.#peek() ?? "") ?? [0];
      if (!build || precedence < lowest) return left;
      // 0 < x < 1 would compare a truth value with 1: a plausible wrong answer.
      if (precedence === comparison && previous === comparison)
        this.#fail("comparisons do not chain; join them with &&");
      this.#next++;
      const right = this.#nested(() => this.#binary(precedence > unary ? precedence : precedence + 1));
      left = build(left, right);
      previous = precedence;
    }
  }

  #operand(): Expression {
    if (this.#accept("-")) return negate(this.#binary(unary));
    if (this.#accept("+")) return this.#binary(unary);
    if (this.#accept("!")) return not(this.#binary(unary));
    if (this.#accept("(")) {
      const inner = this.#conditional();
      if (!this.#accept(")")) this.#unexpected('")"');
      return inner;
    }
    const token = this.#peek() ?? "";
    if (!/^(\w|\.\d)/.test(token)) this.#unexpected("a number, a name or a parenthesis");
    const at = this.#next++;
    if (/^[\d.]/.test(token)) return constant(Number(token.replace(/d/i, "e")));
    if (functions.includes(token)) return this.#call(token as Operator, at);
    if (this.#variables.includes(token)) return variable(token);
    const value = constants.get(token);
    if (value !== undefined) return constant(value);
    const [kind, known] =
      this.#peek() === "(" ? ["function", functions] : ["name", [...this.#variables, ...constants.keys()]];
    this.#fail(`unknown ${kind} "${token}" (known here: ${known.join(", ")})`, at);
  }

  #call(name: Operator, at: number): Expression {
    if (!this.#accept("(")) this.#unexpected(`"(" after ${name}`);
    const operands = [this.#conditional()];
    while (this.#accept(",")) operands.push(this.#conditional());
    if (!this.#accept(")")) this.#unexpected('")"');
    if ((name === "min" || name === "max") && operands.length > 2) return operands.reduce(plain(name));
    const wanted = operators[name].length;
    if (operands.length !== wanted) this.#fail(`${name} takes ${wanted} argument(s), not ${operands.length},`, at);
    return operation(name, ...operands);
  }
}

/** Reads a formula in the given variables. The text is only ever parsed, never run. */
export function parseFormula(text: string, variables: readonly string[] = ["x", "y", "z", "t"]): Expression {
  if (text.length > longestFormula)
    throw new FormulaError(`more than ${longestFormula} characters`, text, longestFormula);
  return new Parser(text, variables).parse();
}
