import { SingularMatrixError } from "@knotwork/linalg";
import { ietiDp } from "../methods.js";
import type { IetiMethod, RankSetting, RankSolution } from "../problem.js";
import { solveAssembled } from "./bddc.js";
import { type LocalChoice, localFactory } from "./factory.js";
import { nestedSolver } from "./nested.js";
import { checkInexactOptions, chooseAssembly, type InexactOptions, isNested, requireSuitable } from "./options.js";
import { PartlyJoined } from "./partly-joined.js";
import { solveSaddlePoint } from "./saddle-point.js";

function entriesNeededBy({ problem, options }: RankSetting, isFactored: boolean): string | undefined {
  if (isFactored) return "A direct local solver";
  if (options.preconditioner === "lumped") return "The lumped preconditioner";
  const conforms = problem.space.components.every(({ conforming }) => conforming.every(Boolean));
  return conforms ? undefined : "An inexact local solver on interfaces that are not conforming";
}

function methodOf(
  { local = "fast-diagonalization", variant }: InexactOptions,
  solve: (setting: RankSetting, choice: LocalChoice) => RankSolution,
): IetiMethod {
  return (setting) => {
    requireSuitable(setting, local === "direct" ? "The saddle-point form" : "An inexact local solver");
    if (setting.options.krylov !== undefined)
      throw new RangeError("With inexact local solvers the variant decides the iteration. Leave krylov out.");
    const directNeumann = variant === "direct-neumann";
    const { method, assembly } = chooseAssembly(setting, entriesNeededBy(setting, directNeumann || local === "direct"));
    try {
      return { ...solve(setting, { local, assembly, directNeumann }), assembly: method };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new SingularMatrixError(
        "This solver needs a positive definite problem, and this one is indefinite or singular. Use ieti-dp with local: direct and no variant.",
      );
    }
  };
}

function onPartlyJoined(steps: number, solve: (joined: PartlyJoined, setting: RankSetting) => RankSolution) {
  return (setting: RankSetting, choice: LocalChoice): RankSolution => {
    const joined = new PartlyJoined(setting, choice, choice.local === "direct" ? 1 : steps);
    try {
      return solve(joined, setting);
    } finally {
      joined.parts.dispose();
    }
  };
}

/** IETI-DP without factorizations of the patches, for symmetric, positive definite problems. Pass it as `method`. */
export function inexactIetiDp(options: InexactOptions = {}): IetiMethod {
  checkInexactOptions(options);
  const { variant = "minres", steps = variant === "bramble-pasciak" ? 3 : 1 } = options;
  if (!isNested(variant)) {
    return methodOf(
      options,
      onPartlyJoined(steps, (joined, setting) => solveSaddlePoint(joined, variant === "minres", setting.options)),
    );
  }
  return methodOf(options, (setting, choice) => {
    const { tolerance = 1e-8 } = setting.options;
    const local = localFactory(choice, (...parts) => nestedSolver(...parts, tolerance, choice.directNeumann));
    return ietiDp({ ...setting, options: { ...setting.options, local } });
  });
}

/** BDDC likewise. It needs one product with the patches' matrices in each step, and is the fastest of these methods. */
export function inexactBddc(options: Omit<InexactOptions, "variant"> = {}): IetiMethod {
  checkInexactOptions(options);
  const solve = onPartlyJoined(options.steps ?? 1, (joined, setting) => solveAssembled(joined, setting.options));
  return methodOf(options, (setting, choice) => {
    if (setting.options.preconditioner === "lumped" || setting.options.randomStart)
      throw new RangeError("The lumped preconditioner and randomStart are options of ieti-dp, not of bddc.");
    return solve(setting, choice);
  });
}
