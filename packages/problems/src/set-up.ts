import type { PerDirection } from "@knotwork/assembly";
import { type Domain, joinPeriodic, splitDomain } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import { resolveBoundary } from "./boundary/entries.js";
import { SideFinder } from "./boundary/selectors.js";
import type { Discretization } from "./equations/equation.js";
import { equationNamed } from "./equations/table.js";
import { loadGeometry, type ReadFile, soundDomain } from "./geometry/load.js";
import type { Problem } from "./problem.js";
import { buildSpace } from "./space.js";

/** A patch, its topology and its share of an operator, however few its elements. */
const bytesPerPatch = 30_000;

/** Splitting takes its time, so what the pieces will need at least is asked for first. */
function split(domain: Domain, { sections: { geometry, space }, place }: Problem): Domain {
  const { split: times = 0 } = geometry;
  const count = domain.patches.length * 2 ** (domain.dimension * times);
  const along = (value: PerDirection, k: number): number => (typeof value === "number" ? value : (value[k] ?? 1));
  const { degree = 3, subdivisions = 8 } =
    space?.patches || space?.knots ? { degree: 1, subdivisions: 1 } : (space ?? {});
  const functions = tensorSize(domain.patches[0].bases.map((_, k) => along(subdivisions, k) + along(degree, k)));
  return place
    .at("geometry")
    .at("split")
    .blame(() => {
      if (times > 0)
        requireMemory(count * (bytesPerPatch + 128 * functions), `a space on ${count} patches`, "Lower split.");
      return splitDomain(domain, times);
    });
}

/** Geometry, boundary conditions, space and forms of a problem. Warnings are appended to `warnings`. */
export function setUp(problem: Problem, readFile: ReadFile | undefined, warnings: string[]): Discretization {
  const { sections, place } = problem;
  const { geometry, boundary = [], space = {} } = sections;
  const warn = (message: string): void => void warnings.push(message);
  const equation = equationNamed(sections.equation.type);

  const loaded = loadGeometry(geometry, place.at("geometry"), readFile);
  for (const warning of [...problem.warnings, ...loaded.warnings]) warn(warning);
  const unjoined = split(soundDomain(loaded.domain, geometry, place.at("geometry"), warn), problem);
  const given = new SideFinder(unjoined, warn);
  const domain = boundary.reduce((joined, { on, periodic, place: entry }) => {
    return periodic ? entry.blame(() => joinPeriodic(joined, given.find(on), given.find(periodic))) : joined;
  }, unjoined);
  const finder = domain === unjoined ? given : new SideFinder(domain, warn);

  return equation.discretize({
    keys: sections.equation,
    exact: sections.exact,
    boundary: resolveBoundary(boundary, finder, equation.componentsOf),
    createSpace: (own = {}) => buildSpace(domain, space, place.at("space"), given, own),
  });
}
