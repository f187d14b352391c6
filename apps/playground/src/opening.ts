import { decodeText } from "@knotwork/io/internal";
import { problemOn } from "./examples.js";
import { mentions, type Project, stemOf } from "./project.js";

/** Far more than any reader accepts; the readers' own limits apply later. */
const mostBytes = 2 ** 30;

const isProblem = (name: string, bytes: Uint8Array): boolean =>
  /\.ya?ml$/i.test(name) ||
  (/\.json$/i.test(name) && new TextDecoder().decode(bytes.subarray(0, 65536)).includes('"equation"'));

/** The project after a user's files are added. A geometry that the problem does not name gets a new problem. */
export async function withFiles(project: Project, files: readonly File[]): Promise<Project> {
  const inputs = new Map(project.inputs);
  let problem: { name: string; text: string } | undefined;
  const added: string[] = [];
  for (const file of files) {
    const { name, size } = file;
    if (size > mostBytes) throw new RangeError(`${name}: the file is too large for a page`);
    const content = await file.arrayBuffer().catch(() => {
      throw new RangeError(`cannot read ${name}; drop files, not folders`);
    });
    const bytes = new Uint8Array(content);
    if (isProblem(name, bytes)) problem = { name, text: decodeText(bytes, name) };
    else {
      inputs.set(name, bytes);
      if (!/\.csv$/i.test(name)) added.push(name);
    }
  }
  if (!problem && added.length > 0 && !added.some((name) => mentions(project.text, name)))
    problem = { name: `${stemOf(added[0])}.yaml`, text: problemOn(added[0]) };
  return { ...project, ...problem, inputs };
}
