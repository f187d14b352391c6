// What the workers can do. Arguments and results are plain data.
import {
  type Problem,
  type Progress,
  problemJsonSchema,
  problemTemplate,
  type Report,
  readProblem,
  type Solution,
  solveProblem,
  viewOfGeometry,
  viewOfSolution,
} from "@knotwork/problems";
import { type View, writePage } from "@knotwork/viewer";
import { zipSync } from "fflate";
import { baseName, equationOf, type NamedFile, type Project, stemOf } from "./project.js";

export interface EquationEntry {
  readonly equation: string;
  readonly template: string;
  /** The values of `solver.method`, without `auto`. */
  readonly methods: readonly string[];
  readonly hasTime: boolean;
}

export interface Jobs {
  equations(): EquationEntry[];
  /** Only throws, if there is a mistake. */
  check(project: Project): Promise<void>;
  geometry(project: Project): Promise<View>;
  /** The worker keeps the solution, for `vtk` and `report`. */
  solve(project: Project): Promise<{ report: Report; view: View }>;
  /** Solves with a method and its default options, or without one as the problem says. */
  trial(project: Project, method?: string): Promise<Pick<Solution, "report" | "history">>;
  vtk(): NamedFile;
  report(): NamedFile;
}

/** The values that a JSON Schema allows for a key, wherever that occurs in it. */
function choicesOf(schema: unknown, key: string): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const found = Object.entries(schema).flatMap(([name, part]) =>
    name === key && part?.enum ? part.enum : choicesOf(part, key),
  );
  return [...new Set<string>(found)];
}

function equations(): EquationEntry[] {
  const { anyOf } = problemJsonSchema() as { anyOf: { properties: Record<string, unknown> }[] };
  return anyOf.map(({ properties }) => {
    const [equation] = choicesOf(properties.equation, "type");
    const methods = choicesOf(properties.solver, "method").filter((method) => method !== "auto");
    return { equation, template: problemTemplate(equation), methods, hasTime: properties.time !== undefined };
  });
}

const open = ({ text, name }: Project, ...set: string[]): Promise<Problem> => readProblem(text, { name, set });

const readerOf =
  ({ inputs }: Project) =>
  (path: string): Uint8Array => {
    const found = inputs.get(baseName(path));
    if (found) return found;
    throw new RangeError(`cannot read ${path}: drop it on this page (loaded: ${[...inputs.keys()].join(", ")})`);
  };

export function createJobs(onProgress: (progress: Progress) => void): Jobs {
  let kept: { stem: string; solution: Solution; view: View } | undefined;
  const latest = (): NonNullable<typeof kept> => {
    if (!kept) throw new RangeError("there is no solution yet; solve first");
    return kept;
  };
  return {
    equations,
    check: async (project) => void (await open(project)),
    geometry: async (project) => viewOfGeometry(await open(project), { readFile: readerOf(project) }),
    async solve(project) {
      const stem = stemOf(project.name);
      const asWritten = await open(project);
      const asksForVtk = /^[^#\n]*\bvtk"?\s*:/m.test(project.text);
      const inTime = equations().some(({ equation, hasTime }) => hasTime && equation === equationOf(project.text));
      const vtk = JSON.stringify(`${stem}.${inTime ? "pvd" : "vtm"}`);
      const problem = asksForVtk ? asWritten : await open(project, `output.vtk=${vtk}`);
      const solution = solveProblem(problem, { readFile: readerOf(project), onProgress });
      kept = { stem, solution, view: viewOfSolution(solution) };
      return { report: solution.report, view: kept.view };
    },
    async trial(project, method) {
      const problem = await open(project, ...(method ? [`solver={method: ${method}}`] : []));
      const { report, history } = solveProblem(problem, { readFile: readerOf(project), onProgress });
      return { report, history };
    },
    vtk() {
      const { stem, solution } = latest();
      const files = solution.outputs
        .filter(({ path }) => /\.(vt[msu]|pvd)$/i.test(path))
        .map(({ path, chunks }) => ({ name: baseName(path), chunks: [...chunks] }));
      if (files.length === 0) throw new RangeError("the problem asks for no VTK file; set output.vtk");
      if (files.length === 1) return files[0];
      const entries = files.map(({ name, chunks }) => [name, joined(chunks)]);
      return { name: `${stem}-vtk.zip`, chunks: [zipSync(Object.fromEntries(entries), { level: 1 })] };
    },
    report() {
      const { stem, view } = latest();
      return { name: `${stem}.html`, chunks: [writePage({ ...view, title: stem })] };
    },
  };
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((total, { length }) => total + length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
