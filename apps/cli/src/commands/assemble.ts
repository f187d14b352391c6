import { writeMatrixMarket } from "@knotwork/io";
import { assembleProblem } from "@knotwork/problems";
import { counted } from "@knotwork/problems/internal";
import { type Command, peakMemoryMB } from "../command.js";
import { openProblem, setHelp } from "../problem-file.js";
import { table } from "../terminal.js";

export const assemble: Command = {
  operands: ["PROBLEM"],
  purpose: "build the system matrix before boundary conditions",
  options: { set: setHelp, out: "the Matrix Market file to write, such as A.mtx (default: only build and report)" },
  async run(invocation) {
    const { options, files, progress, seconds } = invocation;
    const { problem, readFile } = await openProblem(invocation);
    const { out } = options;
    const assembled = assembleProblem(problem, {
      readFile,
      onProgress({ stage }) {
        // By now the geometry has been read, and is protected too.
        if (out && stage === "assembling") files.checkWritable(out);
        progress?.show(stage, true);
      },
    });
    const builtAt = seconds();
    const { warnings, ...results } = assembled.report;
    try {
      if (out) {
        progress?.show("writing", true);
        const matrix = assembled.operator.toCsr();
        results.nonzeros = matrix.values.length;
        files.write([{ path: out, chunks: writeMatrixMarket(matrix) }]);
      }
    } finally {
      assembled.operator.dispose();
    }
    const report = {
      ...results,
      outputs: out ? [out] : [],
      seconds: { ...results.seconds, output: seconds() - builtAt, total: seconds() },
      peakMemoryMB: peakMemoryMB(),
      warnings,
    };
    const summary = (): string[] => [
      `${report.equation}: assembled`,
      ...table([
        ["matrix", `${counted(report.rows, "row")}, ${counted(report.nonzeros, "non-zero")}`],
        ["assembly", `${report.assembly}, ${report.seconds.assembly.toFixed(3)} s`],
        ...(out ? [["written", out]] : []),
        [
          "time",
          `${report.seconds.total.toFixed(2)} s, ${counted(report.threads, "thread")}, ${report.peakMemoryMB} MB`,
        ],
      ]),
    ];
    return { report, summary };
  },
};
