import type { Progress } from "@knotwork/problems";
import type { Jobs } from "./jobs.js";

/** Why a job was refused. */
export interface Mistake {
  readonly message: string;
  /** Of the problem file, from 1. */
  readonly line?: number | undefined;
}

export interface Request {
  readonly id: number;
  readonly job: keyof Jobs;
  readonly operands: unknown[];
}

export type Outcome<Result> = { result: Result } | { mistake: Mistake } | { cancelled: true };
export type Reply = { progress: Progress } | ({ id: number } & Outcome<unknown>);

/** A worker that starts with its first job. */
export class Client {
  onProgress: (progress: Progress) => void = () => {};
  readonly #waiting = new Map<number, (outcome: Outcome<unknown>) => void>();
  #worker: Worker | undefined;
  #count = 0;

  run<Job extends keyof Jobs>(
    job: Job,
    ...operands: Parameters<Jobs[Job]>
  ): Promise<Outcome<Awaited<ReturnType<Jobs[Job]>>>> {
    const id = this.#count++;
    this.#worker ??= this.#start();
    this.#worker.postMessage({ id, job, operands } satisfies Request);
    return new Promise((resolve) => this.#waiting.set(id, resolve as (outcome: Outcome<unknown>) => void));
  }

  /** A solve is synchronous and reads no messages, so the worker is ended. That also returns its memory. */
  cancel(outcome: Outcome<never> = { cancelled: true }): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const resolve of this.#waiting.values()) resolve(outcome);
    this.#waiting.clear();
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if ("progress" in data) return this.onProgress(data.progress);
      this.#waiting.get(data.id)?.(data);
      this.#waiting.delete(data.id);
    };
    worker.onerror = ({ message = "it could not be loaded" }) =>
      this.cancel({ mistake: { message: `the solver stopped: ${message}` } });
    return worker;
  }
}
