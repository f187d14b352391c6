import { createSpace, diffusionForm, fluxOf, type SpaceOptions, sourceOf } from "@knotwork/assembly";
import { add, differentiate, type Expression, multiply, parseFormula } from "@knotwork/expressions";
import {
  annulusSector,
  box,
  createDomain,
  type Domain,
  type Patch,
  reverseDirection,
  splitDomain,
} from "@knotwork/geometry";
import type { SplineBasis } from "@knotwork/splines";
import type { HeatProblem } from "../src/index.js";

export const parse = (formula: string | number): Expression => parseFormula(String(formula), ["x", "y", "z", "t"]);

/** Left-handed. */
export const ring: Patch = reverseDirection(annulusSector(), 1);
export const fourPatches: Domain = splitDomain(createDomain([annulusSector()]), 1);
export const twoBoxes: Domain = createDomain([box([1, 2]), box([0.5, 2], [1, 0])]);

export interface Data {
  readonly capacity?: string;
  readonly diffusion?: string | string[][];
  /** The sides that get a flux in place of Dirichlet data. */
  readonly neumannSides?: readonly number[];
}

/** The problem whose solution is `exact`. */
export function manufactured(
  geometry: Domain | Patch,
  options: SpaceOptions,
  time: SplineBasis,
  exact: string,
  data: Data = {},
): HeatProblem {
  const { capacity = "1", diffusion = "1", neumannSides = [] } = data;
  const space = createSpace(geometry, options);
  const u = parse(exact);
  const form = diffusionForm(
    space,
    Array.isArray(diffusion) ? diffusion.map((row) => row.map(parse)) : parse(diffusion),
  );
  const sidesWith = (flux: boolean) =>
    space.domain.outerSides.filter(({ side }) => neumannSides.includes(side) === flux);
  return {
    space,
    time,
    capacity,
    diffusion,
    source: add(multiply(parse(capacity), differentiate(u, "t")), sourceOf(form, [u])[0]),
    initial: exact,
    dirichlet: [{ sides: sidesWith(false), value: exact }],
    neumann: neumannSides.length > 0 ? [{ sides: sidesWith(true), value: fluxOf(form, [u])[0] }] : [],
  };
}

export const largestDifference = (a: Float64Array, b: Float64Array): number =>
  a.length === b.length ? a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0) : Number.NaN;
