import { type Formula, quantities, type Space, sample } from "@knotwork/assembly";
import { type GridField, type StructuredGrid, sampleParameters } from "@knotwork/io";
import { requireMemory } from "@knotwork/kernels";
import { type SplineBasis, tensorSize } from "@knotwork/splines";
import type { Shown } from "./output.js";

/** Files of about 30 MB. */
const preferredPoints = 500_000;
/** A number is held three times over while a file is put together. */
const bytesPerNumber = 24;

/** Enough to show the degree, and fewer on a mesh so fine that its corners alone give a smooth picture. */
export function defaultSamples({ domain, elementCount, meshes }: Space): number {
  const degree = meshes.flat().reduce((highest, basis) => Math.max(highest, basis.degree), 4);
  return Math.max(1, Math.min(degree, Math.floor((preferredPoints / elementCount) ** (1 / domain.dimension))));
}

export const pointCount = (mesh: readonly SplineBasis[], samples: number): number =>
  tensorSize(mesh.map(({ elementCount }) => elementCount * samples + 1));

function interleave(components: readonly Float64Array[]): Float64Array {
  const n = components.length;
  if (n === 1) return components[0];
  const values = new Float64Array(n * (components[0]?.length ?? 0));
  for (const [c, component] of components.entries()) {
    for (let q = 0; q < component.length; q++) values[q * n + c] = component[q];
  }
  return values;
}

/** The parameter at a share of an element, moved by a tenth of it towards its middle. */
export function towardsMiddle({ breakpoints }: SplineBasis, element: number, share: number): number {
  return (
    breakpoints[element] + (share + (share <= 0.5 ? 0.1 : -0.1)) * (breakpoints[element + 1] - breakpoints[element])
  );
}

/** Whether det J vanishes at a point, judged by its value after `towardsMiddle`. */
export const isSingular = (jacobian: number, inner: number): boolean => !(jacobian > 0.02 * inner);

/** @param parameters - Ascending. */
function movedInwards(basis: SplineBasis, parameters: Float64Array): Float64Array {
  const { breakpoints, elementCount } = basis;
  let element = 0;
  return parameters.map((u) => {
    while (element < elementCount - 1 && breakpoints[element + 1] <= u) element++;
    return towardsMiddle(
      basis,
      element,
      (u - breakpoints[element]) / (breakpoints[element + 1] - breakpoints[element]),
    );
  });
}

/**
 * The fields on a grid of one patch.
 * @param samples - Intervals per element, or the parameters of each direction.
 * @param maybeSingular - Adds the field `singular`. It is 1 where det J vanishes, and there derivatives, which would
 * be rounding noise, are taken a little way inside the element.
 */
export function samplePatch(
  space: Space,
  patch: number,
  samples: number | Float64Array[],
  shown: Shown,
  maybeSingular: boolean,
): StructuredGrid {
  const mesh = space.meshes[patch];
  const grid = typeof samples === "number" ? mesh.map((basis) => sampleParameters(basis, samples)) : samples;
  const on = (points: Float64Array[], groups: readonly (readonly Formula[])[]): Float64Array[] => {
    const values = sample(space, patch, points, groups.flat(), shown.coefficients);
    return groups.map((group) => interleave(values.splice(0, group.length)));
  };
  const coordinates = ["x", "y", "z"].slice(0, mesh.length);
  const jacobian = maybeSingular ? [[quantities.jacobian()]] : [];
  const numbers =
    shown.fields.flatMap(({ formulas }) => formulas).length * tensorSize(grid.map(({ length }) => length));
  requireMemory(bytesPerNumber * numbers, "Sampling the output", "Lower output.samples.");
  const ofSolution = shown.fields.map(({ formulas, coefficients }) => (coefficients ? [] : formulas));
  const [points, ...values] = on(grid, [coordinates, ...ofSolution, ...jacobian]);
  const fields = shown.fields.map(
    ({ name, formulas, coefficients }, i): GridField => ({
      name,
      components: formulas.length,
      values: coefficients ? interleave(sample(space, patch, grid, formulas, coefficients)) : values[i],
    }),
  );
  if (maybeSingular) {
    const derived = shown.fields.flatMap(({ differentiated }, i) => (differentiated ? [i] : []));
    const inner = mesh.map((basis, k) => movedInwards(basis, grid[k]));
    const [innerJacobian, ...innerValues] = on(inner, [...jacobian, ...derived.map((i) => shown.fields[i].formulas)]);
    const singular = values[fields.length].map((determinant, q) => Number(isSingular(determinant, innerJacobian[q])));
    for (const [k, i] of derived.entries()) {
      const { components: n, values: target } = fields[i];
      for (let q = 0; q < singular.length; q++)
        if (singular[q]) target.set(innerValues[k].subarray(q * n, (q + 1) * n), q * n);
    }
    fields.push({ name: "singular", components: 1, values: singular });
  }
  return { sizes: grid.map(({ length }) => length), points, fields };
}
