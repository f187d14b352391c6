import type { Equation } from "../equation.js";
import { heat } from "./heat.js";

export const heatEquations: readonly Equation[] = [heat];
