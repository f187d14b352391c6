// All forms here are in the Cartesian velocity and the pressure. `mappedForm(space.mapping, form)` takes them to the space.
import {
  type Coefficient,
  type Derivative,
  expressionOf,
  type Form,
  mappedField,
  partial,
  requirePositive,
  type Term,
  value,
} from "@knotwork/assembly";
import { type Expression, subtract, sum } from "@knotwork/expressions";
import type { StokesSpace } from "./space.js";

export interface Fluid {
  /** ν > 0; 1 by default. */
  readonly viscosity?: Coefficient;
  /** The stress is 2ν∇ˢu − pI (`symmetric`, the default) or ν∇u − pI (`gradient`). */
  readonly form?: "symmetric" | "gradient";
}

export const axesOf = ({ domain }: Pick<StokesSpace, "domain">): number[] =>
  Array.from({ length: domain.dimension }, (_, k) => k);

/** ∫ 2ν ∇ˢu : ∇ˢv, or ∫ ν ∇u : ∇v. */
export function viscousForm(space: StokesSpace, { viscosity = 1, form = "symmetric" }: Fluid): Form {
  if (form !== "symmetric" && form !== "gradient")
    throw new RangeError(`There is no form "${form}". Known: symmetric, gradient.`);
  const coefficient = expressionOf(viscosity);
  const terms = axesOf(space).flatMap((r) =>
    axesOf(space).flatMap((k) => [
      { coefficient, test: partial(k, r), trial: partial(k, r) },
      ...(form === "symmetric" ? [{ coefficient, test: partial(k, r), trial: partial(r, k) }] : []),
    ]),
  );
  return [{ terms, requirements: requirePositive(viscosity, "the viscosity"), continuity: 0 }];
}

/** The viscous form − ∫ p div v − ∫ q div u. */
export function stokesForm(space: StokesSpace, fluid: Fluid = {}): Form {
  const pressure = value(space.domain.dimension);
  const terms = axesOf(space).flatMap((r) => [
    { coefficient: -1, test: partial(r, r), trial: pressure },
    { coefficient: -1, test: pressure, trial: partial(r, r) },
  ]);
  // The empty integral keeps interior penalties off a seam, where the Raviart-Thomas pressure may jump.
  return [...viscousForm(space, fluid), { terms }, { over: "interfaces", terms: [] }];
}

/** The terms of a form that `keep` takes. */
export const termsWhere = (form: Form, keep: (term: Required<Term>) => boolean): Form =>
  form.map((integral) => ({ ...integral, terms: integral.terms.filter((term) => keep(term as Required<Term>)) }));

export const componentOf = ({ component = 0 }: Derivative): number => component;

/** Formulas in the solution, for `sample` and `integrate`. */
export interface FlowFields {
  readonly velocity: readonly Expression[];
  /** [r][k] = ∂u_r/∂x_k. */
  readonly gradient: readonly (readonly Expression[])[];
  readonly pressure: Expression;
  readonly divergence: Expression;
  /** curl u: three components in 3D, and the one along z in 2D. */
  readonly vorticity: readonly Expression[];
}

export function flowFields(space: StokesSpace): FlowFields {
  const axes = axesOf(space);
  const gradient = axes.map((r) => axes.map((k) => mappedField(space.mapping, partial(k, r))));
  const curl = (axis: number): Expression => {
    const [from, to] = [(axis + 1) % 3, (axis + 2) % 3];
    return subtract(gradient[to][from], gradient[from][to]);
  };
  return {
    velocity: axes.map((r) => mappedField(space.mapping, value(r))),
    gradient,
    pressure: mappedField(space.mapping, value(axes.length)),
    divergence: sum(axes.map((r) => gradient[r][r])),
    vorticity: (axes.length === 3 ? axes : [2]).map(curl),
  };
}
