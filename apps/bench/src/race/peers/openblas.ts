import type { Entrant } from "../race.js";
import { processorHas, runDriver } from "./environment.js";

/**
 * OpenBLAS on one thread, for C (m × n) = A (m × k) B (k × n), stored by rows; the time is that of one product.
 * One entrant for the kernel that OpenBLAS picks by itself, and one each for its AVX2 and AVX-512 kernels where they can run.
 */
export function openblasProducts(m: number, n: number, k: number): Entrant[] {
  const entrant = (name: string, OPENBLAS_CORETYPE?: string): Entrant => ({
    name,
    run: (scratch) =>
      runDriver(
        "openblas_dgemm.py",
        { args: [m, n, k], env: { OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE } },
        scratch,
      ),
  });
  return [
    entrant("OpenBLAS"),
    ...(processorHas("avx2") ? [entrant("OpenBLAS, AVX2", "Haswell")] : []),
    ...(processorHas("avx512vl") ? [entrant("OpenBLAS, AVX-512", "SkylakeX")] : []),
  ];
}
