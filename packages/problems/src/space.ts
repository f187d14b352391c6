import { createSpace, type MeshOptions, type PerDirection, type Space, type SpaceOptions } from "@knotwork/assembly";
import { type Domain, sideDirection } from "@knotwork/geometry";
import { spreadSpace } from "@knotwork/ieti";
import type { Communicator } from "@knotwork/parallel";
import { MAX_DEGREE } from "@knotwork/splines";
import { type Selector, type SideFinder, selectorsSchema } from "./boundary/selectors.js";
import type { Place } from "./place.js";
import { dictionary, type Keys, list, mapping, oneOrMore, union } from "./schema/collections.js";
import { choice, flag, integer, nothing, positive, real, refine, type Schema, unavailable } from "./schema/values.js";

interface GradingKeys {
  readonly towards: readonly Selector[];
  readonly exponent?: number;
}

export interface SpaceKeys extends Omit<SpaceOptions, "components" | "grading"> {
  readonly grading?: readonly GradingKeys[];
  readonly element?: string;
}

function perDirection(least: number, most: number): Schema<PerDirection> {
  const count = integer(least, most);
  return union(count, list(count, "a list with one for each direction", 1, 3));
}

function meshKeys(): Keys<MeshOptions> {
  const knots = union(list(real(), "the list of inner knots of one direction", 0, 20_000), nothing());
  return {
    degree: perDirection(1, MAX_DEGREE),
    subdivisions: perDirection(1, 2 ** 20),
    smoothness: perDirection(-1, MAX_DEGREE - 1),
    keepKinks: flag(),
    knots: list(knots, "a list with the inner knots of each direction", 1, 3),
  };
}

export function spaceSchema(
  element: Schema<string> = unavailable("only stokes has a choice of element"),
): Schema<SpaceKeys> {
  const exponent = refine(real(), (value, place) => {
    if (value >= 1 && value <= 100) return value;
    throw place.error(`expected a number from 1 (no grading) to 100, found ${value}`);
  });
  const overrides = dictionary(integer(0, 1e9), mapping(meshKeys()), 'a mapping such as {"2": {degree: 4}}');
  return mapping<SpaceKeys>({
    ...meshKeys(),
    basis: choice(["bspline", "nurbs"]),
    quadraturePoints: perDirection(1, 64),
    coupling: choice(["conforming", "dg"]),
    penalty: positive(),
    patches: refine(overrides, (entries) => Object.fromEntries(entries)),
    grading: oneOrMore(mapping<GradingKeys>({ towards: selectorsSchema(), exponent }, ["towards"])),
    element,
  });
}

/**
 * @param own - What the equation decides, such as the number of components.
 * @param communicator - The ranks over which the patches are dealt out, if they are.
 */
export function buildSpace(
  domain: Domain,
  keys: SpaceKeys,
  place: Place,
  finder: SideFinder,
  own: SpaceOptions,
  communicator?: Communicator,
): Space {
  const grading = keys.grading?.map(({ towards, exponent = 2 }) => ({ sides: finder.findAnywhere(towards), exponent }));
  for (const [k, knots] of keys.knots?.entries() ?? []) {
    if (knots && grading?.some(({ sides }) => sides.some(({ side }) => sideDirection(side) === k))) {
      throw place.at("grading").error(`direction ${k + 1} has explicit knots, which cannot also be graded`);
    }
  }
  const options = { ...keys, grading, ...own };
  return place.blame(() => (communicator ? spreadSpace(domain, options, communicator) : createSpace(domain, options)));
}

export function warnOfLowPenalty(factor: number | undefined, place: Place, warn: (message: string) => void): void {
  if (factor === undefined || factor >= 1) return;
  warn(`${place.at("penalty").label}: this is a factor on the safe penalty; below 1 the method may be unstable`);
}

/** Choices that still give an answer, but perhaps a poor one. */
export function warnOfWeakSpace(
  { penalty, meshes, quadraturePoints }: Space,
  place: Place,
  warn: (message: string) => void,
): void {
  warnOfLowPenalty(penalty, place, warn);
  if (!meshes.some((mesh) => mesh.some(({ degree }, k) => quadraturePoints[k] < degree))) return;
  warn(`${place.at("quadraturePoints").label}: with fewer points than the degree, solution and errors may be far off`);
}
