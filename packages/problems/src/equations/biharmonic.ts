// Δ²u + cu = f
import {
  biharmonicForm,
  type DirichletCondition,
  diffusionForm,
  type Form,
  fluxOf,
  laplacianLoad,
  laplacianOf,
  loadForm,
  massForm,
  quantities,
  type Space,
  sourceOf,
} from "@knotwork/assembly";
import { isConstant } from "@knotwork/expressions";
import { isCollapsed } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import type { SidesWith } from "../boundary/entries.js";
import { showList } from "../place.js";
import { type Datum, datum, type Formula, formula } from "../schema/formula.js";
import { unavailable } from "../schema/values.js";
import { coefficientOf, datumOf, type Labelled } from "./coefficients.js";
import type { Equation } from "./equation.js";
import { scalarFields } from "./fields.js";
import { solveLinear } from "./linear.js";

interface BiharmonicKeys {
  readonly reaction?: Formula;
  readonly source?: Datum;
}

interface PlateCondition {
  readonly dirichlet?: Datum;
  readonly laplacian?: Datum;
  readonly normalDerivative?: Datum;
  readonly neumann?: never;
  readonly robin?: never;
  readonly method?: never;
}

const template = `# laplace(laplace u) + reaction u = source, on one smooth patch
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

equation:
  type: biharmonic
  # reaction: 1
  source: exact        # a formula; the word exact derives it from the solution below

# A known solution, for the error report. Remove it once all data are formulas of your own.
exact: sin(x)*cos(y)

# Every side needs dirichlet, and beside it normalDerivative or laplacian (0 by default).
boundary:
  - {on: [1, 2], dirichlet: exact, normalDerivative: exact}   # clamped
  - {on: rest, dirichlet: exact, laplacian: exact}            # simply supported

space: {degree: 3, subdivisions: 16}   # degree 2 or more

probes: [[1.2, 0.5]]

output: {vtk: biharmonic.vtm}
`;

/**
 * A side without a condition has Δu = 0 and ∂Δu/∂n = 0. That is the free end of a beam, but in more dimensions it leaves
 * harmonic functions, which have no energy, undetermined or unstable unless a positive reaction holds them.
 */
function requireWellPosed(
  { domain }: Space,
  boundary: readonly SidesWith<PlateCondition>[],
  reaction: Labelled | undefined,
): Form {
  const held = boundary.flatMap(({ sides }) => sides);
  const free = domain.outerSides.filter(
    ({ patch, side }) =>
      !held.some((other) => other.patch === patch && other.side === side) && !isCollapsed(domain.patches[patch], side),
  );
  const isCantilever = domain.dimension === 1 && boundary.some(({ condition }) => condition.normalDerivative);
  if (free.length === 0 || isCantilever) return [];
  const cause = `the biharmonic equation is not well posed without a condition on ${showList(free.map(describeSide))}`;
  if (reaction && !isConstant(reaction.formula, 0))
    return [
      {
        terms: [],
        requirements: [{ positive: reaction.formula, message: `${cause}: ${reaction.label} is not positive` }],
      },
    ];
  throw new RangeError(
    `boundary: ${cause}. Give every side dirichlet, with laplacian (simply supported) or normalDerivative (clamped).`,
  );
}

/** A residual of 1e-8 can leave an error far above that of the mesh, as the condition number grows like h⁻⁴. */
const plateAim = 1e-13;

/** About the relative error that rounding the matrix leaves in the solution, whatever the residual; 1 % is measured. */
const roundingError = ({ meshes: [mesh] }: Space): number =>
  0.01 * Number.EPSILON * Math.max(...mesh.map(({ size }) => size)) ** 4;

export const biharmonic: Equation<BiharmonicKeys, PlateCondition, Formula> = {
  type: "biharmonic",
  template,
  keys: () => ({ reaction: formula(), source: datum() }),
  conditions() {
    const given = datum({ onBoundary: true });
    const other = unavailable(
      "biharmonic takes dirichlet, with laplacian (simply supported) or normalDerivative (clamped)",
    );
    const method = unavailable("the conditions of biharmonic are always eliminated");
    return { dirichlet: given, laplacian: given, normalDerivative: given, neumann: other, robin: other, method };
  },
  exact: formula,
  componentsOf({ dirichlet, laplacian, normalDerivative }, place) {
    if (!dirichlet)
      throw place.error("the entry needs dirichlet, beside which laplacian or normalDerivative may stand");
    if (laplacian && normalDerivative)
      throw place.error("two conditions on the same sides, laplacian and normalDerivative; give one");
    return [0];
  },

  discretize({ keys, exact: known, boundary, createSpace, warn }) {
    const space = createSpace();
    const { dimension, patches } = space.domain;
    if (patches.length > 1) {
      throw new RangeError(
        `geometry: biharmonic needs functions that are C1, and so one patch, but there are ${patches.length}.`,
      );
    }
    const [exact, reaction] = [known, keys.reaction].map((given) => given && coefficientOf(given, dimension));
    const form = [...biharmonicForm(space), ...(reaction ? massForm(space, reaction) : [])];
    const given = (value: Datum, derive: (u: Labelled) => Labelled["formula"]): Labelled =>
      datumOf(value, dimension, () => exact && derive(exact));
    const source = keys.source && given(keys.source, (u) => sourceOf(form, [u])[0]);
    const moments = boundary.flatMap(({ sides, condition: { laplacian } }) => {
      const moment = laplacian && given(laplacian, (u) => laplacianOf(u, dimension));
      return moment ? laplacianLoad(space, moment, sides) : [];
    });
    const eliminated = boundary.map(
      ({ sides, condition: { dirichlet, normalDerivative: slope } }): DirichletCondition => ({
        sides,
        value: given(dirichlet as Datum, (u) => u.formula),
        normalDerivative: slope && given(slope, (u) => fluxOf(diffusionForm(space), [u])[0]),
      }),
    );
    const load = [...(source ? loadForm(space, source) : []), ...moments];
    const laplacian = {
      name: "laplacian",
      formulas: [laplacianOf(quantities.field(), dimension)],
      differentiated: true,
    };
    return {
      space,
      form,
      probed: [quantities.field()],
      fields: [...scalarFields(space, exact), laplacian],
      solve(settings) {
        const checked = [...form, ...requireWellPosed(space, boundary, reaction)];
        const system = { space, form: checked, load, eliminated, exact: exact && [exact] };
        const noise = roundingError(space);
        if (noise > 1e-8) {
          warn(
            `on a mesh this fine, rounding may leave a relative error of about ${noise.toExponential(0)}; a higher degree on a coarser one is more accurate`,
          );
        }
        return solveLinear(system, { ...settings, aim: plateAim });
      },
    };
  },
};
