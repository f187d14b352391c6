import { type PerDirection, type ScalarSpace, type Space, spaceWithBases } from "@knotwork/assembly";
import { innerContinuities, SplineBasis } from "@knotwork/splines";
import { allIndices, localUnknowns } from "../indices.js";
import { checkCount } from "../level.js";

/** The same space with B-splines in place of NURBS. Both sum to one, so equal coefficients give nearly equal functions. */
export function withoutWeights(space: Space): Space {
  const plain = new Map<ScalarSpace, ScalarSpace>();
  for (const component of space.components)
    plain.set(component, { ...component, patches: component.patches.map(({ weights, ...patch }) => patch) });
  return { ...space, components: space.components.map((component) => plain.get(component) as ScalarSpace) };
}

/** The B-splines on the same mesh with degrees lower by `drop`, but not below `lowest`; undefined if none can be lowered. */
export function lowerDegree(space: Space, drop: number, lowest: PerDirection): Space | undefined {
  const { dimension } = space.domain;
  const floors = typeof lowest === "number" ? new Array<number>(dimension).fill(lowest) : lowest;
  if (floors.length !== dimension)
    throw new RangeError(
      `coarsestDegree has ${floors.length} entries, but the geometry has ${dimension} direction(s).`,
    );
  for (const floor of floors) checkCount("coarsestDegree", floor, 1);
  // Equal bases stay one object, so that their tables are computed once.
  const made = floors.map(() => new Map<SplineBasis, SplineBasis>());
  const lowered = (basis: SplineBasis, k: number): SplineBasis => {
    const degree = Math.max(basis.degree - drop, floors[k]);
    if (degree >= basis.degree) return basis;
    const known = made[floors.indexOf(floors[k])];
    const continuities = Array.from(innerContinuities(basis), (continuity) => Math.min(continuity, degree - 1));
    if (!known.has(basis)) known.set(basis, SplineBasis.fromBreakpoints(degree, basis.breakpoints, continuities));
    return known.get(basis) as SplineBasis;
  };
  const low = spaceWithBases(withoutWeights(space), ({ patches }) => patches.map(({ bases }) => bases.map(lowered)));
  if (made.every(({ size }) => size === 0)) return undefined;
  // Fewer points would leave modes without energy.
  const least = 1 + low.meshes.flat().reduce((highest, { degree }) => Math.max(highest, degree), 0);
  return { ...low, quadraturePoints: low.quadraturePoints.map((count) => Math.max(count, least)) };
}

/** For each function of `fine`, the one of `coarse` with the nearest Greville point. */
function nearestFunctions(coarse: SplineBasis, fine: SplineBasis): Int32Array {
  const points = coarse.greville();
  let j = 0;
  return Int32Array.from(fine.greville(), (u) => {
    while (j + 1 < points.length && points[j + 1] - u <= u - points[j]) j++;
    return j;
  });
}

/** The coarse functions that are not nearest to a prescribed fine one. A prescribed side thus stays just that. */
export function unknownsOfLowerDegree(coarse: Space, fine: Space, fineUnknowns: Int32Array): Int32Array {
  const isFixed = new Uint8Array(coarse.size);
  for (const [component, locals] of localUnknowns(fine, fineUnknowns).entries()) {
    for (const [patch, local] of locals.entries()) {
      const [from, to] = [fine, coarse].map((space) => space.components[component].patches[patch]);
      const nearest = to.bases.map((basis, k) => nearestFunctions(basis, from.bases[k]));
      for (let i = local.indexOf(-1); i >= 0; i = local.indexOf(-1, i + 1)) {
        let index = 0;
        for (let k = 0, rest = i, stride = 1; k < nearest.length; stride *= to.sizes[k++]) {
          index += stride * nearest[k][rest % from.sizes[k]];
          rest = Math.floor(rest / from.sizes[k]);
        }
        isFixed[coarse.offsets[component] + coarse.components[component].dofs[patch][index]] = 1;
      }
    }
  }
  return allIndices(coarse.size).filter((dof) => !isFixed[dof]);
}
