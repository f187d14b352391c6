import { expressionOf, type Form, integrate, type Space } from "@knotwork/assembly";
import { type PatchPencils, patchPencils } from "@knotwork/assembly/internal";
import {
  extendedDiagonalization,
  fastDiagonalization,
  kroneckerProduct,
  kroneckerSum,
  type TimePair,
} from "@knotwork/kronecker";
import { type LinearOperator, type Matrix, matrixDiagonal } from "@knotwork/linalg";
import { addOuterProduct, layerOf } from "../layers.js";
import { rowStrengths } from "../time-matrices.js";
import type { HeatModel, HeatSolver } from "./model.js";

export interface DiagonalizationOptions {
  /** Fit the geometry and the coefficients, and scale to the system's diagonal (the default); or take the parameter box. */
  readonly geometry?: boolean;
}

function meanCoefficient(space: Space, form: Form): number {
  const [integral, measure] = integrate(space, [expressionOf(form[0].terms[0].coefficient), 1]);
  return integral / measure;
}

function separatedModel(model: HeatModel, geometry: boolean): Pick<PatchPencils, "directions"> & { time: TimePair } {
  const { space, unknowns, mass, stiffness, time } = model;
  const pencils = patchPencils(space, { mass: mass.form, stiffness: stiffness.form }, unknowns, geometry);
  if (!pencils)
    throw new RangeError("Fast diagonalization in space and time needs one patch, whose seams join opposite sides.");
  const scaled = (matrix: Matrix, factor: number): Matrix => ({
    ...matrix,
    values: matrix.values.map((v) => factor * v),
  });
  const [a, b] = geometry ? [pencils.massFactor, 1] : [mass, stiffness].map(({ form }) => meanCoefficient(space, form));
  return {
    directions: pencils.directions,
    time: { derivative: scaled(time.derivative, a), mass: scaled(time.mass, b) },
  };
}

/** The diagonal of the system, with `ofDerivative` in place of that of the time derivative. */
function systemDiagonal(
  { terms, unknowns, time }: HeatModel,
  ofDerivative: (matrix: Matrix) => Float64Array,
): Float64Array {
  const diagonal = new Float64Array(unknowns.length * time.mass.rows);
  for (const term of terms.mass) addOuterProduct(ofDerivative(term.time), term.diagonal, diagonal);
  for (const term of terms.stiffness) addOuterProduct(matrixDiagonal(term.time), term.diagonal, diagonal);
  return diagonal;
}

/** Extended fast diagonalization, for one patch. With constant coefficients on a box it is exact. */
export function diagonalizationSolver({ geometry = true }: DiagonalizationOptions = {}): HeatSolver {
  return (model) => {
    const { directions, time } = separatedModel(model, geometry);
    if (!geometry) return extendedDiagonalization(directions, time);
    const scaling = systemDiagonal(model, rowStrengths);
    const [masses, stiffnesses] = [kroneckerProduct(directions.map(({ mass }) => mass)), kroneckerSum(directions)].map(
      (operator) => operator.diagonal?.() as Float64Array,
    );
    const [ofMass, ofStiffness] = [rowStrengths(time.derivative), matrixDiagonal(time.mass)];
    for (let layer = 0; layer < ofMass.length; layer++) {
      const own = layerOf(scaling, masses.length, layer);
      for (let i = 0; i < own.length; i++)
        own[i] = Math.sqrt((ofMass[layer] * masses[i] + ofStiffness[layer] * stiffnesses[i]) / own[i]);
    }
    return extendedDiagonalization(directions, time, { scaling });
  };
}

/** Fast diagonalization in all directions, for a model whose time matrices are both symmetric. */
export function symmetricDiagonalization(
  model: HeatModel,
  geometry: boolean,
  addRest: (diagonal: Float64Array) => void,
): LinearOperator {
  const { directions, time } = separatedModel(model, geometry);
  const diagonal = geometry ? systemDiagonal(model, matrixDiagonal) : undefined;
  if (diagonal) addRest(diagonal);
  return fastDiagonalization([...directions, { stiffness: time.derivative, mass: time.mass }], { diagonal });
}
