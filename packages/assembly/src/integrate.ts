import { multiply, subtract, sum } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import type { RowBandMatrix } from "@knotwork/splines";
import { type Coefficient, expressionOf, type Formula, labelOf, type Requirement, requireFinite } from "./form/form.js";
import { componentsOf, type Data } from "./form/scalar-forms.js";
import { physicalDerivative, quantities } from "./form/variables.js";
import type { Axis } from "./grid/line.js";
import { pullBackRequirements } from "./grid/parametric-form.js";
import { kindsOf, type Piece, piecesOf } from "./grid/piece.js";
import { type Job, PieceSweep, runJobs } from "./grid/piece-sweep.js";
import { frameMap, pullBack } from "./grid/pullback.js";
import { range, remembered } from "./memo.js";
import type { Space } from "./space/space.js";

export interface IntegrationOptions {
  /** The coefficients of the field that the formulas refer to. */
  readonly field?: Float64Array;
  /** Integrate over these sides, not over the domain. */
  readonly sides?: readonly PatchSide[];
  /** Integrate over these patches only. */
  readonly patches?: readonly number[];
}

function weightsRow({ points, weights }: Axis): RowBandMatrix {
  return {
    rows: 1,
    columns: points.length,
    width: points.length,
    first: Int32Array.of(0),
    values: weights as Float64Array,
  };
}

function integrateChecked(
  space: Space,
  formulas: readonly Formula[],
  requirements: readonly Requirement[],
  options: IntegrationOptions,
): number[] {
  const totals = new Float64Array(formulas.length);
  const expressions = formulas.map(expressionOf);
  const pulledBack = new Map<string, ReturnType<typeof pullBackAll>>();
  const pullBackAll = (piece: Piece) => {
    const kinds = kindsOf(space, piece);
    const maps = kinds.map(frameMap);
    return {
      values: pullBack(maps, expressions).map((value) => multiply(value, maps[0].measure)),
      requirements: pullBackRequirements(kinds, requirements),
    };
  };
  const chosen = options.patches && new Set(options.patches);
  function* jobs(): Iterable<Job> {
    for (const piece of piecesOf(space, options.sides ?? "domain")) {
      if (chosen && !chosen.has(piece[0].patch)) continue;
      const { values, requirements } = remembered(pulledBack, JSON.stringify(kindsOf(space, piece)), () =>
        pullBackAll(piece),
      );
      const sweep = new PieceSweep(space, piece, [], options.field);
      const tables = piece[0].axes.map(weightsRow);
      const outputs = values.map((value) => ({ target: sweep.workspace.allocate(1), terms: [{ value, tables }] }));
      const collect = (): void => {
        for (const [k, { target }] of outputs.entries()) totals[k] += sweep.workspace.view(target, 1)[0];
      };
      yield { sweep, pass: sweep.integrate(outputs, { requirements }), collect };
    }
  }
  runJobs(jobs());
  space.portion?.total(totals);
  return [...totals];
}

/** The integral of each formula, by the space's Gauss rule. */
export function integrate(
  space: Space,
  integrands: readonly Coefficient[],
  options: IntegrationOptions = {},
): number[] {
  const requirements = integrands.map((integrand) => requireFinite(integrand, "an integrand"));
  return integrateChecked(space, integrands.map(expressionOf), requirements, options);
}

export interface ErrorNorms {
  readonly l2: number;
  /** ‖∇e‖. */
  readonly h1Seminorm: number;
  /** √(‖e‖² + ‖∇e‖²). */
  readonly h1: number;
}

/** Absolute norms of the difference between a field and `exact`, over the components that `exact` gives. */
export function errorNorms(space: Space, field: Float64Array, exact: Data): ErrorNorms {
  const given = componentsOf(space, exact, "the exact solution");
  const errors = given.map(({ component, coefficient }) =>
    subtract(quantities.field({ axes: [], component }), expressionOf(coefficient)),
  );
  const axes = range(space.domain.dimension);
  const slopes = errors.flatMap((error) => axes.map((axis) => physicalDerivative(error, axis)));
  const requirements = given.flatMap(({ coefficient }) => [
    requireFinite(coefficient, "the exact solution"),
    ...axes.map((axis) =>
      requireFinite(
        physicalDerivative(coefficient, axis),
        `the gradient of ${labelOf(coefficient, "the exact solution")}`,
      ),
    ),
  ]);
  const squares = [errors, slopes].map((parts) => sum(parts.map((part) => multiply(part, part))));
  const [values, gradients] = integrateChecked(space, squares, requirements, { field });
  return { l2: Math.sqrt(values), h1Seminorm: Math.sqrt(gradients), h1: Math.sqrt(values + gradients) };
}
