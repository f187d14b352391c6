// −div(2ν∇ˢu) + ∇p = f, div u = 0
import { integrate, loadForm, mappedForm, sourceOf } from "@knotwork/assembly";
import { multiply, subtract } from "@knotwork/expressions";
import {
  type FlowFields,
  flowFields,
  type StokesElement,
  type StokesSpace,
  stokesErrors,
  stokesForm,
  stokesSpace,
} from "@knotwork/stokes";
import { requireStokesMemory } from "@knotwork/stokes/internal";
import { checkAtSomePoints, requireRoomToSolve } from "../../early-checks.js";
import type { OutputField } from "../../outputs/output.js";
import { type Formula, formula, type VectorDatum, vectorDatum } from "../../schema/formula.js";
import { choice } from "../../schema/values.js";
import { describeFreedom, onPiece, removeFixedShares } from "../../solving/floating.js";
import type { Settings } from "../../solving/index.js";
import { requireShiftedPeriods } from "../../solving/rigid-motions.js";
import { warnOfWeakSpace } from "../../space.js";
import { coefficientOf, vectorDatumOf } from "../coefficients.js";
import type { Equation } from "../equation.js";
import { checkVectorCondition, type VectorCondition, vectorConditions } from "../vector-conditions.js";
import { flowConditions, freeMotions } from "./conditions.js";
import { type StokesSections, stokesSections } from "./keys.js";
import { errorsAgainst, type Known, type KnownKeys, knownFlow, knownSchema } from "./known-flow.js";
import { solveFlow } from "./solve.js";
import { template } from "./template.js";

interface StokesKeys {
  readonly viscosity?: Formula;
  readonly source?: VectorDatum;
  readonly form?: "symmetric" | "gradient";
}

function shownFields({ element }: StokesSpace, flow: FlowFields, known: Known | undefined): OutputField[] {
  const { velocity, pressure, divergence, vorticity } = flow;
  const errors = known && velocity.map((entry, r) => subtract(entry, known.velocity[r].formula));
  return [
    // Under the Piola map the velocity is no spline.
    {
      name: "velocity",
      formulas: velocity,
      components: element === "raviart-thomas" ? undefined : [...velocity.keys()],
    },
    { name: "pressure", formulas: [pressure], components: [velocity.length] },
    { name: "divergence", formulas: [divergence], differentiated: true },
    { name: "vorticity", formulas: vorticity, differentiated: true },
    ...(errors ? [{ name: "error", formulas: errors }] : []),
  ];
}

export const stokes: Equation<StokesKeys, VectorCondition, KnownKeys, StokesSections> = {
  type: "stokes",
  template,
  keys: () => ({ viscosity: formula(), source: vectorDatum(), form: choice(["symmetric", "gradient"]) }),
  conditions: vectorConditions,
  exact: knownSchema,
  sections: stokesSections,
  componentsOf: checkVectorCondition,

  discretize({ keys, sections, root, domain, exact, boundary, createSpace, warn }) {
    const { dimension } = domain;
    requireShiftedPeriods(domain);
    const { element, quadraturePoints, keepKinks } = sections.space ?? {};
    const scalar = createSpace({ quadraturePoints: undefined });
    const options = { element: element as StokesElement | undefined, quadraturePoints, keepKinks };
    const space = root.at(dimension < 2 ? "geometry" : "space").blame(() => stokesSpace(scalar, options));
    warnOfWeakSpace(space, root.at("space"), warn);

    const fluid = { viscosity: keys.viscosity && coefficientOf(keys.viscosity, dimension), form: keys.form };
    const equation = stokesForm(space, fluid);
    const known = exact && knownFlow(exact, dimension);
    const solution = known && [...known.velocity, known.pressure].map((entry) => entry.formula);
    const source = keys.source && vectorDatumOf(keys.source, dimension, () => solution && sourceOf(equation, solution));
    const sides = flowConditions(space, equation, boundary, solution, warn);
    const load = [...(source ? loadForm(space.velocity, source) : []), ...sides.load];
    const problem = { space, ...fluid, ...sides, load };
    const flow = flowFields(space);
    const form = mappedForm(space.mapping, equation);
    const requireRoom = (settings: Settings): void => {
      requireStokesMemory(space);
      if (settings.solver?.method === "direct") requireRoomToSolve(space, form, settings);
    };

    return {
      space,
      form,
      probed: flow.velocity,
      fields: shownFields(space, flow, known),
      requireRoom,
      solve(settings) {
        requireRoom(settings);
        checkAtSomePoints(space, [...equation, ...load]);
        const free = freeMotions(problem, scalar);
        const solved = solveFlow({ ...problem, motions: free?.parts }, sections, settings);
        const { coefficients: field, closedPieces } = solved;
        if (free) removeFixedShares(free.problem, free.parts, field);
        const levels = closedPieces.map(
          (patches) =>
            `${onPiece(space, patches, "The pressure")} is fixed only up to a constant; it was given mean zero.`,
        );
        const square = multiply(flow.divergence, flow.divergence);
        const zero = { velocity: flow.velocity.map(() => 0), pressure: 0 };
        return {
          ...solved,
          warnings: [...describeFreedom(free?.parts ?? []), ...levels, ...solved.warnings],
          details:
            solved.status === "converged" ? { divergence: Math.sqrt(integrate(space, [square], { field })[0]) } : {},
          probeFurther: (at) => ({ pressure: at({ formulas: [flow.pressure] })[0] }),
          norms: (coefficients) => ({ ...stokesErrors(space, { coefficients, closedPieces }, zero) }),
          ...(known && { errors: (say) => errorsAgainst(space, solved, known, free?.parts ?? [], say) }),
        };
      },
    };
  },
};
