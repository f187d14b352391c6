import { type Domain, sideNumber } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import { innerContinuities, MAX_DEGREE, SplineBasis, tensorSize } from "@knotwork/splines";
import { remembered } from "../memo.js";
import { type MeshOptions, perDirection, type SpaceOptions } from "./options.js";

interface DirectionPlan {
  readonly geometry: SplineBasis;
  readonly degree: number;
  readonly subdivisions: number;
  readonly smoothness: number;
  readonly keepKinks: boolean;
  readonly knots: readonly number[] | undefined;
  /** Grading exponents towards the lower and the upper end. */
  readonly exponents: readonly number[];
}

/** Explicit knots this close to the geometry's or to each other, relative to the range, are the same knot. */
const knotTolerance = 1e-7;
/** The index arrays and the few vectors that any use of a space needs. */
export const bytesPerFunction = 64;

function graded(s: number, lower: number, upper: number): number {
  if (lower !== 1 && upper !== 1) return s < 0.5 ? (2 * s) ** lower / 2 : 1 - (2 - 2 * s) ** upper / 2;
  return upper === 1 ? s ** lower : 1 - (1 - s) ** upper;
}

function buildBasis({
  geometry,
  degree,
  subdivisions,
  smoothness,
  keepKinks,
  knots,
  exponents,
}: DirectionPlan): SplineBasis {
  const kinks = innerContinuities(geometry);
  const gap = knotTolerance * (geometry.end - geometry.start);
  const repeatsOf = (u: number): number => Math.max(1, knots?.filter((knot) => Math.abs(knot - u) <= gap).length ?? 1);
  const breakpoints = [geometry.start];
  const continuities: number[] = [];
  const add = (u: number, highest: number): void => {
    breakpoints.push(u);
    continuities.push(Math.min(highest, degree - repeatsOf(u)));
  };
  for (let e = 0; e < geometry.elementCount; e++) {
    const [low, high] = geometry.breakpoints.subarray(e, e + 2);
    const isLast = e === geometry.elementCount - 1;
    if (knots) {
      for (const knot of knots)
        if (knot > (breakpoints.at(-1) as number) + gap && knot < high - gap) add(knot, smoothness);
    } else {
      const [lower, upper] = [e === 0 ? exponents[0] : 1, isLast ? exponents[1] : 1];
      for (let k = 1; k < subdivisions; k++)
        add(low + (high - low) * graded(k / subdivisions, lower, upper), smoothness);
    }
    if (isLast) breakpoints.push(high);
    else add(high, keepKinks ? Math.min(smoothness, kinks[e]) : smoothness);
  }
  const scale = Math.max(Math.abs(geometry.start), Math.abs(geometry.end));
  if (
    exponents.some((exponent) => exponent !== 1) &&
    breakpoints.some((u, i) => i > 0 && u - breakpoints[i - 1] < 1e-12 * scale)
  ) {
    throw new RangeError(
      "grading makes an element shorter than 1e-12 of its patch. Lower the exponent or the subdivisions.",
    );
  }
  return SplineBasis.fromBreakpoints(degree, breakpoints, continuities);
}

function checkKnots(domain: Domain, patch: number, knots: MeshOptions["knots"], prefix: string): void {
  if (!knots) return;
  if (knots.length !== domain.dimension)
    throw new RangeError(`${prefix}knots needs one list for each of the ${domain.dimension} direction(s).`);
  const pieces = domain.patches.filter((_, index) => domain.origins[index] === domain.origins[patch]);
  for (const [k, list] of knots.entries()) {
    const start = Math.min(...pieces.map(({ bases }) => bases[k].start));
    const end = Math.max(...pieces.map(({ bases }) => bases[k].end));
    const outside = list?.find((knot) => !(knot >= start && knot <= end));
    if (outside === undefined) continue;
    throw new RangeError(
      `${prefix}knots: ${outside} lies outside [${start}, ${end}], the range of direction ${k + 1} of patch ${domain.origins[patch]}.`,
    );
  }
}

function planPatch(
  domain: Domain,
  patch: number,
  options: SpaceOptions,
  exponents: ReadonlyMap<string, number>,
): DirectionPlan[] {
  const own = options.patches?.[domain.origins[patch]] ?? {};
  const prefix = (key: keyof MeshOptions): string =>
    own[key] === undefined ? "" : `patches.${domain.origins[patch]}.`;
  const read = (
    key: "degree" | "subdivisions" | "smoothness",
    fallback: number | number[],
    least: number,
    most: (k: number) => number,
  ): number[] => perDirection(prefix(key) + key, own[key] ?? options[key] ?? fallback, domain.dimension, least, most);
  const degrees = read("degree", 3, 0, () => MAX_DEGREE);
  const subdivisions = read("subdivisions", 8, 1, () => 2 ** 24);
  const smoothness = read(
    "smoothness",
    degrees.map((degree) => degree - 1),
    -1,
    (k) => degrees[k] - 1,
  );
  const knots = own.knots ?? (own.subdivisions === undefined ? options.knots : undefined);
  checkKnots(domain, patch, knots, prefix("knots"));
  return domain.patches[patch].bases.map((geometry, k) => ({
    geometry,
    degree: degrees[k],
    subdivisions: subdivisions[k],
    smoothness: smoothness[k],
    keepKinks: own.keepKinks ?? options.keepKinks ?? true,
    knots: knots?.[k]?.toSorted((a, b) => a - b),
    exponents: [false, true].map((upper) => exponents.get(`${patch} ${sideNumber(k, upper)}`) ?? 1),
  }));
}

function gradingExponents({ grading = [] }: SpaceOptions): Map<string, number> {
  const exponents = new Map<string, number>();
  for (const { sides, exponent } of grading) {
    if (!(exponent >= 1 && exponent <= 100))
      throw new RangeError(`A grading exponent must lie between 1 and 100, not ${exponent}.`);
    for (const { patch, side } of sides) exponents.set(`${patch} ${side}`, exponent);
  }
  return exponents;
}

function requireRoom(plans: readonly (readonly DirectionPlan[])[], components: number): void {
  const sizeOf = ({ geometry, degree, subdivisions, smoothness, knots }: DirectionPlan): number =>
    degree + (knots?.length ?? geometry.elementCount * subdivisions) * (degree - smoothness);
  const count = components * plans.reduce((total, plan) => total + tensorSize(plan.map(sizeOf)), 0);
  const purpose = `A space of about ${count.toPrecision(2)} functions`;
  requireMemory(bytesPerFunction * count, purpose, "Lower the subdivisions.");
  if (count >= 2 ** 31) throw new RangeError(`${purpose} exceeds the limit of 2³¹. Lower the subdivisions.`);
}

/**
 * The bases of every patch. Equal ones are one object, so that their tables are computed once.
 * @param isWhole - Whether there must be room for all patches at once, or only for each.
 */
export function buildBases(domain: Domain, options: SpaceOptions, isWhole = true): SplineBasis[][] {
  const unknown = Object.keys(options.patches ?? {}).find((key) => !domain.origins.includes(Number(key)));
  if (unknown !== undefined)
    throw new RangeError(`patches.${unknown}: the geometry has no such patch. They are numbered from 0.`);
  const exponents = gradingExponents(options);
  const plans = domain.patches.map((_, patch) => planPatch(domain, patch, options, exponents));
  for (const held of isWhole ? [plans] : plans.map((plan) => [plan])) requireRoom(held, options.components ?? 1);
  const built = new Map<string, SplineBasis>();
  const keyOf = ({ geometry, ...rest }: DirectionPlan): string =>
    `${geometry.degree} ${geometry.knots} ${JSON.stringify(rest)}`;
  return plans.map((plan) => plan.map((direction) => remembered(built, keyOf(direction), () => buildBasis(direction))));
}
