import { Program, Workspace } from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import { range } from "../../memo.js";
import { indexBox, steps, stridesOf } from "../../space/index-box.js";
import { expander } from "./expansion.js";
import type { Interpolation } from "./interpolation.js";
import { type Family, integrateRows } from "./stencils.js";

export interface InterpolationError {
  /** The root mean square, over the checked rows, of a row's largest error over its largest entry. */
  readonly total: number;
  /** The same over those rows that are interpolated in one direction alone. */
  readonly byDirection: readonly number[];
}

function interpolateRows(
  { patterns }: Family,
  interpolations: readonly Interpolation[],
  samples: readonly Float64Array[],
  rows: readonly (readonly number[])[],
): Float64Array[] {
  const workspace = new Workspace();
  try {
    const widths = patterns.map(({ width }) => width);
    const placements = widths.map((width, k) => Int32Array.from(rows[k].flatMap((i) => steps(i * width, width, 1))));
    const size = tensorSize(placements.map(({ length }) => length));
    const expand = expander(workspace, interpolations, widths, placements);
    const program = new Program();
    const targets = samples.map(() => workspace.allocate(size));
    for (const [k, target] of targets.entries()) expand(program, workspace.constant(samples[k]), target);
    program.run();
    return targets.map((target) => workspace.view(target, size).slice());
  } finally {
    workspace.dispose();
  }
}

/** For each row, the largest magnitude of its entries, and of their errors. */
function rowMaxima(exact: Float64Array, interpolated: Float64Array, rowOf: Int32Array, count: number) {
  const [sizes, errors] = [new Float64Array(count), new Float64Array(count)];
  for (let e = 0; e < exact.length; e++) {
    const [row, size, error] = [rowOf[e], Math.abs(exact[e]), Math.abs(exact[e] - interpolated[e])];
    if (size > sizes[row]) sizes[row] = size;
    if (error > errors[row]) errors[row] = error;
  }
  return { sizes, errors };
}

/**
 * Integrates the rows midway between the samples, and compares. Each stencil is judged on its own, because the entries of a mass
 * are h² times those of a stiffness that matters no more. One of higher order, or another block, only lends it a scale
 * where its own entries vanish.
 */
export function interpolationError(
  family: Family,
  interpolations: readonly Interpolation[],
  samples: readonly Float64Array[],
): InterpolationError {
  const { stencils, patterns } = family;
  const rows = interpolations.map(({ samples: all, between }) =>
    between.length > 0 ? [0, ...between, all[all.length - 1]] : all,
  );
  const counts = rows.map(({ length }) => length);
  const rowOf = indexBox(
    stridesOf(counts).map((stride, k) =>
      range(counts[k] * patterns[k].width).map((e) => stride * Math.floor(e / patterns[k].width)),
    ),
  );
  const interpolated = interpolateRows(family, interpolations, samples, rows);
  const maxima = integrateRows(family, rows).map((exact, k) =>
    rowMaxima(exact, interpolated[k], rowOf, tensorSize(counts)),
  );

  const h = 1 / Math.max(...patterns.map((pattern) => pattern.rows));
  const relative = new Float64Array(tensorSize(counts));
  for (const [k, { test, trial, order }] of stencils.entries()) {
    const scales = new Float64Array(relative.length);
    for (const [l, other] of stencils.entries()) {
      if (other.order < order || (test === trial && (other.test !== test || other.trial !== test))) continue;
      const [factor, { sizes }] = [h ** (other.order - order), maxima[l]];
      for (let row = 0; row < scales.length; row++) scales[row] = Math.max(scales[row], factor * sizes[row]);
    }
    const { errors } = maxima[k];
    for (let row = 0; row < scales.length; row++)
      if (errors[row] > 0) relative[row] = Math.max(relative[row], Math.min(1, errors[row] / scales[row]));
  }

  /** Bit k is set for a row that is interpolated in direction k. */
  const kinds = indexBox(
    counts.map((count, k) =>
      range(count).map((s) => (interpolations[k].between.length > 0 && s > 0 && s < count - 1 ? 2 ** k : 0)),
    ),
  );
  const rootMeanSquare = (counted: (kind: number) => boolean): number => {
    const own = relative.filter((_, row) => counted(kinds[row]));
    return Math.sqrt(own.reduce((total, error) => total + error ** 2, 0) / Math.max(1, own.length));
  };
  return {
    total: rootMeanSquare((kind) => kind > 0),
    byDirection: counts.map((_, k) => rootMeanSquare((kind) => kind === 2 ** k)),
  };
}
