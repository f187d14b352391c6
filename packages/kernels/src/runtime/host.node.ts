import { createRequire } from "node:module";
import type { Host } from "./host.js";

// Built-in modules are loaded on first use: a small problem needs few of them, and each costs start-up time.
const load: NodeJS.Require = createRequire(process.execPath);

function kernelFigure(file: string, pattern: RegExp): number | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    const figure = pattern.exec(load("node:fs").readFileSync(`/proc/self/${file}`, "latin1"))?.[1];
    return figure === undefined ? undefined : Number(figure);
  } catch {
    return undefined;
  }
}

// The collector does not count shared memories, so on its own it may keep a dead one for ever. Also run in workers.
function collectGarbageWith(require: NodeJS.Require): void {
  if (globalThis.gc) return void globalThis.gc();
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--expose-gc");
  const collect = require("node:vm").runInNewContext("globalThis.gc");
  setFlagsFromString("--no-expose-gc");
  collect?.();
}

let addressLimit: number | undefined;

export const host: Host = {
  coreCount: () => load("node:os").availableParallelism(),
  freeMemory() {
    // macOS counts its file cache as used, so there only the total says what can fit.
    const os = load("node:os");
    return process.platform === "darwin" ? os.totalmem() : (process.availableMemory?.() ?? os.freemem());
  },
  freeAddressSpace() {
    addressLimit ??= kernelFigure("limits", /Max address space\s+(\d+)/) ?? Number.POSITIVE_INFINITY;
    if (addressLimit === Number.POSITIVE_INFINITY) return addressLimit;
    return addressLimit - 1024 * (kernelFigure("status", /VmSize:\s+(\d+)/) ?? 0);
  },
  guardBytes() {
    const options = `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`;
    return options.includes("--disable-wasm-trap-handler") ? 0 : 10 * 2 ** 30;
  },
  collectGarbage: () => collectGarbageWith(load),
  spawn(serve, runTasks, data) {
    const source = `
      const __name = (target) => target; // Bundlers that keep names wrap functions in this.
      const { workerData, parentPort, receiveMessageOnPort } = require("node:worker_threads");
      const receive = () => receiveMessageOnPort(parentPort)?.message;
      (${serve})(workerData, receive, () => (${collectGarbageWith})(require), ${runTasks});`;
    const { Worker } = load("node:worker_threads") as typeof import("node:worker_threads");
    const resourceLimits = { codeRangeSizeMb: 32 };
    const worker = new Worker(source, { eval: true, workerData: data, execArgv: [], env: {}, resourceLimits });
    // The calling thread does every task that no worker takes, so a worker that fails to start only costs time.
    worker.on("error", (error) => process.emitWarning(`A Knotwork worker thread stopped: ${error.message}`));
    worker.unref();
    return worker;
  },
};
