// The partition of the unknowns into one box for each patch and component, and the open faces, edges and vertices between
// the boxes, from Takacs, "Robust approximation error estimates and multigrid solvers for isogeometric multi-patch discretizations".
import { matrixOnSides } from "@knotwork/assembly/internal";
import { type Domain, type PatchSide, sideDirection, sideIsUpper, sideNumber } from "@knotwork/geometry";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { CsrMatrix } from "@knotwork/sparse";
import type { SplineBasis } from "@knotwork/splines";
import { coarseSolver } from "../coarse-solver.js";
import { allIndices, boxOf, gather, localUnknowns, type Range, scatterAdd } from "../indices.js";
import type { LevelDescription } from "../level.js";

/** The functions of one patch and component whose index in direction k lies in ranges[k]. */
export interface Box {
  readonly patch: number;
  readonly component: number;
  readonly bases: readonly SplineBasis[];
  readonly ranges: readonly Range[];
  /** Their places among the unknowns, or −1. */
  readonly indices: Int32Array;
}

/** A solver for some of the unknowns. */
export interface LocalSolver {
  readonly indices: Int32Array;
  readonly inverse: LinearOperator;
}

export interface Partition {
  readonly sides: readonly PatchSide[];
  readonly boxes: readonly Box[];
  /** The unknowns on the sides, ascending. */
  readonly skeleton: Int32Array;
  /** For each unknown on the sides, a number that names its face, edge or vertex; else −1. */
  readonly labels: Int32Array;
  /** By component and patch: the place of each function among the unknowns, or −1. */
  readonly locals: readonly (readonly Int32Array[])[];
  /** By patch: the digits of its entities that lie on the sides. */
  readonly entities: readonly (readonly number[])[][];
}

export const interfaceSides = ({ interfaces }: Domain): PatchSide[] =>
  interfaces.flatMap(({ first, second }) => [first, second]);

export const allSides = ({ patches, dimension }: Domain): PatchSide[] =>
  patches.flatMap((_, patch) => Array.from({ length: 2 * dimension }, (_, k) => ({ patch, side: k + 1 })));

/** Digit k of an entity of a patch, in base 3, is 0 at the lower end of direction k, 1 along it and 2 at the upper end. */
const digitsOf = (entity: number, dimension: number): number[] =>
  Array.from({ length: dimension }, (_, k) => Math.floor(entity / 3 ** k) % 3);

/** The functions of a direction that a digit stands for. */
export const rangeOfDigit = (digit: number, size: number): Range =>
  digit === 0 ? [0, 1] : digit === 1 ? [1, Math.max(1, size - 1)] : [size - 1, size];

/** For entity e of patch p, at place p · 3ᵈ + e: one number for all that interfaces identify with it. */
function entityLabels({ dimension, patches, interfaces }: Domain): Int32Array {
  const count = 3 ** dimension;
  const parents = allIndices(count * patches.length);
  const rootOf = (i: number): number => {
    let root = i;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  const endOf = ({ side }: PatchSide): number => (sideIsUpper(side) ? 2 : 0);
  for (const { first, second, directions, reversed } of interfaces) {
    const normal = sideDirection(first.side);
    for (let entity = 0; entity < count; entity++) {
      const digits = digitsOf(entity, dimension);
      if (digits[normal] !== endOf(first)) continue;
      const across = digits.map((digit, k) => (k === normal ? endOf(second) : reversed[k] ? 2 - digit : digit));
      const partner = across.reduce((total, digit, k) => total + digit * 3 ** directions[k], 0);
      parents[rootOf(first.patch * count + entity)] = rootOf(second.patch * count + partner);
    }
  }
  return parents.map((_, i) => rootOf(i));
}

/** Cuts the functions on `sides`, which must include all interfaces, off the patches. */
export function partition({ space, unknowns }: LevelDescription, sides: readonly PatchSide[]): Partition {
  const { dimension } = space.domain;
  const cut = new Set(sides.map(({ patch, side }) => `${patch} ${side}`));
  const ofEntities = entityLabels(space.domain);
  const labels = new Int32Array(unknowns.length).fill(-1);
  const isCut = (patch: number, k: number, upper: boolean): boolean => cut.has(`${patch} ${sideNumber(k, upper)}`);
  const allDigits = Array.from({ length: 3 ** dimension }, (_, entity) => digitsOf(entity, dimension));
  const entities = space.domain.patches.map((_, patch) =>
    allDigits.filter((digits) => digits.some((digit, k) => digit !== 1 && isCut(patch, k, digit === 2))),
  );
  const locals = localUnknowns(space, unknowns);
  const boxes = locals.flatMap((own, component) =>
    own.flatMap((local, patch): Box[] => {
      const { bases, sizes } = space.components[component].patches[patch];
      for (const digits of entities[patch]) {
        const label = ofEntities[patch * 3 ** dimension + allDigits.indexOf(digits)];
        for (const unknown of boxOf(
          local,
          sizes,
          digits.map((digit, k) => rangeOfDigit(digit, sizes[k])),
        ))
          if (unknown >= 0) labels[unknown] = label;
      }
      const ranges = sizes.map(
        (size, k): Range => [Number(isCut(patch, k, false)), size - Number(isCut(patch, k, true))],
      );
      const isEmpty = (): boolean => ranges.some(([from, to]) => to <= from);
      const isFixed = (k: number, i: number): boolean =>
        boxOf(local, sizes, ranges.with(k, [i, i + 1])).every((unknown) => unknown < 0);
      for (const k of sizes.keys()) {
        while (!isEmpty() && isFixed(k, ranges[k][0])) ranges[k] = [ranges[k][0] + 1, ranges[k][1]];
        while (!isEmpty() && isFixed(k, ranges[k][1] - 1)) ranges[k] = [ranges[k][0], ranges[k][1] - 1];
      }
      return isEmpty() ? [] : [{ patch, component, bases, ranges, indices: boxOf(local, sizes, ranges) }];
    }),
  );
  const skeleton: number[] = [];
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) skeleton.push(i);
  return { sides, boxes, skeleton: Int32Array.from(skeleton), labels, locals, entities };
}

/** The entries whose row and column have the same label. */
function blockDiagonal({ rows, rowStarts, columnIndices, values }: CsrMatrix, labels: Int32Array): CsrMatrix {
  const starts = new Int32Array(rows + 1);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      if (labels[columnIndices[k]] !== labels[row]) continue;
      columnIndices[count] = columnIndices[k];
      values[count++] = values[k];
    }
    starts[row + 1] = count;
  }
  return new CsrMatrix({
    rows,
    columns: rows,
    rowStarts: starts,
    columnIndices: columnIndices.slice(0, count),
    values: values.slice(0, count),
  });
}

/** The diagonal of the operator on a box. Fixed functions inside it take a neighbour's entry. */
export function diagonalOn(indices: Int32Array, diagonal: Float64Array): Float64Array {
  const local = new Float64Array(indices.length);
  let unknown = indices.find((index) => index >= 0) ?? 0;
  for (let i = 0; i < local.length; i++) {
    if (indices[i] >= 0) unknown = indices[i];
    local[i] = diagonal[unknown];
  }
  return local;
}

export const boxSizes = (ranges: readonly Range[]): number[] => ranges.map(([from, to]) => to - from);

/** One term of a sum of operators. */
export interface Correction {
  /** y += B x. */
  add(x: Float64Array, y: Float64Array): void;
  dispose(): void;
}

/** The sum of the terms that `list` passes to its argument. It takes them over. */
export function sumOfCorrections(
  size: number,
  list: (add: (term: Correction | LocalSolver) => void) => void,
): LinearOperator {
  const terms: Correction[] = [];
  let [input, output] = [new Float64Array(0), new Float64Array(0)];
  const embedded = ({ indices, inverse }: LocalSolver): Correction => {
    if (indices.length > input.length) [input, output] = [0, 1].map(() => new Float64Array(indices.length));
    return {
      add(x, y) {
        gather(indices, x, input);
        inverse.apply(input.subarray(0, indices.length), output.subarray(0, indices.length));
        scatterAdd(indices, output, y);
      },
      dispose: () => inverse.dispose?.(),
    };
  };
  const dispose = (): void => {
    for (const term of terms) term.dispose();
  };
  try {
    list((term) => terms.push("inverse" in term ? embedded(term) : term));
  } catch (error) {
    dispose();
    throw error;
  }
  const apply = (x: Float64Array, y: Float64Array): void => {
    y.fill(0);
    for (const term of terms) term.add(x, y);
  };
  return operatorFromFunction(size, size, apply, { dispose });
}

/** Block Jacobi with the operator's own entries on each face, edge and vertex. */
export function exactPieces(
  { space, form, operator }: LevelDescription,
  { sides, skeleton, labels }: Partition,
): LocalSolver {
  const matrix = matrixOnSides(space, form, operator.restrict(skeleton), sides);
  return {
    indices: skeleton,
    inverse: coarseSolver(
      blockDiagonal(
        matrix,
        skeleton.map((i) => labels[i]),
      ),
    ),
  };
}

/** Block Jacobi: by `solversFor` in the boxes between `sides`, and by default exact on each face, edge and vertex of those. */
export function pieceInverse(
  level: LevelDescription,
  sides: readonly PatchSide[],
  solversFor: (box: Box) => LocalSolver[],
  onSides: (level: LevelDescription, pieces: Partition) => Correction | LocalSolver = exactPieces,
): LinearOperator {
  const pieces = partition(level, sides);
  return sumOfCorrections(level.unknowns.length, (add) => {
    for (const box of pieces.boxes) solversFor(box).forEach(add);
    if (pieces.skeleton.length > 0) add(onSides(level, pieces));
  });
}
