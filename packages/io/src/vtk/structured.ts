import type { SplineBasis } from "@knotwork/splines";
import { quote } from "../errors.js";
import { padTuples } from "../tuples.js";
import { AppendedArrays, activeFields, checkFields, paddedComponents } from "./file.js";

export interface GridField {
  name: string;
  components: number;
  /** Interleaved, in the order of the points. */
  values: Float64Array;
}

export interface StructuredGrid {
  /** Points in each of 1 to 3 directions. */
  sizes: readonly number[];
  /** 1 to 3 coordinates a point, interleaved, direction 1 fastest. */
  points: Float64Array;
  fields?: readonly GridField[];
}

/** A binary `.vts` file. Points and vectors of two components are padded to three with zeros. */
export function writeVts({ sizes, points, fields = [] }: StructuredGrid): Uint8Array {
  if (sizes.length < 1 || sizes.length > 3 || !sizes.every((size) => Number.isInteger(size) && size >= 1)) {
    throw new RangeError(`a VTK grid needs 1 to 3 positive whole sizes, not [${sizes.join(", ")}]`);
  }
  const count = sizes.reduce((a, b) => a * b);
  const spaceDimension = points.length / count;
  if (![1, 2, 3].includes(spaceDimension)) {
    throw new RangeError(`a VTK grid of ${count} points needs 1 to 3 coordinates each, not ${points.length} in all`);
  }
  checkFields(fields);
  const arrays = new AppendedArrays();
  const pointData = fields.map(({ name, components, values }) => {
    if (values.length !== count * components) {
      throw new RangeError(`the field ${quote(name)} needs ${count} x ${components} values, not ${values.length}`);
    }
    const padded = paddedComponents(components);
    return arrays.add(name, padded, padTuples(values, components, padded));
  });
  const extent = [0, 1, 2].map((k) => `0 ${(sizes[k] ?? 1) - 1}`).join(" ");
  return arrays.file("StructuredGrid", "1.0", [
    `<StructuredGrid WholeExtent="${extent}">`,
    `<Piece Extent="${extent}">`,
    `<PointData${activeFields(fields)}>`,
    ...pointData,
    "</PointData>",
    `<Points>${arrays.add("Points", 3, padTuples(points, spaceDimension, 3))}</Points>`,
    "</Piece>",
    "</StructuredGrid>",
  ]);
}

/** Parameters that cut each element of a basis into `perElement` equal parts. Every knot is among them, exactly. */
export function sampleParameters(basis: SplineBasis, perElement: number): Float64Array {
  if (!Number.isInteger(perElement) || perElement < 1) {
    throw new RangeError(`samples per element must be a positive whole number, not ${perElement}`);
  }
  const breaks = basis.breakpoints;
  return Float64Array.from({ length: (breaks.length - 1) * perElement + 1 }, (_, i) => {
    const element = Math.floor(i / perElement);
    const share = (i % perElement) / perElement;
    return share === 0 ? breaks[element] : breaks[element] + share * (breaks[element + 1] - breaks[element]);
  });
}
