// −div(κ∇u) = λρu
import { diffusionForm, dirichletConstraints, massForm, quantities, requirePositive } from "@knotwork/assembly";
import { isConstant } from "@knotwork/expressions";
import { checkAtSomePoints, requireRoomToSolve } from "../early-checks.js";
import { type Formula, formula, scalarOrMatrix } from "../schema/formula.js";
import { integer, type Located, located, unavailable } from "../schema/values.js";
import { requireRoomForModes, solveEigenproblem } from "../solving/eigenproblem.js";
import type { Settings } from "../solving/index.js";
import { coefficientOf, scalarOrMatrixOf } from "./coefficients.js";
import type { Equation } from "./equation.js";
import {
  checkScalarCondition,
  type ScalarCondition,
  scalarBoundaryTerms,
  scalarConditions,
} from "./scalar-conditions.js";

interface EigenKeys {
  readonly diffusion?: Located<Formula | Formula[][]>;
  readonly density?: Formula;
  readonly count?: Located<number>;
}

const template = `# -div(diffusion grad u) = eigenvalue density u: the lowest modes of a membrane
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

equation:
  type: eigen
  diffusion: 1         # a formula, or a matrix
  density: 1
  count: 6

# All boundary data are zero. Sides that are left out are free; robin: {coefficient: 5} is a spring.
boundary:
  - {on: all, dirichlet: 0}

space: {degree: 3, subdivisions: 16}

probes: [[1.2, 0.5]]

output: {vtk: eigen.vtm}   # with the fields mode1, mode2, ...
`;

export const eigen: Equation<EigenKeys, ScalarCondition, never> = {
  type: "eigen",
  template,
  keys: () => ({ diffusion: scalarOrMatrix(), density: formula(), count: located(integer(1, 1e6)) }),
  conditions: scalarConditions,
  exact: () =>
    unavailable('eigen has no one solution to compare with; "knotwork study" shows how its eigenvalues converge'),
  componentsOf(condition, place) {
    for (const given of [condition.dirichlet, condition.neumann, condition.robin?.value]) {
      if (given && (given.value === "exact" || !isConstant(given.value, 0)))
        throw given.place.error("the boundary data of an eigenproblem must be 0");
    }
    return checkScalarCondition(condition, place);
  },

  discretize({ keys, boundary, createSpace, warn }) {
    const space = createSpace();
    const { dimension } = space.domain;
    const form = diffusionForm(space, keys.diffusion && scalarOrMatrixOf(keys.diffusion, dimension));
    const density = keys.density ? coefficientOf(keys.density, dimension) : 1;
    const mass = [{ terms: [], requirements: requirePositive(density, "the density") }, ...massForm(space, density)];
    const sides = scalarBoundaryTerms(space, form, boundary, undefined, warn);
    const count = keys.count?.value ?? 6;
    const u = [quantities.field()];
    const requireRoom = (settings: Settings): void => {
      requireRoomForModes(space.size, Math.min(count, space.size));
      requireRoomToSolve(space, form, settings);
    };
    return {
      space,
      form,
      probed: u,
      fields: [],
      requireRoom,
      solve(settings) {
        requireRoom(settings);
        checkAtSomePoints(space, [...form, ...mass]);
        const constraints = dirichletConstraints(space, sides.eliminated);
        const unknowns = constraints.unknowns.length;
        if (count > unknowns) {
          const cause = `${count} eigenvalues are asked for, but the space has only ${unknowns} unknown(s); lower count, or raise space.subdivisions`;
          throw keys.count?.place.error(cause) ?? new RangeError(`equation.count: ${cause}`);
        }
        const problem = { space, form: [...form, ...sides.form], mass, constraints, count };
        const solution = solveEigenproblem(problem, settings);
        const { modes } = solution;
        return {
          ...solution,
          unknowns,
          fields: modes.map((coefficients, k) => ({
            name: `mode${k + 1}`,
            formulas: u,
            components: [0],
            coefficients,
          })),
          probeFurther: (at) => ({ modes: modes.map((coefficients) => at({ formulas: u, coefficients })[0]) }),
        };
      },
    };
  },
};
