import { patchCoefficients, type Space } from "@knotwork/assembly";
import { type SplineField, writeVtm, writeVts, writeVtu } from "@knotwork/io";
import { requireMemory } from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import { irregularities } from "../geometry/faults.js";
import { show } from "../place.js";
import { oneOrMore } from "../schema/collections.js";
import { type Located, refine, text } from "../schema/values.js";
import { timesOf } from "../time/keys.js";
import { filesAt, planSeries } from "../time/series.js";
import type { Output, PlannedFile, Shown } from "./output.js";
import { defaultSamples, pointCount, samplePatch } from "./sampling.js";

/** About ten numbers a point, held three times over while a file is put together. */
const bytesPerPoint = 240;
const defaultSteps = 10;

export const vtk: Output<Located<string>[]> = {
  schema: () =>
    oneOrMore(
      refine(text("the name of a .vtm, .vts, .vtu or .pvd file"), (value, place) => {
        if (/[^\\/]\.(vt[msu]|pvd)$/i.test(value)) return { value, place };
        throw place.error(
          `expected a name that ends in .vtm, .vts (one patch), .vtu (exact Bézier cells) or .pvd (a series in time), found ${show(value)}`,
        );
      }),
    ),
  plan(names, space, samples = defaultSamples(space), { time, times: asked }) {
    const isSeries = ({ value }: Located<string>): boolean => /d$/i.test(value);
    const times = time ? timesOf(time, asked, defaultSteps) : [];
    if (asked && times.length > 1 && !names.some(isSeries))
      throw asked.place.error("several times need a series: end the name of output.vtk in .pvd");
    return names.flatMap((name) => {
      const { value, place } = name;
      if (isSeries(name)) {
        if (!time)
          throw place.error("a .pvd file is a series in time, and the equation does not depend on time; use .vtm");
        const planStep = (stem: string): PlannedFile[] =>
          space.meshes.length === 1
            ? planSampled({ value: `${stem}.vts`, place }, space, samples)
            : planSampled({ value: `${stem}.vtm`, place }, space, samples).slice(0, -1);
        return planSeries(name, times, planStep);
      }
      const files = /u$/i.test(value) ? planBezier(name, space) : planSampled(name, space, samples);
      return time ? filesAt(files, times[times.length - 1]) : files;
    });
  },
};

function planSampled({ value: path, place }: Located<string>, space: Space, samples: number): PlannedFile[] {
  const { domain, meshes } = space;
  const isSingle = /s$/i.test(path);
  if (isSingle && meshes.length > 1) {
    throw place.error(`a .vts file holds one patch, and the domain has ${meshes.length}; end the name in .vtm or .vtu`);
  }
  const mostPoints = meshes.reduce((most, mesh) => Math.max(most, pointCount(mesh, samples)), 0);
  place.blame(() =>
    requireMemory(bytesPerPoint * mostPoints, `sampling ${mostPoints} points`, "Lower output.samples."),
  );
  const maybeSingular = irregularities(domain).length > 0;
  const pieces = meshes.map((_, patch) => ({
    path: isSingle ? path : `${path.slice(0, -4)}_${patch}.vts`,
    place,
    shows: patch,
    content: (shown: Shown) => [writeVts(samplePatch(space, patch, samples, shown, maybeSingular))],
  }));
  if (isSingle) return pieces;
  const isSplit = domain.origins.some((origin, patch) => origin !== patch);
  const blocks = pieces.map((piece, patch) => ({
    name: `patch ${domain.origins[patch]}${isSplit ? `, piece ${patch}` : ""}`,
    file: piece.path.replace(/^.*[\\/]/s, ""),
  }));
  return [...pieces, { path, place, shows: "nothing", content: () => [writeVtm(blocks)] }];
}

function planBezier({ value: path, place }: Located<string>, space: Space): PlannedFile[] {
  const { patches } = space.domain;
  const points = space.meshes.reduce((total, mesh, patch) => {
    const nodes = mesh.map(({ degree, elementCount }, k) => {
      const own = patches[patch].bases[k].degree;
      return elementCount * (patches[patch].weights ? degree + own : Math.max(degree, own)) + 1;
    });
    return total + tensorSize(nodes);
  }, 0);
  place.blame(() =>
    requireMemory(bytesPerPoint * points, `a Bézier mesh of ${points} points`, "Write a .vtm file instead."),
  );
  const splineFields = (patch: number, { fields, coefficients }: Shown): SplineField[] =>
    fields.flatMap(({ name, components, coefficients: own = coefficients }) => {
      if (!components) return [];
      const { bases, weights } = space.components[components[0]].patches[patch];
      const parts = components.map((component) => patchCoefficients(space, own, patch, component));
      return [{ name, components: parts.length, bases, coefficients: parts, rational: weights !== undefined }];
    });
  return [
    {
      path,
      place,
      content: (shown) => [writeVtu(patches.map((patch, i) => ({ patch, fields: splineFields(i, shown) })))],
    },
  ];
}
