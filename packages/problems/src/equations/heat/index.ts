import type { Equation } from "../equation.js";

export const heatEquations: readonly Equation[] = [];
