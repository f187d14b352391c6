import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { launchers, runRanks } from "../../../test-support/mpi.js";
import { contract } from "./programs.js";

const node = [process.execPath, "--expose-gc", "--no-warnings"];
const rank = [...node, fileURLToPath(new URL("mpi-rank.js", import.meta.url))];

for (const launcher of launchers) {
  describe.skipIf(launcher.isSkipped)(launcher.name, () => {
    it.each([1, 3])("keeps the communicator's contract on %i rank(s)", async (size) => {
      const { status, stdout, stderr } = await runRanks(launcher, size, [...rank, "contract"]);
      expect({ status, stderr, stdout }).toMatchObject({ status: 0, stderr: "" });
      expect(stdout.split("\n")).toEqual(expect.arrayContaining([...Object.keys(contract), "sleeps while it waits"]));
    });

    it("ends the job with one report if two ranks fail while rank 0 is busy", async () => {
      const { status, stdout, stderr } = await runRanks(launcher, 4, [...rank, "throws", "1", "3"]);
      expect([status, stdout.match(/bad input/g), stderr]).toEqual([7, ["bad input"], ""]);
    });

    it("ends the job within 10 seconds of a rank's death", async () => {
      const { status, stdout } = await runRanks(launcher, 3, [...rank, "dies", "2"]);
      expect(status).toBeGreaterThan(0);
      expect(Date.now() - Number.parseInt(stdout, 10)).toBeLessThan(10_000);
    });
  });
}

it("says what to install where there is no library", () => {
  const env = { ...process.env, KNOTWORK_MPI_LIBRARY: "libabsent.so" };
  const run = () => execFileSync(rank[0], rank.slice(1), { env, stdio: "pipe" });
  expect(run).toThrow(/RangeError: .*(apt install mpich|npm install koffi)/);
});
