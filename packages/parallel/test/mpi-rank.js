// One rank of the MPI tests, run from source: `contract`, or the name of a fault and the ranks that have it.
import assert from "node:assert/strict";
import { writeSync } from "node:fs";
import { registerHooks } from "node:module";

registerHooks({
  resolve(specifier, context, next) {
    const isSource = specifier.startsWith(".") && context.parentURL?.endsWith(".ts");
    const conditions = ["knotwork-source", ...context.conditions];
    return next(isSource ? specifier.replace(/\.js$/, ".ts") : specifier, { ...context, conditions });
  },
});
const { setThreadCount } = await import("@knotwork/kernels");
const { joinMpi } = await import("../src/mpi/index.ts");
const { contract } = await import("./programs.ts");

const job = joinMpi();
const { communicator } = job;
const { rank, size } = communicator;
const print = (line) => writeSync(1, `${line}\n`);
const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

/** What only MPI can get wrong. */
const further = {
  "keeps its hold on arrays while the collector runs"() {
    const views = () => [
      new Float64Array(1),
      new Float64Array(300_000).subarray(7),
      new Float64Array(new SharedArrayBuffer(80), 16, 3),
    ];
    const [received, mirror] = [views(), size - 1 - rank];
    const pending = communicator.exchange(
      views().map((send, k) => ({ rank: mirror, send: send.fill(rank + 1), receive: received[k] })),
    );
    gc();
    pending.wait();
    for (const values of received) assert.ok(values.every((value) => value === mirror + 1));
  },
  "refuses a message that is too short"() {
    const message = { rank, send: new Float64Array(1), receive: new Float64Array(2) };
    assert.throws(() => communicator.exchange([message]).wait(), /expected 2 numbers .* sent 1/);
  },
  "tells whether ranks agree"() {
    assert.deepEqual([job.agrees("same"), job.agrees(String(rank))], [true, size === 1]);
  },
  "sleeps while it waits"() {
    const before = process.cpuUsage();
    if (rank === 0) sleep(500);
    communicator.allReduce(new Float64Array(1));
    const { user, system } = process.cpuUsage(before);
    assert.ok(user + system < 250_000);
  },
};

const [name, ...culprits] = process.argv.slice(2);
try {
  if (name === "contract") {
    setThreadCount(1);
    for (const [title, check] of Object.entries({ ...contract, ...further })) {
      check(communicator);
      if (rank === 0) print(title);
    }
  } else if (!culprits.includes(String(rank))) {
    // Rank 0 is busy, and the others wait for it.
    if (rank === 0) sleep(600_000);
    communicator.allReduce(new Float64Array(1));
  } else if (name === "throws") throw new RangeError("bad input");
  else {
    print(Date.now());
    process.kill(process.pid, "SIGKILL");
  }
  job.finish();
} catch (error) {
  job.fail(7, () => print(error.stack));
}
