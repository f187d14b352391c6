// Minimize ½‖u − desired‖² + (α/2)‖q‖², where 𝓛u = f − q or ∂u/∂t + 𝓛u = f − q.
import { errorNorms, quantities, type Space, value } from "@knotwork/assembly";
import { planControl } from "@knotwork/control/internal";
import { subtract } from "@knotwork/expressions";
import { requireMemory } from "@knotwork/kernels";
import { cylinderErrors } from "@knotwork/space-time";
import type { OutputField } from "../../outputs/output.js";
import type { Shared } from "../../ranks/admit.js";
import { type Formula, formula } from "../../schema/formula.js";
import { coefficientOf, type Labelled } from "../coefficients.js";
import type { Discretization, Equation } from "../equation.js";
import {
  type ControlCondition,
  type ControlKeys,
  type ControlSections,
  controlConditions,
  controlKeys,
  controlSections,
} from "./keys.js";
import { plugIn } from "./plug-in.js";
import { solvePlanned } from "./solve.js";
import { type ControlStatement, problemOf } from "./statement.js";
import { parabolicTemplate, stationaryTemplate } from "./templates.js";

function stateErrors(space: Space, state: Float64Array, exact: Labelled | number): Record<string, number> {
  const { l2, h1 } = errorNorms(space, state, exact);
  return { l2, h1 };
}

function discretize(statement: ControlStatement, inTime: boolean): Discretization {
  const { keys, sections, domain, place, createSpace } = statement;
  const stateSpace = createSpace();
  const exact = statement.exact && coefficientOf(statement.exact, domain.dimension);
  const problem = problemOf(statement, stateSpace, exact, inTime);
  const options = { ...sections.solver, controlSpace: keys.controlSpace };
  const { ranks = 1 } = sections as Shared;
  const plan = place.blame(() => planControl(problem, plugIn(options), ranks));
  const { space, stateTime, controlTime } = plan;
  const requireRoom = (): void =>
    requireMemory(
      (12 * space.size * controlTime.size) / ranks,
      "Holding state, control and multiplier",
      "Lower the subdivisions.",
    );
  const [state, control, multiplier] = ["state", "control", "multiplier"].map(
    (name, component): OutputField => ({
      name,
      formulas: [quantities.field(value(component))],
      components: [component],
    }),
  );
  const error = exact ? [{ name: "error", formulas: [subtract(state.formulas[0], exact.formula)] }] : [];
  return {
    space,
    time: inTime ? controlTime : undefined,
    form: plan.form ?? [],
    whyNoMatrix: plan.form ? undefined : "measurements at points are no integral, and are left to the solver",
    sizes: { dofs: stateSpace.size * stateTime.size + (space.size - stateSpace.size) * controlTime.size },
    probed: state.formulas,
    fields: [state, control, multiplier, ...error],
    requireRoom,
    solve(settings) {
      requireRoom();
      const { state: own, stateTime: ownTime, ...solved } = solvePlanned(problem, plan, options, settings);
      const errors = (known: Labelled) =>
        inTime
          ? cylinderErrors({ space: stateSpace, time: ownTime, coefficients: own }, known)
          : stateErrors(stateSpace, own, known);
      return {
        ...solved,
        probeFurther: (at) => ({ control: at(control)[0], multiplier: at(multiplier)[0] }),
        norms: (difference) => stateErrors(stateSpace, difference.subarray(0, stateSpace.size), 0),
        ...(exact && { errors: () => errors(exact) }),
      };
    },
  };
}

function controlEquation(
  type: string,
  template: string,
  inTime: boolean,
): Equation<ControlKeys, ControlCondition, Formula, ControlSections> {
  return {
    type,
    template,
    keys: () => controlKeys({ inTime }),
    conditions: () => controlConditions({ inTime }),
    exact: () => formula({ inTime }),
    sections: () => controlSections({ inTime }),
    componentsOf({ dirichlet }, place) {
      if (!dirichlet) throw place.error("the entry has no condition: expected dirichlet");
      return [0];
    },
    discretize: (statement) => discretize(statement, inTime),
  };
}

export const controlEquations: readonly Equation[] = [
  controlEquation("control", stationaryTemplate, false),
  controlEquation("parabolic-control", parabolicTemplate, true),
];
