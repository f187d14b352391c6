// The keys that all time-dependent equations share.
import type { Space } from "@knotwork/assembly";
import { MAX_DEGREE, SplineBasis } from "@knotwork/splines";
import { type Keys, list, union } from "../schema/collections.js";
import { integer, type Located, located, positive, real, type Schema } from "../schema/values.js";

/** The section `time`. An equation may add keys of its own. */
export interface TimeKeys {
  readonly end?: number;
  readonly degree?: number;
  readonly subdivisions?: number;
}

export const timeKeys = (): Keys<TimeKeys> => ({
  end: positive(),
  degree: integer(1, MAX_DEGREE),
  subdivisions: integer(1, 2 ** 20),
});

export const timeElements = ({ subdivisions = 8 }: TimeKeys = {}): number => subdivisions;

/** Smooth splines on equal elements of [0, end], by default of the highest degree in space. */
export function timeBasis({ meshes }: Space, keys: TimeKeys = {}): SplineBasis {
  const highest = meshes.flat().reduce((most, mesh) => Math.max(most, mesh.degree), 1);
  const { end = 1, degree = highest } = keys;
  return SplineBasis.uniform(degree, timeElements(keys), { end });
}

/** A list of times, or the number of equal steps from the start to the end. */
export type Times = Located<number | readonly number[]>;

const mostTimes = 10_000;

export const timesSchema = (): Schema<Times> =>
  located(union(list(real(), "a list of times", 1, mostTimes), integer(1, mostTimes)));

/** The time within the interval; undefined if it is further outside than rounding explains. */
export function within({ start, end }: SplineBasis, t: number): number | undefined {
  const nearest = Math.min(end, Math.max(start, t));
  return Math.abs(t - nearest) <= 1e-9 * (end - start) ? nearest : undefined;
}

export function timesOf(time: SplineBasis, times: Times | undefined, defaultSteps: number): number[] {
  const { start, end } = time;
  const { value = defaultSteps, place } = times ?? {};
  if (typeof value === "number")
    return Array.from({ length: value + 1 }, (_, k) =>
      Math.min(end, Number((start + ((end - start) * k) / value).toPrecision(15))),
    );
  return value.map((t, k) => {
    const inside = within(time, t);
    if (inside === undefined) throw place?.at(k).error(`${t} is outside the time interval, from ${start} to ${end}`);
    if (k > 0 && t <= value[k - 1])
      throw place?.at(k).error(`the times must increase, but ${t} follows ${value[k - 1]}`);
    return inside;
  });
}
