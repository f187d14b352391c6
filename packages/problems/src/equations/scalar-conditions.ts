// Dirichlet, Neumann and Robin conditions for any scalar equation of second order.
import {
  type DirichletCondition,
  type Form,
  fluxOf,
  loadForm,
  massForm,
  nitscheForms,
  type Space,
} from "@knotwork/assembly";
import { add, type Expression, multiply } from "@knotwork/expressions";
import type { SidesWith } from "../boundary/entries.js";
import type { Place } from "../place.js";
import { type Keys, mapping } from "../schema/collections.js";
import { type Datum, datum, type Formula, formula } from "../schema/formula.js";
import { choice, positive } from "../schema/values.js";
import { warnOfLowPenalty } from "../space.js";
import { coefficientOf, datumOf } from "./coefficients.js";

export interface ScalarCondition {
  readonly dirichlet?: Datum;
  readonly neumann?: Datum;
  readonly robin?: { readonly coefficient: Formula; readonly value?: Datum };
  readonly method?: "elimination" | "nitsche";
  readonly penalty?: number;
}

export function scalarConditions(): Keys<ScalarCondition> {
  const scope = { onBoundary: true };
  return {
    dirichlet: datum(scope),
    neumann: datum(scope),
    robin: mapping<NonNullable<ScalarCondition["robin"]>>({ coefficient: formula(scope), value: datum(scope) }, [
      "coefficient",
    ]),
    method: choice(["elimination", "nitsche"]),
    penalty: positive(),
  };
}

export function checkMethod(
  condition: Pick<ScalarCondition, "method" | "penalty"> & { dirichlet?: unknown },
  place: Place,
): void {
  if (condition.method && !condition.dirichlet) throw place.at("method").error("only dirichlet has a method");
  if (condition.penalty && condition.method !== "nitsche")
    throw place.at("penalty").error("a penalty needs method: nitsche");
}

export function checkScalarCondition(condition: ScalarCondition, place: Place): number[] {
  const kinds = (["dirichlet", "neumann", "robin"] as const).filter((kind) => condition[kind]);
  if (kinds.length === 0)
    throw place.error("the entry has no condition: expected dirichlet, neumann, robin or periodic");
  if (kinds.length > 1) throw place.error(`two conditions on the same sides, ${kinds[0]} and ${kinds[1]}; give one`);
  checkMethod(condition, place);
  return [0];
}

/** What the conditions add to the form and to the load, and those that are eliminated. */
export function scalarBoundaryTerms(
  space: Space,
  equation: Form,
  boundary: readonly SidesWith<ScalarCondition>[],
  exact: Expression | undefined,
  warn: (message: string) => void,
): { form: Form; load: Form; eliminated: DirichletCondition[] } {
  const { dimension } = space.domain;
  const [forms, loads, eliminated]: [Form[], Form[], DirichletCondition[]] = [[], [], []];
  const flux = (u: Expression): Expression => fluxOf(equation, [u])[0];
  for (const { sides, condition, place } of boundary) {
    const { dirichlet, neumann, robin, method, penalty } = condition;
    if (neumann)
      loads.push(
        loadForm(
          space,
          datumOf(neumann, dimension, () => exact && flux(exact)),
          sides,
        ),
      );
    if (robin) {
      const coefficient = coefficientOf(robin.coefficient, dimension);
      const derive = (): Expression | undefined => exact && add(flux(exact), multiply(coefficient.formula, exact));
      forms.push(massForm(space, coefficient, sides));
      if (robin.value) loads.push(loadForm(space, datumOf(robin.value, dimension, derive), sides));
    }
    if (!dirichlet) continue;
    const value = datumOf(dirichlet, dimension, () => exact);
    if (method === "nitsche") {
      warnOfLowPenalty(penalty, place, warn);
      const weak = nitscheForms(space, equation, sides, value, { factor: penalty });
      forms.push(weak.form);
      loads.push(weak.load);
    } else eliminated.push({ sides, value });
  }
  return { form: forms.flat(), load: loads.flat(), eliminated };
}
