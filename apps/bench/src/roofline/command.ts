import { parseArgs } from "node:util";
import { setThreadCount, startThreads } from "@knotwork/kernels";
import type { Command } from "../command.js";
import { describeHardware } from "../hardware.js";
import { formatHardware } from "../race/format.js";
import { alignColumns } from "../text-table.js";
import { workpieces } from "./kernels.js";
import { type Limits, measureLimits } from "./limits.js";
import { bestSeconds } from "./timing.js";

interface Row {
  readonly kernel: string;
  readonly seconds: number;
  readonly flops: number;
  readonly bandwidth: number;
  /** The least time that the limits allow, over the time taken. */
  readonly share: number;
  readonly bound: "arithmetic" | "memory";
}

function measure(threads: number, small: boolean): { threads: number; limits: Limits; kernels: Row[] } {
  setThreadCount(threads);
  startThreads();
  const limits = measureLimits(small);
  const kernels = Object.entries(workpieces).map(([kernel, make]): Row => {
    const { flops, bytes, run, dispose } = make(small ? 8 : 64);
    const seconds = bestSeconds(run, small);
    dispose();
    const [computing, reading] = [flops / limits.flops, bytes / limits.bandwidth];
    const bound = computing > reading ? "arithmetic" : "memory";
    const share = Math.max(computing, reading) / seconds;
    return { kernel, seconds, flops: flops / seconds, bandwidth: bytes / seconds, share, bound };
  });
  return { threads, limits, kernels };
}

const giga = (rate: number): string => (rate / 1e9).toFixed(1);

function run(args: string[]): number {
  const flag = { type: "boolean", default: false } as const;
  const { json, small } = parseArgs({ args, options: { json: flag, small: flag } }).values;
  const hardware = describeHardware();
  const runs = [...new Set([1, hardware.cores])].map((threads) => measure(threads, small));
  const lines = runs.flatMap(({ threads, limits, kernels }) => [
    "",
    ...alignColumns([
      [`${threads} thread(s)`, "ms", "GFLOP/s", "GB/s", "of its roof", "bound by"],
      ["the machine's limits", "", giga(limits.flops), giga(limits.bandwidth), "", ""],
      ...kernels.map(({ kernel, seconds, flops, bandwidth, share, bound }) => [
        kernel,
        (1000 * seconds).toFixed(2),
        giga(flops),
        giga(bandwidth),
        `${(100 * share).toFixed(0)} %`,
        bound,
      ]),
    ]),
  ]);
  console.log(json ? JSON.stringify({ hardware, runs }, null, 2) : [formatHardware(hardware), ...lines].join("\n"));
  return 0;
}

export const rooflineCommand: Command = {
  help: `knotwork-bench roofline [--json] [--small]

Measures what the machine allows a kernel in arithmetic and in memory traffic, on one thread and on all, and times
the main kernels of box-p3 against those limits.`,
  run,
};
