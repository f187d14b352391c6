import type { Coefficient, Form } from "@knotwork/assembly";
import type { PatchSide } from "@knotwork/geometry";
import type { Fluid } from "./forms.js";
import type { Mode } from "./modes.js";
import type { StokesSpace } from "./space.js";

/** u = value on the sides. */
export interface VelocityCondition {
  readonly sides: readonly PatchSide[];
  /** One formula for each Cartesian component; null leaves it free. */
  readonly value: readonly (Coefficient | null)[];
  /** By Nitsche's method, not by elimination. Raviart-Thomas always imposes the tangential part so, and never the normal one. */
  readonly weak?: boolean;
  /** A factor on Nitsche's penalty; 1 by default. */
  readonly penalty?: number;
}

/** −div σ(u, p) = f and div u = 0. Where no condition holds a component, the traction in it is 0 or comes from `load`. */
export interface StokesProblem extends Fluid {
  readonly space: StokesSpace;
  readonly dirichlet: readonly VelocityCondition[];
  /** Forces and tractions, in Cartesian components: `loadForm(space.velocity, force, sides)`. */
  readonly load?: Form;
  /** Further symmetric terms in the velocity, such as the friction `massForm(space.velocity, β, sides)`. */
  readonly resistance?: Form;
  /** The rigid motions that the conditions leave free, if any. The velocity is made orthogonal to them. */
  readonly motions?: readonly Mode[];
}
