// A geometry with the numbers and names by which boundary conditions choose its sides.
import { type Domain, mapGrid, type PatchSide } from "@knotwork/geometry";
import type { Mark, Scene, Table, View } from "@knotwork/viewer";
import { loadGeometry, type ReadFile } from "../geometry/load.js";
import { type Inspection, inspectDomain } from "../inspect.js";
import type { Problem } from "../problem.js";
import { byComponent, fittedGrids, sampledPatch } from "./html-grid.js";
import { counted, rounded } from "./html-text.js";

const mostPoints = 30_000;

const showSide = ({ patch, side }: PatchSide): string => `patch ${patch} side ${side}`;
const measureName = ({ dimension }: Inspection): string => ["length", "area", "volume"][dimension - 1];

function boundaryLabels({ boundaries }: Inspection): (numbers: readonly number[]) => string {
  const names = new Map(boundaries.map(({ number, name }) => [number, name]));
  const label = (number: number) =>
    names.get(number) === undefined ? number : `${number} ${JSON.stringify(names.get(number))}`;
  return (numbers) => numbers.map(label).join(", ") || "none";
}

/** An inspection in words: a headline, and tables of the patches, boundaries and interfaces that it has. */
export function describeInspection(report: Inspection): { headline: string; tables: Table[] } {
  const { dimension, spaceDimension, boundingBox } = report;
  const scale = Math.max(...boundingBox.min.map(Math.abs), ...boundingBox.max.map(Math.abs));
  const number = (x: number): string => rounded(Math.abs(x) < 1e-12 * scale ? 0 : x, 5);
  const point = (x: readonly number[]): string => `(${x.map(number).join(", ")})`;
  const extent = ({ min, max }: Inspection["boundingBox"]): string[] =>
    min.map((low, c) =>
      number(low) === number(max[c])
        ? `${"xyz"[c]} = ${number(low)}`
        : `${number(low)} <= ${"xyz"[c]} <= ${number(max[c])}`,
    );
  const labelOf = boundaryLabels(report);
  const tables = [
    {
      title: "Patches",
      head: ["patch", "degrees", "elements", "kind", measureName(report), "middle"],
      rows: report.patchList.map((patch, i) => [
        String(i),
        patch.degrees.join(" x "),
        patch.elements.join(" x "),
        `${patch.rational ? "NURBS" : "B-spline"}${patch.leftHanded ? ", left-handed" : ""}`,
        rounded(patch.measure),
        point(patch.middle),
      ]),
    },
    {
      title: "Boundaries (choose them by number, by name or as {patch: P, side: S})",
      head: ["boundary", "side", "middle", "extent"],
      rows: report.sides.map((side) => [
        labelOf(side.boundaries),
        showSide(side),
        point(side.middle),
        [...extent(side.boundingBox), ...(side.collapsed ? ["collapsed"] : [])].join(", "),
      ]),
    },
    {
      title: "Interfaces",
      head: ["first", "second", "kind"],
      rows: report.interfaceList.map(({ first, second, periodic }) => [
        showSide(first),
        showSide(second),
        periodic ? "periodic" : first.patch === second.patch ? "seam" : "shared",
      ]),
    },
  ];
  const headline = [
    `${dimension}D${spaceDimension > dimension ? ` in ${spaceDimension}D space` : ""}`,
    counted(report.patches, "patch", "patches"),
    counted(report.interfaces, "interface"),
    `${measureName(report)} ${rounded(report.measure, 8)}`,
  ];
  return { headline: headline.join(", "), tables: tables.filter(({ rows }) => rows.length > 0) };
}

function marksOf(report: Inspection): Mark[] {
  const labelOf = boundaryLabels(report);
  const colours = new Map(report.boundaries.map(({ number }, k) => [number, k]));
  const patches = report.patchList.map((_, patch) => ({
    group: "Patches",
    text: `patch ${patch}`,
    short: String(patch),
    patch,
  }));
  const sides = report.sides.map(({ patch, side, boundaries }) => ({
    group: "Boundaries",
    text: labelOf(boundaries),
    detail: showSide({ patch, side }),
    short: boundaries.join(", ") || "none",
    patch,
    side,
    colour: colours.get(boundaries[0]),
  }));
  const interfaces = report.interfaceList.map(({ first, second }) => ({
    group: "Interfaces",
    text: "",
    detail: `${showSide(first)}\n${showSide(second)}`,
    short: `${first.patch} | ${second.patch}`,
    ...first,
  }));
  return [...sides, ...patches, ...interfaces];
}

function sceneOf({ patches, spaceDimension }: Domain, report: Inspection): Scene {
  const meshes = patches.map(({ bases }) => bases);
  const grids = fittedGrids(patches, meshes, mostPoints);
  const positions = grids.map((axes, patch) => {
    const parameters = axes.map((axis) => axis.parameters);
    return mapGrid(patches[patch], parameters, 0).positions;
  });
  return {
    patches: grids.map(sampledPatch),
    coordinates: byComponent(positions, spaceDimension),
    fields: [],
    marks: marksOf(report),
    note: "Dark labels are patches, and coloured ones boundaries. Point at a side for its numbers; zoom in for labels that have no room.",
  };
}

export interface GeometryViewOptions {
  readonly title?: string;
  /** For a domain: those from reading it. */
  readonly warnings?: readonly string[];
  /** For a problem that names a geometry file. */
  readonly readFile?: ReadFile;
}

/** What `inspect --html` shows, as data for `@knotwork/viewer`. A problem stands for its geometry, before any split. */
export function viewOfGeometry(source: Domain | Problem, options: GeometryViewOptions = {}): View {
  const { domain, warnings } =
    "patches" in source
      ? { domain: source, warnings: options.warnings }
      : loadGeometry(source.sections.geometry, source.place.at("geometry"), options.readFile);
  const report = inspectDomain(domain, warnings);
  const { headline, tables } = describeInspection(report);
  const { title = "" } = options;
  return { title, subtitle: headline, scene: sceneOf(domain, report), tables, warnings: report.warnings };
}
