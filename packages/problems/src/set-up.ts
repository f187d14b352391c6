import { joinPeriodic, splitDomain } from "@knotwork/geometry";
import { startThreads } from "@knotwork/kernels";
import type { Communicator } from "@knotwork/parallel";
import { resolveBoundary } from "./boundary/entries.js";
import { SideFinder } from "./boundary/selectors.js";
import { requireRoomForSpace } from "./early-checks.js";
import type { Discretization } from "./equations/equation.js";
import { equationNamed } from "./equations/table.js";
import { loadGeometry, type ReadFile, soundDomain } from "./geometry/load.js";
import type { Problem } from "./problem.js";
import { divisionOf } from "./ranks/admit.js";
import { isIeti } from "./solving/choice.js";
import { buildSpace, warnOfWeakSpace } from "./space.js";

/** From so many functions on, the kernels will want their workers. */
const worthThreads = 5000;

/** Geometry, boundary conditions, space and forms of a problem. Warnings are appended to `warnings`. An idle rank gives `ranks` alone. */
export function setUp(
  problem: Problem,
  readFile: ReadFile | undefined,
  warnings: string[],
  communicator?: Communicator,
  ranks: number = communicator?.size ?? 1,
): Discretization {
  const { sections, place } = problem;
  const { geometry, boundary = [], space = {} } = sections;
  const warn = (message: string): void => void warnings.push(message);
  const equation = equationNamed(sections.equation.type);
  const sharing = communicator && divisionOf(problem) === "patches" ? communicator : undefined;

  const loaded = loadGeometry(geometry, place.at("geometry"), readFile);
  for (const warning of [...problem.warnings, ...loaded.warnings]) warn(warning);
  const whole = soundDomain(loaded.domain, geometry, place.at("geometry"), warn);
  const { split = 0 } = geometry;
  const splitPlace = place.at("geometry").at("split");
  (split > 0 ? splitPlace : place.at("space")).blame(() => requireRoomForSpace(whole, split, space, sharing?.size));
  const unjoined = splitPlace.blame(() => splitDomain(whole, split));
  const given = new SideFinder(unjoined, warn);
  const domain = boundary.reduce((joined, { on, periodic, place: entry }) => {
    return periodic ? entry.blame(() => joinPeriodic(joined, given.find(on), given.find(periodic))) : joined;
  }, unjoined);
  const finder = domain === unjoined ? given : new SideFinder(domain, warn);

  return equation.discretize({
    keys: sections.equation,
    sections,
    root: place,
    readFile,
    place: place.at("equation"),
    domain,
    exact: sections.exact,
    boundary: resolveBoundary(boundary, finder, equation.componentsOf),
    ranks,
    createSpace(own = {}) {
      const built = buildSpace(domain, space, place.at("space"), given, own, sharing);
      warnOfWeakSpace(built, place.at("space"), warn);
      // They then start while the boundary data are prepared. IETI has threads of its own.
      if (built.size >= worthThreads && !isIeti(sections.solver?.method ?? "auto")) startThreads();
      return built;
    },
    warn,
  });
}
