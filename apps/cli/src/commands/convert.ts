import { formatOfFileName, readGeometry, writeGeometry } from "@knotwork/io";
import { readLimits } from "@knotwork/io/internal";
import type { Command } from "../command.js";
import { counted } from "../terminal.js";

export const convert: Command = {
  operands: ["IN", "OUT"],
  purpose: "convert a geometry to .xml, .xml.gz, .txt, .g2, .mesh or .json",
  options: {},
  run({ operands: [input, output], files }) {
    const to = formatOfFileName(output);
    const bytes = files.read(input, readLimits.bytes);
    files.checkWritable(output);
    const { domain, format: from, warnings } = readGeometry(bytes, { name: input });
    const written = writeGeometry(domain, to);
    files.write([{ path: output, chunks: [written.data] }]);
    const patches = domain.patches.length;
    const defects = domain.defects.map(({ message }) => message);
    const report = {
      status: "converted",
      from,
      to,
      patches,
      outputs: [output],
      warnings: [...new Set([...warnings, ...defects, ...written.warnings])],
    };
    return {
      report,
      summary: () => [`Wrote ${output}: ${counted(patches, "patch", "patches")}, from ${from} to ${to}.`],
    };
  },
};
