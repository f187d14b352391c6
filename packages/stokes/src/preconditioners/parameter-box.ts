import type { Space } from "@knotwork/assembly";
import { box, Patch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";

function identityMap({ bases, dimension }: Patch): Patch {
  const { points } = box(
    bases.map(({ start, end }) => end - start),
    bases.map(({ start }) => start),
  );
  const linear = bases.map(({ start, end }) => SplineBasis.fromBreakpoints(1, [start, end]));
  return new Patch({ bases: linear, points, spaceDimension: dimension });
}

/** The same B-splines under the identity map, of which the plain preconditioners are made. */
export function onParameterBoxes(space: Space): Space {
  const components = space.components.map((scalar) => ({
    ...scalar,
    patches: scalar.patches.map((patch) => ({ ...patch, weights: undefined })),
  }));
  return { ...space, components, domain: { ...space.domain, patches: space.domain.patches.map(identityMap) } };
}
