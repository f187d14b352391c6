import { type Formula, quantities, type Space, sample } from "@knotwork/assembly";
import { ownsPatch } from "@knotwork/assembly/internal";
import { boundingBox, type Domain, locate } from "@knotwork/geometry";
import type { OutputField } from "./outputs/output.js";
import { isSingular, towardsMiddle } from "./outputs/sampling.js";
import { showPoint } from "./place.js";
import { list, union } from "./schema/collections.js";
import { type Located, located, real, refine, type Schema } from "./schema/values.js";

type Point = Located<readonly number[]>;

export interface Probe {
  readonly point: readonly number[];
  /** A list for a vector field; null outside the domain. */
  readonly value: number | readonly number[] | null;
  /** For elasticity: xx, yy, zz and xy, and in 3D also yz and xz. */
  readonly stress?: Readonly<Record<string, number>>;
  readonly vonMises?: number;
  /** For stokes, where `value` is the velocity. */
  readonly pressure?: number;
  /** For the control problems, where `value` is the state. */
  readonly control?: number;
  readonly multiplier?: number;
  /** For eigen, where `value` is the first of them. */
  readonly modes?: readonly number[];
}

/** The values of a field at one probe. */
type Sampler = (field: Omit<OutputField, "name">) => number[];

export function probesSchema(): Schema<Point[]> {
  const point = union(
    list(real(), "a point such as [1.2, 0.5]", 1, 4),
    refine(real(), (x) => [x]),
  );
  return list(located(point), "a list of points such as [[1.2, 0.5]]", 0);
}

export function checkProbes(points: readonly Point[], domain: Domain, inTime = false): void {
  const dimension = domain.dimension + Number(inTime);
  const wrong = points.find(({ value }) => value.length !== dimension);
  if (!wrong) return;
  const example = `[[${new Array(dimension).fill(0.5).join(", ")}]]`;
  throw wrong.place.error(
    `expected a point of ${dimension} coordinates${inTime ? ", the last being t" : ""}, found ${wrong.value.length}; probes is a list of points, as in ${example}`,
  );
}

export interface ProbedField {
  readonly space: Space;
  readonly coefficients: Float64Array;
  /** One a component. */
  readonly formulas: readonly Formula[];
  /** What else a probe inside the domain reports. */
  readonly further?: ((at: Sampler) => Omit<Probe, "point" | "value">) | undefined;
}

/** @param tolerance - How far outside a point may lie; by default what coordinates of six digits explain. */
export function evaluateProbes(
  points: readonly Point[],
  { space, coefficients, formulas, further }: ProbedField,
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
    if (!ownsPatch(space, found.patch)) return { point, value: null };
    const valuesAt = (parameters: ArrayLike<number>, wanted: readonly Formula[], field = coefficients): number[] => {
      const grid = Array.from(parameters, (u) => [u]);
      return sample(space, found.patch, grid, wanted, field).map(([value]) => value);
    };
    const regularPoint = (): ArrayLike<number> => {
      const inner = space.meshes[found.patch].map((mesh, k) => {
        const u = found.parameters[k];
        const element = Math.max(
          0,
          mesh.breakpoints.subarray(0, -1).findLastIndex((start) => start <= u),
        );
        const [start, end] = mesh.breakpoints.subarray(element);
        return towardsMiddle(mesh, element, (u - start) / (end - start));
      });
      const [here, inside] = [found.parameters, inner].map((at) => valuesAt(at, [quantities.jacobian()])[0]);
      if (!isSingular(here, inside)) return found.parameters;
      warn(`${place.label}: the map is singular at ${showPoint(point)}, so derivatives are taken a little way inside`);
      return inner;
    };
    const at: Sampler = (field) =>
      valuesAt(field.differentiated ? regularPoint() : found.parameters, field.formulas, field.coefficients);
    const values = valuesAt(found.parameters, formulas);
    return { point, value: values.length === 1 ? values[0] : values, ...further?.(at) };
  });
}
