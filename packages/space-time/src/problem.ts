import {
  type Coefficient,
  diffusionForm,
  expressionOf,
  type Form,
  isSymmetricForm,
  loadForm,
  massForm,
  requirePositive,
  type Space,
} from "@knotwork/assembly";
import { type Expression, parseFormula } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import type { SplineBasis } from "@knotwork/splines";

export interface SideData {
  readonly sides: readonly PatchSide[];
  readonly value: Coefficient;
}

/** γ ∂u/∂t − div(κ∇u) = f. Every formula may use t. Sides without a condition have no flux. */
export interface HeatProblem {
  /** A scalar space. */
  readonly space: Space;
  /** Continuous splines on the time interval. */
  readonly time: SplineBasis;
  /** γ; 1 by default. */
  readonly capacity?: Coefficient;
  /** κ, a scalar or a symmetric matrix; 1 by default. */
  readonly diffusion?: Coefficient | readonly (readonly Coefficient[])[];
  readonly source?: Coefficient;
  /** u at the start; 0 by default. */
  readonly initial?: Coefficient;
  readonly dirichlet?: readonly SideData[];
  /** κ∇u·n. */
  readonly neumann?: readonly SideData[];
  /** Further symmetric integrals beside the diffusion, and further loads: Robin or Nitsche terms, a reaction. */
  readonly form?: Form;
  readonly load?: Form;
}

export interface Labelled {
  readonly formula: Expression;
  readonly label: string;
}

const variables = ["x", "y", "z", "t", "patch", "nx", "ny", "nz"];

/** Parses a coefficient that may use t, and names it unless it has a name. */
export function inTime(coefficient: Coefficient, label: string): Labelled {
  if (typeof coefficient === "string") return { formula: parseFormula(coefficient, variables), label };
  if (typeof coefficient === "object" && "label" in coefficient) return inTime(coefficient.formula, coefficient.label);
  return { formula: expressionOf(coefficient), label };
}

/** A checked problem as forms: ∂u/∂t is tested with `mass`, and u with `stiffness`. */
export interface HeatForms extends Pick<HeatProblem, "space" | "time"> {
  readonly capacity: Labelled;
  readonly initial: Labelled;
  readonly dirichlet: readonly { readonly sides: readonly PatchSide[]; readonly value: Labelled }[];
  readonly mass: Form;
  readonly stiffness: Form;
  readonly load: Form;
}

export function heatForms(problem: HeatProblem): HeatForms {
  const { space, time, diffusion = 1, dirichlet = [], neumann = [], form = [], load = [] } = problem;
  if (space.components.length !== 1)
    throw new RangeError(`The heat equation needs a scalar space, not one of ${space.components.length} components.`);
  if (time.degree < 1 || time.continuity < 0)
    throw new RangeError("The splines in time must be continuous, and of degree 1 or more.");
  const capacity = inTime(problem.capacity ?? 1, "the capacity");
  const conductivity = Array.isArray(diffusion)
    ? diffusion.map((row: readonly Coefficient[]) => row.map((entry) => inTime(entry, "the diffusion")))
    : inTime(diffusion as Coefficient, "the diffusion");
  const stiffness = [...diffusionForm(space, conductivity), ...form];
  if (!isSymmetricForm(space, stiffness))
    throw new RangeError("The diffusion must be symmetric: write the same formula above and below the diagonal.");
  return {
    space,
    time,
    capacity,
    initial: inTime(problem.initial ?? 0, "the initial value"),
    dirichlet: dirichlet.map(({ sides, value }) => ({ sides, value: inTime(value, "the Dirichlet value") })),
    mass: massForm(space, capacity).map((own) => ({ ...own, requirements: requirePositive(capacity, capacity.label) })),
    stiffness,
    load: [
      ...loadForm(space, inTime(problem.source ?? 0, "the source")),
      ...neumann.flatMap(({ sides, value }) => loadForm(space, inTime(value, "the Neumann value"), sides)),
      ...load,
    ],
  };
}
