export * from "./all-floating/index.js";
export type { LocalProblem, LocalSolver, LocalSolverFactory } from "./core/local-problem.js";
export type { PrimalKind } from "./core/primals.js";
export type { Scaling } from "./core/scaling.js";
export type { Motion } from "./floating.js";
export * from "./inexact/index.js";
export { kornConstant } from "./korn.js";
export type { IetiMethod, IetiOptions, IetiProblem, IetiResult } from "./problem.js";
export { ietiRank, type PlugIn, solveIeti, startIetiRanks } from "./solve.js";
