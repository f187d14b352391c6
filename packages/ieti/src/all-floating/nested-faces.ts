// Interfaces whose sides do not share their functions, but where those of one side are combinations of the other's.
import type { PatchSpace, Space } from "@knotwork/assembly";
import { type Interface, sideDirection, sideIsUpper } from "@knotwork/geometry";
import { describeSide, flipInterface } from "@knotwork/geometry/internal";
import { CsrMatrix } from "@knotwork/sparse";
import { isNested, mirror, rescale, type SplineBasis, tensorSize, transferMatrix } from "@knotwork/splines";

/** The coefficient of a function of the fine side, as a combination of those of the coarse side. Numbers are local. */
interface Tie {
  readonly fine: number;
  readonly coarse: readonly (readonly [index: number, weight: number])[];
}

/** Files hold as few as four digits of a weight. */
const weightTolerance = 2e-4;

/** With the first side as the fine one; undefined if it is not. */
function tiesOf(patches: readonly PatchSpace[], { first, second, directions, reversed }: Interface): Tie[] | undefined {
  const [fine, coarse] = [patches[first.patch], patches[second.patch]];
  const strideOf = ({ sizes }: PatchSpace, k: number): number => tensorSize(sizes.slice(0, k));
  const layerOf = (patch: PatchSpace, side: number): number =>
    sideIsUpper(side) ? (patch.sizes[sideDirection(side)] - 1) * strideOf(patch, sideDirection(side)) : 0;
  let ties: Tie[] = [{ fine: layerOf(fine, first.side), coarse: [[layerOf(coarse, second.side), 1]] }];
  for (const [k, l] of directions.entries()) {
    if (k === sideDirection(first.side)) continue;
    const turned = (basis: SplineBasis): SplineBasis => (reversed[k] ? mirror(basis) : basis);
    const [to, from] = [rescale(fine.bases[k]), rescale(turned(coarse.bases[l]))];
    if (!isNested(from, to)) return undefined;
    const { width, first: starts, values } = transferMatrix(from, to);
    ties = Array.from(starts).flatMap((start, i) => {
      const row = Array.from(values.subarray(i * width, (i + 1) * width), (weight, j) => ({
        shift: (reversed[k] ? from.size - 1 - start - j : start + j) * strideOf(coarse, l),
        weight,
      })).filter(({ weight }) => weight > 1e-14);
      return ties.map((tie) => ({
        fine: tie.fine + i * strideOf(fine, k),
        coarse: row.flatMap(({ shift, weight }) =>
          tie.coarse.map(([index, own]) => [index + shift, own * weight] as const),
        ),
      }));
    });
  }
  if (!fine.weights && !coarse.weights) return ties;
  // NURBS are refined with their weights, and both sides must have one denominator.
  const totals = ties.map((tie) =>
    tie.coarse.reduce((sum, [j, weight]) => sum + weight * (coarse.weights?.[j] ?? 1), 0),
  );
  const ratio = (i: number): number => totals[i] / (fine.weights?.[ties[i].fine] ?? 1);
  if (ties.some((_, i) => Math.abs(ratio(i) / ratio(0) - 1) > weightTolerance)) return undefined;
  return ties.map((tie, i) => ({
    ...tie,
    coarse: tie.coarse.map(([j, weight]) => [j, (weight * (coarse.weights?.[j] ?? 1)) / totals[i]]),
  }));
}

export const isConforming = ({ components }: Space, index: number): boolean =>
  components.every(({ conforming }) => conforming[index]);

/** A function of one patch. Only the rank that holds the patch need know its number in the space. */
export interface SideFunction {
  readonly patch: number;
  readonly component: number;
  readonly index: number;
}

export interface NestedRows {
  /** A row u_fine − T u_coarse for each function on a fine side. Rows repeat or depend on each other where faces meet. */
  readonly matrix: CsrMatrix;
  /** Of its columns. */
  readonly functions: readonly SideFunction[];
}

/** The constraints on all interfaces that are not conforming. */
export function nestedRows(space: Space): NestedRows {
  const functions: SideFunction[] = [];
  const columnOf = new Map<string, number>();
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  let rows = 0;
  for (const [index, given] of space.domain.interfaces.entries()) {
    if (isConforming(space, index)) continue;
    for (const [component, { patches }] of space.components.entries()) {
      const forward = given.reparametrized ? undefined : tiesOf(patches, given);
      const face = forward ? given : flipInterface(given);
      const ties = given.reparametrized ? undefined : (forward ?? tiesOf(patches, face));
      if (!ties) {
        throw new RangeError(
          `All-floating IETI needs the functions on one side of an interface to be combinations of those on the other, and those of ${describeSide(given.first)} and ${describeSide(given.second)} are not. Use ieti-dp.`,
        );
      }
      const add = (patch: number, local: number, value: number): void => {
        rowIndices.push(rows);
        const key = `${patch} ${component} ${local}`;
        if (!columnOf.has(key)) columnOf.set(key, functions.push({ patch, component, index: local }) - 1);
        columnIndices.push(columnOf.get(key) as number);
        values.push(value);
      };
      for (const { fine, coarse } of ties) {
        add(face.first.patch, fine, 1);
        for (const [local, weight] of coarse) add(face.second.patch, local, -weight);
        rows++;
      }
    }
  }
  return {
    matrix: CsrMatrix.fromTriplets({ rows, columns: functions.length, rowIndices, columnIndices, values }),
    functions,
  };
}
