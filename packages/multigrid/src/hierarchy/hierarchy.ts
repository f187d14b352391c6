import type { LinearOperator } from "@knotwork/linalg";
import { checkChoice, checkCount } from "@knotwork/linalg/internal";
import type { LevelDescription } from "../level.js";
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
  /** How many elements of a direction are merged from one level to the next: 2 by default. 4 takes more cycles and less set-up. */
  readonly meshRatio?: 2 | 4;
  /** Whether every level must store its entries; true by default. The coarsest always does. */
  readonly needsMatrix?: boolean;
}

/** Unknowns that the direct solver takes in a few milliseconds, by dimension. */
const directSizes = [200, 3000, 1500];

/** The hierarchy in h below a problem, by knot removal. */
export function meshHierarchy(problem: LevelDescription, options: HierarchyOptions = {}): Hierarchy {
  const { coarseOperator = "auto", levels: count, meshRatio = 2, needsMatrix = true } = options;
  checkChoice("coarseOperator", coarseOperator, ["auto", "galerkin", "rediscretized"]);
  if (count !== undefined) checkCount("levels", count, 1);
  if (meshRatio !== 2 && meshRatio !== 4) throw new RangeError(`meshRatio must be 2 or 4, not ${meshRatio}.`);
  const { form, space: finest } = problem;
  const isRough = hasRoughCoefficients(form);
  const kind = coarseOperator === "auto" && isRough ? "galerkin" : coarseOperator;
  const radii = isRough ? undefined : [];
  const levels: LevelDescription[] = [{ ...problem, radii, meshRatio }];
  const prolongations: LinearOperator[] = [];
  const dispose = (): void => {
    for (const owned of [...levels.slice(1).map(({ operator }) => operator), ...prolongations]) owned.dispose?.();
  };
  try {
    for (let space = count === 1 ? undefined : coarsenSpace(finest, meshRatio / 2); space; ) {
      const fine = levels[levels.length - 1];
      const { coarseUnknowns: unknowns, prolongation } = nestedTransfer(space, fine.space, fine.unknowns);
      prolongations.push(prolongation);
      const isLast =
        count === undefined ? unknowns.length <= directSizes[finest.domain.dimension - 1] : levels.length + 1 === count;
      const next = isLast ? undefined : coarsenSpace(space, meshRatio / 2);
      const whole = coarseOperatorOf(space, fine, problem, kind, needsMatrix || !next);
      levels.push({ space, form, unknowns, operator: whole.restrict(unknowns), whole, finest, radii, meshRatio });
      space = next;
    }
  } catch (error) {
    dispose();
    throw error;
  }
  return { levels, prolongations, dispose };
}
