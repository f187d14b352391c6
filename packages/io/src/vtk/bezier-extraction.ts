import type { Patch } from "@knotwork/geometry";
import { applyTensor, isNested, MAX_DEGREE, rescale, SplineBasis, tensorSize, transferMatrix } from "@knotwork/splines";
import { binomial } from "@knotwork/splines/internal";
import { quote } from "../errors.js";

export interface SplineField {
  name: string;
  components: number;
  /** One a direction, over the whole patch. */
  bases: readonly SplineBasis[];
  /** One array a component, direction 1 fastest. */
  coefficients: readonly Float64Array[];
  /** True for Σ c w B / W, with the geometry's weights refined into `bases`; false for Σ c B. */
  rational: boolean;
}

interface Spline {
  bases: readonly SplineBasis[];
  coefficients: Float64Array;
}

/**
 * A patch and its fields in one piecewise Bézier basis. Each is a quotient N / W, with W the geometry's weight
 * function, so its coefficients in the rational Bézier basis are those of N divided by those of W.
 */
export class BezierForm {
  /** Neighbouring elements share their end coefficients unless something jumps between them. */
  readonly bases: readonly SplineBasis[];
  readonly #patch: Patch;
  readonly #weight: Spline | undefined;
  #weights: Float64Array | undefined;

  constructor(patch: Patch, fields: readonly SplineField[]) {
    for (const field of fields) checkField(patch, field);
    this.#patch = patch;
    this.#weight = weightFunction(patch);
    this.bases = patch.bases.map((own, k) => {
      const raise = this.#weight?.bases[k].degree ?? 0;
      const degree = Math.max(
        1,
        own.degree,
        ...fields.map(({ bases, rational }) => bases[k].degree + (rational ? 0 : raise)),
      );
      if (degree > MAX_DEGREE) {
        throw new RangeError(
          `exact Bézier cells would need degree ${degree}, above ${MAX_DEGREE}; write sampled grids (.vts) instead`,
        );
      }
      return commonBasis(degree, [own, ...fields.map((field) => this.#basesOf(field)[k])]);
    });
  }

  /** Undefined for a polynomial patch. */
  weights(): Float64Array | undefined {
    this.#weights ??= this.#weight && refine(this.#weight, this.bases);
    return this.#weights;
  }

  coordinate(c: number): Float64Array {
    const { bases, points, spaceDimension, weights } = this.#patch;
    const coefficients = new Float64Array(points.length / spaceDimension);
    for (let i = 0; i < coefficients.length; i++)
      coefficients[i] = points[i * spaceDimension + c] * (weights?.[i] ?? 1);
    return this.#divide(refine({ bases, coefficients }, this.bases));
  }

  component(field: SplineField, c: number): Float64Array {
    const bases = this.#basesOf(field);
    const coefficients = field.coefficients[c];
    const weight = this.#weight;
    if (!weight) return refine({ bases, coefficients }, this.bases);
    if (!field.rational) return this.#divide(multiply({ bases, coefficients }, weight, this.bases));
    if (!bases.every((basis, k) => isNested(weight.bases[k], basis))) {
      throw new RangeError(`the bases of the rational field ${quote(field.name)} cannot hold the geometry's weights`);
    }
    const weighted = refine(weight, bases).map((w, i) => w * coefficients[i]);
    return this.#divide(refine({ bases, coefficients: weighted }, this.bases));
  }

  #basesOf(field: SplineField): SplineBasis[] {
    return this.#patch.bases.map(({ start, end }, k) => rescale(field.bases[k], start, end));
  }

  #divide(numerator: Float64Array): Float64Array {
    const weights = this.weights();
    if (weights) for (let i = 0; i < weights.length; i++) numerator[i] /= weights[i];
    return numerator;
  }
}

function checkField(patch: Patch, { name, components, bases, coefficients }: SplineField): void {
  const size = tensorSize(bases.map((basis) => basis.size));
  if (bases.length !== patch.bases.length) {
    throw new RangeError(`the field ${quote(name)} has ${bases.length} directions, its patch ${patch.bases.length}`);
  }
  if (coefficients.length !== components || coefficients.some(({ length }) => length !== size)) {
    throw new RangeError(`the field ${quote(name)} needs ${components} arrays of ${size} coefficients`);
  }
}

const refine = ({ bases, coefficients }: Spline, fine: readonly SplineBasis[]): Float64Array =>
  applyTensor(
    bases.map((basis, k) => transferMatrix(basis, fine[k])),
    coefficients,
  );

/** W, of degree 0 along the directions in which it is constant, so that products do not raise the degree there. */
function weightFunction({ bases, weights }: Patch): Spline | undefined {
  if (!weights) return undefined;
  let coefficients = weights;
  let stride = 1;
  const reduced = bases.map((basis) => {
    const all = coefficients;
    const index = (at: number): number => Math.floor(at / stride) % basis.size;
    if (all.some((w, at) => Math.abs(w - all[at - index(at) * stride]) > 8 * Number.EPSILON * w)) {
      stride *= basis.size;
      return basis;
    }
    coefficients = all.filter((_, at) => index(at) === 0);
    return new SplineBasis(0, [basis.start, basis.end]);
  });
  return { bases: reduced, coefficients };
}

/** The Bézier basis that breaks wherever one of `bases` does. */
function commonBasis(degree: number, bases: readonly SplineBasis[]): SplineBasis {
  const { start, end } = bases[0];
  const rounding = 8 * Number.EPSILON * Math.max(-start, end);
  const knots = bases
    .flatMap((basis) =>
      Array.from(basis.breakpoints, (at, i) => ({ at, jumps: basis.multiplicities[i] > basis.degree })),
    )
    .sort((a, b) => a.at - b.at);
  const breakpoints: number[] = [];
  const smoothness: number[] = [];
  for (const { at, jumps } of knots) {
    if (!(at - breakpoints[breakpoints.length - 1] <= rounding)) smoothness[breakpoints.push(at) - 1] = 0;
    if (jumps) smoothness[breakpoints.length - 1] = -1;
  }
  breakpoints[breakpoints.length - 1] = end;
  return SplineBasis.fromBreakpoints(degree, breakpoints, smoothness.slice(1, -1));
}

/** Where the coefficients of each element begin, and where each of them lies from there. Direction 1 runs fastest. */
export function elementLayout(bases: readonly SplineBasis[]): { starts: Int32Array; steps: Int32Array } {
  let [starts, steps] = [Int32Array.of(0), Int32Array.of(0)];
  let stride = 1;
  const extend = (inner: Int32Array, outer: number[]): Int32Array<ArrayBuffer> =>
    new Int32Array(inner.length * outer.length).map(
      (_, i) => inner[i % inner.length] + stride * outer[Math.floor(i / inner.length)],
    );
  for (const basis of bases) {
    const { degree, breakpoints } = basis;
    starts = extend(
      starts,
      Array.from(breakpoints.subarray(0, -1), (at) => basis.findSpan(at) - degree),
    );
    steps = extend(
      steps,
      Array.from({ length: degree + 1 }, (_, i) => i),
    );
    stride *= basis.size;
  }
  return { starts, steps };
}

/**
 * The product of two splines in the Bézier basis `target`. On an element, Bernstein coefficients that are scaled by
 * their binomials multiply as those of powers do: C(m+n, k) h[k] = Σ C(m, i) f[i] C(n, k-i) g[k-i].
 */
function multiply(f: Spline, g: Spline, target: readonly SplineBasis[]): Float64Array {
  const degrees = target.map(({ degree }) => degree);
  const operand = (spline: Spline, own: number[]) => {
    const bases = target.map(({ breakpoints }, k) => SplineBasis.fromBreakpoints(own[k], breakpoints, -1));
    return { values: refine(spline, bases), ...elementLayout(bases), ...bernsteinTerms(own, degrees) };
  };
  const a = operand(
    f,
    degrees.map((degree, k) => degree - g.bases[k].degree),
  );
  const b = operand(
    g,
    g.bases.map(({ degree }) => degree),
  );
  const { starts, steps } = elementLayout(target);
  const { scales } = bernsteinTerms(degrees, degrees);
  const result = new Float64Array(tensorSize(target.map(({ size }) => size)));
  const scaled = new Float64Array(a.steps.length);
  const sums = new Float64Array(steps.length);
  const { places } = a;
  for (let e = 0; e < starts.length; e++) {
    sums.fill(0);
    for (let i = 0; i < scaled.length; i++) scaled[i] = a.scales[i] * a.values[a.starts[e] + a.steps[i]];
    for (let j = 0; j < b.steps.length; j++) {
      const factor = b.scales[j] * b.values[b.starts[e] + b.steps[j]];
      const shift = b.places[j];
      for (let i = 0; i < scaled.length; i++) sums[places[i] + shift] += factor * scaled[i];
    }
    for (let k = 0; k < steps.length; k++) result[starts[e] + steps[k]] = sums[k] / scales[k];
  }
  return result;
}

/** For each Bernstein polynomial of an element: its binomials, and the place of its index in an element of the product. */
function bernsteinTerms(degrees: number[], productDegrees: number[]): { scales: Float64Array; places: Int32Array } {
  const count = tensorSize(degrees.map((degree) => degree + 1));
  const scales = new Float64Array(count).fill(1);
  const places = new Int32Array(count);
  for (let at = 0; at < count; at++) {
    for (let k = 0, rest = at, stride = 1; k < degrees.length; k++) {
      const i = rest % (degrees[k] + 1);
      scales[at] *= binomial(degrees[k], i);
      places[at] += stride * i;
      rest = (rest - i) / (degrees[k] + 1);
      stride *= productDegrees[k] + 1;
    }
  }
  return { scales, places };
}
