import { type DeclaredInterface, type PatchSide, sideDirection, tangentialDirections } from "@knotwork/geometry";
import { quote } from "../errors.js";
import { readLimits } from "../limits.js";
import type { Source } from "../text/source.js";
import { Tokens } from "../text/tokens.js";
import { cellSides, cellTypes, roundOrder, sideOrigin, vertexSetKey } from "./mfem-cells.js";
import { type Cell, type Edge, readGlobalForm, readKnotVector, refuseSections } from "./mfem-global.js";
import {
  Budget,
  type GeometryRecord,
  materialsWarning,
  type OpenBoundary,
  type PatchRecord,
  pointCount,
  readPointRows,
} from "./records.js";

export function readMfem(source: Source): GeometryRecord {
  const tokens = new Tokens(source, { comment: "#" });
  readBanner(tokens);
  tokens.keyword("dimension");
  const dimension = tokens.integer("the dimension", 1, 3);
  const cells = readCells(tokens, "elements", dimension, 1);
  const faces = readCells(tokens, "boundary", dimension - 1, 0);
  tokens.keyword("edges");
  const edges: Edge[] = Array.from(
    { length: tokens.integer("the number of edges", 0, 12 * readLimits.patches) },
    () => ({
      offset: tokens.ahead,
      knotVector: tokens.integer("the knot vector of an edge"),
      from: tokens.integer("a vertex of an edge"),
      to: tokens.integer("a vertex of an edge"),
    }),
  );
  tokens.keyword("vertices");
  const vertexCount = tokens.integer("the number of vertices", 2, 8 * readLimits.patches);
  for (const { offset, vertices } of cells) {
    if (vertices.some((vertex) => vertex >= vertexCount) || new Set(vertices).size < vertices.length) {
      const found = roundOrder(vertices).join(" ");
      throw source.error(offset, { expected: `distinct vertices from 0 to ${vertexCount - 1}`, found });
    }
  }

  const patches = tokens.accept("patches")
    ? readPatchesForm(tokens, dimension, cells.length)
    : readGlobalForm(tokens, { dimension, cells, edges, vertexCount });
  refuseSections(tokens);
  tokens.accept("mfem_mesh_end");
  tokens.finish("the last control point");
  if (cells.some(({ attribute }) => attribute !== cells[0].attribute)) {
    source.warn(cells[0].offset, materialsWarning("the attributes of the elements"));
  }
  return { patches, ...topology(source, dimension, cells, faces) };
}

function readBanner(tokens: Tokens): void {
  const { source, ahead } = tokens;
  const line = source.text
    .slice(ahead, ahead + 200)
    .split(/[\n#]/)[0]
    .trim()
    .replace(/\s+/g, " ");
  if (/^MFEM NURBS mesh v1\.[01]$/i.test(line)) {
    for (let i = 0; i < 4; i++) tokens.next();
    return;
  }
  const kind = /NC-patch/i.test(line)
    ? ", a mesh of non-conforming patches"
    : /NURBS/i.test(line)
      ? ""
      : ", a mesh without splines";
  throw source.error(ahead, { expected: '"MFEM NURBS mesh v1.0" or "v1.1"', found: quote(line) + kind });
}

function readCells(
  tokens: Tokens,
  section: string,
  dimension: number,
  least: number,
): (Cell & { attribute: number })[] {
  tokens.keyword(section);
  const most = (least ? 1 : 6) * readLimits.patches;
  return Array.from({ length: tokens.integer(`the count of "${section}"`, least, most) }, () => {
    const offset = tokens.ahead;
    const attribute = tokens.integer(`an attribute in "${section}"`);
    tokens.integer(`the geometry type in "${section}"`, cellTypes[dimension], cellTypes[dimension]);
    const vertices = Array.from({ length: 2 ** dimension }, () => tokens.integer(`a vertex in "${section}"`));
    return { offset, attribute, vertices: roundOrder(vertices) };
  });
}

function readPatchesForm(tokens: Tokens, dimension: number, patchCount: number): PatchRecord[] {
  const budget = new Budget(tokens.source);
  return Array.from({ length: patchCount }, () => {
    const offset = tokens.ahead;
    tokens.keyword("knotvectors");
    tokens.integer("the number of knot vectors of a patch", dimension, dimension);
    const bases = Array.from({ length: dimension }, () => readKnotVector(tokens));
    tokens.keyword("dimension");
    const spaceDimension = tokens.integer("the space dimension", dimension, 3);
    const cartesian = tokens.accept("controlpoints_cartesian");
    if (!cartesian && !tokens.accept("controlpoints_homogeneous")) tokens.keyword("controlpoints");
    const count = pointCount(bases);
    budget.addPatch(offset, count);
    return {
      offset,
      bases,
      ...readPointRows(tokens, count, spaceDimension, cartesian ? "cartesian" : "premultiplied"),
    };
  });
}

/** Sides with the same vertices are an interface; a boundary element labels the side that has its vertices. */
function topology(
  source: Source,
  dimension: number,
  cells: Cell[],
  faces: (Cell & { attribute: number })[],
): Omit<GeometryRecord, "patches"> {
  const sides = new Map<string, PatchSide>();
  const interfaces: DeclaredInterface[] = [];
  for (const [patch, { vertices }] of cells.entries()) {
    for (const [side, corners] of cellSides(dimension)) {
      const key = vertexSetKey(corners.map((corner) => vertices[corner]));
      const first = sides.get(key);
      if (first) interfaces.push(orient(cells, dimension, first, { patch, side }));
      else sides.set(key, { patch, side });
    }
  }
  const boundaries = new Map<number, OpenBoundary>();
  for (const { offset, attribute, vertices } of faces) {
    const side = sides.get(vertexSetKey(vertices));
    if (!side) {
      throw source.error(offset, {
        expected: "the vertices of a side of a patch",
        found: roundOrder(vertices).join(" "),
      });
    }
    if (!boundaries.get(attribute)?.sides.push(side)) boundaries.set(attribute, { number: attribute, sides: [side] });
  }
  const sorted = [...boundaries.values()].sort((a, b) => a.number - b.number);
  return { interfaces, boundaries: sorted.length > 0 ? sorted : undefined };
}

function orient(cells: Cell[], dimension: number, first: PatchSide, second: PatchSide): DeclaredInterface {
  const partner = (corner: number): number => cells[second.patch].vertices.indexOf(cells[first.patch].vertices[corner]);
  const directions = new Array<number>(dimension).fill(sideDirection(second.side));
  const reversed = new Array<boolean>(dimension).fill(false);
  const origin = sideOrigin(first.side);
  for (const k of tangentialDirections(dimension, first.side)) {
    const step = partner(origin) ^ partner(origin | (1 << k));
    directions[k] = Math.log2(step);
    reversed[k] = (partner(origin) & step) !== 0;
  }
  // An edge of one face that is a diagonal of the other gives no orientation.
  return directions.every(Number.isInteger) ? { first, second, directions, reversed } : { first, second };
}
