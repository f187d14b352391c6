import { join } from "node:path";
import { problemTemplate } from "@knotwork/problems";
import type { Command } from "../command.js";

export const init: Command = {
  operands: ["[EQUATION]"],
  purpose: "write a commented problem file that runs as it is",
  options: { out: "the .yaml file to write, or its folder (default: EQUATION.yaml)" },
  run({ operands: [equation = "poisson"], options: { out = "." }, files }) {
    const template = problemTemplate(equation);
    if (/\.json$/i.test(out)) throw new RangeError(`cannot write ${out}: the file has comments, so name it .yaml`);
    const path = /\.ya?ml$/i.test(out) ? out : join(out, `${equation}.yaml`);
    if (files.exists(path))
      throw new RangeError(`${path} already exists and is left as it is; choose another name with --out`);
    files.write([{ path, chunks: [Buffer.from(template)] }]);
    const report = { status: "written", outputs: [path], warnings: [] };
    const word = /\s/.test(path) ? `"${path}"` : path;
    return { report, summary: () => [`Wrote ${path}`, `Run it with: knotwork solve ${word} --html`] };
  },
};
