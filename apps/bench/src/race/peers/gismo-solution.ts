// G+Smo's examples print no error, but can save their unknowns, from which it follows.
import { createSpace, dirichletConstraints, errorNorms, type Space } from "@knotwork/assembly";
import { mapGrid } from "@knotwork/geometry";
import { lu, toDense, toRowBand } from "@knotwork/linalg";
import { applyTensor, collocate } from "@knotwork/splines";
import { loadGeometry } from "../../tables/geometry.js";
import type { Measurement } from "../race.js";
import { exactSolution, type Workload } from "../workloads.js";

/** Interpolates sin x cos y at the Greville points, as G+Smo does with Dirichlet data. */
function interpolant({ domain, components: [{ patches, dofs }], size }: Space): Float64Array {
  const coefficients = new Float64Array(size);
  for (const [patch, { bases }] of patches.entries()) {
    const grid = bases.map((basis) => basis.greville());
    const { count, positions } = mapGrid(domain.patches[patch], grid, 0);
    const values = Float64Array.from({ length: count }, (_, q) => {
      const [x, y] = positions.subarray(q * domain.dimension);
      return Math.sin(x) * Math.cos(y);
    });
    const inverses = bases.map((basis, k) => toRowBand(toDense(lu(collocate(basis, grid[k])))));
    const local = applyTensor(inverses, values);
    for (const [i, dof] of dofs[patch].entries()) coefficients[dof] = local[i];
  }
  return coefficients;
}

/** G+Smo numbers the unknowns of single patches first, then the shared ones, each in order of appearance. */
function numbering(space: Space): number[] {
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const isFree = new Set(unknowns);
  const copies = new Map<number, number>();
  for (const dofs of space.components[0].dofs)
    for (const dof of dofs) if (isFree.has(dof)) copies.set(dof, 1 + (copies.get(dof) ?? 0));
  return [...copies.keys()].sort((a, b) => Number(copies.get(a) !== 1) - Number(copies.get(b) !== 1));
}

/** @param saved - The XML that `multiGrid_example --out` wrote. */
export function measureSolution(saved: string, workload: Workload): Pick<Measurement, "unknowns" | "l2Error"> {
  const values = /<Matrix[^>]*>([^<]*)</.exec(saved)?.[1].trim().split(/\s+/).map(Number);
  if (!values) throw new Error("multiGrid_example saved no solution");
  const { geometry, degree, subdivisions } = workload;
  const space = createSpace(loadGeometry(geometry), { degree, subdivisions, keepKinks: false });
  const order = numbering(space);
  if (order.length !== values.length) return { unknowns: values.length };
  const coefficients = interpolant(space);
  for (const [i, dof] of order.entries()) coefficients[dof] = values[i];
  return { unknowns: values.length, l2Error: errorNorms(space, coefficients, exactSolution).l2 };
}
