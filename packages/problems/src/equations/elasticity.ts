// −div σ(u) = f
import {
  elasticityForm,
  loadForm,
  type Material,
  quantities,
  sourceOf,
  stressOf,
  value,
  vonMisesOf,
} from "@knotwork/assembly";
import { subtract } from "@knotwork/expressions";
import type { OutputField } from "../outputs/output.js";
import type { Place } from "../place.js";
import { type Formula, formula, type VectorDatum, vector, vectorDatum } from "../schema/formula.js";
import { choice, type Located } from "../schema/values.js";
import { freeRigidMotions, requireShiftedPeriods } from "../solving/rigid-motions.js";
import { coefficientOf, vectorDatumOf, vectorOf } from "./coefficients.js";
import type { Equation } from "./equation.js";
import { solveLinear } from "./linear.js";
import {
  checkVectorCondition,
  type VectorCondition,
  vectorBoundaryTerms,
  vectorConditions,
} from "./vector-conditions.js";

interface ElasticityKeys {
  readonly young?: Formula;
  readonly poissonRatio?: Formula;
  readonly lambda?: Formula;
  readonly mu?: Formula;
  readonly plane?: "strain" | "stress";
  readonly source?: VectorDatum;
}

const template = `# -div stress(u) = source: a quarter of a thick pipe under inner pressure
# Run it with "knotwork solve FILE".
version: 1

geometry: {shape: quarter-annulus, innerRadius: 1, outerRadius: 2}

equation:
  type: elasticity
  young: 1000          # or lambda and mu; each may be a formula
  poissonRatio: 0.25
  plane: strain        # or stress; in 2D only
  # source: [0, -9.81] # a force per volume

# Sides that are left out have no traction. null leaves a component free.
boundary:
  - {on: 1, pressure: 3}            # the inner arc; or a traction, neumann: [1, 0]
  - {on: 3, dirichlet: [null, 0]}   # symmetry at y = 0
  - {on: 4, dirichlet: [0, null]}   # symmetry at x = 0

# Lame's solution, for the error report. Remove it once you change the problem.
exact: [(0.5 + 4/(x^2 + y^2))*x/800, (0.5 + 4/(x^2 + y^2))*y/800]

space: {degree: 3, subdivisions: 16}

probes: [[1, 0]]       # displacement, stress and von Mises stress

output: {vtk: elasticity.vtm}
`;

function materialOf(keys: ElasticityKeys, dimension: number, place: Place): Material {
  const { young, poissonRatio, lambda, mu, plane } = keys;
  const of = (given: Formula) => coefficientOf(given, dimension);
  if (young && poissonRatio && !lambda && !mu) return { young: of(young), poissonRatio: of(poissonRatio), plane };
  if (lambda && mu && !young && !poissonRatio) return { lambda: of(lambda), mu: of(mu), plane };
  const found = (["young", "poissonRatio", "lambda", "mu"] as const).filter((key) => keys[key]).join(", ");
  throw place.error(`expected young and poissonRatio, or lambda and mu; found ${found || "none of them"}`);
}

/** The entries of a symmetric tensor, in the order that VTK expects. */
const stressEntries = ["xx", "yy", "zz", "xy", "yz", "xz"];

export const elasticity: Equation<ElasticityKeys, VectorCondition, Located<Formula | Formula[]>> = {
  type: "elasticity",
  template,
  keys: () => ({
    young: formula(),
    poissonRatio: formula(),
    lambda: formula(),
    mu: formula(),
    plane: choice(["strain", "stress"]),
    source: vectorDatum(),
  }),
  conditions: vectorConditions,
  exact: vector,
  componentsOf: checkVectorCondition,

  discretize({ keys, place, domain, exact: known, boundary, createSpace, warn }) {
    const { dimension } = domain;
    requireShiftedPeriods(domain);
    const material = materialOf(keys, dimension, place);
    const space = createSpace({ components: dimension });
    const form = place.blame(() => elasticityForm(space, material));
    const exact = known && vectorOf(known, dimension);
    const solution = exact?.map((component) => component.formula);
    const source = keys.source && vectorDatumOf(keys.source, dimension, () => exact && sourceOf(form, exact));
    const sides = vectorBoundaryTerms(space, form, boundary, solution, warn);
    const system = {
      space,
      form: [...form, ...sides.form],
      load: [...(source ? loadForm(space, source) : []), ...sides.load],
      eliminated: sides.eliminated,
      exact,
    };

    const components = [...space.components.keys()];
    const u = components.map((r) => quantities.field(value(r)));
    const tensor = stressOf(space, material);
    const stress = stressEntries.map(([row, column]) => tensor["xyz".indexOf(row)]["xyz".indexOf(column)]);
    const vonMises = vonMisesOf(tensor);
    const fields: OutputField[] = [
      { name: "displacement", formulas: u, components },
      { name: "stress", formulas: stress, differentiated: true },
      { name: "vonMises", formulas: [vonMises], differentiated: true },
      ...(solution ? [{ name: "error", formulas: u.map((entry, r) => subtract(entry, solution[r])) }] : []),
    ];
    return {
      space,
      form,
      probed: u,
      fields,
      solve: (settings) => ({
        ...solveLinear(system, settings, (problem) => freeRigidMotions(problem, sides.eliminated)),
        probeFurther(at) {
          const values = at({ formulas: [...stress, vonMises], differentiated: true });
          const entries = stressEntries.slice(0, 2 * dimension).map((name, k) => [name, values[k]]);
          return { stress: Object.fromEntries(entries), vonMises: values[stress.length] };
        },
      }),
    };
  },
};
