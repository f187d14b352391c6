// Block Jacobi on the faces, edges and vertices between conforming patches, in a basis of low energy. The B-spline at
// the end of a direction is steep, ever more so with the degree. Here it is continued inwards as the function ψ of least
// energy, which nearly decouples the pieces from each other and from the interiors. Sherwin and Casarin do the like for
// spectral elements, in "Low-energy basis preconditioning for elliptic substructured solvers based on unstructured spectral/hp element discretization".
import { fastDiagonalization } from "@knotwork/kronecker";
import { cholesky, diagonalOperator, type LinearOperator, matrixEntry } from "@knotwork/linalg";
import type { RowBandMatrix, SplineBasis } from "@knotwork/splines";
import { bandPart } from "../bands.js";
import { boxOf, keepFirstUse, type Range, scatterAdd } from "../indices.js";
import type { LevelDescription } from "../level.js";
import { type BandPair, diagonalOf, type PatchModel, parametricPair } from "./patch-model.js";
import { type Correction, diagonalOn, type Partition, rangeOfDigit, sumOfCorrections } from "./pieces.js";

/** The coefficients of ψ on the functions of a range. */
interface Extension {
  readonly range: Range;
  readonly values: Float64Array;
}

/**
 * ψ is harmonic for K + s M, where s stands for the frequencies along the side. Across a patch's side s is this multiple
 * of p² times the strength of the other directions. At the edges and vertices of a side it is this multiple of p² K_ii / M_ii,
 * which depends on the knots alone, so that neighbours agree. The iteration counts change little within a factor of two.
 */
const [acrossSides, alongSides] = [0.5, 3];

/** For s = frequency · K_ii / M_ii. */
function extensionOf(basis: SplineBasis, isUpper: boolean, frequency: number): Extension {
  const { size, degree } = basis;
  const { mass, stiffness } = parametricPair(basis);
  const depth = Math.min(size - 2, degree + 1);
  const place = (i: number): number => (isUpper ? size - 1 - i : i);
  const probe = place(Math.min(degree, size >> 1));
  const s = (frequency * matrixEntry(stiffness, probe, probe)) / matrixEntry(mass, probe, probe);
  const energy = (i: number, j: number): number =>
    matrixEntry(stiffness, place(i), place(j)) + s * matrixEntry(mass, place(i), place(j));
  const entries = new Float64Array(depth * depth).map((_, at) => energy(1 + Math.floor(at / depth), 1 + (at % depth)));
  const forces = new Float64Array(depth).map((_, i) => -energy(1 + i, 0));
  const values = new Float64Array(depth + 1).fill(1);
  if (depth > 0) values.set(cholesky({ rows: depth, columns: depth, values: entries }).solve(forces), 1);
  return isUpper ? { range: [size - 1 - depth, size], values: values.reverse() } : { range: [0, depth + 1], values };
}

/** ψᵀ A ψ. */
function energyOf(matrix: RowBandMatrix, { range: [from], values }: Extension): number {
  let total = 0;
  for (let i = 0; i < values.length; i++)
    for (let j = 0; j < values.length; j++) total += values[i] * matrixEntry(matrix, from + i, from + j) * values[j];
  return total;
}

/** A face, edge or vertex as one patch sees it. */
interface Entity {
  /** Its functions, as places in the skeleton or −1. */
  readonly places: Int32Array;
  /** The patch's model on them: factor · (the Kronecker sum of the pairs, with the shift). */
  readonly pairs: readonly BandPair[];
  readonly shift: number;
  readonly factor: number;
  /** Entry k of E adds values[k] times function columns[k] of the skeleton to unknown rows[k]. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** @param owned - The patch's unknowns, with −1 for those that an earlier patch has too. */
function entityOf(
  bases: readonly SplineBasis[],
  { pairs, shift, strengths }: PatchModel,
  digits: readonly number[],
  places: Int32Array,
  owned: Int32Array,
): Entity {
  const total = strengths.reduce((sum, strength) => sum + strength);
  const isSide = digits.filter((digit) => digit !== 1).length === 1;
  const model = { pairs: [] as BandPair[], shift, factor: 1 };
  let [columns, values] = [Int32Array.of(0), Float64Array.of(1)];
  let stride = 1;
  const ranges = bases.map((basis, k): Range => {
    const frequency = basis.degree ** 2 * (isSide ? acrossSides * (total / strengths[k] - 1) : alongSides);
    const extension = digits[k] === 1 ? undefined : extensionOf(basis, digits[k] === 2, frequency);
    const [from, to] = extension?.range ?? rangeOfDigit(1, basis.size);
    const count = columns.length;
    const [nextColumns, nextValues] = [new Int32Array(count * (to - from)), new Float64Array(count * (to - from))];
    for (let j = 0, at = 0; j < to - from; j++) {
      for (let i = 0; i < count; i++, at++) {
        nextColumns[at] = columns[i] + (extension ? 0 : j * stride);
        nextValues[at] = values[i] * (extension ? extension.values[j] : 1);
      }
    }
    [columns, values] = [nextColumns, nextValues];
    const { stiffness, mass } = pairs[k];
    if (extension) {
      model.factor *= energyOf(mass, extension);
      model.shift += energyOf(stiffness, extension) / energyOf(mass, extension);
    } else {
      model.pairs.push({ stiffness: bandPart(stiffness, from, to), mass: bandPart(mass, from, to) });
      stride *= to - from;
    }
    return [from, to];
  });
  const sizes = bases.map(({ size }) => size);
  const rows = boxOf(owned, sizes, ranges);
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    rows[count] = rows[k];
    columns[count] = places[columns[k]];
    values[count] = values[k];
    if (rows[count] >= 0 && columns[count] >= 0) count++;
  }
  return { ...model, places, rows: rows.subarray(0, count), columns, values };
}

/** The inverse of an entity's model, scaled to a diagonal. */
function inverseOn({ pairs, shift }: Entity, diagonal: Float64Array): LinearOperator {
  if (pairs.length === 0) return diagonalOperator(diagonal.map((entry) => 1 / entry));
  if (pairs.length > 1) return fastDiagonalization(pairs, { shift, diagonal });
  const [{ stiffness, mass }] = pairs;
  const { rows, width, first } = mass;
  const scales = diagonalOf(pairs, shift).map((entry, i) => Math.sqrt(diagonal[i] / entry));
  const values = new Float64Array(rows * width);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = first[i]; j < first[i] + width; j++, at++)
      values[at] = scales[i] * scales[j] * (stiffness.values[at] + shift * mass.values[at]);
  }
  return cholesky({ ...mass, values });
}

function addProduct(
  from: Int32Array,
  to: Int32Array,
  values: Float64Array,
  count: number,
  x: Float64Array,
  y: Float64Array,
) {
  for (let k = 0; k < count; k++) y[to[k]] += values[k] * x[from[k]];
}

/**
 * Z E S⁻¹ Eᵀ Z. E holds the low-energy functions, and the diagonal Z scales the models to the operator. A block of S is
 * the model of the first patch that has it, scaled to the diagonal that all those patches give it.
 */
export function lowEnergyCorrection(
  { space }: LevelDescription,
  { skeleton, locals, entities: digitsByPatch }: Partition,
  models: readonly (readonly PatchModel[])[],
  diagonal: Float64Array,
): Correction {
  const inSkeleton = new Int32Array(diagonal.length).fill(-1);
  for (let i = 0; i < skeleton.length; i++) inSkeleton[skeleton[i]] = i;
  const owned = locals.map((own) => own.map((local) => local.slice()));
  keepFirstUse(owned.flat(), diagonal.length);
  const modelDiagonal = new Float64Array(diagonal.length);
  const entities = locals.flatMap((own, component) =>
    own.flatMap((local, patch) => {
      const { bases, sizes } = space.components[component].patches[patch];
      const model = models[patch][component];
      scatterAdd(local, diagonalOf(model.pairs, model.shift), modelDiagonal);
      return digitsByPatch[patch].flatMap((digits) => {
        const ranges = digits.map((digit, k) => rangeOfDigit(digit, sizes[k]));
        const places = boxOf(local, sizes, ranges).map((unknown) => (unknown < 0 ? -1 : inSkeleton[unknown]));
        return places.some((place) => place >= 0)
          ? [entityOf(bases, model, digits, places, owned[component][patch])]
          : [];
      });
    }),
  );
  const energies = new Float64Array(skeleton.length);
  for (const { places, pairs, shift, factor, rows, values } of entities) {
    for (let k = 0; k < rows.length; k++) values[k] *= Math.sqrt(modelDiagonal[rows[k]] / diagonal[rows[k]]);
    const own = diagonalOf(pairs, shift).map((entry) => factor * entry);
    scatterAdd(places, own, energies);
  }
  const isCovered = new Uint8Array(skeleton.length);
  const inverse = sumOfCorrections(skeleton.length, (add) => {
    for (const entity of entities) {
      const { places } = entity;
      if (places.every((place) => place < 0 || isCovered[place])) continue;
      for (const place of places) if (place >= 0) isCovered[place] = 1;
      add({ indices: places, inverse: inverseOn(entity, diagonalOn(places, energies)) });
    }
  });
  const [forces, amplitudes] = [0, 1].map(() => new Float64Array(skeleton.length));
  return {
    add(x, y) {
      forces.fill(0);
      for (const { rows, columns, values } of entities) addProduct(rows, columns, values, rows.length, x, forces);
      inverse.apply(forces, amplitudes);
      for (const { rows, columns, values } of entities) addProduct(columns, rows, values, rows.length, amplitudes, y);
    },
    dispose: () => inverse.dispose?.(),
  };
}
