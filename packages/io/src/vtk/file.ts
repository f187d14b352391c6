import { quote } from "../errors.js";
import { bytesOf, concatenate, encodeText } from "../text/bytes.js";
import { escapeXml } from "../text/xml.js";

type VtkArray = Float64Array | Int32Array | Uint8Array;

/** Collects the arrays of a VTK XML file and appends them raw, each after its length in bytes as a UInt64. */
export class AppendedArrays {
  readonly #blocks: Uint8Array[] = [];
  #offset = 0;

  /** Returns the array's `<DataArray>` element. */
  add(name: string, components: number, values: VtkArray): string {
    const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
    const offset = this.#offset;
    this.#blocks.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values));
    this.#offset += 8 + values.byteLength;
    const attributes = `type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}"`;
    return `<DataArray ${attributes} format="appended" offset="${offset}"/>`;
  }

  file(type: string, version: string, body: string[]): Uint8Array {
    const head = [...openingLines(type, version), ...body, '<AppendedData encoding="raw">', "_"].join("\n");
    return concatenate([encodeText(head), ...this.#blocks, encodeText("\n</AppendedData>\n</VTKFile>\n")], Uint8Array);
  }
}

export const openingLines = (type: string, version: string): string[] => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  `<VTKFile type="${type}" version="${version}" byte_order="LittleEndian" header_type="UInt64">`,
];

/** Viewers take only three components for a vector. */
export const paddedComponents = (components: number): number => (components === 2 ? 3 : components);

export function checkFields(fields: readonly { name: string; components: number }[]): void {
  const names = new Set<string>();
  for (const { name, components } of fields) {
    if (name === "" || names.has(name)) {
      throw new RangeError(`VTK fields need distinct names that are not empty; found ${quote(name)}`);
    }
    if (!Number.isInteger(components) || components < 1) {
      throw new RangeError(`the field ${quote(name)} needs at least one component, not ${components}`);
    }
    names.add(name);
  }
}

/** Attributes of `<PointData>` that make viewers show the first scalar and the first vector at once. */
export function activeFields(fields: readonly { name: string; components: number }[]): string {
  const attribute = (role: string, components: number): string => {
    const field = fields.find((candidate) => paddedComponents(candidate.components) === components);
    return field ? ` ${role}="${escapeXml(field.name)}"` : "";
  };
  return attribute("Scalars", 1) + attribute("Vectors", 3);
}
