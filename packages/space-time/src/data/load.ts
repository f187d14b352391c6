import {
  assembleLoad,
  CoefficientError,
  expressionOf,
  type Form,
  type Integral,
  type Space,
  type Term,
} from "@knotwork/assembly";
import { sweepInTime } from "@knotwork/assembly/internal";
import { type Expression, isConstant } from "@knotwork/expressions";
import { applyOperator, matrixOperator, type RowBandMatrix, transposedOperator } from "@knotwork/linalg";
import { addOuterProduct, layerOf } from "../layers.js";
import { separate, valuesInTime } from "./separate.js";

/** Times, and the table (times × layers) that turns values there into integrals against the test functions in time. */
export interface TimeTests {
  readonly times: Float64Array;
  readonly table: RowBandMatrix;
}

/** A linear map that is applied to each spatial load. */
type Transform = (load: Float64Array) => Float64Array;

/** The load as Σ a(t) · spatial load, or undefined if a coefficient does not separate. */
function separateLoad(form: Form): { inTime: Expression; form: Integral[] }[] | undefined {
  const parts = new Map<number, { inTime: Expression; form: Integral[] }>();
  for (const { over, terms } of form) {
    for (const { coefficient, test } of terms) {
      const products = separate(expressionOf(coefficient));
      if (!products) return undefined;
      for (const { inSpace, inTime } of products.filter((product) => !isConstant(product.inSpace, 0))) {
        const part = parts.get(inTime.key) ?? { inTime, form: [] };
        parts.set(inTime.key, part);
        part.form.push({ over, terms: [{ coefficient: inSpace, test } satisfies Term] });
      }
    }
  }
  return [...parts.values()];
}

/** The factors of a sum of outer products. Undefined also if one is not finite, which the general route reports better. */
function outerFactors(
  space: Space,
  form: Form,
  { times, table }: TimeTests,
): [Float64Array, Float64Array][] | undefined {
  const integrate = transposedOperator(matrixOperator(table));
  try {
    const factors = separateLoad(form)?.map((part): [Float64Array, Float64Array] => [
      applyOperator(integrate, valuesInTime(part.inTime, times)),
      assembleLoad(space, part.form),
    ]);
    return factors?.every(([inTime]) => inTime.every(Number.isFinite)) ? factors : undefined;
  } catch (error) {
    if (error instanceof CoefficientError) return undefined;
    throw error;
  }
}

function addPointByPoint(space: Space, integral: Integral, { times, table }: TimeTests, target: Float64Array): void {
  sweepInTime(space, integral, times, {
    result: "load",
    visit(q, local, { dofs, scales }) {
      if (scales) for (let i = 0; i < local.length; i++) local[i] *= scales[i];
      for (let k = 0; k < table.width; k++) {
        const [factor, start] = [table.values[q * table.width + k], (table.first[q] + k) * space.size];
        for (let i = 0; i < dofs.length; i++) target[start + dofs[i]] += factor * local[i];
      }
    },
  });
}

/** Adds a load's integrals over the cylinder to `target`. */
export function addLoad(space: Space, form: Form, tests: TimeTests, target: Float64Array): void {
  for (const integral of form) {
    const factors = outerFactors(space, [integral], tests);
    if (!factors) addPointByPoint(space, integral, tests, target);
    for (const [inTime, inSpace] of factors ?? []) addOuterProduct(inTime, inSpace, target);
  }
}

/** The layers of a load after `transform`, which gives `size` numbers. Where the load separates, it is called only a few times. */
export function transformedLoad(
  space: Space,
  form: Form,
  tests: TimeTests,
  transform: Transform,
  size: number,
): Float64Array {
  const layers = tests.table.columns;
  const result = new Float64Array(layers * size);
  const factors = outerFactors(space, form, tests);
  for (const [inTime, inSpace] of factors ?? []) addOuterProduct(inTime, transform(inSpace), result);
  if (factors) return result;
  const load = new Float64Array(layers * space.size);
  addLoad(space, form, tests, load);
  for (let layer = 0; layer < layers; layer++) result.set(transform(layerOf(load, space.size, layer)), layer * size);
  return result;
}
