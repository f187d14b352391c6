import { checkRegularity, type Patch } from "@knotwork/geometry";
import { whyNotWeighted } from "@knotwork/quadrature";
import { domainTerms, type Form } from "../form/form.js";
import { remembered } from "../memo.js";
import type { Space } from "../space/space.js";

const regularPatches = new WeakMap<Patch, boolean>();

/** Why weighted quadrature cannot be used for a form on a space, or undefined if it can. Its points lie on knots and sides. */
export function whyNotWeightedQuadrature(space: Space, form: Form): string | undefined {
  const order = Math.max(0, ...domainTerms(form).map(({ trial }) => trial?.axes.length ?? 0));
  for (const [index, patch] of space.domain.patches.entries()) {
    const place = `patch ${space.domain.origins[index]}`;
    for (const [k, mesh] of space.meshes[index].entries()) {
      if (space.components.some(({ patches }) => !patches[index].bases[k].equals(mesh)))
        return "it needs the same splines in all components";
      if (patch.bases[k].continuity < Math.max(1, order))
        return `the map of ${place} may have a kink in direction ${k + 1}, where its coefficients have two values`;
      const reason = mesh.elementCount > 1 ? whyNotWeighted(mesh, order) : undefined;
      if (reason) return `${reason} (direction ${k + 1} of ${place})`;
    }
    if (!remembered(regularPatches, patch, () => checkRegularity(patch).kind === "regular"))
      return `the map of ${place} is singular, so that its coefficients are infinite on a side`;
  }
  return undefined;
}

export function requireWeightedQuadrature(space: Space, form: Form): void {
  const obstacle = whyNotWeightedQuadrature(space, form);
  if (obstacle)
    throw new RangeError(`Weighted quadrature does not apply: ${obstacle}. Use gauss or gauss-matrix-free.`);
}
