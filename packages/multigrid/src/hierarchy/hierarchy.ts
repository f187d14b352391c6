import type { LinearOperator } from "@knotwork/linalg";
import { checkChoice, checkCount, type LevelDescription } from "../level.js";
import { type CoarseOperatorKind, coarseOperatorOf, hasRoughCoefficients } from "./coarse-operator.js";
import { coarsenSpace } from "./coarsen.js";
import { nestedTransfer } from "./transfer.js";

/** Discrete problems from fine to coarse. The first is borrowed; `dispose` returns the memory of the rest. */
export interface Hierarchy {
  readonly levels: readonly LevelDescription[];
  /** Entry k leads from level k + 1 to level k. */
  readonly prolongations: readonly LinearOperator[];
  /** By default the transposes. */
  readonly restrictions?: readonly (LinearOperator | undefined)[];
  dispose(): void;
}

export interface HierarchyOptions {
  /** `galerkin`: Pᵀ A P. `rediscretized`: the form at the coarse mesh's points, with the finest penalties. */
  readonly coarseOperator?: CoarseOperatorKind;
  /** The number of levels, or fewer if the knots run out. By default, until a direct solve is cheap. */
  readonly levels?: number;
  /** Whether every level must store its entries; true by default. The coarsest always does. */
  readonly needsMatrix?: boolean;
}

/** Unknowns that the direct solver takes in a few milliseconds, by dimension. */
const directSizes = [200, 3000, 1500];

/** The hierarchy in h below a problem, by knot removal. */
export function meshHierarchy(problem: LevelDescription, options: HierarchyOptions = {}): Hierarchy {
  const { coarseOperator = "auto", levels: count, needsMatrix = true } = options;
  checkChoice("coarseOperator", coarseOperator, ["auto", "galerkin", "rediscretized"]);
  if (count !== undefined) checkCount("levels", count, 1);
  const { form, space: finest } = problem;
  const isRough = hasRoughCoefficients(form);
  const kind = coarseOperator === "auto" && isRough ? "galerkin" : coarseOperator;
  const radii = isRough ? undefined : [];
  const levels: LevelDescription[] = [{ ...problem, radii }];
  const prolongations: LinearOperator[] = [];
  const dispose = (): void => {
    for (const owned of [...levels.slice(1).map(({ operator }) => operator), ...prolongations]) owned.dispose?.();
  };
  try {
    for (let space = count === 1 ? undefined : coarsenSpace(finest); space; ) {
      const fine = levels[levels.length - 1];
      const { coarseUnknowns: unknowns, prolongation } = nestedTransfer(space, fine.space, fine.unknowns);
      prolongations.push(prolongation);
      const isLast =
        count === undefined ? unknowns.length <= directSizes[finest.domain.dimension - 1] : levels.length + 1 === count;
      const next = isLast ? undefined : coarsenSpace(space);
      const operator = coarseOperatorOf(space, fine, problem, kind, needsMatrix || !next).restrict(unknowns);
      levels.push({ space, form, unknowns, operator, finest, radii });
      space = next;
    }
  } catch (error) {
    dispose();
    throw error;
  }
  return { levels, prolongations, dispose };
}
