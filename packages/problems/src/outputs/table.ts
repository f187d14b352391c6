import type { Space } from "@knotwork/assembly";
import { mapping } from "../schema/collections.js";
import { integer, type Schema } from "../schema/values.js";
import { csv } from "../time/csv.js";
import { type Times, timesSchema } from "../time/keys.js";
import { html } from "./html.js";
import type { Output, OutputContext, PlannedFile } from "./output.js";
import { vtk } from "./vtk.js";

const outputs: Readonly<Record<string, Output>> = { vtk, csv, html };

export interface OutputKeys {
  /** Intervals per element and direction, for the outputs that sample. */
  readonly samples?: number;
  /** For the vtk files of an equation that depends on time. */
  readonly times?: Times;
  readonly [output: string]: unknown;
}

export const outputSchema = (): Schema<OutputKeys> =>
  mapping<OutputKeys>({
    ...Object.fromEntries(Object.entries(outputs).map(([name, output]) => [name, output.schema()])),
    samples: integer(1, 1000),
    times: timesSchema(),
  });

export function planOutputs(
  { samples, times, ...asked }: OutputKeys,
  space: Space,
  context: Omit<OutputContext, "times">,
): PlannedFile[] {
  if (times && !context.time) throw times.place.error("the equation does not depend on time");
  if (times && !asked.vtk)
    throw times.place.error("these are the times of output.vtk, which is missing; csv takes {file, times}");
  const files = Object.entries(asked).flatMap(([name, keys]) =>
    outputs[name].plan(keys, space, samples, { ...context, times }),
  );
  const paths = new Set<string>();
  for (const { path, place } of files) {
    if (paths.has(path)) throw place.error(`two outputs would both be written to ${path}`);
    paths.add(path);
  }
  return files;
}
