// The problem of chapter 5 of Hofer's thesis: 1024 patches of a quarter annulus, flat or twisted.
import * as iga from "@knotwork/assembly";
import { divide, dot, type Expression, operation } from "@knotwork/expressions";
import { annulusSector, type Domain, twistedBox } from "@knotwork/geometry";
import type { IetiProblem, PrimalKind } from "@knotwork/ieti";
import { type IetiCensus, ietiCensus } from "@knotwork/ieti/internal";
import { dgForm } from "../papers/008/yeti.js";
import { cutInto, interpolant } from "../papers/inexact-ieti/domains.js";
import { once } from "../tables/paper.js";

export type Coupling = "cG" | "dG";

export interface Setting {
  readonly dimension: number;
  readonly coupling: Coupling;
  readonly degree: number;
  readonly refinements: number;
  readonly smoothness?: number;
  /** Some of the letters V, E and F. By default those of the scaling tables. */
  readonly primals?: string;
}

const patchCounts = (dimension: number): number[] => (dimension === 2 ? [32, 32] : [8, 16, 8]);
const domainOf = once(
  (dimension: number): Domain =>
    cutInto(interpolant(dimension === 2 ? annulusSector() : twistedBox()), patchCounts(dimension)),
);

const kindsByLetter: Record<string, PrimalKind> = { V: "vertices", E: "edges", F: "faces" };
export const kindsOf = ({
  dimension,
  primals = dimension === 2 ? "VE" : "E",
}: Pick<Setting, "dimension" | "primals">): PrimalKind[] => [...primals].map((letter) => kindsByLetter[letter]);

export const couplingOf = (coupling: Coupling): "conforming" | "dg" => (coupling === "dG" ? "dg" : "conforming");

function spaceOf({ dimension, coupling, degree, refinements, smoothness }: Setting): iga.Space {
  const subdivisions = 2 ** refinements;
  return iga.createSpace(domainOf(dimension), { degree, subdivisions, smoothness, coupling: couplingOf(coupling) });
}

/** The weak scaling starts with these refinements on so many ranks, and has 2^d times the ranks at each further one. */
export const refinementsFor = (dimension: number, ranks: number): number =>
  dimension === 2 ? 3 + Math.log2(ranks) / 2 : 2 + Math.log2(ranks / 2) / 3;

export function censusOf(setting: Setting): IetiCensus {
  const space = spaceOf(setting);
  return ietiCensus(
    space,
    iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]),
    kindsOf(setting),
  );
}

/** The stated δ / h: δ = (p + 1)(p + d), and h the element's size in the first direction, as in the author's program. */
function penaltyRate({ dimension, degree }: Setting): Expression {
  const gradient = Array.from({ length: dimension }, (_, axis) =>
    iga.physicalDerivative(iga.quantities.parameter(0), axis),
  );
  const size = divide(iga.quantities.elementLength(0), operation("sqrt", dot(gradient, gradient)));
  return divide((degree + 1) * (degree + dimension), size);
}

/** @param jumps - Whether the coefficient is 1e∓3 on a chequerboard of blocks of 2^d patches, or 1. */
export function problemOf(setting: Setting, jumps: boolean): IetiProblem {
  const { dimension } = setting;
  const space = spaceOf(setting);
  const waves = ["sin(4*pi*(x+0.4))", "sin(2*pi*(y+0.3))", "sin(3*pi*(z+0.2))"].slice(0, dimension).join("*");
  const [across, along] = patchCounts(dimension);
  const block = [1, across, across * along].slice(0, dimension).map((stride) => `floor(patch/${2 * stride})`);
  const alpha = iga.expressionOf(jumps ? `(${block.join(" + ")}) % 2 == 0 ? 1e-3 : 1e3` : 1);
  return {
    space,
    form: setting.coupling === "dG" ? dgForm(space, alpha, penaltyRate(setting)) : iga.diffusionForm(space, alpha),
    load: iga.loadForm(space, `${dimension === 2 ? 20 : 29}*pi^2*${waves}`),
    constraints: iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: waves }]),
  };
}
