import { availableParallelism, cpus, loadavg, totalmem } from "node:os";

export interface Hardware {
  readonly processor: string;
  readonly cores: number;
  readonly memoryGB: number;
  readonly platform: string;
  readonly node: string;
  /** The load average of the last minute: anything far from 0 means that other work disturbs the times. */
  readonly load: number;
}

export function describeHardware(): Hardware {
  return {
    processor: cpus()[0]?.model.trim() ?? "unknown processor",
    cores: availableParallelism(),
    memoryGB: Math.round(totalmem() / 2 ** 30),
    platform: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    load: loadavg()[0],
  };
}
