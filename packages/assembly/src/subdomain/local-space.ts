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
 * @param places - −1 for each function of the space, before and after.
 */
export function localSpaces(
  space: Space,
  patch: number,
  interfaces: readonly number[],
  copied: readonly PatchSide[],
  places: Int32Array,
): LocalSpaces {
  const { domain } = space;
  const dofs: number[] = [];
  const localNumber = (dof: number): number => {
    if (places[dof] < 0) places[dof] = dofs.push(dof) - 1;
    return places[dof];
  };
  const offsets: number[] = [];
  const numbers = space.components.map((component, r) => {
    offsets.push(dofs.length);
    const byPatch: Int32Array[] = [];
    byPatch[patch] = component.dofs[patch].map((dof) => localNumber(space.offsets[r] + dof));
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
  for (const dof of dofs) places[dof] = -1;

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
