// A plot of errors against the mesh, both on logarithmic axes.

export interface Series {
  readonly name: string;
  /** A level, and the decimal logarithm of its error. */
  readonly points: readonly (readonly [number, number])[];
  /** A line of the whole order nearest to the last observed one, through a point a little below the last. */
  readonly reference?: { readonly order: number; at(level: number): number };
}

export interface Plot {
  readonly title: string;
  readonly series: readonly Series[];
  /** The first and the last level. */
  readonly levels: readonly [number, number];
  /** The powers of ten between which all lines lie. */
  readonly decades: readonly [number, number];
}

/** @param errors - For each name, its value on level 1, 2, …. Undefined if there is no line to draw. */
export function convergencePlot(
  title: string,
  errors: ReadonlyMap<string, readonly (number | undefined)[]>,
): Plot | undefined {
  const series = [...errors].flatMap(([name, values]): Series[] => {
    const points = values.flatMap((value, k) => (value ? [[k + 1, Math.log10(value)] as const] : []));
    if (points.length < 2) return [];
    const [[before, high], [last, low]] = points.slice(-2);
    const order = Math.round((high - low) / (last - before) / Math.log10(2));
    const at = (level: number): number => low - 0.4 + order * (last - level) * Math.log10(2);
    return [{ name, points, ...(order > 0 && { reference: { order, at } }) }];
  });
  if (series.length === 0) return undefined;
  const levels = series.flatMap(({ points }) => points.map(([level]) => level));
  const heights = series.flatMap(({ points, reference }) =>
    points.flatMap(([level, height]) => [height, reference?.at(level) ?? height]),
  );
  const bottom = Math.floor(Math.min(...heights));
  const top = Math.max(bottom + 1, Math.ceil(Math.max(...heights)));
  return { title, series, levels: [Math.min(...levels), Math.max(...levels)], decades: [bottom, top] };
}

export const wholeNumbers = ([from, to]: readonly [number, number]): number[] =>
  Array.from({ length: to - from + 1 }, (_, k) => from + k);

/** The element size of a level, relative to the first. */
export const sizeLabel = (level: number): string => (level === 1 ? "h" : `h/${2 ** (level - 1)}`);
