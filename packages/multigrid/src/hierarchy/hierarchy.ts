import { assembleCoarse, type Space } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";
import { checkChoice, checkCount, type LevelDescription } from "../level.js";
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
  readonly coarseOperator?: "auto" | "galerkin" | "rediscretized";
  /** The number of levels, or fewer if the knots run out. By default, until a direct solve is cheap. */
  readonly levels?: number;
  /** Whether every level must store its entries; true by default. The coarsest always does. */
  readonly needsMatrix?: boolean;
}

/** Unknowns that the direct solver takes in a few milliseconds, by dimension. */
const directSizes = [200, 3000, 1500];

const isCheap = (space: Space, unknowns: number): boolean => unknowns <= directSizes[space.domain.dimension - 1];

/** The hierarchy in h below a problem, by knot removal. */
export function meshHierarchy(finest: LevelDescription, options: HierarchyOptions = {}): Hierarchy {
  const { coarseOperator = "auto", levels: count } = options;
  checkChoice("coarseOperator", coarseOperator, ["auto", "galerkin", "rediscretized"]);
  if (count !== undefined) checkCount("levels", count, 1);
  const { form } = finest;
  const levels = [finest];
  const prolongations: LinearOperator[] = [];
  const dispose = (): void => {
    for (const owned of [...levels.slice(1).map(({ operator }) => operator), ...prolongations]) owned.dispose?.();
  };
  try {
    for (
      let fine = finest;
      count === undefined ? fine === finest || !isCheap(fine.space, fine.unknowns.length) : levels.length < count;
    ) {
      const space = coarsenSpace(fine.space);
      if (!space) break;
      const { coarseUnknowns: unknowns, prolongation } = nestedTransfer(space, fine.space, fine.unknowns);
      prolongations.push(prolongation);
      const operator = assembleCoarse(space, finest.space, form, { galerkin: coarseOperator === "galerkin" });
      fine = { space, form, unknowns, operator: operator.restrict(unknowns) };
      levels.push(fine);
    }
  } catch (error) {
    dispose();
    throw error;
  }
  return { levels, prolongations, dispose };
}
