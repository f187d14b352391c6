import { type PatchSide, sideIndices } from "@knotwork/geometry";
import { tensorSize } from "@knotwork/splines";
import { remembered } from "../memo.js";
import type { ScalarSpace, Space } from "../space/space.js";

export interface LocalSpaces {
  /** The patch alone, with its seams. */
  readonly own: Space;
  /** The whole domain, on which only the patch and the copied sides have functions, numbered locally. */
  readonly extended: Space;
  /** The number in the whole space of each local function. */
  readonly dofs: Int32Array;
}

/**
 * Numbers the functions of a patch, and then copies of those on the sides of its neighbours.
 * @param interfaces - The numbers of the patch's interfaces.
 */
export function localSpaces(
  space: Space,
  patch: number,
  interfaces: readonly number[],
  copied: readonly PatchSide[],
): LocalSpaces {
  const { domain } = space;
  const dofs: number[] = [];
  const places = new Map<number, number>();
  const localNumber = (dof: number): number => remembered(places, dof, () => dofs.push(dof) - 1);
  const offsets: number[] = [];
  const numbers = space.components.map((component, r) => {
    offsets.push(dofs.length);
    const byPatch: Int32Array[] = [];
    // Only functions on the sides can occur twice.
    const { sizes, size } = component.patches[patch];
    const isOnSide = new Uint8Array(size);
    for (let side = 1; side <= 2 * sizes.length; side++) for (const i of sideIndices(sizes, side)) isOnSide[i] = 1;
    byPatch[patch] = component.dofs[patch].map((dof, i) =>
      isOnSide[i] ? localNumber(space.offsets[r] + dof) : dofs.push(space.offsets[r] + dof) - 1,
    );
    return byPatch;
  });
  const size = dofs.length;
  for (const [r, component] of space.components.entries()) {
    for (const { patch: other, side } of copied) {
      numbers[r][other] ??= new Int32Array(component.patches[other].size).fill(-1);
      for (const i of sideIndices(component.patches[other].sizes, side))
        numbers[r][other][i] = localNumber(space.offsets[r] + component.dofs[other][i]);
    }
  }

  const seams = interfaces.filter((k) => domain.interfaces[k].first.patch === domain.interfaces[k].second.patch);
  const here = ({ side }: PatchSide): PatchSide => ({ patch: 0, side });
  const joins = seams
    .map((k) => domain.interfaces[k])
    .map((s) => ({ ...s, first: here(s.first), second: here(s.second) }));
  const outerSides = Array.from({ length: 2 * domain.dimension }, (_, k) => ({ patch: 0, side: k + 1 })).filter(
    ({ side }) => !joins.some(({ first, second }) => first.side === side || second.side === side),
  );
  const scalars = new Map<ScalarSpace, ScalarSpace>();
  const own: Space = {
    ...space,
    domain: {
      ...domain,
      patches: [domain.patches[patch]],
      origins: [domain.origins[patch]],
      interfaces: joins,
      boundaries: [],
      outerSides,
    },
    components: space.components.map((component, r) =>
      remembered(scalars, component, () => ({
        patches: [component.patches[patch]],
        dofs: [offsets[r] === 0 ? numbers[r][patch] : numbers[r][patch].map((number) => number - offsets[r])],
        size: (offsets[r + 1] ?? size) - offsets[r],
        conforming: seams.map((k) => component.conforming[k]),
      })),
    ),
    offsets,
    size,
    portion: undefined,
    meshes: [space.meshes[patch]],
    elementCount: tensorSize(space.meshes[patch].map(({ elementCount }) => elementCount)),
  };
  const extended: Space = {
    ...space,
    components: space.components.map((component, r) => ({ ...component, dofs: numbers[r] })),
    offsets: offsets.map(() => 0),
    size: dofs.length,
  };
  return { own, extended, dofs: Int32Array.from(dofs) };
}
