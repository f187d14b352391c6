export { type PatchProblem, patchProblems } from "./patch-problem.js";
export { numberForRank, type RankNumbering } from "./rank-numbering.js";
export { restoreSpace } from "./transfer.js";
