import { multiply } from "@knotwork/expressions";
import type { DirectionPair } from "@knotwork/kronecker";
import { expressionOf, type Form } from "../form/form.js";
import { prepareForm } from "../form/prepare.js";
import { pencilOf } from "../preconditioners/fast-diagonalization.js";
import { boxIndices, boxOfUnknowns, layerOf } from "../preconditioners/local-box.js";
import { separableModels } from "../preconditioners/separable-model.js";
import { gatherIndices, placesIn } from "../space/index-box.js";
import type { Space } from "../space/space.js";

/** stiffness ≈ Σ_k M_d ⊗ … ⊗ K_k ⊗ … ⊗ M_1 and mass ≈ massFactor · M_d ⊗ … ⊗ M_1. */
export interface PatchPencils {
  readonly directions: readonly DirectionPair[];
  readonly massFactor: number;
}

/** A reaction shapes the fit only if it is strong everywhere; how strong does not matter. */
const dominance = 2 ** 120;

/**
 * Fits both forms at once, from the elements' midpoints; if not `weighted`, gives the matrices of the parameter box.
 * Undefined unless the unknowns are a box of one patch, whose seams join opposite sides.
 */
export function patchPencils(
  space: Space,
  { mass, stiffness }: { readonly mass: Form; readonly stiffness: Form },
  unknowns: Int32Array,
  weighted = true,
): PatchPencils | undefined {
  const [{ patches, dofs }] = space.components;
  if (patches.length > 1) return undefined;
  const [{ bases, sizes }] = patches;
  const places = gatherIndices(placesIn(unknowns, space.size), dofs[0]);
  const open = boxOfUnknowns(places, sizes);
  if (!open) return undefined;
  const closed = sizes.map((size, k) => {
    const last = layerOf(places, sizes, open, k, size - 1);
    return (
      open.to[k] - open.from[k] === size && layerOf(places, sizes, open, k, 0).every((place, i) => place === last[i])
    );
  });
  const box = { from: open.from, to: open.to.map((to, k) => to - Number(closed[k])) };
  if (gatherIndices(places, boxIndices(sizes, box)).some((place, i) => place !== i)) return undefined;

  const terms = mass.flatMap((integral) =>
    integral.terms.map((term) => ({ ...term, coefficient: multiply(dominance, expressionOf(term.coefficient)) })),
  );
  // A mesh of few elements has too few midpoints to show the map.
  const quadraturePoints = bases.map(({ elementCount }) => Math.ceil(4 / elementCount));
  const [[fitted]] = separableModels(
    { ...space, quadraturePoints },
    prepareForm(space, [...stiffness, { terms }], true),
  );
  const ones = bases.map(() => () => 1);
  const model = weighted ? fitted : { ...fitted, stiffnessWeights: ones, massWeights: ones };
  return {
    directions: bases.map((basis, k) => pencilOf(basis, model, k, box, closed[k])),
    massFactor: weighted ? fitted.shift / dominance : 1,
  };
}
