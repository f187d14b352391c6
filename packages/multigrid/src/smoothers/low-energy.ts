// Block Jacobi on the faces, edges and vertices between conforming patches, in a basis of low energy. The B-spline at
// the end of a direction is steep, ever more so with the degree. Here it is continued inwards as the function ψ of least
// energy, which nearly decouples the pieces from each other and from the interiors. Sherwin and Casarin do the like for
// spectral elements, in "Low-energy basis preconditioning for elliptic substructured solvers based on unstructured spectral/hp element discretization".
import { cholesky, forEachEntry, matrixEntry } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { CsrMatrix } from "@knotwork/sparse";
import { createRowBand, type SplineBasis } from "@knotwork/splines";
import { bandOf, bandPart, congruence } from "../bands.js";
import { coarseSolver } from "../coarse-solver.js";
import { allIndices, boxOf, keepFirstUse, type Range, scatterAdd } from "../indices.js";
import type { LevelDescription } from "../level.js";
import { type BandPair, diagonalOf, type PatchModel } from "./patch-model.js";
import { type Correction, type Partition, rangeOfDigit } from "./pieces.js";

/** The coefficients of ψ on the functions from `from`. */
interface Extension {
  readonly from: number;
  readonly values: Float64Array;
}

/**
 * ψ is harmonic for K + s M, where s stands for the frequencies along the side. Across a patch's side s is this multiple
 * of the strength of the other directions. At the edges and vertices of a side it is this multiple of p² K_ii / M_ii,
 * which depends on the knots alone, so that neighbours agree. The iteration counts change little within a factor of two.
 */
const [acrossSides, alongSides] = [5, 3];

/** At the lower and the upper end, for s = frequency · K_ii / M_ii. */
function extensionsOf(basis: SplineBasis, { mass, stiffness }: BandPair, frequency: number): Extension[] {
  const { size, degree } = basis;
  const depth = Math.min(size - 2, degree + 1);
  return [0, size - 1].map((end) => {
    const from = end === 0 ? 0 : end - depth;
    const [inner, probe] = end === 0 ? [1, Math.min(degree, size >> 1)] : [from, end - Math.min(degree, size >> 1)];
    const s = (frequency * matrixEntry(stiffness, probe, probe)) / matrixEntry(mass, probe, probe);
    const energy = (i: number, j: number): number => matrixEntry(stiffness, i, j) + s * matrixEntry(mass, i, j);
    const matrix = bandOf(depth, (add) => {
      for (let i = 0; i < depth; i++) for (let j = 0; j < depth; j++) add(i, j, energy(inner + i, inner + j));
    });
    const values = new Float64Array(depth + 1).fill(1);
    const forces = new Float64Array(depth).map((_, i) => -energy(inner + i, end));
    if (depth > 0) values.set(cholesky(matrix).solve(forces), inner - from);
    return { from, values };
  });
}

const parametricPair = (basis: SplineBasis): BandPair => ({
  mass: splineIntegrals(basis),
  stiffness: splineIntegrals(basis, { testOrder: 1, trialOrder: 1 }),
});

/** The entries of a sparse matrix, or of a Kronecker product of such. Rows and columns are offsets that add up over the directions. */
interface Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** Of a Kronecker sum: `values` holds the sum, and this the product of the masses. */
  readonly masses?: Float64Array;
}

const listed = (list: readonly (readonly number[])[]): Entries => ({
  rows: Int32Array.from(list, ([row]) => row),
  columns: Int32Array.from(list, (entry) => entry[1]),
  values: Float64Array.from(list, (entry) => entry[2]),
  masses: list[0]?.length > 3 ? Float64Array.from(list, (entry) => entry[3]) : undefined,
});

function combine(a: Entries, b: Entries): Entries {
  const count = a.rows.length * b.rows.length;
  const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const masses = a.masses && b.masses && new Float64Array(count);
  for (let j = 0, at = 0; j < b.rows.length; j++) {
    for (let i = 0; i < a.rows.length; i++, at++) {
      rows[at] = a.rows[i] + b.rows[j];
      columns[at] = a.columns[i] + b.columns[j];
      if (masses && a.masses && b.masses) {
        values[at] = a.values[i] * b.masses[j] + a.masses[i] * b.values[j];
        masses[at] = a.masses[i] * b.masses[j];
      } else values[at] = a.values[i] * b.values[j];
    }
  }
  return { rows, columns, values, masses };
}

/** One direction of an entity: its functions in the B-splines, and their stiffness and mass. */
function factorsOf(
  pair: BandPair,
  [from, to]: Range,
  stride: number,
  extension?: Extension,
): Record<"basis" | "energy", Entries> {
  const [basis, energy]: number[][][] = [[], []];
  if (extension) {
    const { values } = extension;
    const column = { ...createRowBand(values.length, 1, 1), values };
    const [stiffness, mass] = [pair.stiffness, pair.mass].map(
      (matrix) => congruence(bandPart(matrix, extension.from, extension.from + values.length), column).values[0],
    );
    for (const [i, value] of values.entries()) basis.push([(extension.from + i) * stride, from * stride, value]);
    energy.push([from * stride, from * stride, stiffness, mass]);
  } else {
    for (let i = from; i < to; i++) basis.push([i * stride, i * stride, 1]);
    forEachEntry(pair.mass, (i, j, mass) => {
      if (Math.min(i, j) >= from && Math.max(i, j) < to)
        energy.push([i * stride, j * stride, matrixEntry(pair.stiffness, i, j), mass]);
    });
  }
  return { basis: listed(basis), energy: listed(energy) };
}

/** Renumbers entries, drops those with a row or column of −1, and joins the rest. */
function joined(parts: readonly { entries: Entries; rowOf: Int32Array; columnOf: Int32Array }[]): Entries {
  const bound = parts.reduce((total, { entries }) => total + entries.rows.length, 0);
  const [rows, columns, values] = [new Int32Array(bound), new Int32Array(bound), new Float64Array(bound)];
  let count = 0;
  for (const { entries, rowOf, columnOf } of parts) {
    for (let k = 0; k < entries.rows.length; k++) {
      rows[count] = rowOf[entries.rows[k]];
      columns[count] = columnOf[entries.columns[k]];
      values[count] = entries.values[k];
      if (rows[count] >= 0 && columns[count] >= 0) count++;
    }
  }
  return { rows: rows.subarray(0, count), columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/**
 * Z E S⁻¹ Eᵀ Z. E holds the low-energy functions, S their blocks of the patches' models,
 * and the diagonal Z scales the models to the operator.
 */
export function lowEnergyCorrection(
  { space }: LevelDescription,
  { skeleton, locals, entities }: Partition,
  models: readonly (readonly PatchModel[])[],
  diagonal: Float64Array,
): Correction {
  const places = new Int32Array(diagonal.length).fill(-1);
  for (let i = 0; i < skeleton.length; i++) places[skeleton[i]] = i;
  const owned = locals.map((own) => own.map((local) => local.slice()));
  keepFirstUse(owned.flat(), diagonal.length);
  const modelDiagonal = new Float64Array(diagonal.length);
  const plainPairs = new Map<SplineBasis, BandPair>();
  const blocks = locals.flatMap((own, component) =>
    own.flatMap((local, patch) => {
      const { bases, sizes } = space.components[component].patches[patch];
      const { pairs, shift, strengths } = models[patch][component];
      scatterAdd(local, diagonalOf(pairs, shift), modelDiagonal);
      const columnOf = new Int32Array(local.length);
      for (let i = 0; i < local.length; i++) columnOf[i] = local[i] < 0 ? -1 : places[local[i]];
      const total = strengths.reduce((sum, strength) => sum + strength);
      const factors = bases.map((basis, k) => {
        const plain = plainPairs.get(basis) ?? parametricPair(basis);
        plainPairs.set(basis, plain);
        const stride = sizes.slice(0, k).reduce((product, size) => product * size, 1);
        const factorsAt = (digit: number, end?: Extension) =>
          factorsOf(pairs[k], rangeOfDigit(digit, sizes[k]), stride, end);
        const inner = factorsAt(1);
        return [acrossSides * (total / strengths[k] - 1), alongSides * basis.degree ** 2].map((frequency) => {
          const [lower, upper] = extensionsOf(basis, plain, frequency);
          return [factorsAt(0, lower), inner, factorsAt(2, upper)];
        });
      });
      const isFree = (digits: readonly number[]): boolean =>
        boxOf(
          local,
          sizes,
          digits.map((digit, k) => rangeOfDigit(digit, sizes[k])),
        ).some((unknown) => unknown >= 0);
      return entities[patch].filter(isFree).map((digits) => {
        const kind = digits.filter((digit) => digit !== 1).length === 1 ? 0 : 1;
        const product = (name: "basis" | "energy", start: number[]): Entries =>
          digits.reduce((partial, digit, k) => combine(partial, factors[k][kind][digit][name]), listed([start]));
        return {
          basis: { entries: product("basis", [0, 0, 1]), rowOf: owned[component][patch], columnOf },
          energy: { entries: product("energy", [0, 0, shift, 1]), rowOf: columnOf, columnOf },
        };
      });
    }),
  );
  const { rows, columns, values } = joined(blocks.map(({ basis }) => basis));
  for (let k = 0; k < rows.length; k++) values[k] *= Math.sqrt(modelDiagonal[rows[k]] / diagonal[rows[k]]);
  const energy = joined(blocks.map((block) => block.energy));
  const size = skeleton.length;
  const inverse = coarseSolver(
    CsrMatrix.fromTriplets({
      rows: size,
      columns: size,
      rowIndices: energy.rows,
      columnIndices: energy.columns,
      values: energy.values,
    }),
    { ordering: allIndices(size) },
  );
  const [forces, amplitudes] = [new Float64Array(size), new Float64Array(size)];
  return {
    add(x, y) {
      forces.fill(0);
      for (let k = 0; k < rows.length; k++) forces[columns[k]] += values[k] * x[rows[k]];
      inverse.apply(forces, amplitudes);
      for (let k = 0; k < rows.length; k++) y[rows[k]] += values[k] * amplitudes[columns[k]];
    },
    dispose: () => inverse.dispose(),
  };
}
