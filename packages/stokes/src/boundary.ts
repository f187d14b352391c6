import {
  type Constraints,
  type DirichletCondition,
  dirichletConstraints,
  expressionOf,
  type Form,
  nitscheForms,
  quantities,
} from "@knotwork/assembly";
import { divide, dot, multiply } from "@knotwork/expressions";
import { sideDirection } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { axesOf, stokesForm, viscousForm } from "./forms.js";
import type { StokesProblem } from "./problem.js";
import { holdOnNormal, normal, normalPart, type SideGroup } from "./sides.js";
import type { StokesSpace } from "./space.js";

const heldGroups = (groups: readonly SideGroup[]): SideGroup[] =>
  groups.filter(({ value }) => value.some((entry) => entry !== null));

/** C in the Raviart-Thomas penalty 2νC/h: the published 5p, and from p = 6 on twice what the trace inequality needs. */
export function penaltyConstant({ pressure }: StokesSpace): number {
  const degree = Math.max(...pressure.components[0].patches[0].bases.map((basis) => basis.degree));
  return Math.max(5 * degree, degree ** 2);
}

/** On a side only the component across it has a flux, so u·n = g·n fixes that one. */
function normalConditions(space: StokesSpace, group: SideGroup): DirichletCondition[] {
  return group.sides.flatMap((side) => {
    const hold = holdOnNormal(space, { ...group, sides: [side] });
    if (hold === "free") return [];
    if (hold === "oblique") {
      throw new RangeError(
        `Raviart-Thomas can leave a component free only where it is normal or tangential throughout, and on ${describeSide(side)} ` +
          "it is neither. Use the element taylor-hood or subgrid.",
      );
    }
    const across = sideDirection(side.side);
    const column = axesOf(space).map((r) => space.mapping[r][across]);
    const datum = divide(normalPart(group), dot(column, normal));
    return [{ sides: [side], value: space.components.map((_, c) => (c === across ? datum : null)) }];
  });
}

/** The functions that the conditions eliminate. */
export function velocityConstraints({ space, dirichlet }: StokesProblem, groups: readonly SideGroup[]): Constraints {
  return dirichletConstraints(
    space,
    space.element === "raviart-thomas"
      ? heldGroups(groups).flatMap((group) => normalConditions(space, group))
      : dirichlet.flatMap(({ sides, value, weak }) => (weak ? [] : [{ sides, value: [...value, null] }])),
  );
}

/** Nitsche's terms. Those of Raviart-Thomas leave the pressure out, as v·n = 0 wherever it would act. */
export function weakForms(problem: StokesProblem, groups: readonly SideGroup[]): { form: Form; load: Form } {
  const { space, dirichlet, viscosity = 1 } = problem;
  const tangential = ({ sides, value, penalty: factor }: SideGroup) => {
    const weight = multiply(2 * factor * penaltyConstant(space), expressionOf(viscosity));
    const penalty = divide(weight, quantities.thickness());
    return nitscheForms(space.velocity, viscousForm(space, problem), sides, value, { factor, penalty });
  };
  const parts =
    space.element === "raviart-thomas"
      ? heldGroups(groups).map(tangential)
      : dirichlet.flatMap(({ sides, value, weak, penalty: factor }) =>
          weak ? [nitscheForms(space.velocity, stokesForm(space, problem), sides, value, { factor })] : [],
        );
  return { form: parts.flatMap(({ form }) => form), load: parts.flatMap(({ load }) => load) };
}
