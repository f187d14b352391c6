import { createSpace, loadForm } from "@knotwork/assembly";
import { annulusSector, box, extrude, Patch, permuteDirections, revolve } from "@knotwork/geometry";
import { type StokesElement, type StokesProblem, stokesSpace } from "@knotwork/stokes";

export type DomainName = "cube" | "annulus" | "torus";

/** A circle of radius 1 about (3, 0) around one of radius 0.5 about (3.25, 0), revolved about the y axis. */
export function hollowTorus(): Patch {
  const { bases, points, weights } = annulusSector({ innerRadius: 0.5, outerRadius: 1, angle: 2 * Math.PI });
  // Control points alternate between the inner and the outer circle, and have x and y.
  const moved = points.map((entry, i) => entry + [3.25, 0, 3, 0][i % 4]);
  return revolve(new Patch({ bases, points: moved, weights, spaceDimension: 2 }));
}

/** The plain preconditioner pairs component k with direction k, so the order matters: angle, radius, height. */
const eighthOfAnnulus = (): Patch => permuteDirections(extrude(annulusSector({ angle: Math.PI / 4 })), [1, 0, 2]);

/** @param contrast - k of the viscosity on the torus. */
export function flowIn(
  name: DomainName,
  element: StokesElement,
  degree: number,
  n: number,
  contrast = 1,
): StokesProblem {
  const patch = { cube: () => box([1, 1, 1]), annulus: eighthOfAnnulus, torus: hollowTorus }[name]();
  const subdivisions = patch.bases.map(({ elementCount }) => n / elementCount);
  const space = stokesSpace(createSpace(patch, { degree, subdivisions }), { element });
  const lids: Record<number, number[]> = {
    cube: { 3: [-1, 0, 0], 4: [1, 0, 0] },
    annulus: { 1: [-1, 0, 0], 2: [Math.SQRT1_2, Math.SQRT1_2, 0] },
    torus: {},
  }[name];
  const { outerSides } = space.domain;
  const dirichlet = [
    ...outerSides.flatMap((side) => (lids[side.side] ? [{ sides: [side], value: lids[side.side] }] : [])),
    { sides: outerSides.filter(({ side }) => !lids[side]), value: [0, 0, 0] },
  ];
  if (name !== "torus") return { space, dirichlet };
  const load = loadForm(space.velocity, ["cos(atan(x/z))", "sin(4*pi*x)", "sin(atan(x/z))"]);
  return { space, dirichlet, load, viscosity: `1 + ${contrast - 1}*(1 + cos(atan(x/z)))/2` };
}
