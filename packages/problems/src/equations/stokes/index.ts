import type { Equation } from "../equation.js";

export const stokesEquations: readonly Equation[] = [];
