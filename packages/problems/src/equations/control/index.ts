import type { Equation } from "../equation.js";

export const controlEquations: readonly Equation[] = [];
