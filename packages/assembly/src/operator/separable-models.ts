import { SplineBasis } from "@knotwork/splines";
import type { Form } from "../form/form.js";
import { prepareForm } from "../form/prepare.js";
import { range, remembered } from "../memo.js";
import { type SeparableModel, separableModels } from "../preconditioners/separable-model.js";
import type { Space } from "../space/space.js";

const evenParts = 12;

/** A few even parts, which shrink by halves towards both ends, where maps are singular and penalties take the element's size. */
function sampleMesh({ degree, breakpoints, elementCount }: SplineBasis): SplineBasis {
  const kept = new Set(range(evenParts + 1).map((k) => Math.round((k * elementCount) / evenParts)));
  for (let i = 1; i < elementCount / evenParts; i *= 2) kept.add(i).add(elementCount - i);
  return SplineBasis.fromBreakpoints(
    degree,
    breakpoints.filter((_, i) => kept.has(i)),
  );
}

/** By patch and component: the Kronecker sum that is nearest to the form, from few samples. Smoothers need no more. */
export function roughSeparableModels(space: Space, form: Form): SeparableModel[][] {
  const made = new Map<SplineBasis, SplineBasis>();
  const meshes = space.meshes.map((own) => own.map((mesh) => remembered(made, mesh, () => sampleMesh(mesh))));
  const quadraturePoints = space.quadraturePoints.map(() => 2);
  return separableModels({ ...space, meshes, quadraturePoints }, prepareForm(space, form, true));
}
