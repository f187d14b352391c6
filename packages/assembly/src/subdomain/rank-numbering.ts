import { type Domain, sharedEntities, sideIndices } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import { remembered } from "../memo.js";
import { bytesPerFunction } from "../space/bases.js";
import { numberFunctions } from "../space/gluing.js";
import { type ScalarSpace, type Space, spaceOf } from "../space/space.js";

/** The functions that one rank has: those of its patches, and its neighbours' on interfaces that are not conforming. */
export interface RankNumbering {
  /** They keep the order that they have in the whole space. `dofs` is −1 for others, and empty on distant patches. */
  readonly space: Space;
  /** For each, 1 if the first patch on which it lives is the rank's. */
  readonly counts: Uint8Array;
  /** By other rank, those that both have, ascending. */
  readonly shared: ReadonlyMap<number, Int32Array>;
}

/** The own patches and all that have a vertex in common with one, ascending. No other has a function of theirs. */
function patchesAround(domain: Domain, isOwn: (patch: number) => boolean): number[] {
  const near = sharedEntities(domain)
    .vertices.filter(({ members }) => members.some(({ patch }) => isOwn(patch)))
    .flatMap(({ members }) => members.map(({ patch }) => patch));
  return [...new Set(near)].sort((a, b) => a - b);
}

/** Numbers what one rank needs of a space from `layOutSpace`, given the rank of each patch. */
export function numberForRank(layout: Space, owners: Int32Array, rank: number): RankNumbering {
  const { domain, components, quadraturePoints, penalty } = layout;
  const [{ patches, conforming }] = components;
  const isOwn = (patch: number): boolean => owners[patch] === rank;
  const near = patchesAround(domain, isOwn);
  const isNear = new Set(near);
  const count = near.reduce(
    (total, patch) => total + patches[patch].size * (isOwn(patch) ? components.length : 0.25),
    0,
  );
  requireMemory(bytesPerFunction * count, `The space of rank ${rank}`, "Use more ranks, or lower the subdivisions.");
  if (count >= 2 ** 29) throw new RangeError(`Rank ${rank} would have too many functions to number. Use more ranks.`);
  const { dofs, size: nearSize } = numberFunctions(
    patches.map(({ bases, sizes, size }, patch) => ({ bases, sizes, size: isNear.has(patch) ? size : 0 })),
    domain.interfaces.filter(
      ({ first, second }, k) => conforming[k] && isNear.has(first.patch) && isNear.has(second.patch),
    ),
  );

  // The sides on which a patch has functions that others may have too.
  const traces = domain.interfaces.flatMap(({ first, second }, k) =>
    [first, second].flatMap((side) =>
      (conforming[k] ? [side.patch] : [first.patch, second.patch])
        .filter((holder) => isNear.has(holder) && isNear.has(side.patch))
        .map((holder) => ({ ...side, holder })),
    ),
  );
  const functionsOn = ({ patch, side }: (typeof traces)[number]): number[] =>
    sideIndices(patches[patch].sizes, side).map((i) => dofs[patch][i]);
  const numbers = new Int32Array(nearSize).fill(-1);
  const needed = [
    ...near.filter(isOwn).map((patch) => dofs[patch]),
    ...traces.filter(({ holder, patch }) => isOwn(holder) && !isOwn(patch)).map(functionsOn),
  ];
  for (const list of needed) for (let i = 0; i < list.length; i++) numbers[list[i]] = 0;
  let size = 0;
  for (let dof = 0; dof < nearSize; dof++) if (numbers[dof] === 0) numbers[dof] = size++;
  const counts = new Uint8Array(size * components.length);
  // Going down, the first patch of a function has the last word.
  for (const patch of near.toReversed()) {
    const [list, flag] = [dofs[patch], Number(isOwn(patch))];
    for (let i = 0; i < list.length; i++) {
      list[i] = numbers[list[i]];
      if (list[i] >= 0) counts[list[i]] = flag;
    }
  }
  for (let r = 1; r < components.length; r++) counts.copyWithin(r * size, 0, size);

  const common = new Map<number, Set<number>>();
  for (const trace of traces.filter(({ holder }) => !isOwn(holder))) {
    for (const dof of functionsOn(trace))
      if (dof >= 0) remembered(common, owners[trace.holder], () => new Set()).add(dof);
  }
  const inAllComponents = (own: Set<number>): Int32Array =>
    Int32Array.from(components.flatMap((_, r) => Array.from(own, (dof) => r * size + dof))).sort();
  const kept = patches.map((own, patch) => (isNear.has(patch) ? { ...own } : own));
  const scalar: ScalarSpace = { patches: kept, conforming, dofs, size };
  return {
    space: spaceOf(domain, new Array<ScalarSpace>(components.length).fill(scalar), { quadraturePoints, penalty }),
    counts,
    shared: new Map([...common].map(([other, own]) => [other, inAllComponents(own)])),
  };
}
