// −div(κ∇u) + b·∇u + cu = f
import { convectionForm, diffusionForm, loadForm, massForm, partial, quantities, sourceOf } from "@knotwork/assembly";
import { subtract } from "@knotwork/expressions";
import type { OutputField } from "../outputs/output.js";
import { type Datum, datum, type Formula, formula, scalarOrMatrix, vector } from "../schema/formula.js";
import type { Located } from "../schema/values.js";
import { coefficientOf, datumOf, scalarOrMatrixOf, vectorOf } from "./coefficients.js";
import type { Equation } from "./equation.js";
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

solver: {method: auto, tolerance: 1e-8}

probes: [[1.2, 0.5]]   # points at which to report the solution

output: {vtk: poisson.vtm}   # for ParaView
`;

export const poisson: Equation<PoissonKeys, ScalarCondition, Formula> = {
  type: "poisson",
  template,
  keys: () => ({ diffusion: scalarOrMatrix(), velocity: vector(), reaction: formula(), source: datum() }),
  conditions: scalarConditions,
  exact: formula,
  componentsOf: checkScalarCondition,

  discretize({ keys: { diffusion, velocity, reaction, source }, exact: known, boundary, createSpace, warn }) {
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
    const sides = scalarBoundaryTerms(space, form, boundary, exact?.formula, warn);
    const system = {
      space,
      form: [...form, ...sides.form],
      load: [...load, ...sides.load],
      eliminated: sides.eliminated,
      exact: exact && [exact],
    };

    const u = quantities.field();
    const gradient = Array.from({ length: dimension }, (_, axis) => quantities.field(partial(axis)));
    const fields: OutputField[] = [
      { name: "solution", formulas: [u], components: [0] },
      { name: "gradient", formulas: gradient, differentiated: true },
      ...(exact ? [{ name: "error", formulas: [subtract(u, exact.formula)] }] : []),
    ];
    return { space, form, probed: [u], fields, solve: (settings) => solveLinear(system, settings) };
  },
};
