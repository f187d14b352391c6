import { matrixEntry } from "@knotwork/linalg";
import type { WeightedRule } from "@knotwork/quadrature";
import { collocate, createRowBand, type RowBandMatrix, type SplineBasis } from "@knotwork/splines";
import { remembered, storeByOwner } from "../memo.js";

/** The points of a piece in one direction, in ascending or descending order, and how to integrate over them. */
export interface Axis {
  readonly points: Float64Array;
  /** Plain quadrature weights, unless the rule is weighted. */
  readonly weights?: Float64Array;
  /** The weighted rule of which `points` are a run, the number of the first, and whether all trial derivatives share their weights. */
  readonly weighted?: { readonly rule: WeightedRule; readonly from: number; readonly isShared: boolean };
}

/** Test function i meets the trial functions from low[i] to high[i] − 1, stored as `width` entries from first[i]. */
export interface PairPattern {
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly first: Int32Array;
  readonly low: Int32Array;
  readonly high: Int32Array;
}

/** The functions of one basis that live on an axis, numbered from `offset`, and their tables there. */
export class Line {
  readonly basis: SplineBasis;
  readonly offset: number;
  readonly size: number;
  readonly #axis: Axis;
  /** The first active function at each point, and how many are. */
  readonly #first: Int32Array;
  readonly #width: number;
  readonly #tables = new Map<string, RowBandMatrix>();
  readonly #pairTables = storeByOwner<RowBandMatrix>();
  readonly #patterns = new WeakMap<Line, PairPattern>();
  #supports: { from: Int32Array; to: Int32Array } | undefined;

  /** @param depth - For the single point at an end: how many functions count there, 1 + the highest derivative used. */
  constructor(basis: SplineBasis, axis: Axis, depth: number = Number.POSITIVE_INFINITY) {
    const { points } = axis;
    this.basis = basis;
    this.#axis = axis;
    this.#width = Math.min(depth, basis.degree + 1);
    const skipped = points[0] === basis.end ? basis.degree + 1 - this.#width : 0;
    const first = new Int32Array(points.length);
    let [low, high] = [basis.size, 0];
    for (let q = 0; q < points.length; q++) {
      first[q] = basis.findSpan(points[q]) - basis.degree + skipped;
      low = Math.min(low, first[q]);
      high = Math.max(high, first[q]);
    }
    this.offset = low;
    this.size = high + this.#width - low;
    this.#first = first.map((index) => index - low);
  }

  /** Points × functions: one derivative. */
  values(order: number): RowBandMatrix {
    return remembered(this.#tables, `values ${order}`, () => {
      const all = collocate(this.basis, this.#axis.points, order);
      const width = this.#width;
      // With a depth there is only one point, so its row is all the values.
      const skipped = this.#first[0] + this.offset - all.first[0];
      const values = width === all.width ? all.values : all.values.slice(skipped, skipped + width);
      return { rows: all.rows, columns: this.size, width, first: this.#first, values };
    });
  }

  /** Functions × points: what integrates against one derivative of each, where the trial function has `trialOrder`. */
  tests(order: number, trialOrder: number): RowBandMatrix {
    const { weights, weighted } = this.#axis;
    const family = weighted && !weighted.isShared ? trialOrder : 0;
    return remembered(this.#tables, `tests ${order} ${family}`, () => {
      const { from, to } = this.#supportsOfFunctions();
      const pointCount = this.#first.length;
      const table = createRowBand(
        this.size,
        pointCount,
        to.reduce((widest, end, i) => Math.max(widest, end - from[i]), 1),
      );
      const source = weighted ? weighted.rule.weights(order, family) : this.values(order);
      for (let i = 0; i < this.size; i++) {
        table.first[i] = Math.min(from[i], pointCount - table.width);
        for (let q = from[i]; q < to[i]; q++) {
          const entry = weighted
            ? matrixEntry(source, this.offset + i, weighted.from + q)
            : (weights?.[q] ?? 1) * matrixEntry(source, q, i);
          table.values[i * table.width + q - table.first[i]] = entry;
        }
      }
      return table;
    });
  }

  /** Which trial functions share an element with each of these. It goes by index, never by value. */
  pattern(trial: Line): PairPattern {
    return remembered(this.#patterns, trial, () => {
      const { from, to } = this.#supportsOfFunctions();
      const ends = (i: number): number[] => [trial.#first[from[i]], trial.#first[to[i] - 1]];
      const low = from.map((_, i) => Math.min(...ends(i)));
      const high = from.map((_, i) => Math.max(...ends(i)) + trial.#width);
      const width = high.reduce((widest, end, i) => Math.max(widest, end - low[i]), 1);
      return {
        rows: this.size,
        columns: trial.size,
        width,
        first: low.map((j) => Math.min(j, trial.size - width)),
        low,
        high,
      };
    });
  }

  /** Pairs × points: row i · width + δ integrates against the product of test function i and trial function first[i] + δ. */
  pairs(order: number, trial: Line, trialOrder: number): RowBandMatrix {
    const { width, first } = this.pattern(trial);
    return this.#pairTables(trial, `${order} ${trialOrder}`, () =>
      products(this.tests(order, trialOrder), trial.values(trialOrder), width, (i) => first[i]),
    );
  }

  /** The pairs (i, i) alone. */
  diagonalPairs(order: number, trialOrder: number): RowBandMatrix {
    return remembered(this.#tables, `diagonal ${order} ${trialOrder}`, () =>
      products(this.tests(order, trialOrder), this.values(trialOrder), 1, (i) => i),
    );
  }

  /** Function i is active at the points from[i] ≤ q < to[i]. */
  #supportsOfFunctions(): { from: Int32Array; to: Int32Array } {
    if (!this.#supports) {
      const [from, to] = [new Int32Array(this.size), new Int32Array(this.size)];
      for (let q = 0; q < this.#first.length; q++) {
        for (let i = this.#first[q]; i < this.#first[q] + this.#width; i++) {
          if (to[i] === 0) from[i] = q;
          to[i] = q + 1;
        }
      }
      this.#supports = { from, to };
    }
    return this.#supports;
  }
}

/** Row i · count + δ is row i of `tests` times trial function firstTrial(i) + δ. */
export function products(
  tests: RowBandMatrix,
  trials: RowBandMatrix,
  count: number,
  firstTrial: (test: number) => number,
): RowBandMatrix {
  const { width } = tests;
  const table = createRowBand(tests.rows * count, tests.columns, width);
  for (let i = 0; i < tests.rows; i++) {
    table.first.fill(tests.first[i], i * count, (i + 1) * count);
    const origin = firstTrial(i);
    for (let k = 0; k < width; k++) {
      const q = tests.first[i] + k;
      const shift = trials.first[q] - origin;
      for (let b = Math.max(0, -shift); b < Math.min(trials.width, count - shift); b++) {
        table.values[(i * count + shift + b) * width + k] =
          tests.values[i * width + k] * trials.values[q * trials.width + b];
      }
    }
  }
  return table;
}

const linesByAxis = storeByOwner<Line>();
const namesOfBases = new WeakMap<SplineBasis, string>();

/** The line of a basis on an axis. Patches with equal bases on one axis share it, and so its tables. */
export function lineOf(basis: SplineBasis, axis: Axis, depth?: number): Line {
  const name = remembered(namesOfBases, basis, () => `${basis.degree} ${basis.knots}`);
  return linesByAxis(axis, `${depth} ${name}`, () => new Line(basis, axis, depth));
}
