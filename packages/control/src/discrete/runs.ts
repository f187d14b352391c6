/** The whole numbers from `from` up to, and without, `to`. */
export interface Run {
  readonly from: number;
  readonly to: number;
}

export const runOf = (count: number): Run => ({ from: 0, to: count });

export const countOf = ({ from, to }: Run): number => Math.max(0, to - from);

export const overlapOf = (a: Run, b: Run): Run => ({ from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) });

/** The numbers below `count`, in so many parts. */
export function evenRuns(parts: number, count: number): Run[] {
  const startOf = (part: number): number => Math.floor((part * count) / parts);
  return Array.from({ length: parts }, (_, part) => ({ from: startOf(part), to: startOf(part + 1) }));
}

/** A view of some rows of a vector that begins with the row `first`. */
export const rowsOf = (vector: Float64Array, { from, to }: Run, length: number, first = 0): Float64Array =>
  vector.subarray((from - first) * length, (to - first) * length);
