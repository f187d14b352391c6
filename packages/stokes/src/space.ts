import { type Mapping, mixedSpace, type PerDirection, type Space } from "@knotwork/assembly";
import { spaceWithBases } from "@knotwork/assembly/internal";
import { constant, multiply } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { elevateDegree, innerContinuities, MAX_DEGREE, SplineBasis, subdivide } from "@knotwork/splines";
import { continuitiesOfMap } from "./lines.js";
import { raviartThomas } from "./raviart-thomas.js";

export type StokesElement = "taylor-hood" | "subgrid" | "raviart-thomas";

export interface StokesSpaceOptions {
  /** `taylor-hood` by default. */
  readonly element?: StokesElement;
  /** Gauss points per element of the velocity's mesh; by default the pressure's highest degree + 2. */
  readonly quadraturePoints?: PerDirection;
  /** As for the pressure: whether the velocity is no smoother than the geometry allows; true by default. */
  readonly keepKinks?: boolean;
}

/** The d components of the velocity, then the pressure. */
export interface StokesSpace extends Space {
  readonly element: StokesElement;
  /** The two parts, each with the mesh and the Gauss points of the whole. */
  readonly velocity: Space;
  readonly pressure: Space;
  /** From the components to the Cartesian velocity and the pressure. It is the identity but for Raviart-Thomas. */
  readonly mapping: Mapping;
}

/** One scalar space for each component of the velocity, the pressure, and the velocity's mapping if it has one. */
export interface Pair {
  readonly velocities: readonly Space[];
  readonly pressure: Space;
  readonly mapping?: Mapping;
}

function cartesianPair(pressure: Space, velocityBasis: (basis: SplineBasis, map: SplineBasis) => SplineBasis): Pair {
  const { patches, dimension } = pressure.domain;
  // Equal bases stay one object, so that their tables are computed once.
  const made = new Map<SplineBasis, SplineBasis>();
  const velocity = spaceWithBases(pressure, (scalar) =>
    scalar.patches.map(({ bases }, patch) =>
      bases.map((basis, k) => {
        if (!made.has(basis)) made.set(basis, velocityBasis(basis, patches[patch].bases[k]));
        return made.get(basis) as SplineBasis;
      }),
    ),
  );
  return { velocities: new Array<Space>(dimension).fill(velocity), pressure };
}

/** Between two walls, one element has fewer velocities than pressures. In two directions that leaves spurious pressures. */
function taylorHood(pressure: Space): Pair {
  for (const [patch, ...others] of connectedPieces(pressure.domain)) {
    if (others.length > 0 || pressure.meshes[patch].filter(({ elementCount }) => elementCount === 1).length < 2)
      continue;
    throw new RangeError(
      "Taylor-Hood is unstable with a single element in two directions. Use 2 or more subdivisions, or the element subgrid.",
    );
  }
  return cartesianPair(pressure, (basis) => elevateDegree(basis));
}

/** One degree and one order smoother, on the halved mesh. A kink that the pressure keeps, the velocity keeps too. */
function subgrid(pressure: Space, keepKinks: boolean): Pair {
  return cartesianPair(pressure, (basis, map) => {
    const kinks = continuitiesOfMap(basis, map);
    const continuities = innerContinuities(basis).map((own, i) => (keepKinks && own === kinks[i] ? own : own + 1));
    return subdivide(SplineBasis.fromBreakpoints(basis.degree + 1, basis.breakpoints, continuities));
  });
}

const elements: Record<StokesElement, (pressure: Space, keepKinks: boolean) => Pair> = {
  "taylor-hood": taylorHood,
  subgrid,
  "raviart-thomas": raviartThomas,
};

function checkPressure({ domain, components, meshes }: Space): void {
  if (domain.dimension < 2) throw new RangeError("Stokes flow needs a geometry in 2D or 3D.");
  if (components.length !== 1)
    throw new RangeError(`The pressure needs a space of 1 component, not ${components.length}.`);
  for (const { degree, continuity } of meshes.flat()) {
    if (degree < 1 || degree >= MAX_DEGREE)
      throw new RangeError(`The degree of the pressure must lie between 1 and ${MAX_DEGREE - 1}, not ${degree}.`);
    if (continuity < 0) throw new RangeError("The Stokes elements need a smoothness of 0 or more.");
  }
  const broken = domain.interfaces[components[0].conforming.indexOf(false)];
  if (!broken) return;
  throw new RangeError(
    `Stokes flow needs conforming interfaces, and ${describeSide(broken.first)} and ${describeSide(broken.second)} do not share ` +
      "their functions. Give both the same degree and mesh, and leave coupling out.",
  );
}

/** The mapping with each component of the space multiplied by a factor. */
export const scaledMapping = (mapping: Mapping, factors: readonly number[]): Mapping =>
  mapping.map((row) => row.map((entry, c) => multiply(factors[c], entry)));

/** The stable pair that belongs to a scalar space for the pressure. */
export function stokesSpace(scalar: Space, options: StokesSpaceOptions = {}): StokesSpace {
  const { element = "taylor-hood", quadraturePoints, keepKinks = true } = options;
  if (!Object.hasOwn(elements, element))
    throw new RangeError(`There is no element "${element}". Known: ${Object.keys(elements).join(", ")}.`);
  checkPressure(scalar);
  const { velocities, pressure, mapping } = elements[element](scalar, keepKinks);
  const whole = mixedSpace([...velocities, pressure], { quadraturePoints });
  const partOf = (spaces: readonly Space[]): Space => {
    const { components, offsets, size } = mixedSpace(spaces);
    return { ...whole, components, offsets, size };
  };
  const all = [...whole.components.keys()];
  return {
    ...whole,
    element,
    velocity: partOf(velocities),
    pressure: partOf([pressure]),
    mapping: all.map((r) => all.map((c) => mapping?.[r]?.[c] ?? constant(Number(r === c)))),
  };
}
