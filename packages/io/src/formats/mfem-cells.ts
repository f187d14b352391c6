import { sideDirection, sideIsUpper } from "@knotwork/geometry";

// A corner of a patch is written as bits: bit k is set at the upper end of direction k.

/** MFEM lists corners round each layer. The permutation between that order and the bits is its own inverse. */
export const roundOrder = <T>(corners: readonly T[]): T[] => corners.map((_, i) => corners[i ^ ((i >> 1) & 1)]);

/** MFEM's geometry type of a cell, by dimension: point, segment, square, cube. */
export const cellTypes: readonly number[] = [0, 1, 3, 5];

/** By dimension, the sides in MFEM's order, each with its corners in MFEM's order, which makes the normal point out. */
const sidesByDimension: readonly (readonly [side: number, corners: readonly number[]])[][] = [
  [],
  [
    [1, [0]],
    [2, [1]],
  ],
  [
    [3, [0, 1]],
    [2, [1, 3]],
    [4, [3, 2]],
    [1, [2, 0]],
  ],
  [
    [5, [2, 3, 1, 0]],
    [3, [0, 1, 5, 4]],
    [2, [1, 3, 7, 5]],
    [4, [3, 2, 6, 7]],
    [1, [2, 0, 4, 6]],
    [6, [4, 5, 7, 6]],
  ],
];

export const cellSides = (dimension: number): readonly (readonly [side: number, corners: readonly number[]])[] =>
  sidesByDimension[dimension];

export const sideCorners = (side: number, dimension: number): readonly number[] =>
  sidesByDimension[dimension].flatMap(([number, corners]) => (number === side ? corners : []));

/** Each edge of a patch, from the corner at the lower end of its direction. */
export const cellEdges = (dimension: number): { direction: number; from: number; to: number }[] =>
  Array.from({ length: dimension }, (_, direction) =>
    Array.from({ length: 2 ** dimension }, (_, from) => ({ direction, from, to: from | (1 << direction) })),
  )
    .flat()
    .filter(({ from, to }) => from !== to);

/** The corner of a side at the lower end of all its tangential directions. */
export const sideOrigin = (side: number): number => (sideIsUpper(side) ? 1 << sideDirection(side) : 0);

/** MFEM knows an edge or a face by the set of its vertices. */
export const vertexSetKey = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join(" ");
