import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CsrArrays } from "@knotwork/sparse";
import type { Entrant } from "../race.js";
import { runDriver } from "./environment.js";

/** CHOLMOD's ordering, factorization and one solve, for a positive definite matrix with both triangles stored. */
export function cholmod({ rowStarts, columnIndices, values }: CsrArrays): Entrant {
  return {
    name: "CHOLMOD",
    run(scratch) {
      const file = join(scratch, "matrix.bin");
      const parts = [Int32Array.of(rowStarts.length - 1), rowStarts, columnIndices, values];
      writeFileSync(
        file,
        Buffer.concat(parts.map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength))),
      );
      // CHOLMOD's own OpenMP loops ask for four threads on any machine, which compete with those of OpenBLAS.
      return runDriver("cholmod_solve.m", { args: [file], env: { OMP_THREAD_LIMIT: "1" } }, scratch);
    },
  };
}
