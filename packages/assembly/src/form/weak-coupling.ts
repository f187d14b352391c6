// Nitsche's method and symmetric interior penalties, derived from the terms of any second-order form.
import {
  add,
  divide,
  type Expression,
  multiply,
  negate,
  operation,
  substitute,
  subtract,
  sum,
  variable,
} from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import type { Space } from "../space/space.js";
import {
  type Derivative,
  domainTerms,
  expressionOf,
  type Form,
  type Formula,
  type Integral,
  requireFinite,
  type Term,
  value,
} from "./form.js";
import { componentsOf, type Data } from "./scalar-forms.js";
import { type FluxTerm, fluxTerms } from "./strong-form.js";
import { coordinateNames, normalNames, onNeighbour, quantities } from "./variables.js";

export interface PenaltyOptions {
  /** A factor on the default penalty; 1 by default. */
  readonly factor?: number;
  /** The whole weight of ∫ u v or ∫ [u][v], in place of the default. */
  readonly penalty?: Formula;
}

/**
 * The limit of a coefficient from inside the patch, as it may jump on the side: extrapolated from two points a little
 * way in, or the farther value if the jump lies between them, as it can on a rounded geometry.
 */
function fromInside(coefficient: Expression): Expression {
  const [near, far] = [1e-4, 2e-4].map((share) => {
    const step = multiply(share, quantities.thickness());
    return substitute([coefficient], (name) => {
      const axis = coordinateNames.indexOf(name);
      return axis < 0 ? undefined : subtract(variable(name), multiply(step, variable(normalNames[axis])));
    })[0];
  });
  if (near.key === far.key) return coefficient;
  const change = subtract(near, far);
  const isSmooth = operation("lessOrEqual", operation("abs", change), multiply(0.01, operation("abs", far)));
  return operation("select", isSmooth, add(near, change), far);
}

/** The form with each coefficient taken from inside. */
function insideForm(form: Form): Form {
  const terms = domainTerms(form.filter(({ stabilizes }) => !stabilizes));
  if (terms.some(({ test, trial }) => test.axes.length > 1 || (trial?.axes.length ?? 0) > 1)) {
    throw new RangeError("Weak boundary conditions and non-matching interfaces need a form of second order at most.");
  }
  return [{ terms: terms.map((term) => ({ ...term, coefficient: fromInside(expressionOf(term.coefficient)) })) }];
}

/**
 * (p + 1)(p + d) · n·κn / h, with h the element's thickness. The trace inequality for polynomials bounds the flux by
 * (p + 1)²/h times the element's energy, and an element may touch sides in all d directions. For a system, n·κn is
 * the trace of the acoustic tensor.
 */
function penaltyScale(space: Space, flux: readonly FluxTerm[]): Expression {
  const diagonal = flux.filter(
    ({ component, trial }) => trial.axes.length === 1 && (trial.component ?? 0) === component,
  );
  const stiffness = sum(
    diagonal.map(({ coefficient, trial }) => multiply(coefficient, variable(normalNames[trial.axes[0]]))),
  );
  const degree = quantities.degree();
  return divide(
    multiply(multiply(add(degree, 1), add(degree, space.domain.dimension)), stiffness),
    quantities.thickness(),
  );
}

/** max(−b·n, 0): the inflow of the convection terms of one component. */
function inflow(form: Form, component: number): Expression {
  const speeds = domainTerms(form).flatMap(({ coefficient, test, trial }) => {
    const isConvection = test.axes.length === 0 && trial?.axes.length === 1;
    if (!isConvection || (test.component ?? 0) !== component || (trial.component ?? 0) !== component) return [];
    return [multiply(expressionOf(coefficient), variable(normalNames[trial.axes[0]]))];
  });
  return operation("max", negate(sum(speeds)), 0);
}

function checkFactor(factor: number): void {
  if (!(factor > 0 && factor < Number.POSITIVE_INFINITY))
    throw new RangeError(`The penalty must be positive, not ${factor}.`);
}

/**
 * Imposes u = g weakly on sides. Add `form` to the equation's form, and `load` to its load:
 * −∫ (flux(u) v + flux(v) (u − g)) + ∫ (penalty + inflow) (u − g) v.
 */
export function nitscheForms(
  space: Space,
  form: Form,
  sides: readonly PatchSide[],
  data: Data,
  options: PenaltyOptions = {},
): { form: Form; load: Form } {
  const { factor = 1 } = options;
  checkFactor(factor);
  const inside = insideForm(form);
  const flux = fluxTerms(inside);
  const penalty = expressionOf(options.penalty ?? multiply(4 * factor, penaltyScale(space, flux)));
  const given = componentsOf(space, data, "the Dirichlet value");
  const terms: Term[] = [];
  const loads: Term[] = [];
  for (const { component, coefficient: datum } of given) {
    const own = value(component);
    const fluxes = flux
      .filter((term) => term.component === component)
      .map(({ coefficient, trial }) => ({ coefficient: negate(coefficient), test: trial }));
    const tests = [...fluxes, { coefficient: add(penalty, inflow(inside, component)), test: own }];
    terms.push(...fluxes.map(({ coefficient, test }) => ({ coefficient, test: own, trial: test })));
    terms.push(...tests.map((term) => ({ ...term, trial: own })));
    loads.push(
      ...tests.map(({ coefficient, test }) => ({ coefficient: multiply(coefficient, expressionOf(datum)), test })),
    );
  }
  const requirements = given.map(({ coefficient }) => requireFinite(coefficient, "the Dirichlet value"));
  return { form: [{ over: sides, terms }], load: [{ over: sides, terms: loads, requirements }] };
}

/**
 * Couples the patches across interfaces that are not conforming: −∫ ({flux(u)} [v] + {flux(v)} [u]) + ∫ penalty [u][v],
 * with upwinding for convection. `assemble` adds it to a form that has no integral over interfaces.
 */
export function interiorPenaltyForm(space: Space, form: Form, options: PenaltyOptions = {}): Form {
  const { factor = space.penalty } = options;
  checkFactor(factor);
  const inside = insideForm(form);
  const flux = fluxTerms(inside);
  const scale = multiply(2 * factor, penaltyScale(space, flux));
  const penalty = expressionOf(options.penalty ?? add(scale, onNeighbour(scale)));
  const penalized = new Set(
    flux.filter(({ component, trial }) => (trial.component ?? 0) === component).map(({ component }) => component),
  );
  // Each side adds its share as a boundary term whose datum is the other side's value.
  const terms = [false, true].flatMap((neighbour): Term[] => {
    const here = (derivative: Derivative): Derivative => ({ ...derivative, neighbour });
    const seen = (coefficient: Expression): Expression => (neighbour ? onNeighbour(coefficient) : coefficient);
    const jump = (component: number): [number, Derivative][] => [
      [1, here(value(component))],
      [-1, { ...value(component), neighbour: !neighbour }],
    ];
    const fluxes = flux.flatMap(({ component, coefficient, trial }) =>
      jump(component).flatMap(([sign, trace]) => {
        const share = multiply(-sign / 2, seen(coefficient));
        return [
          { coefficient: share, test: trace, trial: here(trial) },
          { coefficient: share, test: here(trial), trial: trace },
        ];
      }),
    );
    const jumps = space.components.flatMap((_, component) => {
      const weight = add(penalized.has(component) ? penalty : 0, seen(inflow(inside, component)));
      return jump(component).map(([sign, trial]) => ({
        coefficient: multiply(sign, weight),
        test: here(value(component)),
        trial,
      }));
    });
    return [...fluxes, ...jumps];
  });
  return [{ over: "interfaces", terms } satisfies Integral];
}
