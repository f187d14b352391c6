import type { PatchSide } from "@knotwork/geometry";
import { readGeometry, readLimits } from "@knotwork/io";
import { type Inspection, inspectDomain, inspectProblem } from "@knotwork/problems";
import type { Command, Invocation } from "../command.js";
import { openProblem } from "../problem-file.js";
import { counted, rounded, table } from "../terminal.js";

/** Longer lists are cut short in the summary; `--json` has them whole. */
const mostRows = 200;

export const inspect: Command = {
  operands: ["GEOMETRY"],
  purpose: "show patches, interfaces, boundaries, measure and defects",
  options: { set: "if GEOMETRY is a problem file, change one of its values" },
  async run(invocation) {
    const report = await inspectFile(invocation);
    return { report, summary: () => summarize(invocation.operands[0], report) };
  },
};

/** A problem file stands for its geometry, which is the only way to look at a stock shape. */
async function inspectFile(invocation: Invocation): Promise<Inspection & { format?: string }> {
  const { operands, options, files } = invocation;
  const [name] = operands;
  const bytes = files.read(name, readLimits.bytes);
  const hasEquation = (): boolean => Buffer.from(bytes.subarray(0, 65536)).includes('"equation"');
  if (/\.ya?ml$/i.test(name) || (/\.json$/i.test(name) && hasEquation())) {
    const { problem, readFile } = await openProblem(invocation);
    return inspectProblem(problem, { readFile });
  }
  if (options.set) throw new RangeError(`--set changes a problem file, and ${name} is a geometry`);
  const { domain, format, warnings } = readGeometry(bytes, { name });
  return { format, ...inspectDomain(domain, warnings) };
}

const showSide = ({ patch, side }: PatchSide): string => `patch ${patch} side ${side}`;

function section(title: string, head: string[], rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const more = rows.length > mostRows ? [`  and ${rows.length - mostRows} more; --json lists them all`] : [];
  return ["", title, ...table([head, ...rows.slice(0, mostRows)]), ...more];
}

function summarize(name: string, report: Inspection): string[] {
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
  const measure = ["length", "area", "volume"][dimension - 1];
  const space = spaceDimension > dimension ? ` in ${spaceDimension}D space` : "";
  const sideRows = report.sides.map((side) => [
    side.boundaries
      .map((number) => {
        const { name } = report.boundaries.find((boundary) => boundary.number === number) ?? {};
        return name === undefined ? number : `${number} ${JSON.stringify(name)}`;
      })
      .join(", ") || "none",
    showSide(side),
    point(side.middle),
    [...extent(side.boundingBox), ...(side.collapsed ? ["collapsed"] : [])].join(", "),
  ]);
  return [
    `${name}: ${dimension}D${space}, ${counted(report.patches, "patch", "patches")}, ${counted(report.interfaces, "interface")}, ${measure} ${rounded(report.measure, 8)}`,
    `  ${report.solvable ? "ready to solve on" : "cannot be solved on as it is: see the warnings"}`,
    ...section(
      "Patches",
      ["patch", "degrees", "elements", "kind", measure, "middle"],
      report.patchList.map((patch, i) => [
        String(i),
        patch.degrees.join(" x "),
        patch.elements.join(" x "),
        `${patch.rational ? "NURBS" : "B-spline"}${patch.leftHanded ? ", left-handed" : ""}`,
        rounded(patch.measure),
        point(patch.middle),
      ]),
    ),
    ...section(
      "Boundaries (choose them by number, by name or as {patch: P, side: S})",
      ["boundary", "side", "middle", "extent"],
      sideRows,
    ),
    ...section(
      "Interfaces",
      ["first", "second", "kind"],
      report.interfaceList.map(({ first, second, periodic }) => [
        showSide(first),
        showSide(second),
        periodic ? "periodic" : first.patch === second.patch ? "seam" : "shared",
      ]),
    ),
  ];
}
