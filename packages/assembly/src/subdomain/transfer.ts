import { Patch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { remembered } from "../memo.js";
import type { ScalarSpace, Space } from "../space/space.js";

/** A space from its structured clone, as another thread receives it. Objects that were shared stay so. */
export function restoreSpace(clone: Space): Space {
  const bases = new Map<SplineBasis, SplineBasis>();
  const restore = (list: readonly SplineBasis[]): SplineBasis[] =>
    list.map((basis) => remembered(bases, basis, () => new SplineBasis(basis.degree, basis.knots)));
  const components = new Map<ScalarSpace, ScalarSpace>();
  const patches = clone.domain.patches.map((patch) => new Patch({ ...patch, bases: restore(patch.bases) }));
  return {
    ...clone,
    domain: { ...clone.domain, patches },
    meshes: clone.meshes.map(restore),
    components: clone.components.map((component) =>
      remembered(components, component, () => ({
        ...component,
        patches: component.patches.map((patch) => ({ ...patch, bases: restore(patch.bases) })),
      })),
    ),
  };
}
