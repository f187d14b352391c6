// Isotropic linear elasticity: σ = λ (div u) I + μ (∇u + ∇uᵀ).
import { add, constant, divide, type Expression, multiply, operation, subtract, sum } from "@knotwork/expressions";
import {
  type Coefficient,
  expressionOf,
  type Form,
  labelOf,
  partial,
  type Requirement,
  requireFinite,
  requirePositive,
} from "../form/form.js";
import { physicalDerivative, quantities } from "../form/variables.js";
import { range } from "../memo.js";
import type { Space } from "../space/space.js";

/** The constants are those of the solid in three dimensions, also in plane stress. */
export type Material = (
  | { readonly young: Coefficient; readonly poissonRatio: Coefficient }
  | { readonly lambda: Coefficient; readonly mu: Coefficient }
) & {
  /** In 2D, what vanishes across the plane; `strain` by default. */
  readonly plane?: "strain" | "stress";
};

/** λ and μ of the law in the domain's own dimension: in plane stress λ is 2λμ/(λ + 2μ). */
function lawOf(space: Space, material: Material): { lambda: Expression; mu: Expression; requirements: Requirement[] } {
  const { dimension } = space.domain;
  if (dimension < 2) throw new RangeError("Elasticity needs a geometry in 2D or 3D. For a bar, use diffusion.");
  if (space.components.length < dimension) {
    throw new RangeError(
      `A displacement in ${dimension}D needs a space of ${dimension} components, not ${space.components.length}.`,
    );
  }
  const isThin = material.plane === "stress";
  if (isThin && dimension !== 2) throw new RangeError("Plane stress needs a geometry in 2D.");
  if ("young" in material) {
    const [young, nu] = [material.young, material.poissonRatio].map(expressionOf);
    const name = labelOf(material.poissonRatio, "Poisson's ratio");
    const mu = divide(young, multiply(2, add(1, nu)));
    const rest = subtract(1, multiply(isThin ? 1 : 2, nu));
    const requirements = [
      ...requirePositive(material.young, "Young's modulus"),
      requireFinite(material.poissonRatio, name),
      { positive: add(1, nu), message: `${name} is not above -1` },
      // A thin sheet may be incompressible, as its thickness is free to change.
      isThin
        ? { positive: operation("lessOrEqual", nu, 0.5), message: `${name} is above 0.5` }
        : { positive: rest, message: `${name} is not below 0.5, the limit of an incompressible solid,` },
    ];
    return { lambda: divide(multiply(multiply(2, nu), mu), rest), mu, requirements };
  }
  const [lambda, mu] = [material.lambda, material.mu].map(expressionOf);
  const requirements = [
    ...requirePositive(material.mu, "mu"),
    requireFinite(material.lambda, "lambda"),
    {
      positive: add(multiply(3, lambda), multiply(2, mu)),
      message: `${labelOf(material.lambda, "lambda")} is not above -2/3 mu, so the bulk modulus is not positive`,
    },
  ];
  const twiceMu = multiply(2, mu);
  return { lambda: isThin ? multiply(lambda, divide(twiceMu, add(lambda, twiceMu))) : lambda, mu, requirements };
}

/** ∫ σ(u) : ∇v, where u is the first d components of the space. */
export function elasticityForm(space: Space, material: Material): Form {
  const { lambda, mu, requirements } = lawOf(space, material);
  const axes = range(space.domain.dimension);
  const terms = axes.flatMap((r) =>
    axes.flatMap((k) => [
      { coefficient: lambda, test: partial(r, r), trial: partial(k, k) },
      { coefficient: mu, test: partial(k, r), trial: partial(k, r) },
      { coefficient: mu, test: partial(k, r), trial: partial(r, k) },
    ]),
  );
  return [{ terms, requirements, continuity: 0 }];
}

/**
 * The stress as a 3 × 3 matrix of formulas, also in 2D: σ_zz is λ div u in plane strain and 0 in plane stress.
 * @param displacement - By default the field that is passed to `sample` or `integrate`.
 */
export function stressOf(space: Space, material: Material, displacement?: readonly Coefficient[]): Expression[][] {
  const { lambda, mu } = lawOf(space, material);
  const { dimension } = space.domain;
  const slope = (r: number, k: number): Expression => {
    if (r >= dimension || k >= dimension) return constant(0);
    return displacement ? physicalDerivative(displacement[r], k) : quantities.field(partial(k, r));
  };
  const dilation = multiply(lambda, sum(range(dimension).map((k) => slope(k, k))));
  const loaded = material.plane === "stress" ? 2 : 3;
  return range(3).map((r) =>
    range(3).map((k) => add(r === k && r < loaded ? dilation : 0, multiply(mu, add(slope(r, k), slope(k, r))))),
  );
}

/** √(3/2 s : s), with s the deviator of a 3 × 3 stress. */
export function vonMisesOf(stress: readonly (readonly Expression[])[]): Expression {
  const squares = range(3).flatMap((r) => {
    const k = (r + 1) % 3;
    const difference = subtract(stress[r][r], stress[k][k]);
    return [multiply(0.5, multiply(difference, difference)), multiply(3, multiply(stress[r][k], stress[r][k]))];
  });
  return operation("sqrt", sum(squares));
}

/** The d translations, then the rotations about `centre`: about z in 2D; about x, y and z in 3D. One formula a component. */
export function rigidMotions(dimension: number, centre: readonly number[] = []): Expression[][] {
  const axes = range(dimension);
  const arm = (k: number): Expression => subtract(expressionOf("xyz"[k]), centre[k] ?? 0);
  const rotationAbout = (axis: number): Expression[] => {
    const [from, to] = [(axis + 1) % 3, (axis + 2) % 3];
    return axes.map((r) => (r === from ? multiply(-1, arm(to)) : r === to ? arm(from) : constant(0)));
  };
  const rotationAxes = dimension === 3 ? axes : dimension === 2 ? [2] : [];
  return [...axes.map((k) => axes.map((r) => constant(Number(r === k)))), ...rotationAxes.map(rotationAbout)];
}
