import { basename } from "node:path";
import { readGeometry } from "@knotwork/io";
import { readLimits } from "@knotwork/io/internal";
import { type Inspection, inspectDomain, inspectProblem, viewOfGeometry } from "@knotwork/problems";
import { describeInspection } from "@knotwork/problems/internal";
import { type Table, type View, writePage } from "@knotwork/viewer";
import type { Command, Invocation } from "../command.js";
import { pagePath } from "../page-path.js";
import { openProblem } from "../problem-file.js";
import { table } from "../terminal.js";

/** Longer lists are cut short in the summary; `--json` has them whole. */
const mostRows = 200;

export const inspect: Command = {
  operands: ["GEOMETRY"],
  purpose: "show patches, interfaces, boundaries, measure and defects",
  options: {
    set: "if GEOMETRY is a problem file, change one of its values",
    html: "write a page that shows them, with their numbers (default: GEOMETRY-geometry.html)",
  },
  async run(invocation) {
    const { inspection, view } = await inspectFile(invocation);
    const path = pagePath(invocation, "geometry");
    if (path) invocation.files.write([{ path, chunks: [writePage(view())] }]);
    return {
      report: { ...inspection, ...(path && { outputs: [path] }) },
      summary: () => [...summarize(invocation.operands[0], inspection), ...(path ? ["", `Wrote ${path}`] : [])],
    };
  },
};

interface Inspected {
  readonly inspection: Inspection & { format?: string };
  view(): View;
}

/** A problem file stands for its geometry, which is the only way to look at a stock shape. */
async function inspectFile(invocation: Invocation): Promise<Inspected> {
  const { operands, options, files } = invocation;
  const [name] = operands;
  const title = basename(name);
  const bytes = files.read(name, readLimits.bytes);
  const hasEquation = (): boolean => Buffer.from(bytes.subarray(0, 65536)).includes('"equation"');
  if (/\.ya?ml$/i.test(name) || (/\.json$/i.test(name) && hasEquation())) {
    const { problem, readFile } = await openProblem(invocation);
    return {
      inspection: inspectProblem(problem, { readFile }),
      view: () => viewOfGeometry(problem, { title, readFile }),
    };
  }
  if (options.set) throw new RangeError(`--set changes a problem file, and ${name} is a geometry`);
  const { domain, format, warnings } = readGeometry(bytes, { name });
  const inspection = { format, ...inspectDomain(domain, warnings) };
  return { inspection, view: () => viewOfGeometry(domain, { title, warnings }) };
}

function section({ title, head = [], rows }: Table): string[] {
  const more = rows.length > mostRows ? [`  and ${rows.length - mostRows} more; --json lists them all`] : [];
  return ["", title, ...table([head, ...rows.slice(0, mostRows)]), ...more];
}

function summarize(name: string, inspection: Inspection): string[] {
  const { headline, tables } = describeInspection(inspection);
  return [
    `${name}: ${headline}`,
    `  ${inspection.solvable ? "ready to solve on" : "cannot be solved on as it is: see the warnings"}`,
    ...tables.flatMap(section),
  ];
}
