import { encodeLines } from "../text/bytes.js";
import { escapeXml } from "../text/xml.js";
import { openingLines } from "./file.js";

export interface VtmBlock {
  name: string;
  /** Relative to the index file, with forward slashes. */
  file: string;
}

export interface PvdStep {
  time: number;
  /** Tells apart the files of one time, such as patches; 0 by default. */
  part?: number;
  /** Relative to the index file, with forward slashes. */
  file: string;
}

const indexFile = (type: string, dataSets: string[]): Uint8Array =>
  encodeLines([...openingLines(type, "1.0"), `<${type}>`, ...dataSets, `</${type}>`, "</VTKFile>"]);

/** A `.vtm` file, which groups other VTK files as named blocks. */
export const writeVtm = (blocks: readonly VtmBlock[]): Uint8Array =>
  indexFile(
    "vtkMultiBlockDataSet",
    blocks.map(({ name, file }, i) => `<DataSet index="${i}" name="${escapeXml(name)}" file="${escapeXml(file)}"/>`),
  );

/** A `.pvd` file, which orders other VTK files in time. */
export const writePvd = (steps: readonly PvdStep[]): Uint8Array =>
  indexFile(
    "Collection",
    steps.map(({ time, part = 0, file }) => {
      if (!Number.isFinite(time) || !Number.isInteger(part) || part < 0) {
        throw new RangeError(`a step of a series needs a finite time and a part from 0, not ${time} and ${part}`);
      }
      return `<DataSet timestep="${time}" part="${part}" file="${escapeXml(file)}"/>`;
    }),
  );
