import { assemble, type FormOperator, type PerDirection } from "@knotwork/assembly";
import { checkChoice } from "@knotwork/linalg/internal";
import type { CsrMatrix } from "@knotwork/sparse";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { localUnknowns } from "../indices.js";
import type { LevelDescription } from "../level.js";
import { type L2Transfer, type L2TransferOptions, l2Transfer, readTransferOptions } from "./l2-transfer.js";
import { lowerDegree, unknownsOfLowerDegree } from "./lower-degree.js";

export interface DegreeHierarchyOptions extends L2TransferOptions {
  /** `direct` (the default) goes to the coarsest degree at once, `stepwise` through every degree. */
  readonly coarsening?: "direct" | "stepwise";
  /** 1 by default. */
  readonly coarsestDegree?: PerDirection;
  /** `rediscretized` (also `auto`, the default) assembles each degree anew. `galerkin` is Pᵀ A P, whose stencil is wider than A's. */
  readonly coarseOperator?: "auto" | "galerkin" | "rediscretized";
}

function sparseOperator(matrix: CsrMatrix, symmetric: boolean): FormOperator {
  return {
    rows: matrix.rows,
    columns: matrix.columns,
    symmetric,
    isMatrixFree: false,
    storedEntries: matrix.values.length,
    apply: (x, y) => matrix.apply(x, y),
    diagonal: () => matrix.diagonal(),
    restrict: (rows, columns = rows) => sparseOperator(matrix.submatrix(rows, columns), symmetric && rows === columns),
    toCsr: () => matrix,
    dispose() {},
  };
}

/** By component and patch, if there are several: the operator's diagonal entry at the patch's centre. */
function stiffnessesOf({ space, unknowns, operator }: LevelDescription): number[] | undefined {
  if (space.domain.patches.length === 1) return undefined;
  const diagonal = operator.diagonal();
  return localUnknowns(space, unknowns).flatMap((locals, component) =>
    locals.map((local, patch) => {
      const { sizes } = space.components[component].patches[patch];
      const centre = local[sizes.reduceRight((place, size) => place * size + (size >> 1), 0)];
      return Math.abs(diagonal[centre >= 0 ? centre : (local.find((unknown) => unknown >= 0) ?? 0)]) || 1;
    }),
  );
}

/** The hierarchy in p below a problem: lower degrees on the same mesh, joined by L² projections. */
export function degreeHierarchy(finest: LevelDescription, options: DegreeHierarchyOptions = {}): Hierarchy {
  const { coarsening = "direct", coarsestDegree = 1, coarseOperator = "auto" } = options;
  checkChoice("coarsening", coarsening, ["direct", "stepwise"]);
  checkChoice("coarseOperator", coarseOperator, ["auto", "galerkin", "rediscretized"]);
  const { mass, restriction } = readTransferOptions(options);
  if (coarseOperator === "galerkin" && (mass !== "lumped" || restriction !== "transpose"))
    throw new RangeError("Galerkin operators of lower degree need mass: lumped and restriction: transpose.");
  const { form } = finest;
  const stiffnesses = stiffnessesOf(finest);
  const levels = [finest];
  const transfers: L2Transfer[] = [];
  const dispose = (): void => {
    for (const owned of [...levels.slice(1).map(({ operator }) => operator), ...transfers]) owned.dispose();
  };
  try {
    for (let fine = finest; ; levels.push(fine)) {
      const space = lowerDegree(fine.space, coarsening === "direct" ? Number.POSITIVE_INFINITY : 1, coarsestDegree);
      if (!space) break;
      const unknowns = unknownsOfLowerDegree(space, fine.space, fine.unknowns);
      const transfer = l2Transfer({ space, unknowns }, fine, options, stiffnesses);
      transfers.push(transfer);
      const operator =
        coarseOperator === "galerkin"
          ? sparseOperator(fine.operator.toCsr().tripleProduct(transfer.toCsr()), fine.operator.symmetric)
          : assemble(space, form).restrict(unknowns);
      fine = { space, form, unknowns, operator };
    }
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    levels,
    prolongations: transfers.map(({ prolongation }) => prolongation),
    restrictions: transfers.map((transfer) => transfer.restriction),
    dispose,
  };
}
