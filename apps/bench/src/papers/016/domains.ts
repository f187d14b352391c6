// The paper shows its domains only as pictures. The planar ones are rebuilt here so that they give its condition
// numbers, which depend on nothing but det J up to a factor. The two solids are stand-ins.
import { createSpace, type Space } from "@knotwork/assembly";
import {
  annulusSector,
  createDomain,
  makePatch,
  type Patch,
  restrictPatch,
  transformPatch,
  twistedBox,
} from "@knotwork/geometry";

const ρ = Math.SQRT1_2;
const linear = [0, 0, 1, 1];
const quadratic = [0, 0, 0, 1, 1, 1];

function planar(knots: number[][], points: number[], weights?: number[]): Patch {
  return makePatch({ degrees: knots.map((list) => list.lastIndexOf(0)), knots, points, spaceDimension: 2, weights });
}

/** Copies of a patch, turned evenly about the origin. */
function rosette(patch: Patch, count: number): Patch[] {
  return Array.from({ length: count }, (_, k) => {
    const [cos, sin] = [Math.cos((2 * Math.PI * k) / count), Math.sin((2 * Math.PI * k) / count)];
    return transformPatch(patch, ([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  });
}

function holedPlate(): Patch[] {
  const [t, w] = [Math.SQRT2 - 1, (1 + ρ) / 2];
  const points = [-1, 0, -1, t, -t, 1, 0, 1, -4, 0, -4, 4, -4, 4, 0, 4];
  return [planar([[0, 0, 0, 0.5, 1, 1, 1], linear], points, [1, w, w, 1, 1, 1, 1, 1])];
}

/** The Coons patch of four quarter circles. */
function coonsDisc(): Patch[] {
  const points = [0, -1, 1, -1, 1, 0, -1, -1, 0, 0, 1, 1, -1, 0, -1, 1, 0, 1];
  return [planar([quadratic, quadratic], points, [1, ρ, 1, ρ, Math.SQRT2 - 1, ρ, 1, ρ, 1])];
}

/** A regular pentagram with its tips on the unit circle. */
function star(): Patch[] {
  const inner = (3 - Math.sqrt(5)) / 2;
  const [x, y] = [inner * Math.sin(Math.PI / 5), inner * Math.cos(Math.PI / 5)];
  return rosette(planar([linear, linear], [0, 0, x, y, -x, y, 0, 1]), 5);
}

function multipatchDisc(): Patch[] {
  const a = Math.SQRT2 / 4;
  const rim = planar([linear, quadratic], [a, -a, ρ, -ρ, a, 0, Math.SQRT2, 0, a, a, ρ, ρ], [1, 1, 1, ρ, 1, 1]);
  return [planar([linear, linear], [-a, -a, a, -a, -a, a, a, a]), ...rosette(rim, 4)];
}

const domains = {
  kite: () => [planar([linear, linear], [0, 0, 1, 0, 0, 1, 5, 5])],
  blade: () => [twistedBox()],
  "holed plate": holedPlate,
  "disc (e)": () => [annulusSector({ innerRadius: 0, outerRadius: 1, angle: 2 * Math.PI })],
  "disc (f)": coonsDisc,
  star,
  "multipatch disc": multipatchDisc,
  fan: () => Array.from({ length: 7 }, (_, k) => restrictPatch(twistedBox(), 1, k / 7, (k + 1) / 7)),
};

export type DomainName =
  "kite" | "blade" | "holed plate" | "disc (e)" | "disc (f)" | "star" | "multipatch disc" | "fan";

/** B-splines with `elements` in each whole direction of each patch. The seam of a single patch stays open. */
export function spaceOn(name: DomainName, elements: number, degree: number): Space {
  const patches = domains[name]();
  const subdivisions = patches[0].bases.map(({ elementCount }) => elements / elementCount);
  const coupling = patches.length === 1 ? "dg" : "conforming";
  return createSpace(createDomain(patches), { degree, subdivisions, coupling });
}
