// u = f in the L² sense
import { loadForm, massForm, quantities } from "@knotwork/assembly";
import { type Datum, datum, type Formula, formula } from "../schema/formula.js";
import { unavailable } from "../schema/values.js";
import { coefficientOf, datumOf } from "./coefficients.js";
import type { Equation } from "./equation.js";
import { scalarFields } from "./fields.js";
import { solveLinear } from "./linear.js";

interface ProjectionCondition {
  readonly dirichlet?: Datum;
  readonly neumann?: never;
  readonly robin?: never;
}

const template = `# The spline that is nearest to a function in the L2 norm.
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

equation:
  type: projection
  source: exact        # a formula; the word exact takes the one below

exact: sin(3*x)*exp(y) # for the error report

space:
  degree: 3
  subdivisions: 32
  # smoothness: -1     # discontinuous

probes: [[1.2, 0.5]]

output: {vtk: projection.vtm}
`;

export const projection: Equation<{ readonly source?: Datum }, ProjectionCondition, Formula> = {
  type: "projection",
  template,
  keys: () => ({ source: datum() }),
  conditions() {
    const noFlux = unavailable("a projection has no flux; leave the side out, or fix it with dirichlet");
    return { dirichlet: datum({ onBoundary: true }), neumann: noFlux, robin: noFlux };
  },
  exact: formula,
  componentsOf({ dirichlet }, place) {
    if (!dirichlet) throw place.error("the entry has no condition: expected dirichlet or periodic");
    return [0];
  },

  discretize({ keys: { source }, exact: known, boundary, createSpace }) {
    const space = createSpace();
    const { dimension } = space.domain;
    const exact = known && coefficientOf(known, dimension);
    const given = (value: Datum) => datumOf(value, dimension, () => exact?.formula);
    const form = massForm(space);
    const load = source ? loadForm(space, given(source)) : [];
    const eliminated = boundary.map(({ sides, condition }) => ({ sides, value: given(condition.dirichlet as Datum) }));
    const system = { space, form, load, eliminated, exact: exact && [exact] };
    const fields = scalarFields(space, exact);
    return { space, form, probed: [quantities.field()], fields, solve: (settings) => solveLinear(system, settings) };
  },
};
