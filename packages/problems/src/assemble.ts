import { type AssemblyMethod, assemble, type FormOperator } from "@knotwork/assembly";
import { threadCount } from "@knotwork/kernels";
import type { Problem } from "./problem.js";
import { setUp } from "./set-up.js";
import { type Sizes, type SolveProblemOptions, secondsNow, sizesOf } from "./solve.js";

export interface AssemblyReport extends Sizes {
  readonly status: "assembled";
  readonly rows: number;
  readonly columns: number;
  /** The entries stored, patch by patch: one that several patches share counts for each. */
  readonly nonzeros: number;
  readonly symmetric: boolean;
  readonly assembly: AssemblyMethod;
  readonly threads: number;
  /** `setup` is all before the assembly. */
  readonly seconds: { readonly setup: number; readonly assembly: number; readonly total: number };
  readonly warnings: readonly string[];
}

export interface Assembled {
  readonly report: AssemblyReport;
  /** `toCsr()` makes one sparse matrix of it. */
  readonly operator: FormOperator;
}

/** The system matrix before boundary conditions, with interior penalties. Here `assembly: auto` means `gauss`. */
export function assembleProblem(
  problem: Problem,
  { readFile, onProgress }: Omit<SolveProblemOptions, "checkOutput"> = {},
): Assembled {
  const start = secondsNow();
  const { method: asked = "auto", ...options } = problem.sections.assembly ?? {};
  const method = asked === "auto" ? "gauss" : asked;
  if (method.endsWith("matrix-free")) {
    throw problem.place.at("assembly").error(`${method} makes no matrix; use ${method.replace("-matrix-free", "")}`);
  }
  const warnings: string[] = [];
  const { space, form, time, whyNoMatrix } = setUp(problem, readFile, warnings);
  if (time) {
    const advice = "assemble poisson and projection for its spatial factors";
    throw problem.place.at("equation").error(`the matrix in space and time is never formed; ${advice}`);
  }
  if (whyNoMatrix) throw problem.place.at("equation").error(`there is no matrix to write: ${whyNoMatrix}`);
  onProgress?.({ stage: "assembling" });
  const ready = secondsNow();
  const operator = assemble(space, form, { ...options, method });
  const end = secondsNow();
  const { rows, columns, storedEntries: nonzeros, symmetric } = operator;
  const seconds = { setup: ready - start, assembly: end - ready, total: end - start };
  const matrix = { rows, columns, nonzeros, symmetric, assembly: method };
  return {
    operator,
    report: { status: "assembled", ...sizesOf(problem, space), ...matrix, threads: threadCount(), seconds, warnings },
  };
}
