import { type Formula, quantities, type Space, sample } from "@knotwork/assembly";
import { type GridField, type StructuredGrid, sampleParameters } from "@knotwork/io";
import { type SplineBasis, tensorSize } from "@knotwork/splines";
import type { Shown } from "./output.js";

/** Files of about 30 MB. */
const preferredPoints = 500_000;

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
  const values = new Float64Array(n * components[0].length);
  for (const [c, component] of components.entries()) {
    for (let q = 0; q < component.length; q++) values[q * n + c] = component[q];
  }
  return values;
}

/** Each sample moved by a tenth of its element, towards the element's middle. */
function movedInwards({ breakpoints, elementCount }: SplineBasis, samples: number): Float64Array {
  return Float64Array.from({ length: elementCount * samples + 1 }, (_, i) => {
    const element = Math.min(Math.floor(i / samples), elementCount - 1);
    const share = i / samples - element;
    return (
      breakpoints[element] + (share + (share <= 0.5 ? 0.1 : -0.1)) * (breakpoints[element + 1] - breakpoints[element])
    );
  });
}

/**
 * The fields on a grid of one patch.
 * @param maybeSingular - Adds the field `singular`. It is 1 where det J vanishes, and there derivatives, which would
 * be rounding noise, are taken a little way inside the element.
 */
export function samplePatch(
  space: Space,
  patch: number,
  samples: number,
  shown: Shown,
  maybeSingular: boolean,
): StructuredGrid {
  const mesh = space.meshes[patch];
  const grid = mesh.map((basis) => sampleParameters(basis, samples));
  const on = (points: Float64Array[], groups: readonly (readonly Formula[])[]): Float64Array[] => {
    const values = sample(space, patch, points, groups.flat(), shown.coefficients);
    return groups.map((group) => interleave(values.splice(0, group.length)));
  };
  const coordinates = ["x", "y", "z"].slice(0, mesh.length);
  const jacobian = maybeSingular ? [[quantities.jacobian()]] : [];
  const [points, ...values] = on(grid, [coordinates, ...shown.fields.map(({ formulas }) => formulas), ...jacobian]);
  const fields = shown.fields.map(
    ({ name, formulas }, i): GridField => ({ name, components: formulas.length, values: values[i] }),
  );
  if (maybeSingular) {
    const derived = shown.fields.flatMap(({ differentiated }, i) => (differentiated ? [i] : []));
    const inner = mesh.map((basis) => movedInwards(basis, samples));
    const [innerJacobian, ...innerValues] = on(inner, [...jacobian, ...derived.map((i) => shown.fields[i].formulas)]);
    const singular = values[fields.length].map((determinant, q) => Number(!(determinant > 0.02 * innerJacobian[q])));
    for (const [k, i] of derived.entries()) {
      const { components: n, values: target } = fields[i];
      for (let q = 0; q < singular.length; q++)
        if (singular[q]) target.set(innerValues[k].subarray(q * n, (q + 1) * n), q * n);
    }
    fields.push({ name: "singular", components: 1, values: singular });
  }
  return { sizes: grid.map(({ length }) => length), points, fields };
}
