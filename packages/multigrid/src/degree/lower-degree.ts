import type { PatchSpace, PerDirection, ScalarSpace, Space } from "@knotwork/assembly";
import { spaceWithBases } from "@knotwork/assembly/internal";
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

/** For each function of `from`, the one of `to` with the nearest Greville point. */
function nearestAlong(from: SplineBasis, to: SplineBasis): Int32Array {
  const points = to.greville();
  let j = 0;
  return Int32Array.from(from.greville(), (u) => {
    while (j + 1 < points.length && points[j + 1] - u <= u - points[j]) j++;
    return j;
  });
}

function nearestFunctions(from: PatchSpace, to: PatchSpace): Int32Array {
  return from.bases.reduceRight((outer, basis, k) => {
    const line = nearestAlong(basis, to.bases[k]);
    const nearest = new Int32Array(outer.length * line.length);
    for (let j = 0, at = 0; j < outer.length; j++) for (const i of line) nearest[at++] = outer[j] * to.sizes[k] + i;
    return nearest;
  }, Int32Array.of(0));
}

/** A coarse function is prescribed if a prescribed fine one is nearest to it, or it to one. Sides and single points thus stay what they are. */
export function unknownsOfLowerDegree(coarse: Space, fine: Space, fineUnknowns: Int32Array): Int32Array {
  const isFixed = new Uint8Array(coarse.size);
  for (const [component, locals] of localUnknowns(fine, fineUnknowns).entries()) {
    const fixed = isFixed.subarray(coarse.offsets[component]);
    for (const [patch, local] of locals.entries()) {
      if (!local.includes(-1)) continue;
      const [high, low] = [fine, coarse].map((space) => space.components[component].patches[patch]);
      const dofs = coarse.components[component].dofs[patch];
      const [down, up] = [nearestFunctions(high, low), nearestFunctions(low, high)];
      for (let i = 0; i < down.length; i++) if (local[i] < 0) fixed[dofs[down[i]]] = 1;
      for (let j = 0; j < up.length; j++) if (local[up[j]] < 0) fixed[dofs[j]] = 1;
    }
  }
  return allIndices(coarse.size).filter((dof) => !isFixed[dof]);
}
