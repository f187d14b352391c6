import { MAX_DEGREE, tensorSize } from "@knotwork/splines";
import { readLimits } from "../limits.js";
import type { Source } from "../text/source.js";
import type { Tokens } from "../text/tokens.js";
import { cellEdges, cellSides, vertexSetKey } from "./mfem-cells.js";
import {
  type BasisRecord,
  Budget,
  checkWeights,
  interleave,
  type PatchRecord,
  pointCount,
  readKnots,
  sizeOf,
} from "./records.js";

export interface Cell {
  offset: number;
  /** By corner, in the order of its bits. */
  vertices: number[];
}

export interface Edge {
  offset: number;
  knotVector: number;
  from: number;
  to: number;
}

export interface Mesh {
  dimension: number;
  cells: Cell[];
  edges: Edge[];
  vertexCount: number;
}

export function readKnotVector(tokens: Tokens): BasisRecord {
  const degree = tokens.integer("the degree of a knot vector", 1, MAX_DEGREE);
  return readKnots(tokens, degree, tokens.integer("the number of functions of a knot vector", degree + 1));
}

/** Sections that say something we cannot hold. They stand where the weights, or the end of the file, would be. */
export function refuseSections(tokens: Tokens): void {
  const word = tokens.peek();
  if (word !== "mesh_elements" && word !== "periodic") return;
  const advice = word === "periodic" ? "remove it and pair the sides in the problem" : "save the whole mesh";
  throw tokens.unexpected('a mesh without a "mesh_elements" or "periodic" section', tokens.next(), advice);
}

/** The form in which all patches share one list of knot vectors, and one of control points numbered by entity. */
export function readGlobalForm(tokens: Tokens, mesh: Mesh): PatchRecord[] {
  const { source } = tokens;
  refuseSections(tokens);
  if (!tokens.accept("knotvectors")) throw tokens.unexpected('"patches" or "knotvectors"', tokens.next());
  const knotCount = tokens.integer("the number of knot vectors", 1, 3 * readLimits.patches);
  const knotVectors = Array.from({ length: knotCount }, () => readKnotVector(tokens));
  skipRefinementHints(tokens, knotCount);
  refuseSections(tokens);

  const bases = patchBases(source, mesh, knotVectors);
  const { count, numberPatch } = numberEntities(mesh, knotVectors, bases);
  let weights: Float64Array | undefined;
  if (!tokens.accept("unitweights")) {
    tokens.keyword("weights");
    weights = checkWeights(source, tokens.ahead, tokens.numbers(count, "weights"));
  }
  const { spaceDimension, byCoordinate } = readSpace(tokens, mesh.dimension);
  const values = tokens.numbers(count * spaceDimension, `coordinates for ${count} control points`);
  const all = byCoordinate ? interleave(values, spaceDimension) : values;

  return mesh.cells.map(({ offset }, patch) => {
    const numbers = numberPatch(patch);
    const points = Float64Array.from(
      { length: numbers.length * spaceDimension },
      (_, at) => all[numbers[Math.floor(at / spaceDimension)] * spaceDimension + (at % spaceDimension)],
    );
    return {
      offset,
      bases: bases[patch],
      points,
      spaceDimension,
      weights: weights && Float64Array.from(numbers, (i) => weights[i]),
    };
  });
}

function skipRefinementHints(tokens: Tokens, knotCount: number): void {
  if (!tokens.accept("spacing")) return;
  for (let left = tokens.integer("the number of spacing rules", 0, knotCount); left > 0; left--) {
    tokens.integer("the knot vector of a spacing rule", 0, knotCount - 1);
    tokens.integer("the type of a spacing rule");
    const count = tokens.integer("a count of parameters") + tokens.integer("a count of parameters");
    tokens.numbers(count, "parameters of a spacing rule");
  }
}

function readSpace(tokens: Tokens, dimension: number): { spaceDimension: number; byCoordinate: boolean } {
  tokens.keyword("FiniteElementSpace");
  tokens.keyword("FiniteElementCollection:");
  const collection = tokens.next();
  if (!/^NURBS\d*$/i.test(collection ?? "")) throw tokens.unexpected("a NURBS collection", collection);
  tokens.keyword("VDim:");
  const spaceDimension = tokens.integer("the space dimension", dimension, 3);
  tokens.keyword("Ordering:");
  return { spaceDimension, byCoordinate: tokens.integer("the ordering", 0, 1) === 0 };
}

const mirrored = ({ offset, degree, knots }: BasisRecord): BasisRecord => ({
  offset,
  degree,
  knots: knots.map((knot) => knots[0] + (knots[knots.length - 1] - knot)).reverse(),
});

/** Each direction of a patch takes the knot vector of its edges, mirrored if the patch runs against them. */
function patchBases(source: Source, { dimension, cells, edges }: Mesh, knotVectors: BasisRecord[]): BasisRecord[][] {
  const edgeOf = new Map<string, Edge>();
  for (const edge of edges) {
    const key = vertexSetKey([edge.from, edge.to]);
    if (edge.knotVector >= knotVectors.length) {
      const expected = `a knot vector from 0 to ${knotVectors.length - 1}`;
      throw source.error(edge.offset, { expected, found: `${edge.knotVector}` });
    }
    if (edgeOf.has(key))
      throw source.error(edge.offset, { expected: "each edge once", found: `the edge ${key} again` });
    edgeOf.set(key, edge);
  }
  const budget = new Budget(source);
  return cells.map(({ offset, vertices }) => {
    const chosen: { edge: Edge; forward: boolean }[] = [];
    for (const { direction, from, to } of cellEdges(dimension)) {
      const key = vertexSetKey([vertices[from], vertices[to]]);
      const edge = edgeOf.get(key);
      if (!edge) throw source.error(offset, { expected: `the edge ${key} of this element in "edges"`, found: "none" });
      chosen[direction] ??= { edge, forward: edge.from === vertices[from] };
      const first = chosen[direction].edge;
      const [a, b] = [first, edge].map(({ knotVector }) => knotVectors[knotVector]);
      if (a.degree !== b.degree || sizeOf(a) !== sizeOf(b)) {
        const expected = `the knot vector ${first.knotVector}, as on the parallel edge ${first.from} ${first.to}`;
        throw source.error(edge.offset, { expected, found: `${edge.knotVector}` });
      }
    }
    budget.addPatch(offset, pointCount(chosen.map(({ edge }) => knotVectors[edge.knotVector])));
    return chosen.map(({ edge, forward }) =>
      forward ? knotVectors[edge.knotVector] : mirrored(knotVectors[edge.knotVector]),
    );
  });
}

/** The inner points of an edge, face or patch: numbered from `first`, starting at one vertex and heading for others. */
interface Entity {
  first: number;
  origin: number;
  /** Fastest first. */
  towards: number[];
}

/** Numbers the control points: vertices, then the inner points of edges, of faces and of patches. */
function numberEntities(
  { dimension, cells, edges, vertexCount }: Mesh,
  knotVectors: BasisRecord[],
  bases: BasisRecord[][],
): { count: number; numberPatch: (patch: number) => Int32Array } {
  const entities = new Map<string, Entity>();
  let count = vertexCount;
  const add = (key: string, origin: number, towards: number[], sizes: number[]): void => {
    if (entities.has(key)) return;
    entities.set(key, { first: count, origin, towards });
    count += tensorSize(sizes.map((size) => size - 2));
  };
  for (const { from, to, knotVector } of dimension > 1 ? edges : []) {
    add(vertexSetKey([from, to]), Math.min(from, to), [Math.max(from, to)], [sizeOf(knotVectors[knotVector])]);
  }
  for (const [patch, { vertices }] of dimension > 2 ? cells.entries() : []) {
    for (const [, corners] of cellSides(3)) {
      const ends = [corners[1], corners[3]];
      const sizes = ends.map((end) => sizeOf(bases[patch][Math.log2(corners[0] ^ end)]));
      const key = vertexSetKey(corners.map((corner) => vertices[corner]));
      add(
        key,
        vertices[corners[0]],
        ends.map((end) => vertices[end]),
        sizes,
      );
    }
  }
  for (const [patch, { vertices }] of cells.entries()) {
    add(
      `patch ${patch}`,
      vertices[0],
      bases[patch].map((_, k) => vertices[1 << k]),
      bases[patch].map(sizeOf),
    );
  }

  const numberPatch = (patch: number): Int32Array => {
    const { vertices } = cells[patch];
    const sizes = bases[patch].map(sizeOf);
    const index = sizes.map(() => 0);
    // By the bits of the directions that are free within an entity, and of those that are at their upper end.
    const known: (Entity | undefined)[] = [];
    return Int32Array.from({ length: tensorSize(sizes) }, (_, at) => {
      let [free, upper] = [0, 0];
      for (let k = 0, rest = at; k < dimension; rest = Math.floor(rest / sizes[k]), k++) {
        index[k] = rest % sizes[k];
        if (index[k] === sizes[k] - 1) upper |= 1 << k;
        else if (index[k] > 0) free |= 1 << k;
      }
      if (free === 0) return vertices[upper];
      known[8 * free + upper] ??= entities.get(
        free === vertices.length - 1
          ? `patch ${patch}`
          : vertexSetKey(vertices.filter((_, corner) => (corner & ~free) === upper)),
      );
      const { first, origin, towards } = known[8 * free + upper] as Entity;
      const start = vertices.indexOf(origin);
      let [number, stride] = [first, 1];
      for (const end of towards) {
        const k = Math.log2(start ^ vertices.indexOf(end));
        number += stride * ((start >> k) & 1 ? sizes[k] - 2 - index[k] : index[k] - 1);
        stride *= sizes[k] - 2;
      }
      return number;
    });
  };
  return { count, numberPatch };
}
