import { pointBox } from "./box-tree.js";
import { mapGrid } from "./grid.js";
import { patchTree, searchLeaves } from "./inversion.js";
import { parameterAt } from "./match.js";
import type { Foot } from "./newton.js";
import type { Patch } from "./patch.js";
import { rootPiece } from "./piece.js";
import { isTangled } from "./regularity.js";
import type { SideRecord } from "./side-record.js";
import { sideDirection, sideIsUpper } from "./sides.js";
import { distance, formatLength, formatPoint, invertInPlace, range } from "./small-matrix.js";
import type { Defect } from "./types.js";

/** Samples over all outer sides together. Each side gets at least one. */
const SAMPLE_BUDGET = 4000;

/**
 * Finds outer sides that run through the inside of a patch, by sampling. Each pair of patches is reported once, and
 * not at all if a `known` defect names both.
 */
export function findOverlaps(
  patches: readonly Patch[],
  outer: readonly SideRecord[],
  tolerance: number,
  known: readonly Defect[],
): Defect[] {
  const { dimension: d, spaceDimension: s } = patches[0];
  const pairKey = (a: number, b: number): number => Math.min(a, b) * patches.length + Math.max(a, b);
  const overlapping = known.filter(({ kind }) => kind === "overlap" || kind === "duplicate");
  const reported = new Set(
    overlapping.flatMap(({ sides }) => sides.map(({ patch }) => pairKey(sides[0].patch, patch))),
  );
  const count = Math.min(
    d === 2 ? 13 : patches.length > 1 ? 5 : 3,
    Math.floor((SAMPLE_BUDGET / outer.length) ** (1 / Math.max(1, d - 1))),
  );
  // Slightly off centre, where symmetric models have their interfaces.
  const along = count < 3 ? [0.47] : range(count).map((i) => (i / (count - 1)) ** 1.07);
  const tree = patchTree(patches);
  const defects: Defect[] = [];
  for (const { id, owner } of outer) {
    if (isTangled(owner)) continue;
    const others = tree
      .near(rootPiece(owner).box, 0)
      .filter((index) => index !== id.patch || !rootPiece(owner).isGentle);
    if (others.length === 0) continue;
    const across = [Number(sideIsUpper(id.side))];
    const grid = owner.bases.map((basis, k) =>
      (k === sideDirection(id.side) ? across : along).map((t) => parameterAt(basis, t)),
    );
    // A point inside the patch finds the overlaps whose boundaries coincide.
    const inner = count < 3 ? [] : owner.evaluate(owner.bases.map((basis) => parameterAt(basis, 0.47)));
    const samples = [...mapGrid(owner, grid, 0).positions, ...inner];
    for (let at = 0; at < samples.length; at += s) {
      const point = samples.slice(at, at + s);
      const isInner = at >= samples.length - inner.length;
      for (const index of tree.near(pointBox(point), 0)) {
        if (!others.includes(index) || (isInner && index === id.patch) || reported.has(pairKey(id.patch, index)))
          continue;
        if (isTangled(patches[index]) || !liesDeepInside(patches[index], point, tolerance)) continue;
        reported.add(pairKey(id.patch, index));
        const whom = index === id.patch ? "itself" : `patch ${index}`;
        defects.push({
          kind: "overlap",
          sides: [id],
          message: `patch ${id.patch} overlaps ${whom} near ${formatPoint(point)}, by its side ${id.side}`,
        });
      }
    }
  }
  return defects;
}

/** Finds the knots at which a patch comes apart. */
export function findTears(patch: Patch, index: number, tolerance: number): Defect[] {
  return patch.bases.flatMap(({ degree, continuity, breakpoints, multiplicities }, k) => {
    if (continuity >= 0) return [];
    const knots = breakpoints.filter((_, i) => multiplicities[i] > degree).subarray(1, -1);
    const grid = patch.bases.map((basis, j) => (j === k ? knots : basis.greville()));
    const [left, right] = (["left", "right"] as const).map((limit) =>
      mapGrid(
        patch,
        grid,
        0,
        patch.bases.map((_, j) => (j === k ? limit : "right")),
      ),
    );
    const s = patch.spaceDimension;
    const widths = range(left.count).map((q) => distance(left.positions, q, right.positions, q, s));
    const width = widths.reduce((a, b) => Math.max(a, b));
    if (width <= tolerance) return [];
    const at = widths.indexOf(width) * s;
    const place = formatPoint(left.positions.subarray(at, at + s));
    const message = `patch ${index} comes apart by ${formatLength(width)} near ${place}, at a knot of direction ${k + 1} that occurs ${degree + 1} times; make separate patches of its pieces`;
    return [{ kind: "tear" as const, sides: [], message, width }];
  });
}

function liesDeepInside(patch: Patch, point: readonly number[], tolerance: number): boolean {
  const reach = tolerance / 100;
  return searchLeaves(rootPiece(patch), point, reach, (foot) => (isDeep(patch, foot, 2 * tolerance) ? -1 : reach)) < 0;
}

/** The distance to a side is about the parameter's distance to it over the length of its gradient, a row of J⁻¹. */
function isDeep({ bases, dimension: d }: Patch, { parameters, jacobian }: Foot, depth: number): boolean {
  const inverse = [...jacobian];
  if (invertInPlace(inverse, d) === 0) return false;
  return bases.every(({ start, end }, k) => {
    const room = Math.min(parameters[k] - start, end - parameters[k]);
    return room > depth * Math.hypot(...inverse.slice(k * d, (k + 1) * d));
  });
}
