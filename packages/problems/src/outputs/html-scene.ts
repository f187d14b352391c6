// A solution's fields, sampled for the viewer.
import type { Space } from "@knotwork/assembly";
import type { Field, Scene } from "@knotwork/viewer";
import { irregularities } from "../geometry/faults.js";
import type { Solution } from "../solve.js";
import { timesOf } from "../time/keys.js";
import { type Axis, byComponent, countPoints, fittedGrids, sampledPatch } from "./html-grid.js";
import { grouped, rounded } from "./html-text.js";
import type { Shown } from "./output.js";
import { samplePatch } from "./sampling.js";

/** With the script and in base 64, a file of 15 MB at most. */
const mostBytes = 10e6;
/** As many as turn smoothly on a weak graphics card. */
const mostPoints = 200_000;
const mostFrames = 64;
const tensorEntries = ["xx", "yy", "zz", "xy", "yz", "xz"];

interface Frames {
  readonly shown: readonly Shown[];
  readonly frames?: Scene["frames"];
  readonly omission?: string;
}

function framesOf({ shown, time, report: { eigenvalues } }: Omit<Solution, "outputs">): Frames {
  if (time && shown.at) {
    const times = timesOf(time, undefined, time.elementCount > 20 ? 40 : 20);
    return { shown: times.map(shown.at), frames: { kind: "time", labels: times.map((t) => `t = ${rounded(t, 4)}`) } };
  }
  if (!eigenvalues) return { shown: [shown] };
  const modes = shown.fields.slice(0, mostFrames);
  return {
    shown: modes.map((mode) => ({ ...shown, fields: [{ ...mode, name: "mode" }] })),
    frames: { kind: "mode", labels: modes.map((_, k) => `${k + 1}: λ = ${rounded(eigenvalues[k])}`) },
    ...(modes.length < eigenvalues.length && { omission: `The first ${mostFrames} modes are shown.` }),
  };
}

function describeField(name: string, width: number, dimension: number): Omit<Field, "values"> {
  if (width === dimension && name === "displacement") return { name, kind: "displacement" };
  if (width === 1) return { name };
  if (width === dimension) return { name, kind: "vector" };
  if (width === tensorEntries.length) return { name, components: tensorEntries.slice(0, 2 * dimension) };
  return { name, components: Array.from({ length: width }, (_, c) => String(c + 1)) };
}

function gridsThatFit({ domain, meshes }: Space, frames: readonly Shown[], samples: number | undefined): Axis[][] {
  const values = frames.flatMap(({ fields }) => fields.flatMap(({ formulas }) => formulas)).length;
  const bytesPerPoint = 4 * domain.dimension + 2 * values;
  return fittedGrids(domain.patches, meshes, Math.min(mostPoints, mostBytes / bytesPerPoint), samples);
}

/** @param samples - Intervals per element. Fewer are taken where that would make a large file. */
export function sceneOf(solution: Omit<Solution, "outputs">, samples?: number): Scene {
  const { space } = solution;
  const { dimension } = space.domain;
  const { shown, frames, omission } = framesOf(solution);
  const grids = gridsThatFit(space, shown, samples);
  const maybeSingular = irregularities(space.domain).length > 0;
  const parameters = grids.map((axes) => axes.map((axis) => axis.parameters));
  const described = shown[0].fields.map(({ name, formulas }) => describeField(name, formulas.length, dimension));
  let coordinates: Float64Array[] | undefined;
  const values = shown.map((frame) => {
    const pieces = parameters.map((grid, patch) => samplePatch(space, patch, grid, frame, maybeSingular));
    const points = pieces.map((piece) => piece.points);
    coordinates ??= byComponent(points, dimension);
    return frame.fields.map(({ formulas }, i) => {
      const interleaved = pieces.map(({ fields = [] }) => fields[i].values);
      return byComponent(interleaved, formulas.length).slice(0, described[i].components?.length);
    });
  });
  const isThinned = grids.flat().some(({ skipsKnots }) => skipsKnots);
  const notes = [
    `Sampled at ${grouped(countPoints(grids))} points; the scale is the range of those samples.`,
    isThinned && "They are fewer than the elements, so some mesh lines and fine detail are left out.",
    omission,
  ];
  return {
    patches: grids.map(sampledPatch),
    coordinates: coordinates ?? [],
    fields: described.map((field, i) => ({ ...field, values: values.map((frame) => frame[i]) })),
    frames,
    note: notes.filter(Boolean).join(" "),
  };
}
