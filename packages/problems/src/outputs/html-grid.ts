// The points at which a picture samples the patches.
import type { Patch } from "@knotwork/geometry";
import { sampleParameters } from "@knotwork/io";
import { type SplineBasis, tensorSize } from "@knotwork/splines";
import type { SampledPatch } from "@knotwork/viewer";

/** The samples of one direction of one patch. */
export interface Axis {
  readonly parameters: Float64Array;
  /** Which of them are knots. */
  readonly meshLines: number[];
  readonly skipsKnots: boolean;
}

/** By dimension: the intervals that make a patch and its field look smooth, however few elements there are. */
const smoothIntervals = { straight: [512, 64, 16], curved: [512, 128, 64] };
const intervalsPerElement = 4;

const evenAxis = (mesh: SplineBasis, samples: number): Axis => ({
  parameters: sampleParameters(mesh, samples),
  meshLines: Array.from(mesh.breakpoints, (_, element) => element * samples),
  skipsKnots: false,
});

/** About so many intervals. Where that is less than one an element, knots are left out, but the geometry's stay. */
function axisOf(mesh: SplineBasis, geometry: SplineBasis, intervals: number): Axis {
  const { breakpoints, elementCount } = mesh;
  if (intervals >= elementCount) return evenAxis(mesh, Math.floor(intervals / elementCount));
  const stride = Math.ceil(elementCount / intervals);
  const kept = new Set(geometry.elementCount <= intervals ? geometry.breakpoints : []);
  const parameters = breakpoints.filter((u, i) => i % stride === 0 || i === elementCount || kept.has(u));
  return { parameters, meshLines: [...parameters.keys()], skipsKnots: parameters.length <= elementCount };
}

const sizesOf = (axes: readonly Axis[]): number[] => axes.map(({ parameters }) => parameters.length);

export const countPoints = (grids: readonly (readonly Axis[])[]): number =>
  grids.reduce((all, axes) => all + tensorSize(sizesOf(axes)), 0);

/**
 * For each patch and direction, as many samples as are of use and fit in `mostPoints`; at least the corners.
 * @param samples - The intervals per element that are of use, if the user has said so.
 */
export function fittedGrids(
  patches: readonly Patch[],
  meshes: readonly (readonly SplineBasis[])[],
  mostPoints: number,
  samples?: number,
): Axis[][] {
  const { dimension } = patches[0];
  const wanted = meshes.map((mesh, patch) =>
    mesh.map(({ elementCount }, k) => {
      const smooth = smoothIntervals[patches[patch].bases[k].degree > 1 ? "curved" : "straight"][dimension - 1];
      return elementCount * (samples ?? Math.max(intervalsPerElement, Math.ceil(smooth / elementCount)));
    }),
  );
  const most = wanted.flat().reduce((greatest, intervals) => Math.max(greatest, intervals));
  const total = wanted.reduce((all, intervals) => all + tensorSize(intervals), 0);
  for (let share = Math.min(1, ((2 * mostPoints) / total) ** (1 / dimension)); ; ) {
    const grids = meshes.map((mesh, patch) =>
      mesh.map((basis, k) => axisOf(basis, patches[patch].bases[k], Math.max(1, share * wanted[patch][k]))),
    );
    const excess = countPoints(grids) / mostPoints;
    if (excess <= 1 || share * most <= 1) return grids;
    share /= Math.max(1.05, Math.min(2, excess ** (1 / dimension)));
  }
}

export const sampledPatch = (axes: readonly Axis[]): SampledPatch => ({
  sizes: sizesOf(axes),
  meshLines: axes.map(({ meshLines }) => meshLines),
});

/** From an array for each patch with `width` numbers a point, to one array for each component over all patches. */
export function byComponent(patches: readonly ArrayLike<number>[], width: number): Float64Array[] {
  const count = patches.reduce((all, { length }) => all + length / width, 0);
  return Array.from({ length: width }, (_, c) => {
    const component = new Float64Array(count);
    let q = 0;
    for (const values of patches) for (let e = c; e < values.length; e += width) component[q++] = values[e];
    return component;
  });
}
