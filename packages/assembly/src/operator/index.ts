export type { FormOperator } from "./form-operator.js";
