// −div(κ∇u) + b·∇u + cu = f
import {
  convectionForm,
  diffusionForm,
  loadForm,
  massForm,
  meshPeclet,
  quantities,
  sourceOf,
  supgForms,
} from "@knotwork/assembly";
import { type Datum, datum, type Formula, formula, scalarOrMatrix, vector } from "../schema/formula.js";
import { choice, type Located } from "../schema/values.js";
import type { AimedSettings } from "../solving/index.js";
import { coefficientOf, datumOf, scalarOrMatrixOf, vectorOf } from "./coefficients.js";
import type { Equation, Solved } from "./equation.js";
import { scalarFields } from "./fields.js";
import { solveLinear } from "./linear.js";
import {
  checkScalarCondition,
  type ScalarCondition,
  scalarBoundaryTerms,
  scalarConditions,
} from "./scalar-conditions.js";

interface PoissonKeys {
  readonly diffusion?: Located<Formula | Formula[][]>;
  readonly velocity?: Located<Formula | Formula[]>;
  readonly reaction?: Formula;
  readonly source?: Datum;
  readonly stabilization?: "none" | "supg";
}

const template = `# -div(diffusion grad u) + velocity . grad u + reaction u = source
# Run it with "knotwork solve FILE". Only geometry and equation are required.
version: 1

# A stock shape, or the name of a file: G+Smo XML, GeoPDEs, GoTools, MFEM, geomdl or IGES.
# "knotwork inspect FILE" shows the numbers of its boundaries.
geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

# Formulas use x, y and z. Quote one that has a comma or a colon: "x < 1 ? 1 : 10".
equation:
  type: poisson
  diffusion: 1 + x^2   # or a matrix, such as [[2, 0], [0, 1]]
  # velocity: [1, 0]
  # stabilization: supg
  # reaction: 1
  source: exact        # a formula; the word exact derives it from the solution below

# A known solution, for the error report. Remove it once all data are formulas of your own.
exact: sin(x)*cos(y)

# Sides that are left out have no flux. Here nx, ny and nz are the outward normal.
boundary:
  - {on: [1, 2], dirichlet: sin(x)*cos(y)}   # the two arcs
  - {on: rest, neumann: exact}               # or robin: {coefficient: 1, value: 0}

space:
  degree: 3
  subdivisions: 16     # of each knot span of the geometry

# solver: {method: auto, tolerance: 1e-8}

probes: [[1.2, 0.5]]   # points at which to report the solution

output: {vtk: poisson.vtm}   # for ParaView
`;

export const poisson: Equation<PoissonKeys, ScalarCondition, Formula> = {
  type: "poisson",
  template,
  keys: () => ({
    diffusion: scalarOrMatrix(),
    velocity: vector(),
    reaction: formula(),
    source: datum(),
    stabilization: choice(["none", "supg"]),
  }),
  conditions: scalarConditions,
  exact: formula,
  componentsOf: checkScalarCondition,

  discretize({
    keys: { diffusion, velocity, reaction, source, stabilization },
    exact: known,
    boundary,
    createSpace,
    warn,
  }) {
    const space = createSpace();
    const { dimension } = space.domain;
    const form = [
      ...diffusionForm(space, diffusion && scalarOrMatrixOf(diffusion, dimension)),
      ...(velocity ? convectionForm(space, vectorOf(velocity, dimension)) : []),
      ...(reaction ? massForm(space, coefficientOf(reaction, dimension)) : []),
    ];
    const exact = known && coefficientOf(known, dimension);
    const load = source
      ? loadForm(
          space,
          datumOf(source, dimension, () => exact && sourceOf(form, [exact])[0]),
        )
      : [];
    const upwind = stabilization === "supg" ? supgForms(space, form, load) : { form: [], load: [] };
    const sides = scalarBoundaryTerms(space, form, boundary, exact?.formula, warn);
    const system = {
      space,
      form: [...form, ...upwind.form, ...sides.form],
      load: [...load, ...upwind.load, ...sides.load],
      eliminated: sides.eliminated,
      exact: exact && [exact],
    };
    const fields = scalarFields(space, exact);
    const solve = (settings: AimedSettings): Solved => {
      const peclet = velocity ? meshPeclet(space, form) : 0;
      if (peclet > 1 && stabilization === undefined) {
        warn(
          `the mesh Péclet number reaches ${Number(peclet.toPrecision(3))}; above 1, a layer makes the solution oscillate. ` +
            "Refine, or set equation.stabilization: supg (none keeps it as it is, without this warning).",
        );
      }
      return solveLinear(system, { ...settings, hints: { peclet } });
    };
    return { space, form: [...form, ...upwind.form], probed: [quantities.field()], fields, solve };
  },
};
