import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CsrArrays } from "@knotwork/sparse";
import { driverPath } from "../../files.js";
import { cholmod } from "../peers/cholmod.js";
import { parseReport, runProcess } from "../process.js";
import type { Entrant, Measurement, Race } from "../race.js";
import { uniformStiffnessMatrix } from "../stiffness-matrix.js";

/** Ordering, factorization and one solve in a new process, so that compiling and starting threads count. */
function knotworkCholesky(name: string, matrix: CsrArrays, tensorArguments: number[]): Entrant {
  return {
    name,
    run(scratch) {
      const files = (["rowStarts", "columnIndices", "values"] as const).map((part) => {
        writeFileSync(join(scratch, part), matrix[part]);
        return join(scratch, part);
      });
      const args = [driverPath("knotwork_cholesky.js"), ...files, ...tensorArguments];
      const { output, peakMemoryMB } = runProcess({ program: process.execPath, args }, scratch);
      return { peakMemoryMB, ...parseReport<Measurement>(output) };
    },
  };
}

const choleskyRace = (dimension: number, degree: number, size: number): Race => ({
  name: `cholesky-${dimension}d`,
  description: `Sparse Cholesky with ordering and one solve, degree ${degree}, ${Array(dimension).fill(size).join(" × ")} unknowns`,
  entrants(small) {
    const sizes = Array<number>(dimension).fill(small ? 8 : size);
    const matrix = uniformStiffnessMatrix(degree, sizes);
    return [
      knotworkCholesky("Knotwork", matrix, []),
      knotworkCholesky("Knotwork, tensor ordering", matrix, [degree, ...sizes]),
      cholmod(matrix),
    ];
  },
});

export const choleskyRaces: Race[] = [choleskyRace(2, 3, 256), choleskyRace(3, 2, 24)];
