// Surrogate matrices, after Drzisga, Keith and Wohlmuth, "The surrogate matrix methodology: Low-cost assembly for isogeometric
// analysis". On a uniform mesh the entry A[i, i + δ] is a smooth function of i, so few rows are integrated and the rest interpolated.
import { tensorSize } from "@knotwork/splines";
import type { PreparedIntegral } from "../../form/prepare.js";
import type { Piece } from "../../grid/piece.js";
import { range, remembered } from "../../memo.js";
import type { Space } from "../../space/space.js";
import { type Interpolation, interpolationOf, outerRows } from "./interpolation.js";
import { highestInterpolationDegree, type SurrogateOptions, type SurrogateReport, stridesFrom } from "./options.js";
import { type InterpolationError, interpolationError } from "./safeguard.js";
import { type Family, familiesOf, integrateRows } from "./stencils.js";

/** The entries of each stencil of a family, for a tensor product of anchors. */
export interface ExactRows {
  readonly rows: readonly (readonly number[])[];
  readonly entries: readonly Float64Array[];
}

interface Fit extends Omit<SurrogateReport, "patch"> {
  readonly family: Family;
  readonly interpolations: readonly Interpolation[];
  readonly samples: readonly Float64Array[];
}

/** All that is integrated of one patch. The `layers` replace what interpolation gives near the boundary. */
export type Surrogate = readonly (Fit & { readonly layers: readonly ExactRows[] })[];

/** Sampling and checking more than this share of the rows costs as much as integrating all. */
const largestSampledShare = 0.25;

/** In supports of a function. A feature of a coefficient that the mesh resolves cannot hide between rows so close. */
const longestStride = 6;

/**
 * Splines approximate sin(kx) with a relative L² error of about (kh/2π)^(p+1), and k = 1 on a patch of length 1 is a very
 * smooth solution. Errors in a mass pass on to the solution in full. Those in a stiffness are smoothed, so k = 2 will do.
 * Only constants stay in the kernel, so an equation of fourth order loses a power of h. Rounded knots leave noise of ε/h.
 */
function defaultTolerance({ stencils }: Family): number {
  const { bases } = stencils[0].neighbours;
  const orders = stencils.map(({ order }) => order);
  const wave = Math.min(...orders) < 2 ? 1 : 2;
  const errors = bases.map(({ degree, elementCount }) => (wave / (2 * Math.PI * elementCount)) ** (degree + 1));
  const h = 1 / Math.max(...bases.map(({ elementCount }) => elementCount));
  const lostPowers = Math.ceil(Math.max(2, ...orders) / 2) - 1;
  return Math.max(Math.min(...errors) * h ** lostPowers, (16 * Number.EPSILON) / h);
}

/** The strides at which each direction should stay within its share of the tolerance, if errors fall like stride^(q+1). */
function shortened(
  strides: readonly number[],
  { total, byDirection }: InterpolationError,
  tolerance: number,
  degree: number,
): number[] {
  const sum = byDirection.reduce((a, b) => a + b);
  return strides.map((stride, k) => {
    const own = sum > 0 ? (total * byDirection[k]) / sum : total;
    return Math.max(1, Math.floor(stride * Math.min(1, (tolerance / (strides.length * own)) ** (1 / (degree + 1)))));
  });
}

/** Samples a family. Undefined if no stride that saves work meets the tolerance. */
function fitFamily(family: Family, options: SurrogateOptions): Fit | undefined {
  const { stride } = options;
  const { patterns, margins } = family;
  const degrees = family.stencils[0].anchors.bases.map((basis) => basis.degree);
  const isChecked = stride === undefined || options.tolerance !== undefined;
  const {
    tolerance = defaultTolerance(family),
    interpolationDegree: degree = stride === undefined
      ? Math.min(2 * Math.max(...degrees) + 3, highestInterpolationDegree)
      : 5,
  } = options;
  let strides =
    stride === undefined
      ? patterns.map(({ rows }, k) =>
          Math.max(1, Math.min(longestStride * (degrees[k] + 1), Math.floor((rows - 2 * margins[k] - 1) / degree))),
        )
      : stridesFrom(stride, patterns.length);
  const known = new Map<string, Interpolation>();
  for (;;) {
    const interpolations = patterns.map(({ rows }, k) =>
      remembered(known, `${rows} ${margins[k]} ${strides[k]}`, () =>
        interpolationOf(rows, margins[k], strides[k], degree, isChecked),
      ),
    );
    const rows = interpolations.map(({ samples }) => samples);
    const sampledShare = tensorSize(rows.map(({ length }, k) => length / patterns[k].rows));
    if (isChecked && sampledShare > largestSampledShare) return undefined;
    const samples = integrateRows(family, rows);
    const error = isChecked ? interpolationError(family, interpolations, samples) : undefined;
    if (!error || error.total <= tolerance)
      return { family, interpolations, samples, strides, sampledShare, error: error?.total };
    strides = shortened(strides, error, tolerance, degree);
  }
}

/** For each direction, all rows that are outer ones in it. */
function boundaryLayers(family: Family): ExactRows[] {
  return family.margins.map((margin, direction) => {
    const rows = family.patterns.map((pattern, k) =>
      k === direction ? outerRows(pattern.rows, margin) : range(pattern.rows),
    );
    return { rows, entries: integrateRows(family, rows) };
  });
}

/** Integrates the samples of one patch. Undefined if the patch is better assembled exactly. */
export function fitSurrogate(
  space: Space,
  piece: Piece,
  integral: PreparedIntegral,
  options: SurrogateOptions,
): Surrogate | undefined {
  const [{ patch, axes }] = piece;
  const families = familiesOf(space, piece, integral);
  const fits: Fit[] = [];
  for (const family of families) {
    const fit = fitFamily(family, options);
    if (!fit) break;
    fits.push(fit);
  }
  if (fits.length === 0 || fits.length < families.length) {
    options.onSampled?.({ patch, strides: axes.map(() => 1), sampledShare: 1 });
    return undefined;
  }
  const { strides, sampledShare, error } = fits.reduce((a, b) => (b.sampledShare > a.sampledShare ? b : a));
  options.onSampled?.({ patch, strides, sampledShare, error });
  return fits.map((fit) => ({ ...fit, layers: options.boundaryRows === "exact" ? boundaryLayers(fit.family) : [] }));
}
