import type { Space } from "@knotwork/assembly";
import { mapping } from "../schema/collections.js";
import { integer, type Schema } from "../schema/values.js";
import { html } from "./html.js";
import type { Output, PlannedFile } from "./output.js";
import { vtk } from "./vtk.js";

const outputs: Readonly<Record<string, Output>> = { vtk, html };

export interface OutputKeys {
  /** Intervals per element and direction, for the outputs that sample. */
  readonly samples?: number;
  readonly [output: string]: unknown;
}

export const outputSchema = (): Schema<OutputKeys> =>
  mapping<OutputKeys>({
    ...Object.fromEntries(Object.entries(outputs).map(([name, output]) => [name, output.schema()])),
    samples: integer(1, 1000),
  });

export function planOutputs({ samples, ...asked }: OutputKeys, space: Space): PlannedFile[] {
  const files = Object.entries(asked).flatMap(([name, keys]) => outputs[name].plan(keys, space, samples));
  const paths = new Set<string>();
  for (const { path, place } of files) {
    if (paths.has(path)) throw place.error(`two outputs would both be written to ${path}`);
    paths.add(path);
  }
  return files;
}
