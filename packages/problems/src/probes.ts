import { type Formula, type Space, sample } from "@knotwork/assembly";
import { boundingBox, type Domain, locate } from "@knotwork/geometry";
import { showPoint } from "./place.js";
import { list, union } from "./schema/collections.js";
import { type Located, located, real, refine, type Schema } from "./schema/values.js";

type Point = Located<readonly number[]>;

export interface Probe {
  readonly point: readonly number[];
  /** A list for a vector field; null outside the domain. */
  readonly value: number | readonly number[] | null;
}

export function probesSchema(): Schema<Point[]> {
  const point = union(
    list(real(), "a point such as [1.2, 0.5]", 1, 4),
    refine(real(), (x) => [x]),
  );
  return list(located(point), "a list of points such as [[1.2, 0.5]]", 0);
}

export function checkProbes(points: readonly Point[], { dimension }: Domain): void {
  const wrong = points.find(({ value }) => value.length !== dimension);
  if (!wrong) return;
  const example = `[[${new Array(dimension).fill(0.5).join(", ")}]]`;
  throw wrong.place.error(
    `expected a point of ${dimension} coordinates, found ${wrong.value.length}; probes is a list of points, as in ${example}`,
  );
}

export interface ProbedField {
  readonly space: Space;
  readonly coefficients: Float64Array;
  /** One a component. */
  readonly formulas: readonly Formula[];
}

/** @param tolerance - How far outside a point may lie; by default what coordinates of six digits explain. */
export function evaluateProbes(
  points: readonly Point[],
  { space, coefficients, formulas }: ProbedField,
  tolerance: number | undefined,
  warn: (message: string) => void,
): Probe[] {
  if (points.length === 0) return [];
  const { min, max } = boundingBox(space.domain);
  const reach =
    tolerance ?? Math.min(space.domain.tolerance, 1e-6 * Math.hypot(...max.map((high, c) => high - min[c])));
  return points.map(({ value: point, place }) => {
    const found = locate(space.domain, point, reach);
    if (!found) {
      warn(`${place.label}: the point ${showPoint(point)} is outside the domain, so its value is null`);
      return { point, value: null };
    }
    const grid = Array.from(found.parameters, (u) => [u]);
    const values = sample(space, found.patch, grid, formulas, coefficients).map(([value]) => value);
    return { point, value: values.length === 1 ? values[0] : values };
  });
}
