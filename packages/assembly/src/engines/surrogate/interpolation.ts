// One direction of a surrogate: which rows are sampled, and how the others follow from them.
import { lu } from "@knotwork/linalg";
import { collocate, createRowBand, type RowBandMatrix, SplineBasis } from "@knotwork/splines";
import { range } from "../../memo.js";

/** All rows = evaluate · solve · sampled rows. The outer rows are samples that are only copied. */
export interface Interpolation {
  readonly samples: readonly number[];
  /** From samples to spline coefficients. */
  readonly solve: RowBandMatrix;
  readonly evaluate: RowBandMatrix;
  /** The row in the middle of each gap between samples. */
  readonly between: readonly number[];
}

/** The first and the last `margin` of `size` rows. */
export const outerRows = (size: number, margin: number): number[] =>
  range(size).filter((row) => row < margin || row >= size - margin);

/**
 * Of `count` rows: every stride-th and the last or, if `graded`, rows at most a stride apart that crowd towards the ends,
 * where interpolation at equal distances errs a hundred times more than inside.
 */
function sitesOf(count: number, stride: number, graded: boolean): number[] {
  if (!graded) return range(Math.ceil((count - 1) / stride) + 1).map((s) => Math.min(s * stride, count - 1));
  const gaps = Math.ceil((count - 1) / stride);
  const steps = [0, 0.35, ...range(gaps - 1).map((s) => s + 1), gaps - 0.35, gaps];
  return [...new Set(steps.map((s) => Math.round((s * (count - 1)) / gaps)))];
}

/** The not-a-knot splines: inner knots at the sites for an odd degree, and halfway between them for an even one. */
function interpolatingBasis(sites: readonly number[], degree: number): SplineBasis {
  const inner = range(sites.length - degree - 1).map(
    (s) => (sites[s + Math.floor((degree + 1) / 2)] + sites[s + Math.ceil((degree + 1) / 2)]) / 2,
  );
  return SplineBasis.fromBreakpoints(degree, [sites[0], ...inner, sites[sites.length - 1]]);
}

/** The inverse of a collocation matrix, without the entries that have decayed below rounding. */
function bandedInverse(matrix: RowBandMatrix): RowBandMatrix {
  const { rows: size } = matrix;
  const reach = 9 * matrix.width;
  const inverse = createRowBand(size, size, Math.min(size, 2 * reach + 1));
  const { width, first, values } = inverse;
  for (let row = 0; row < size; row++) first[row] = Math.max(0, Math.min(row - reach, size - width));
  const factors = lu(matrix);
  const [unit, column] = [new Float64Array(size), new Float64Array(size)];
  for (let c = 0; c < size; c++) {
    factors.apply(unit.fill(0).fill(1, c, c + 1), column);
    for (let row = Math.max(0, c - reach); row < Math.min(size, c + reach + 1); row++)
      values[row * width + c - first[row]] = column[row];
  }
  return inverse;
}

/** The block diagonal matrix of an identity of size `margin`, `inner`, and another such identity. */
function withMargins(inner: RowBandMatrix, margin: number): RowBandMatrix {
  const { width } = inner;
  const whole = createRowBand(inner.rows + 2 * margin, inner.columns + 2 * margin, width);
  whole.values.set(inner.values, margin * width);
  whole.first.set(
    inner.first.map((column) => column + margin),
    margin,
  );
  for (let k = 0; k < margin; k++) {
    const mirrored = whole.rows - 1 - k;
    whole.first[k] = k;
    whole.first[mirrored] = whole.columns - k - width;
    whole.values[k * width] = whole.values[(mirrored + 1) * width - 1] = 1;
  }
  return whole;
}

/** Interpolation of the rows margin ≤ i < size − margin. With too few samples the degree is lowered. */
export function interpolationOf(
  size: number,
  margin: number,
  stride: number,
  degree: number,
  graded: boolean,
): Interpolation {
  const count = size - 2 * margin;
  if (stride === 1 || count < 3) {
    const first = Int32Array.from(range(size));
    const identity = { rows: size, columns: size, width: 1, first, values: new Float64Array(size).fill(1) };
    return { samples: range(size), solve: identity, evaluate: identity, between: [] };
  }
  const sites = sitesOf(count, stride, graded);
  const basis = interpolatingBasis(sites, Math.min(degree, sites.length - 1));
  return {
    samples: outerRows(size, margin).toSpliced(margin, 0, ...sites.map((site) => margin + site)),
    solve: withMargins(bandedInverse(collocate(basis, sites)), margin),
    evaluate: withMargins(collocate(basis, range(count)), margin),
    between: sites.slice(1).flatMap((site, s) => (site - sites[s] > 1 ? [margin + ((site + sites[s]) >> 1)] : [])),
  };
}
