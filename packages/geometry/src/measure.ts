import { compositeGauss } from "@knotwork/quadrature";
import { tensorSize } from "@knotwork/splines";
import { mapGrid } from "./grid.js";
import type { Patch } from "./patch.js";
import type { Domain } from "./types.js";

const MOST_POINTS = 4e6;
const POINTS_PER_SLAB = 2 ** 14;

/**
 * The length, area or volume of a patch that is not folded. Exact for polynomial maps; for others Gauss points are
 * added until two rules agree to 1e-10, or a rule would have more than 4 million points.
 */
export function measure(patch: Patch): number {
  const degrees = patch.bases.map((basis) => basis.degree);
  if (!patch.weights && patch.dimension === patch.spaceDimension) {
    return integrate(
      patch,
      degrees.map((p) => Math.max(1, Math.ceil((patch.dimension * p) / 2))),
    );
  }
  const elements = tensorSize(patch.bases.map((basis) => basis.elementCount));
  let counts = degrees.map((p) => Math.max(2, p + 1));
  let value = integrate(patch, counts);
  for (;;) {
    counts = counts.map((n) => Math.floor(1.5 * n));
    if (elements * tensorSize(counts) > MOST_POINTS || Math.max(...counts) > 400) return value;
    const previous = value;
    value = integrate(patch, counts);
    if (Math.abs(value - previous) <= 1e-10 * value) return value;
  }
}

/** The sum of the measures of the patches. */
export function domainMeasure(domain: Pick<Domain, "patches">): number {
  return domain.patches.reduce((sum, patch) => sum + measure(patch), 0);
}

/** |∫ det J| with so many Gauss points per element and direction, a slab at a time. */
function integrate(patch: Patch, counts: readonly number[]): number {
  const rules = patch.bases.map((basis, k) => compositeGauss(basis.breakpoints, counts[k]));
  const last = rules[rules.length - 1];
  const others = rules.slice(0, -1);
  const plane = others.reduce((products, { weights }) => [...weights].flatMap((w) => products.map((v) => v * w)), [1]);
  const step = Math.ceil(POINTS_PER_SLAB / plane.length);
  let total = 0;
  for (let first = 0; first < last.points.length; first += step) {
    const slab = last.points.slice(first, first + step);
    const { determinants } = mapGrid(patch, [...others.map((rule) => rule.points), slab]);
    for (let j = 0; j < slab.length; j++) {
      let sum = 0;
      for (let i = 0; i < plane.length; i++) sum += plane[i] * determinants[j * plane.length + i];
      total += last.weights[first + j] * sum;
    }
  }
  return Math.abs(total);
}
