export { add, divide, dot, multiply, negate, operation, substitute, subtract, sum } from "./algebra.js";
export { differentiate } from "./derivative.js";
export {
  constant,
  type Expression,
  evaluate,
  fold,
  fromFunction,
  isConstant,
  type Operand,
  type Operator,
  variable,
  variablesOf,
} from "./expression.js";
export { FormulaError, parseFormula } from "./parse.js";
