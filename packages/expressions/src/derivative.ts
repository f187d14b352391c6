import { add, divide, multiply, negate, operation, subtract } from "./algebra.js";
import { constant, type Expression, fold, isConstant, lift, type Operand, type Operator } from "./expression.js";

const square = (a: Expression): Expression => multiply(a, a);

/** The derivative of `node`, an `operator` on a, b, c whose derivatives are da, db, dc. */
function chainRule(node: Expression, operator: Operator, [da, db, dc]: readonly Expression[]): Expression {
  const [a, b] = node.operands;
  switch (operator) {
    case "add":
    case "subtract":
      return operation(operator, da, db);
    case "negate":
      return negate(da);
    case "multiply":
      return add(multiply(da, b), multiply(a, db));
    case "divide":
      return divide(subtract(da, multiply(node, db)), b);
    case "select":
      return operation("select", a, db, dc);
    case "min":
      return operation("select", operation("less", a, b), da, db);
    case "max":
      return operation("select", operation("less", a, b), db, da);
    case "pow":
      return add(
        multiply(multiply(b, operation("pow", a, subtract(b, 1))), da),
        multiply(multiply(node, operation("log", a)), db),
      );
    case "atan2":
      return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
    case "sin":
      return multiply(operation("cos", a), da);
    case "cos":
      return negate(multiply(operation("sin", a), da));
    case "tan":
      return multiply(add(1, square(node)), da);
    case "asin":
    case "acos":
      return divide(operator === "asin" ? da : negate(da), operation("sqrt", subtract(1, square(a))));
    case "atan":
      return divide(da, add(1, square(a)));
    case "sinh":
      return multiply(operation("cosh", a), da);
    case "cosh":
      return multiply(operation("sinh", a), da);
    case "tanh":
      return multiply(subtract(1, square(node)), da);
    case "exp":
      return multiply(node, da);
    case "log":
      return divide(da, a);
    case "sqrt":
      return divide(da, multiply(2, node));
    case "abs":
      return multiply(operation("sign", a), da);
    case "less":
    case "lessOrEqual":
    case "equal":
    case "floor":
    case "trunc":
    case "sign":
      return constant(0);
  }
}

/**
 * The derivative by one variable or, given a function, the total derivative for those rates of change of the variables.
 * It is taken piece by piece: a jump or a kink contributes nothing.
 */
export function differentiate(expression: Expression, by: string | ((name: string) => Operand)): Expression {
  const rateOf = typeof by === "string" ? (name: string): number => Number(name === by) : by;
  return fold<Expression>([expression], (node, rates) => {
    if (node.kind === "variable") return lift(rateOf(node.name));
    if (rates.every((rate) => isConstant(rate, 0))) return constant(0);
    if (node.kind !== "operation") throw new RangeError("A JavaScript function has no derivative; give a formula.");
    return chainRule(node, node.operator, rates);
  })[0];
}
