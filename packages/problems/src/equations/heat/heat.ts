// γ ∂u/∂t − div(κ∇u) = f

import { assemblyBytes, diffusionForm, massForm, quantities, sourceOf } from "@knotwork/assembly";
import { add, differentiate, type Expression, isConstant, multiply, substitute } from "@knotwork/expressions";
import { requireMemory } from "@knotwork/kernels";
import { cylinderErrors, type HeatProblem, type SideData } from "@knotwork/space-time";
import { type Formula, formula } from "../../schema/formula.js";
import { timeBasis } from "../../time/keys.js";
import { coefficientOf, datumOf, scalarOrMatrixOf } from "../coefficients.js";
import type { Equation } from "../equation.js";
import { scalarFields } from "../fields.js";
import { checkScalarCondition, type ScalarCondition, scalarBoundaryTerms } from "../scalar-conditions.js";
import { type HeatKeys, type HeatSections, heatConditions, heatKeys, heatSections, slabElements } from "./keys.js";
import { checkChoices, solveHeat } from "./solve.js";

const template = `# capacity du/dt - div(diffusion grad u) = source, solved in space and time at once.
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

# Formulas use x, y, z and t.
equation:
  type: heat
  capacity: 1
  diffusion: 1 + x^2   # or a symmetric matrix
  source: exact        # a formula; the word exact derives it from the solution below
  initial: exact

# A known solution, for the error report. Remove it once all data are formulas of your own.
exact: sin(x + t)*cos(y)

# Sides that are left out are insulated.
boundary:
  - {on: [1, 2], dirichlet: exact}   # the two arcs
  - {on: rest, neumann: exact}       # or robin: {coefficient: 1, value: 0}

space: {degree: 3, subdivisions: 16}

time:
  end: 1
  subdivisions: 16     # elements in all
  method: galerkin     # or least-squares, or slabs

probes: [[1.2, 0.5, 1]]   # the last coordinate is t

output:
  vtk: heat.pvd        # a series for ParaView
  times: [0, 0.5, 1]   # or a number of equal steps
  csv: heat.csv        # the probes over time
`;

export const heat: Equation<HeatKeys, ScalarCondition, Formula, HeatSections> = {
  type: "heat",
  template,
  keys: heatKeys,
  conditions: heatConditions,
  exact: () => formula({ inTime: true }),
  sections: heatSections,
  componentsOf: checkScalarCondition,

  discretize({ keys, sections, root, exact: known, boundary, createSpace, warn }) {
    checkChoices(sections, root);
    const space = createSpace();
    const { dimension } = space.domain;
    const time = timeBasis(space, sections.time);
    const capacity = keys.capacity && coefficientOf(keys.capacity, dimension);
    const diffusion = keys.diffusion && scalarOrMatrixOf(keys.diffusion, dimension);
    const form = diffusionForm(space, diffusion);
    const exact = known && coefficientOf(known, dimension);
    const derivedSource = () =>
      exact && add(multiply(capacity?.formula ?? 1, differentiate(exact.formula, "t")), sourceOf(form, [exact])[0]);
    const sides = scalarBoundaryTerms(space, form, boundary, exact?.formula, warn);
    if (exact && !keys.initial) {
      const cause = "is missing, so the solution starts from 0 whatever exact says; write initial: exact, or 0";
      if (!startsFromZero(exact.formula)) warn(`${root.at("equation").at("initial").label} ${cause}`);
    }
    const problem: HeatProblem = {
      space,
      time,
      capacity,
      diffusion,
      source: keys.source && datumOf(keys.source, dimension, derivedSource),
      initial: keys.initial && datumOf(keys.initial, dimension, () => exact?.formula),
      dirichlet: sides.eliminated as readonly SideData[],
      form: sides.form,
      load: sides.load,
    };
    return {
      space,
      time,
      form,
      probed: [quantities.field()],
      fields: scalarFields(space, exact),
      requireRoom() {
        const { method } = sections.time ?? {};
        const elementsPerSlab = slabElements(sections.time);
        const layers = method === "slabs" ? time.elementCount * (1 + time.degree / elementsPerSlab) : time.size;
        requireMemory(
          2 * assemblyBytes(space, massForm(space)) + 8 * (method === "slabs" ? 4 : 24) * layers * space.size,
          `Solving for ${(layers * space.size).toPrecision(2)} functions in space and time`,
          "Lower space.subdivisions or time.subdivisions.",
        );
      },
      solve(settings) {
        const solved = solveHeat(problem, sections, settings);
        return { ...solved, ...(exact && { errors: () => cylinderErrors({ ...solved, space }, exact) }) };
      },
    };
  },
};

const startsFromZero = (solution: Expression): boolean =>
  isConstant(substitute([solution], (name) => (name === "t" ? 0 : undefined))[0], 0);
