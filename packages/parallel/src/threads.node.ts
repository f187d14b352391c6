import { createRequire } from "node:module";
import type { MessagePort, Worker } from "node:worker_threads";
import { MemoryError, setThreadCount, threadCount } from "@knotwork/kernels";
import type { Communicator } from "./communicator.js";
import { communicatorOver, Mailbox } from "./mailbox.js";
import type { RankProgram, Ranks, Threads } from "./threads.js";
import { eventCell, type Failure, failedCell, jobCell, rankSource, watcherSource } from "./worker-sources.js";

// Loaded on first use, as it costs start-up time.
const workerThreads = (): typeof import("node:worker_threads") =>
  createRequire(process.execPath)("node:worker_threads");

/** A rank's place in the job: the shared board, and a port to each other rank. */
interface Seat {
  readonly rank: number;
  readonly board: Int32Array;
  readonly ports: readonly MessagePort[];
}

/** Unwinds a rank after another has failed. */
class Interrupted extends Error {}

/** Looks at the board this often before it sleeps: some tens of microseconds, which is what waking takes. */
const spins = 4000;
/** Milliseconds of waiting after which rank 0 has the others watched. */
const patience = 500;

function wake(board: Int32Array, rank: number): void {
  Atomics.add(board, eventCell(rank), 1);
  Atomics.notify(board, eventCell(rank));
}

/** Blocks until `poll` has a result. */
function waitFor<T>({ rank, board }: Seat, poll: () => T | undefined, onDelay?: () => void): T {
  const cell = eventCell(rank);
  for (;;) {
    const seen = Atomics.load(board, cell);
    if (Atomics.load(board, failedCell)) throw new Interrupted();
    const result = poll();
    if (result !== undefined) return result;
    for (let spin = 0; spin < spins && Atomics.load(board, cell) === seen; spin++);
    if (Atomics.wait(board, cell, seen, patience) === "timed-out") onDelay?.();
  }
}

function jobCommunicator(seat: Seat, job: number, onDelay?: () => void): Communicator {
  const { rank, board, ports } = seat;
  const { receiveMessageOnPort } = workerThreads();
  const mailbox = new Mailbox();
  const poll = (from: number, tag: number): Float64Array | undefined => {
    const hasFinished = Atomics.load(board, jobCell(from)) >= job;
    for (let letter = receiveMessageOnPort(ports[from]); letter; letter = receiveMessageOnPort(ports[from])) {
      const [itsJob, itsTag, values] = letter.message;
      if (itsJob === job) mailbox.put(from, itsTag, values);
    }
    const values = mailbox.take(from, tag);
    if (values || !hasFinished) return values;
    throw new Error(`Rank ${rank} waits for a message from rank ${from}, which has finished.`);
  };
  return communicatorOver(rank, ports.length, {
    send(to, tag, values) {
      // A view would be sent with the whole of its buffer.
      const isWhole = values.buffer instanceof ArrayBuffer && values.byteLength === values.buffer.byteLength;
      ports[to].postMessage([job, tag, isWhole ? values : values.slice()]);
      wake(board, to);
    },
    receive: (from, tag) => waitFor(seat, () => poll(from, tag), onDelay),
  });
}

function finish({ rank, board, ports }: Seat, job: number): void {
  Atomics.store(board, jobCell(rank), job);
  for (let other = 0; other < ports.length; other++) wake(board, other);
}

function serve(program: RankProgram<never>): void {
  const { workerData, parentPort } = workerThreads();
  workerData.serves = true;
  setThreadCount(1);
  parentPort?.on("message", ([job, input]: [number, never]) => {
    try {
      program(jobCommunicator(workerData, job), input);
      finish(workerData, job);
    } catch (error) {
      if (!(error instanceof Interrupted)) workerData.fail(error);
    }
  });
}

function revive({ name, message, stack, isRangeError }: Failure): Error {
  const Kind = name === "MemoryError" ? MemoryError : isRangeError ? RangeError : Error;
  return Object.assign(new Kind(message), { name }, stack && { stack });
}

function start(module: string, size: number): Ranks {
  const { MessageChannel, Worker, receiveMessageOnPort } = workerThreads();
  const board = new Int32Array(new SharedArrayBuffer(4 * eventCell(size)));
  const ports = Array.from({ length: size }, () => new Array<MessagePort>(size));
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) ({ port1: ports[a][b], port2: ports[b][a] } = new MessageChannel());
  }
  const seat: Seat = { rank: 0, board, ports: ports[0] };
  const workers: Worker[] = [];
  const reports: MessagePort[] = [];
  const lifelines: MessagePort[] = [];
  const spawn = (source: string, data: object, transferList: MessagePort[]): void => {
    const { port1, port2 } = new MessageChannel();
    reports.push(port1);
    const workerData = { ...data, board, reports: port2 };
    const execArgv = module.endsWith(".ts") ? ["--no-warnings"] : [];
    const worker = new Worker(source, { eval: true, workerData, transferList: [...transferList, port2], execArgv });
    // Failures arrive through `reports`, as this thread is blocked when they matter.
    worker.on("error", () => {}).unref();
    workers.push(worker);
  };
  let [jobs, ended] = [0, false];
  const dispose = (): void => {
    ended = true;
    for (const worker of workers.splice(0)) void worker.terminate();
    for (const port of [...reports.splice(0), ...lifelines.splice(0), ...seat.ports]) port?.close();
  };
  const watch = (): void => {
    const watched = lifelines.splice(0);
    if (watched.length > 0) spawn(watcherSource, { lifelines: watched }, watched);
  };
  const orDispose = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      const report = error instanceof Interrupted && reports.map((port) => receiveMessageOnPort(port)).find(Boolean);
      dispose();
      throw report ? revive(report.message) : error;
    }
  };
  orDispose(() => {
    for (let rank = 1; rank < size; rank++) {
      const { port1, port2: lifeline } = new MessageChannel();
      lifelines.push(port1);
      spawn(rankSource, { module, rank, ports: ports[rank], lifeline }, [...ports[rank].filter(Boolean), lifeline]);
    }
  });
  return {
    size,
    get ended() {
      return ended;
    },
    dispose,
    run(input, program) {
      if (ended) throw new RangeError("These ranks have ended. Start new ones.");
      const [job, kernelThreads] = [++jobs, threadCount()];
      setThreadCount(1);
      try {
        return orDispose(() => {
          for (const worker of workers.slice(0, size - 1)) worker.postMessage([job, input]);
          const result = program(jobCommunicator(seat, job, watch), input);
          finish(seat, job);
          const allFinished = (): boolean => ports.every((_, rank) => Atomics.load(board, jobCell(rank)) === job);
          waitFor(seat, () => allFinished() || undefined, watch);
          return result;
        });
      } finally {
        setThreadCount(kernelThreads);
      }
    },
  };
}

function isMissing(module: string): boolean {
  const { existsSync }: typeof import("node:fs") = createRequire(process.execPath)("node:fs");
  return module.startsWith("file:") && !existsSync(new URL(module));
}

export const threads: Threads | undefined = { start, isMissing, serve };
