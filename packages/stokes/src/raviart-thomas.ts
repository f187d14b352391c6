// Divergence-conforming splines. The pressure is a plain spline, not one divided by det J: the velocity is the same
// either way, and so the pressure holds the constants.
import { piolaMapping, type Space } from "@knotwork/assembly";
import { spaceWithBases } from "@knotwork/assembly/internal";
import { multiply } from "@knotwork/expressions";
import { checkRegularity, type Domain, mapGrid, type Patch } from "@knotwork/geometry";
import { compositeGauss } from "@knotwork/quadrature";
import { innerContinuities, SplineBasis } from "@knotwork/splines";
import { closedDirections, continuitiesOfMap } from "./lines.js";
import type { Pair } from "./space.js";
import { lengthOf, roundedUnit } from "./units.js";

/** Files hold as few as six digits of a control point. */
const jacobianTolerance = 2e-5;

function refuse(cause: string): never {
  throw new RangeError(`Raviart-Thomas needs ${cause}. Use the element taylor-hood or subgrid.`);
}

/** Whether J is the same at two values of the parameter in one direction, all along the others. */
function sameJacobians(patch: Patch, direction: number, ends: readonly number[]): boolean {
  const grid = patch.bases.map(({ breakpoints, degree }) => compositeGauss(breakpoints, degree + 1).points);
  const [one, other] = ends.map((u) => mapGrid(patch, grid.with(direction, Float64Array.of(u))).jacobians);
  const ofColumn = (entries: Float64Array, k: number): number =>
    entries.reduce((largest, entry, i) => (i % grid.length === k ? Math.max(largest, Math.abs(entry)) : largest), 0);
  const jumps = one.map((entry, i) => entry - other[i]);
  return grid.every((_, k) => ofColumn(jumps, k) <= jacobianTolerance * ofColumn(one, k));
}

/** The Piola map holds J, so the velocity is continuous only where J is. */
function checkMap(domain: Domain): void {
  const { patches } = domain;
  if (patches.length > 1) refuse(`one patch, and the domain has ${patches.length}`);
  const [patch] = patches;
  if (checkRegularity(patch).kind === "singular") refuse("a regular map, and det J vanishes somewhere on this one");
  for (const [k, basis] of patch.bases.entries()) {
    const gap = 1e-11 * (basis.end - basis.start);
    for (const [i, continuity] of innerContinuities(basis).entries()) {
      const u = basis.breakpoints[i + 1];
      if (continuity < 1 && !sameJacobians(patch, k, [u - gap, u + gap]))
        refuse(`a continuous Jacobian, and it jumps at the knot ${u} of direction ${k + 1}`);
    }
  }
  const seams = closedDirections(domain);
  if (!seams?.every((k) => sameJacobians(patch, k, [patch.bases[k].start, patch.bases[k].end])))
    refuse("a continuous Jacobian, and it jumps between two joined sides");
}

/**
 * The bases of one direction. Differentiating `along` gives `pressure`, which is why the divergence vanishes at every
 * point.
 */
function basesOf(given: SplineBasis, map: SplineBasis, keepKinks: boolean) {
  const { degree, breakpoints } = given;
  const kinks = continuitiesOfMap(given, map);
  // The Piola map takes one order from a kink, and J is continuous.
  const continuities = innerContinuities(given).map((own, i) =>
    keepKinks && own === kinks[i] ? Math.max(0, own - 1) : own,
  );
  const pressure = SplineBasis.fromBreakpoints(degree, breakpoints, continuities);
  const raised = continuities.map((own) => own + 1);
  return { along: SplineBasis.fromBreakpoints(degree + 1, breakpoints, raised), pressure };
}

/** Component k has one degree and one order of smoothness more than the pressure in direction k. */
export function raviartThomas(scalar: Space, keepKinks: boolean): Pair {
  const { domain, components } = scalar;
  checkMap(domain);
  if (components[0].patches[0].weights) refuse("B-splines, not basis: nurbs");
  const lines = components[0].patches[0].bases.map((basis, k) => basesOf(basis, domain.patches[0].bases[k], keepKinks));
  const velocities = lines.map((_, c) =>
    spaceWithBases(scalar, () => [lines.map(({ along, pressure }, k) => (k === c ? along : pressure))]),
  );
  // Across a seam the velocity is only continuous, so its divergence jumps there, and the pressure must be free to.
  const torn = { ...components[0], conforming: domain.interfaces.map(() => false) };
  const pressure = spaceWithBases({ ...scalar, components: [torn] }, () => [lines.map((line) => line.pressure)]);
  const area = roundedUnit(lengthOf(domain) ** (domain.dimension - 1));
  const mapping = piolaMapping(domain.dimension).map((row) => row.map((entry) => multiply(area, entry)));
  return { velocities, pressure, mapping };
}
