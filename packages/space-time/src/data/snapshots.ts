// A form that depends on time is interpolated between some of its own values, F(t_q) = Σ_r a_r(t_q) F(t_r). The times t_r are
// chosen greedily until that holds to rounding at all points in space and time, so κ(x) κ(t) takes one, and 1 + x t two.
import { expressionOf, type Form, type Integral, type Space, value } from "@knotwork/assembly";
import { sweepInTime } from "@knotwork/assembly/internal";
import { multiply, sum } from "@knotwork/expressions";
import { axpy, dot, norm, randomVector, scaleVector } from "@knotwork/linalg";
import { dependsOnTime, formAt, separate, valuesInTime } from "./separate.js";

export interface Snapshot {
  /** F(t_r). */
  readonly form: Form;
  /** a_r at the times. */
  readonly weights: Float64Array;
}

const mostSnapshots = 256;
const tolerance = 1e-12;
const signCount = 65_521;

/**
 * Functions of time that span those of an integral's coefficients: their factors where they separate, and else random
 * sums of their values at the Gauss points. This also checks the requirements at all times.
 */
function timeProfiles(space: Space, integral: Integral, times: Float64Array): Float64Array[] {
  const coefficients = [
    ...new Map(integral.terms.map(({ coefficient }) => expressionOf(coefficient)).map((c) => [c.key, c])).values(),
  ];
  const separated = coefficients.map(separate);
  const rest = coefficients.filter((_, k) => !separated[k]);
  const count = rest.length > 0 ? Math.min(times.length, mostSnapshots) + 32 : 0;
  const sums = Array.from({ length: count }, () => new Float64Array(times.length));
  const signs = randomVector(count > 0 ? signCount : 0);
  const mixture = sum(rest.map((coefficient, k) => multiply(2 + signs[k], coefficient)));
  const [seen, buckets] = [new Float64Array(times.length), new Float64Array(count)];
  sweepInTime(space, { ...integral, terms: count > 0 ? [{ coefficient: mixture, test: value() }] : [] }, times, {
    result: "samples",
    visit(q, samples) {
      buckets.fill(0);
      // The bucket comes from the random number too, so that no pattern in the grid meets one in the buckets.
      for (let i = 0, at = seen[q] % signCount; i < samples.length; i++, at = at + 1 < signCount ? at + 1 : 0)
        buckets[(((signs[at] + 1) * 2 ** 29) | 0) % count] += signs[at] * samples[i];
      seen[q] += samples.length;
      for (let k = 0; k < count; k++) sums[k][q] += buckets[k];
    },
  });
  const factors = separated.flatMap((products = []) => products.map(({ inTime }) => valuesInTime(inTime, times)));
  return [...factors, ...sums].flatMap((profile) => {
    const length = norm(profile);
    return length > 0 ? [profile.map((entry) => entry / length)] : [];
  });
}

/** Gram–Schmidt with pivoting: some columns, and the weights with which they give all. It overwrites the columns. */
function interpolate(columns: readonly Float64Array[]): { index: number; weights: Float64Array }[] {
  const chosen: { index: number; weights: Float64Array }[] = [];
  for (let first = 0; ; ) {
    const lengths = columns.map(norm);
    const index = lengths.reduce((best, length, q) => (length > lengths[best] ? q : best), 0);
    first ||= lengths[index];
    if (!(lengths[index] > tolerance * first)) return chosen;
    if (chosen.length === mostSnapshots) {
      throw new RangeError(
        `The coefficients take more than ${mostSnapshots} independent shapes in time, and each needs a matrix. ` +
          "Use fewer time elements, or coefficients that move less sharply.",
      );
    }
    const direction = columns[index].slice();
    scaleVector(1 / lengths[index], direction);
    const weights = Float64Array.from(columns, (column) => {
      const share = dot(direction, column);
      axpy(-share, direction, column);
      return share / lengths[index];
    });
    for (const earlier of chosen) axpy(-earlier.weights[index], weights, earlier.weights);
    chosen.push({ index, weights });
  }
}

export function snapshotsOf(space: Space, form: Form, times: Float64Array): Snapshot[] {
  const ones = new Float64Array(times.length).fill(1);
  if (!dependsOnTime(form)) return [{ form, weights: ones }];
  const profiles = form.flatMap((integral) =>
    dependsOnTime([integral]) ? timeProfiles(space, integral, times) : [ones.map(() => times.length ** -0.5)],
  );
  const columns = Array.from(times, (_, q) => Float64Array.from(profiles, (profile) => profile[q]));
  return interpolate(columns).map(({ index, weights }) => ({ form: formAt(form, times[index]), weights }));
}
