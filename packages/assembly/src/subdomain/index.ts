export { type PatchProblem, patchProblems } from "./patch-problem.js";
export { restoreSpace } from "./transfer.js";
