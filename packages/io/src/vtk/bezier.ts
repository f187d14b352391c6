import type { Patch } from "@knotwork/geometry";
import { tensorSize } from "@knotwork/splines";
import { BezierForm, elementLayout, type SplineField } from "./bezier-extraction.js";
import { AppendedArrays, activeFields, checkFields, paddedComponents } from "./file.js";

export interface BezierPiece {
  patch: Patch;
  /** Every piece must have the same fields. */
  fields?: readonly SplineField[];
}

const weightsName = "RationalWeights";
const degreesName = "HigherOrderDegrees";
/** VTK's Bézier curve, quadrilateral and hexahedron. */
const cellTypes = [75, 77, 79];
/** The file is one array, which must fit in memory twice. */
const mostBytes = 2 ** 31;

/**
 * The entities of a cell in VTK's order (file version 2.2): corners, edges, faces, interior. One character a
 * direction: its lower end, its upper end, or `*` for the inner nodes by increasing index.
 */
const entities = [
  "0 1 *",
  "00 10 11 01 *0 1* *1 0* **",
  "000 100 110 010 001 101 111 011 *00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 11* 01* 0** 1** *0* *1* **0 **1 ***",
];

/** For each of VTK's nodes, its index in the element with direction 1 fastest. */
function nodeOrder(degrees: readonly number[]): number[] {
  return entities[degrees.length - 1].split(" ").flatMap((entity) => {
    let nodes = [0];
    let stride = 1;
    for (const [k, degree] of degrees.entries()) {
      const inner = Array.from({ length: degree - 1 }, (_, i) => i + 1);
      const indices = entity[k] === "*" ? inner : [degree * Number(entity[k])];
      nodes = indices.flatMap((i) => nodes.map((node) => node + stride * i));
      stride *= degree + 1;
    }
    return nodes;
  });
}

/**
 * A binary `.vtu` file with one Bézier cell an element, which shows geometry and fields exactly in VTK 9 and later.
 * The degree is raised where a polynomial field lies on a rational patch.
 */
export function writeVtu(pieces: readonly BezierPiece[]): Uint8Array {
  if (pieces.length === 0) throw new RangeError("a .vtu file needs at least one patch");
  const signature = ({ fields = [] }: BezierPiece): string => JSON.stringify(fields.map((f) => [f.name, f.components]));
  const fields = pieces[0].fields ?? [];
  checkFields([...fields, { name: weightsName, components: 1 }]);
  const forms = pieces.map((piece, i) => {
    if (signature(piece) !== signature(pieces[0])) throw new RangeError(`piece ${i} has other fields than piece 0`);
    if (piece.patch.bases.length > 3 || piece.patch.spaceDimension > 3) {
      throw new RangeError(`piece ${i} has more than the 3 dimensions that VTK can show`);
    }
    return new BezierForm(piece.patch, piece.fields ?? []);
  });
  checkSize(
    forms,
    fields.reduce((sum, { components }) => sum + paddedComponents(components), 4),
  );

  const rational = pieces.some(({ patch }) => patch.weights);
  const arrays = new AppendedArrays();
  const body = pieces.flatMap(({ patch, fields = [] }, i) => {
    const form = forms[i];
    const count = tensorSize(form.bases.map(({ size }) => size));
    const tuples = (name: string, components: number, padded: number, column: (c: number) => Float64Array): string => {
      const values = new Float64Array(count * padded);
      for (let c = 0; c < components; c++) {
        const source = column(c);
        for (let at = 0; at < count; at++) values[at * padded + c] = source[at];
      }
      return arrays.add(name, padded, values);
    };
    const { cellCount, cellData, cells } = writeCells(form, arrays);
    return [
      `<Piece NumberOfPoints="${count}" NumberOfCells="${cellCount}">`,
      `<PointData${activeFields(fields)}${rational ? ` RationalWeights="${weightsName}"` : ""}>`,
      ...fields.map((f) => tuples(f.name, f.components, paddedComponents(f.components), (c) => form.component(f, c))),
      ...(rational ? [arrays.add(weightsName, 1, form.weights() ?? new Float64Array(count).fill(1))] : []),
      "</PointData>",
      `<CellData HigherOrderDegrees="${degreesName}">${cellData}</CellData>`,
      `<Points>${tuples("Points", patch.spaceDimension, 3, (c) => form.coordinate(c))}</Points>`,
      `<Cells>${cells}</Cells>`,
      "</Piece>",
    ];
  });
  return arrays.file("UnstructuredGrid", "2.2", ["<UnstructuredGrid>", ...body, "</UnstructuredGrid>"]);
}

function checkSize(forms: readonly BezierForm[], numbersPerPoint: number): void {
  let bytes = 0;
  for (const { bases } of forms) {
    bytes += 8 * numbersPerPoint * tensorSize(bases.map(({ size }) => size));
    bytes += 4 * tensorSize(bases.map(({ degree, elementCount }) => (degree + 1) * elementCount));
  }
  if (bytes <= mostBytes) return;
  const size = `${(bytes / 2 ** 30).toFixed(1)} GiB, above the limit of ${mostBytes / 2 ** 30}`;
  throw new RangeError(`exact Bézier cells would take ${size}; write sampled grids (.vts) instead`);
}

function writeCells(
  { bases }: BezierForm,
  arrays: AppendedArrays,
): { cellCount: number; cellData: string; cells: string } {
  const degrees = bases.map(({ degree }) => degree);
  const { starts, steps } = elementLayout(bases);
  const nodes = Int32Array.from(nodeOrder(degrees), (node) => steps[node]);
  const cellCount = starts.length;
  const connectivity = new Int32Array(cellCount * nodes.length);
  for (let e = 0, at = 0; e < cellCount; e++) {
    for (let i = 0; i < nodes.length; i++) connectivity[at++] = starts[e] + nodes[i];
  }
  return {
    cellCount,
    cellData: arrays.add(
      degreesName,
      3,
      new Int32Array(3 * cellCount).map((_, at) => degrees[at % 3] ?? 0),
    ),
    cells: [
      arrays.add("connectivity", 1, connectivity),
      arrays.add(
        "offsets",
        1,
        starts.map((_, e) => (e + 1) * nodes.length),
      ),
      arrays.add("types", 1, new Uint8Array(cellCount).fill(cellTypes[bases.length - 1])),
    ].join(""),
  };
}
