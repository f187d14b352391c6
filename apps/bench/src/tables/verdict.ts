export const verdicts = ["match", "better", "worse", "not-comparable", "skipped"] as const;
export type Verdict = (typeof verdicts)[number];

/** How far ours may lie from the published value: the largest of the margins given, and none if none is. */
export interface Tolerance {
  readonly absolute?: number;
  /** A fraction of the published value; a pair gives the fractions below and above it. */
  readonly relative?: number | readonly [number, number];
  /** Half a unit in the last of this many significant digits: ours rounds to the published value. */
  readonly digits?: number;
  /** Whether a value below the margin is `better` rather than `worse`. */
  readonly lowerIsBetter?: boolean;
}

/** `timing` marks a figure that depends on the machine and its load; the tests leave those out. */
export type Rule = (Tolerance | { readonly notComparable: string }) & { readonly timing?: boolean };

/** For iteration counts: within `margin` is a match, and fewer still is better. */
export const stepsWithin = (margin: number): Rule => ({ absolute: margin, lowerIsBetter: true });

/** The published value is only a bound. */
export const upperBound: Rule = { lowerIsBetter: true };

/** Our value is shown, but not judged. */
export const notComparable = (reason: string): Rule => ({ notComparable: reason });

export const otherMachine: Rule = { notComparable: "timed on another machine", timing: true };

export function judge(ours: number, published: number, tolerance: Tolerance): "match" | "better" | "worse" {
  const { absolute = 0, relative = 0, digits, lowerIsBetter } = tolerance;
  const size = Math.abs(published);
  const rounding = digits === undefined ? 0 : 10 ** (Math.floor(Math.log10(size)) + 1 - digits) / 2;
  const [below, above] = (typeof relative === "number" ? [relative, relative] : relative).map(
    // The last term keeps a difference of exactly the margin inside it, although decimals are inexact.
    (fraction) => Math.max(absolute, fraction * size, rounding) + 4 * Number.EPSILON * size,
  );
  if (ours < published - below) return lowerIsBetter ? "better" : "worse";
  return ours <= published + above ? "match" : "worse";
}

export function describeTolerance({ absolute, relative, digits, lowerIsBetter }: Tolerance): string {
  const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(6))} %`;
  const margins = [
    absolute && `±${absolute}`,
    relative &&
      (typeof relative === "number" ? `±${percent(relative)}` : `−${percent(relative[0])} to +${percent(relative[1])}`),
    digits && `${digits} digits`,
  ];
  return margins.filter(Boolean).join(" or ") || (lowerIsBetter ? "upper bound" : "exact");
}
