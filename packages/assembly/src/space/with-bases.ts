import { evaluateOnGrid, type SplineBasis, tensorSize } from "@knotwork/splines";
import { remembered } from "../memo.js";
import { chooseConforming, numberFunctions } from "./gluing.js";
import { type PatchSpace, type ScalarSpace, type Space, spaceOf } from "./space.js";

/** Any positive weights span the same functions B/W. Those of W at the Greville points agree across interfaces. */
function patchWith(old: PatchSpace, bases: readonly SplineBasis[]): PatchSpace {
  const sizes = bases.map(({ size }) => size);
  const points = (): Float64Array[] => bases.map((basis) => basis.greville());
  const weights = old.weights && evaluateOnGrid(old.bases, old.weights, points());
  return { bases, sizes, size: tensorSize(sizes), weights };
}

const highestDegree = (components: readonly ScalarSpace[]): number =>
  components
    .flatMap(({ patches }) => patches.flatMap(({ bases }) => bases))
    .reduce((highest, { degree }) => Math.max(highest, degree), 0);

/**
 * A space like `space`, with other bases: the same domain, the same conforming interfaces, NURBS where it has them, and
 * as many Gauss points beyond the degree. `basesOf` is asked once for each distinct component, and answers by patch and direction.
 */
export function spaceWithBases(
  space: Space,
  basesOf: (component: ScalarSpace) => readonly (readonly SplineBasis[])[],
): Space {
  const { domain, penalty } = space;
  const made = new Map<ScalarSpace, ScalarSpace>();
  const components = space.components.map((component) =>
    remembered(made, component, () => {
      const bases = basesOf(component);
      const patches = component.patches.map((old, patch) => patchWith(old, bases[patch]));
      const glued = domain.interfaces.filter((_, index) => component.conforming[index]);
      chooseConforming({ ...domain, interfaces: glued }, patches, "conforming");
      return { patches, conforming: component.conforming, ...numberFunctions(patches, glued) };
    }),
  );
  const change = highestDegree(components) - highestDegree(space.components);
  const quadraturePoints = space.quadraturePoints.map((count) => Math.max(1, count + change));
  return spaceOf(domain, components, { penalty, quadraturePoints });
}
