// What the methods with continuous splines in time share: a sum of Kronecker products, and its prescribed coefficients.

import { assemblyBytes, massForm, type Space } from "@knotwork/assembly";
import { assembleLayered, type LayeredSum } from "@knotwork/assembly/internal";
import { requireMemory } from "@knotwork/kernels";
import { cholesky, type LinearOperator, matrixEntry, type RowBandMatrix, scaleVector } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import type { QuadratureRule } from "@knotwork/quadrature";
import type { SplineBasis } from "@knotwork/splines";
import {
  boundaryMoments,
  fixFirstLayer,
  type Partition,
  solveAlongTime,
  type WeightedMass,
} from "./data/prescribed.js";
import type { Snapshot } from "./data/snapshots.js";
import type { SpaceTimeField } from "./field.js";
import { addOuterProduct, pickFromLayers, putIntoLayers } from "./layers.js";
import type { HeatForms } from "./problem.js";
import { type AssembledSnapshot, condense, type HeatModel } from "./solvers/model.js";
import { testTable, timeMatrix, trailingBlock } from "./time-matrices.js";

/** The system for the unknowns: the functions without Dirichlet data, on all layers of time but the first. */
export interface HeatSystem {
  readonly operator: LinearOperator;
  readonly rhs: Float64Array;
  readonly model: HeatModel;
  /** The whole field for these unknowns. Each call overwrites the coefficients of the one before. */
  expand(solution: Float64Array): SpaceTimeField;
  dispose(): void;
}

/** Refuses at once what cannot fit: two spatial matrices and so many vectors of the space-time size. */
export function requireRoom(space: Space, layers: number, vectors: number): void {
  requireMemory(
    2 * assemblyBytes(space, massForm(space)) + 8 * vectors * layers * space.size,
    `The heat equation with ${(layers * space.size).toPrecision(2)} functions in space and time`,
    "Lower the subdivisions in space or in time.",
  );
}

export function assembleSnapshots(
  space: Space,
  time: SplineBasis,
  snapshots: readonly Snapshot[],
  unknowns: Int32Array,
): LayeredSum {
  const forms = snapshots.map(({ form }) => form);
  return assembleLayered(space, forms, { count: time.size, width: 2 * time.degree + 1 }, unknowns);
}

/** Gives the model for each list of time factors. The first `massCount` snapshots are those of the mass. */
export function modelBuilder(
  space: Space,
  unknowns: Int32Array,
  snapshots: readonly Snapshot[],
  massCount: number,
  { operators }: LayeredSum,
): (factors: readonly RowBandMatrix[], firstLayer: number) => HeatModel {
  const assembled = snapshots.map(({ form }, k): AssembledSnapshot => {
    const operator = operators[k].restrict(unknowns);
    return { form, operator, diagonal: operator.diagonal() };
  });
  return (factors, firstLayer) => {
    const [mass, stiffness] = [
      [0, massCount],
      [massCount, snapshots.length],
    ].map(([from, to]) => condense(assembled.slice(from, to), factors.slice(from, to), firstLayer));
    return {
      space,
      unknowns,
      time: { derivative: mass.time, mass: stiffness.time },
      mass: mass.spatial,
      stiffness: stiffness.spatial,
      terms: { mass: mass.terms, stiffness: stiffness.terms },
    };
  };
}

/**
 * The coefficients that are prescribed, with zeros for the unknowns: the first layer, and then one L² projection over
 * the Dirichlet sides and all times.
 */
export function lifting(
  forms: HeatForms,
  rule: QuadratureRule,
  { fixed }: Partition,
  mass: WeightedMass,
): Float64Array {
  const { space, time } = forms;
  const coefficients = new Float64Array(time.size * space.size);
  fixFirstLayer(forms, mass, coefficients);
  const moments = boundaryMoments(forms, fixed, { times: rule.points, table: testTable(time, rule) })?.subarray(
    fixed.length,
  );
  if (!moments) return coefficients;
  const gram = timeMatrix(time, rule, 0, 0);
  const overlaps = new Float64Array(time.degree).map((_, j) => -matrixEntry(gram, j + 1, 0));
  addOuterProduct(overlaps, pickFromLayers(coefficients.subarray(0, space.size), space.size, fixed), moments);
  solveAlongTime(cholesky(trailingBlock(gram, 1)), moments);
  putIntoLayers(moments, space.size, fixed, coefficients.subarray(space.size));
  return coefficients;
}

/**
 * Eliminates the prescribed coefficients.
 * @param apply - Overwrites its second argument with the product on the whole space, in the rows of the unknowns.
 * @param addLoad - Adds the load to a vector of the whole space.
 */
export function eliminated(
  { space, time }: HeatForms,
  unknowns: Int32Array,
  coefficients: Float64Array,
  apply: (x: Float64Array, y: Float64Array) => void,
  addLoad: (target: Float64Array) => void,
): Pick<HeatSystem, "rhs" | "expand"> {
  const whole = new Float64Array(coefficients.length);
  if (coefficients.some((value) => value !== 0)) {
    apply(coefficients, whole);
    scaleVector(-1, whole);
  }
  addLoad(whole);
  return {
    rhs: pickFromLayers(whole.subarray(space.size), space.size, unknowns),
    expand(solution) {
      putIntoLayers(solution, space.size, unknowns, coefficients.subarray(space.size));
      return { space, time, coefficients };
    },
  };
}

/** Runs a set-up. If it throws, what it has handed to `hold` is disposed of; if not, that is left to `dispose`. */
export function holding<T>(
  build: (hold: <R extends { dispose?(): void }>(resource: R) => R, dispose: () => void) => T,
): T {
  const owner = new Owner();
  return owner.guard(() =>
    build(
      (resource) => owner.own(resource),
      () => owner.dispose(),
    ),
  );
}
