import { ProblemError } from "@knotwork/problems";
import type { Reply, Request } from "./client.js";
import { createJobs } from "./jobs.js";

const reply = (message: Reply): void => postMessage(message);

let nextProgress = 0;
const jobs = createJobs((progress) => {
  // Iterations can come faster than a page is drawn.
  if (progress.iteration !== undefined && performance.now() < nextProgress) return;
  nextProgress = performance.now() + 50;
  reply({ progress });
});

addEventListener("message", async ({ data: { id, job, operands } }: MessageEvent<Request>) => {
  try {
    reply({ id, result: await Reflect.apply(jobs[job], jobs, operands) });
  } catch (error) {
    const message = error instanceof RangeError ? error.message : `internal error, please report it: ${error}`;
    reply({ id, mistake: { message, line: error instanceof ProblemError ? error.line : undefined } });
  }
});
