export type { LinearOperator } from "./operator.js";
