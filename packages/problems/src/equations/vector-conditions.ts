// Dirichlet, traction, pressure and Robin conditions for a vector field, component by component.
import {
  type DirichletCondition,
  type Form,
  fluxOf,
  loadForm,
  nitscheForms,
  requireFinite,
  type Space,
  value,
} from "@knotwork/assembly";
import { add, type Expression, isConstant, multiply, negate, variable } from "@knotwork/expressions";
import type { SidesWith } from "../boundary/entries.js";
import type { Place } from "../place.js";
import { type Keys, mapping } from "../schema/collections.js";
import { type Formula, formula, type VectorDatum, vectorDatum } from "../schema/formula.js";
import { warnOfLowPenalty } from "../space.js";
import { coefficientOf, type Labelled, vectorDatumOf } from "./coefficients.js";
import { checkMethod, type ScalarCondition, scalarConditions } from "./scalar-conditions.js";

export interface VectorCondition extends Pick<ScalarCondition, "method" | "penalty"> {
  readonly dirichlet?: VectorDatum;
  readonly neumann?: VectorDatum;
  readonly pressure?: Formula;
  readonly robin?: { readonly coefficient: VectorDatum; readonly value?: VectorDatum };
}

export function vectorConditions(): Keys<VectorCondition> {
  const scope = { onBoundary: true };
  const { method, penalty } = scalarConditions();
  const given = vectorDatum(scope);
  const robin = mapping<NonNullable<VectorCondition["robin"]>>({ coefficient: given, value: given }, ["coefficient"]);
  return { dirichlet: given, neumann: given, pressure: formula(scope), robin, method, penalty };
}

const everyComponent = [0, 1, 2];

/** The components that a list gives, or undefined for a lone value. */
function listedIn(given: VectorDatum | undefined): number[] | undefined {
  if (!Array.isArray(given?.value)) return undefined;
  return given.value.flatMap((entry, r) => (entry ? [r] : []));
}

/** The 0 in a traction such as [0, 5] says no more than null does, and so leaves room for a fixed component. */
function loadedBy(traction: VectorDatum | undefined): number[] | undefined {
  if (!Array.isArray(traction?.value)) return undefined;
  const loaded = traction.value.flatMap((entry, r) =>
    entry && (entry.value === "exact" || !isConstant(entry.value, 0)) ? [r] : [],
  );
  return loaded.length > 0 ? loaded : listedIn(traction);
}

/** The components that `dirichlet` fixes, and those on which the entry's other condition acts. */
function split({ dirichlet, neumann, pressure, robin }: VectorCondition): { fixed: number[]; natural: number[] } {
  const fixed = dirichlet ? (listedIn(dirichlet) ?? everyComponent) : [];
  const free = (dirichlet && Array.isArray(dirichlet.value) ? [...dirichlet.value.keys()] : everyComponent).filter(
    (r) => !fixed.includes(r),
  );
  const listed = loadedBy(neumann) ?? listedIn(robin?.coefficient);
  return { fixed, natural: neumann || pressure || robin ? (listed ?? free) : [] };
}

export function checkVectorCondition(condition: VectorCondition, place: Place): number[] {
  const kinds = (["neumann", "pressure", "robin"] as const).filter((kind) => condition[kind]);
  if (kinds.length === 0 && !condition.dirichlet)
    throw place.error("the entry has no condition: expected dirichlet, neumann, pressure, robin or periodic");
  if (kinds.length > 1) throw place.error(`two conditions on the same sides, ${kinds[0]} and ${kinds[1]}; give one`);
  checkMethod(condition, place);
  const { fixed, natural } = split(condition);
  if (condition.dirichlet && kinds[0] && (natural.length === 0 || natural.some((r) => fixed.includes(r)))) {
    throw place.error(
      `two conditions on one component, dirichlet and ${kinds[0]}; write null for the components that each leaves to the other`,
    );
  }
  const springs = listedIn(condition.robin?.coefficient);
  if (springs && loadedBy(condition.robin?.value)?.some((r) => !springs.includes(r)))
    throw place.at("robin").error("value is given for a component whose coefficient is null");
  return [...fixed, ...natural];
}

/** A lone coefficient serves all components. */
function springsOf({ value: given, place }: VectorDatum, dimension: number): (Labelled | null)[] {
  const listed = { place, value: Array.isArray(given) ? given : new Array(dimension).fill(given) };
  return vectorDatumOf(listed, dimension, () => {
    throw place.error('only a source or boundary data can be "exact"; write a formula here');
  });
}

/** What the conditions add to the form and to the load, and those that are eliminated. */
export function vectorBoundaryTerms(
  space: Space,
  equation: Form,
  boundary: readonly SidesWith<VectorCondition>[],
  exact: readonly Expression[] | undefined,
  warn: (message: string) => void,
): { form: Form; load: Form; eliminated: DirichletCondition[] } {
  const { dimension } = space.domain;
  const [forms, loads, eliminated]: [Form[], Form[], DirichletCondition[]] = [[], [], []];
  const traction = (): Expression[] | undefined => exact && fluxOf(equation, exact);
  for (const { sides, condition, place } of boundary) {
    const { dirichlet, neumann, pressure, robin, method, penalty } = condition;
    const { natural } = split(condition);
    const acting = (data: readonly (Labelled | null)[]) => data.map((entry, r) => (natural.includes(r) ? entry : null));
    const addLoad = (data: readonly (Labelled | null)[]): void => void loads.push(loadForm(space, acting(data), sides));
    if (neumann) addLoad(vectorDatumOf(neumann, dimension, traction));
    if (pressure) {
      const { formula: amount, label } = coefficientOf(pressure, dimension);
      const normal = ["nx", "ny", "nz"].slice(0, dimension);
      addLoad(normal.map((name) => ({ formula: negate(multiply(amount, variable(name))), label })));
    }
    if (robin) {
      const springs = acting(springsOf(robin.coefficient, dimension));
      const integralOf = (spring: Labelled, r: number) => ({
        over: sides,
        terms: [{ coefficient: spring.formula, test: value(r), trial: value(r) }],
        requirements: [requireFinite(spring, "the spring")],
      });
      forms.push(springs.flatMap((spring, r) => (spring ? [integralOf(spring, r)] : [])));
      const derive = () =>
        exact && traction()?.map((flux, r) => add(flux, multiply(springs[r]?.formula ?? 0, exact[r])));
      if (robin.value) addLoad(vectorDatumOf(robin.value, dimension, derive));
    }
    if (!dirichlet) continue;
    const data = vectorDatumOf(dirichlet, dimension, () => exact);
    if (method === "nitsche") {
      warnOfLowPenalty(penalty, place, warn);
      const weak = nitscheForms(space, equation, sides, data, { factor: penalty });
      forms.push(weak.form);
      loads.push(weak.load);
    } else eliminated.push({ sides, value: data });
  }
  return { form: forms.flat(), load: loads.flat(), eliminated };
}
