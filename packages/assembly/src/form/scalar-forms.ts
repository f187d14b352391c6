import { add, type Expression, variable } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import { determinant } from "../grid/small-matrices.js";
import { range } from "../memo.js";
import type { Space } from "../space/space.js";
import {
  type Coefficient,
  type Derivative,
  expressionOf,
  type Form,
  labelOf,
  partial,
  type Requirement,
  requireFinite,
  requirePositive,
  value,
} from "./form.js";
import { normalNames } from "./variables.js";

/** One formula for each component; null leaves a component out. A single formula serves a scalar field. */
export type Data = Coefficient | readonly (Coefficient | null)[];

/** The given components of data. */
export function componentsOf(
  space: Space,
  data: Data,
  name: string,
): { component: number; coefficient: Coefficient }[] {
  const list: readonly (Coefficient | null)[] = Array.isArray(data) ? data : [data as Coefficient];
  if (list.length !== space.components.length) {
    throw new RangeError(`${name} has ${list.length} component(s), but the field has ${space.components.length}.`);
  }
  return list.flatMap((coefficient, component) => (coefficient === null ? [] : [{ component, coefficient }]));
}

/** ∫ c u·v, over the domain or over sides (a Robin condition). */
export function massForm(space: Space, coefficient: Coefficient = 1, sides?: readonly PatchSide[]): Form {
  const terms = space.components.map((_, r) => ({
    coefficient: expressionOf(coefficient),
    test: value(r),
    trial: value(r),
  }));
  return [{ over: sides, terms, requirements: [requireFinite(coefficient, "the mass coefficient")] }];
}

/** Sylvester's criterion on the symmetric part. */
function requireDefinite(tensor: readonly (readonly Coefficient[])[]): Requirement[] {
  const symmetric = tensor.map((row, k) => row.map((entry, l) => add(expressionOf(entry), expressionOf(tensor[l][k]))));
  const message = `${labelOf(tensor[0][0], "the diffusion").replace(/(\[\d+\])+$/, "")} is not positive definite`;
  const minor = (size: number): Expression => determinant(symmetric.slice(0, size).map((row) => row.slice(0, size)));
  const finite = tensor.flat().map((entry) => requireFinite(entry, "the diffusion"));
  return [...finite, ...tensor.map((_, k) => ({ positive: minor(k + 1), message }))];
}

/** ∫ (κ∇u)·∇v for each component, with κ a positive scalar or a positive definite matrix, given by rows. */
export function diffusionForm(space: Space, diffusion: Coefficient | readonly (readonly Coefficient[])[] = 1): Form {
  const { dimension } = space.domain;
  const tensor = Array.isArray(diffusion) ? (diffusion as readonly (readonly Coefficient[])[]) : undefined;
  if (tensor && (tensor.length !== dimension || tensor.some((row) => row.length !== dimension))) {
    throw new RangeError(`The diffusion must be a scalar or a ${dimension} × ${dimension} matrix.`);
  }
  const entry = (k: number, l: number): Coefficient => tensor?.[k][l] ?? (k === l ? (diffusion as Coefficient) : 0);
  const terms = space.components.flatMap((_, r) =>
    range(dimension).flatMap((k) =>
      range(dimension).map((l) => ({
        coefficient: expressionOf(entry(k, l)),
        test: partial(k, r),
        trial: partial(l, r),
      })),
    ),
  );
  const requirements = tensor ? requireDefinite(tensor) : requirePositive(diffusion as Coefficient, "the diffusion");
  return [{ terms, requirements, continuity: 0 }];
}

/** ∫ (b·∇u) v for each component. */
export function convectionForm(space: Space, velocity: readonly Coefficient[]): Form {
  if (velocity.length !== space.domain.dimension) {
    throw new RangeError(
      `The velocity has ${velocity.length} component(s), but the geometry has ${space.domain.dimension} dimension(s).`,
    );
  }
  const terms = space.components.flatMap((_, r) =>
    velocity.map((entry, k) => ({ coefficient: expressionOf(entry), test: value(r), trial: partial(k, r) })),
  );
  return [{ terms, requirements: velocity.map((entry) => requireFinite(entry, "the velocity")), continuity: 0 }];
}

/** The load ∫ f·v, over the domain or over sides (a flux or a traction). */
export function loadForm(space: Space, data: Data, sides?: readonly PatchSide[]): Form {
  const name = sides ? "the boundary value" : "the source";
  const given = componentsOf(space, data, name);
  const terms = given.map(({ component, coefficient }) => ({
    coefficient: expressionOf(coefficient),
    test: value(component),
  }));
  return [{ over: sides, terms, requirements: given.map(({ coefficient }) => requireFinite(coefficient, name)) }];
}

/** ∂v/∂n of one component, as Σ coefficient · test. */
export function normalDerivativeTerms(space: Space, component = 0): { coefficient: Expression; test: Derivative }[] {
  return range(space.domain.dimension).map((k) => ({
    coefficient: variable(normalNames[k]),
    test: partial(k, component),
  }));
}
