import type { Space } from "@knotwork/assembly";

/** The functions of a patch, over all components. */
export const patchSize = (space: Space, patch: number): number =>
  space.components.reduce((size, { patches }) => size + patches[patch].size, 0);

/** The functions that straddle a cut across the patch's longest direction, on average. */
export function separatorSize(space: Space, patch: number): number {
  const { size, elementCount, degree } = space.meshes[patch].reduce((a, b) => (b.size > a.size ? b : a));
  const overlap = elementCount > 1 ? degree + 1 - (size - degree - 1) / (elementCount - 1) : degree;
  return (patchSize(space, patch) * overlap) / size;
}

/** About the operations of a nested dissection of a patch, plus what any patch costs to set up. */
export function patchCost(space: Space, patch: number): number {
  const size = patchSize(space, patch);
  const meshes = space.meshes[patch];
  const separator = separatorSize(space, patch);
  return 2e7 + 10 * separator ** 3 + 100 * size * meshes.reduce((row, { degree }) => row * (2 * degree + 1), 1);
}

/** The rank of each patch, by recursive bisection of the patches' centres into parts of about equal cost. */
export function dealPatches(space: Space, ranks: number): Int32Array {
  const { patches, spaceDimension } = space.domain;
  const owners = new Int32Array(patches.length);
  if (ranks === 1) return owners;
  const items = patches.map(({ points }, patch) => {
    const centre = new Array<number>(spaceDimension).fill(0);
    for (let i = 0; i < points.length; i++) centre[i % spaceDimension] += points[i] / points.length;
    return { patch, centre, cost: patchCost(space, patch) };
  });
  const deal = (list: typeof items, first: number, count: number): void => {
    if (count === 1 || list.length <= count) {
      for (const [k, { patch }] of list.entries()) owners[patch] = first + (k % count);
      return;
    }
    const extents = list[0].centre.map((_, axis) => {
      const values = Float64Array.from(list, ({ centre }) => centre[axis]).sort();
      return values[values.length - 1] - values[0];
    });
    const axis = extents.indexOf(Math.max(...extents));
    list.sort((a, b) => a.centre[axis] - b.centre[axis] || a.patch - b.patch);
    const lower = count >> 1;
    let missing = (list.reduce((total, { cost }) => total + cost, 0) * lower) / count;
    let cut = 0;
    while (cut < lower || (cut < list.length - (count - lower) && list[cut].cost < 2 * missing))
      missing -= list[cut++].cost;
    deal(list.slice(0, cut), first, lower);
    deal(list.slice(cut), first + lower, count - lower);
  };
  deal(items, 0, ranks);
  return owners;
}
