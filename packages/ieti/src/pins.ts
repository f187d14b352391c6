import type { Space } from "@knotwork/assembly";
import { axpy } from "@knotwork/linalg";

function cornerFlags(space: Space): Uint8Array {
  const flags = new Uint8Array(space.size);
  for (const [r, { dofs }] of space.components.entries()) {
    for (const own of dofs)
      for (const dof of [own[0], own[own.length - 1]]) if (dof >= 0) flags[space.offsets[r] + dof] = 1;
  }
  return flags;
}

/** A number that orders functions of different ranks as the whole space does: by component, then by first patch. */
function orderOf({ offsets, components, domain }: Space, dof: number): number {
  const r = offsets.findLastIndex((offset) => offset <= dof);
  return r * domain.patches.length + components[r].dofs.findIndex((own) => own.includes(dof - offsets[r]));
}

/** Whether this rank has the first of the functions with the greatest merit. `dof` is its own best, if it has any. */
function hasBest(space: Space, dof: number | undefined, merit: number): boolean {
  if (!space.portion) return true;
  const { rank, owners, total } = space.portion;
  // Each rank that has patches bids in the place of its first.
  const [place, count] = [owners.indexOf(rank), owners.length];
  const bids = new Float64Array(2 * count);
  const order = dof === undefined ? 0 : orderOf(space, dof);
  if (dof !== undefined) [bids[place], bids[count + place]] = [merit, order];
  total(bids);
  return (
    dof !== undefined && owners.every((_, k) => bids[k] < merit || (bids[k] === merit && bids[count + k] >= order))
  );
}

/**
 * One of `dofs` for each motion, by elimination with pivoting. Corners of patches come first, as they are primal anyway.
 * The choice does not depend on how the space is spread over ranks; each gets the pins that it has.
 */
export function choosePins(space: Space, motions: readonly Float64Array[], dofs: Int32Array): number[] {
  const { portion } = space;
  const isCorner = cornerFlags(space);
  const shapes = motions.map((shape) => shape.slice());
  const isPinned = new Float64Array(space.size);
  for (const [k, shape] of shapes.entries()) {
    let [pivot, best] = [-1, 0];
    for (let i = 0; i < dofs.length; i++) {
      // In single precision, so that rounding decides no ties.
      const merit = Math.fround(Math.abs(shape[i]) * (isCorner[dofs[i]] ? 100 : 1));
      if (merit > best && portion?.counts[dofs[i]] !== 0) [pivot, best] = [i, merit];
    }
    const isHere = hasBest(space, dofs[pivot], best);
    const row = Float64Array.from(shapes, (other) => (isHere ? other[pivot] : 0));
    portion?.total(row);
    for (let later = k + 1; later < shapes.length; later++) axpy(-row[later] / row[k], shape, shapes[later]);
    if (isHere) isPinned[dofs[pivot]] = 1;
  }
  portion?.accumulate(isPinned);
  return Array.from(dofs.filter((dof) => isPinned[dof] > 0));
}
