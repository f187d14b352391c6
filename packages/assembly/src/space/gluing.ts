import { type Domain, type Interface, sideDirection, sideIsUpper, tangentialDirections } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { mirror, rescale, type SplineBasis } from "@knotwork/splines";
import { indexBox, steps, stridesOf } from "./index-box.js";
import type { SpaceOptions } from "./options.js";
import type { PatchSpace } from "./space.js";

/** Files hold as few as six digits of a knot, and four of a weight. */
const knotTolerance = 2e-6;
const weightTolerance = 2e-4;

/** The local numbers of the functions on the two sides of an interface, partner by partner. */
function pairedFunctions(
  patches: readonly PatchSpace[],
  { first, second, directions, reversed }: Interface,
): Int32Array[] {
  return [first, second].map(({ patch, side }, which) => {
    const { sizes } = patches[patch];
    const strides = stridesOf(sizes);
    return indexBox(
      directions.map((other, own) => {
        const k = which === 0 ? own : other;
        if (k === sideDirection(side)) return [sideIsUpper(side) ? (sizes[k] - 1) * strides[k] : 0];
        return which === 1 && reversed[own] ? steps(0, sizes[k], strides[k]).reverse() : steps(0, sizes[k], strides[k]);
      }),
    );
  });
}

function sameFunctions(a: SplineBasis, b: SplineBasis): boolean {
  const { breakpoints } = a;
  const shortest = breakpoints.reduce((least, u, i) => (i > 0 ? Math.min(least, u - breakpoints[i - 1]) : least), 1);
  return a.equals(b, Math.min(knotTolerance, shortest / 100));
}

/** Why the functions on the two sides cannot be identified, if they cannot. */
function mismatch(patches: readonly PatchSpace[], face: Interface): string | undefined {
  if (face.reparametrized) return "they are parametrized at different speeds";
  const [one, other] = [patches[face.first.patch], patches[face.second.patch]];
  for (const k of tangentialDirections(one.bases.length, face.first.side)) {
    const [a, b] = [one.bases[k], other.bases[face.directions[k]]];
    if (a.degree !== b.degree) return `their degrees are ${a.degree} and ${b.degree}`;
    if (a.elementCount !== b.elementCount) return `they have ${a.elementCount} and ${b.elementCount} elements`;
    if (!sameFunctions(rescale(a), rescale(face.reversed[k] ? mirror(b) : b))) return "their knots differ";
  }
  if (!one.weights && !other.weights) return undefined;
  const [left, right] = pairedFunctions(patches, face);
  const ratio = (i: number): number => (one.weights?.[left[i]] ?? 1) / (other.weights?.[right[i]] ?? 1);
  return left.some((_, i) => Math.abs(ratio(i) / ratio(0) - 1) > weightTolerance) ? "their weights differ" : undefined;
}

/** For each interface, whether its two sides share their functions. */
export function chooseConforming(
  domain: Domain,
  patches: readonly PatchSpace[],
  coupling: SpaceOptions["coupling"],
): boolean[] {
  return domain.interfaces.map((face) => {
    if (coupling === "dg") return false;
    const reason = mismatch(patches, face);
    if (reason && coupling === "conforming") {
      const sides = `${describeSide(face.first)} and ${describeSide(face.second)}`;
      throw new RangeError(
        `coupling: ${sides} cannot be conforming, as ${reason}. Leave coupling out, or set it to dg.`,
      );
    }
    return reason === undefined;
  });
}

/** Numbers all functions patch by patch, direction 1 fastest; one that is shared keeps its first number. */
export function numberFunctions(
  patches: readonly PatchSpace[],
  glued: readonly Interface[],
): { dofs: Int32Array[]; size: number } {
  const starts = [0];
  for (const { size } of patches) starts.push((starts.at(-1) as number) + size);
  const parents = new Int32Array(starts.at(-1) as number);
  for (let i = 0; i < parents.length; i++) parents[i] = i;
  const rootOf = (start: number): number => {
    let i = start;
    for (; parents[i] !== i; i = parents[i]) parents[i] = parents[parents[i]];
    return i;
  };
  for (const face of glued) {
    const [left, right] = pairedFunctions(patches, face);
    for (let i = 0; i < left.length; i++) {
      const [a, b] = [rootOf(starts[face.first.patch] + left[i]), rootOf(starts[face.second.patch] + right[i])];
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  // A parent comes before its children, so it already holds its number when they read it.
  let size = 0;
  if (glued.length === 0) size = parents.length;
  else for (let i = 0; i < parents.length; i++) parents[i] = parents[i] === i ? size++ : parents[parents[i]];
  return { dofs: patches.map((_, patch) => parents.subarray(starts[patch], starts[patch + 1])), size };
}
