// Where the functions of a patch are only C⁰ along a knot, the patch can be cut there and the space stays the same.
import type { Form, PatchSpace, ScalarSpace, Space } from "@knotwork/assembly";
import { gatherValues } from "@knotwork/assembly/internal";
import { type Patch, type PatchSide, sideDirection, sideIsUpper, splitAtKnots } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import type { RankSetting } from "./problem.js";

/** With this many patches there are enough. */
const enoughPatches = 16;
/** Pieces of fewer functions, on average, cost more than they save. */
const smallestPiece = 100;

/** The functions of a basis on a part of its range, and the number of the first, if they are cut off at C⁰ knots. */
function partOfBasis(
  basis: SplineBasis,
  { start, end }: SplineBasis,
): { basis: SplineBasis; first: number } | undefined {
  const { degree, knots } = basis;
  if (start === basis.start && end === basis.end) return { basis, first: 0 };
  const isKink = (u: number): boolean =>
    u === basis.start || u === basis.end || basis.multiplicities[basis.breakpoints.indexOf(u)] === degree;
  if (!isKink(start) || !isKink(end)) return undefined;
  const ends = (u: number): number[] => new Array(degree + 1).fill(u);
  const inner = knots.filter((u) => u > start && u < end);
  return {
    basis: new SplineBasis(degree, [...ends(start), ...inner, ...ends(end)]),
    first: knots.lastIndexOf(start) - degree,
  };
}

function partOfPatch(
  whole: PatchSpace,
  dofs: Int32Array,
  piece: Patch,
): { space: PatchSpace; dofs: Int32Array } | undefined {
  const parts = whole.bases.flatMap((basis, k) => partOfBasis(basis, piece.bases[k]) ?? []);
  if (parts.length < whole.bases.length) return undefined;
  const bases = parts.map(({ basis }) => basis);
  const sizes = bases.map(({ size }) => size);
  const locals = new Int32Array(sizes.reduce((a, b) => a * b)).map((_, entry) => {
    let [local, rest, stride] = [0, entry, 1];
    for (const [k, size] of sizes.entries()) {
      local += (parts[k].first + (rest % size)) * stride;
      rest = Math.floor(rest / size);
      stride *= whole.sizes[k];
    }
    return local;
  });
  const weights = piece.weights && whole.weights && gatherValues(whole.weights, locals);
  return {
    space: { bases, sizes, size: locals.length, weights },
    dofs: dofs.length > 0 ? locals.map((local) => dofs[local]) : dofs,
  };
}

/** The same problem, with the same numbers for its functions, on more patches if there are few and the space allows. */
export function splitAtKinks(problem: RankSetting["problem"]): RankSetting["problem"] {
  const { space, form, load } = problem;
  const { domain, components, portion } = space;
  const [scalar] = components;
  const isPlain = components.every((other) => other === scalar) && !scalar.conforming.includes(false);
  if (domain.patches.length >= enoughPatches || !isPlain) return problem;
  const cut = splitAtKnots({ ...domain, origins: domain.patches.map((_, patch) => patch) });
  const parents = cut.origins;
  const size = portion ? portion.wholeSize / components.length : scalar.size;
  if (parents.length === domain.patches.length || size < smallestPiece * parents.length) return problem;
  const parts = parents.flatMap(
    (parent, k) => partOfPatch(scalar.patches[parent], scalar.dofs[parent], cut.patches[k]) ?? [],
  );
  if (parts.length < parents.length) return problem;

  const pieces: ScalarSpace = {
    patches: parts.map((part) => part.space),
    dofs: parts.map(({ dofs }) => dofs),
    size: scalar.size,
    conforming: cut.interfaces.map(() => true),
  };
  const finer: Space = {
    ...space,
    domain: { ...cut, origins: parents.map((parent) => domain.origins[parent]) },
    components: components.map(() => pieces),
    meshes: pieces.patches.map(({ bases }) => bases),
    portion: portion && { ...portion, owners: Int32Array.from(parents, (parent) => portion.owners[parent]) },
  };
  const piecesOf = ({ patch, side }: PatchSide): PatchSide[] => {
    if (!domain.patches[patch]?.bases[sideDirection(side)])
      throw new RangeError(`There is no side ${side} of patch ${patch}. Patches count from 0, sides from 1.`);
    const limit = ({ bases }: Patch): number => bases[sideDirection(side)][sideIsUpper(side) ? "end" : "start"];
    return parents.flatMap((parent, k) =>
      parent === patch && limit(cut.patches[k]) === limit(domain.patches[patch]) ? [{ patch: k, side }] : [],
    );
  };
  const onPieces = (whole: Form): Form =>
    whole.map((integral) =>
      typeof integral.over === "object" ? { ...integral, over: integral.over.flatMap(piecesOf) } : integral,
    );
  return { ...problem, space: finer, form: onPieces(form), load: load instanceof Float64Array ? load : onPieces(load) };
}
