// The diffusion problems of chapters 3 and 4 on the Yeti footprint.
import * as iga from "@knotwork/assembly";
import { add, constant, divide, type Expression, multiply, operation, variable } from "@knotwork/expressions";
import { createDomain, type Domain, extrude, splitDomain } from "@knotwork/geometry";
import type { IetiProblem } from "@knotwork/ieti";
import type { SplineBasis } from "@knotwork/splines";
import { loadGeometry } from "../../tables/geometry.js";
import { once } from "../../tables/paper.js";

export const yeti: (dimension: number) => Domain = once((dimension: number): Domain => {
  const flat = loadGeometry({
    file: "gismo/yeti_mp2.xml",
    publishedAt: "https://github.com/gismo/gismo/blob/stable/filedata/domain2d/yeti_mp2.xml",
  });
  return dimension === 2 ? flat : createDomain(flat.patches.map((patch) => extrude(patch)));
});

/** The inner knots when each element is cut into `coarse` parts, whose ends count `repeats` times, and those into `fine`. */
export function knotsOf({ breakpoints }: SplineBasis, coarse: number, repeats: number, fine: number): number[] {
  const parts = coarse * fine;
  return Array.from(breakpoints.subarray(1)).flatMap((high, e) =>
    Array.from({ length: parts }, (_, i) => {
      const knot = breakpoints[e] + ((high - breakpoints[e]) * i) / parts;
      return new Array<number>(i + e === 0 ? 0 : i % fine === 0 ? repeats : 1).fill(knot);
    }).flat(),
  );
}

/** A value for each patch of the unsplit domain, as a formula. */
const byPatch = (values: readonly (number | Expression)[]): Expression =>
  values.reduce<Expression>(
    (rest, value, k) => operation("select", operation("equal", variable("patch"), k), value, rest),
    constant(0),
  );

/** δ / h, with δ = (p + 1)(p + d), and h the length of the patch's first edge times its smallest element in parameters. */
export function penaltyRate(whole: Domain, p: number): Expression {
  const { dimension: d, patches } = whole;
  const lengths = patches.map(({ points, sizes }) =>
    Math.hypot(...points.subarray(0, d).map((x, k) => x - points[(sizes[0] - 1) * d + k])),
  );
  const element = patches[0].bases
    .map((_, k) => iga.quantities.elementLength(k))
    .reduce((a, b) => operation("min", a, b));
  return divide((p + 1) * (p + d), multiply(byPatch(lengths), element));
}

/** Diffusion with the thesis's interior penalty: each side adds its α times the mean of the two rates. */
export function dgForm(space: iga.Space, alpha: Expression, rate: Expression): iga.Form {
  const both = (formula: Expression): Expression => add(formula, iga.onNeighbour(formula));
  const penalty = multiply(multiply(0.5, both(alpha)), both(rate));
  const form = iga.diffusionForm(space, alpha);
  return [...form, ...iga.interiorPenaltyForm(space, form, { penalty })];
}

export interface Experiment {
  readonly dimension: number;
  readonly p: number;
  /** The inner knots of one direction of a patch of the unsplit domain. */
  knots(basis: SplineBasis, patch: number, direction: number): readonly number[];
  readonly dg?: boolean;
  /** α is its inverse on even patches, and itself on odd ones. */
  readonly contrast?: number;
  readonly split?: number;
}

export function spaceOn(
  domain: Domain,
  whole: Domain,
  { p, knots, dg }: Pick<Experiment, "p" | "knots" | "dg">,
): iga.Space {
  const patches = whole.patches.map(({ bases }, patch) => ({ knots: bases.map((basis, k) => knots(basis, patch, k)) }));
  return iga.createSpace(domain, {
    degree: p,
    keepKinks: false,
    coupling: dg ? "dg" : "conforming",
    patches: { ...patches },
  });
}

/** Dirichlet data on side 2 of patch 1 alone. */
export function yetiProblem(experiment: Experiment): IetiProblem {
  const { dimension, p, dg, contrast = 1, split = 0 } = experiment;
  const whole = yeti(dimension);
  const domain = splitDomain(whole, split);
  const space = spaceOn(domain, whole, experiment);
  const alpha = iga.expressionOf(contrast === 1 ? 1 : `patch % 2 == 0 ? 1/${contrast} : ${contrast}`);
  const wave = "sin(pi*(x + 0.4)) * sin(2*pi*(y + 0.3))";
  const sides = domain.outerSides.filter(({ patch, side }) => domain.origins[patch] === 1 && side === 2);
  return {
    space,
    // The author's program for these tables has four times the stated penalty.
    form: dg ? dgForm(space, alpha, multiply(4, penaltyRate(whole, p))) : iga.diffusionForm(space, alpha),
    load: iga.loadForm(space, `5*pi^2 * ${wave}`),
    constraints: iga.dirichletConstraints(space, [{ sides, value: `${wave} + x + y` }]),
  };
}

/** Maximal smoothness, with each element of the footprint cut into `parts`, and `layers` elements in z. */
export const uniform =
  (parts: number, layers = 1): Experiment["knots"] =>
  (basis, _, direction) =>
    knotsOf(basis, 1, 1, direction === 2 ? layers : parts);

/** The meshes on which the degree grows: at maximal smoothness, or (`mult`) at C¹ with one knot of C² in z. */
export function degreeMesh(dimension: number, p: number, block: string): Experiment["knots"] {
  const parts = dimension === 2 ? 4 : 1;
  if (block === "smooth") return uniform(parts);
  return (basis, _, direction) => (direction === 2 ? knotsOf(basis, 2, p - 2, 1) : knotsOf(basis, parts, p - 1, 1));
}

/** As `uniform` on the unsplit domain, and so that the pieces of a split patch have as many elements as it had. */
export const splitMesh = (split: number, parts: number, layers: number): Experiment["knots"] =>
  uniform(parts * 2 ** split, layers * 2 ** split);
