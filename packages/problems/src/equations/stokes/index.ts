import type { Equation } from "../equation.js";
import { stokes } from "./stokes.js";

export const stokesEquations: readonly Equation[] = [stokes];
