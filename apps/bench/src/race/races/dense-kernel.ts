import { gemm, gemmScratch, Workspace } from "@knotwork/kernels";
import { openblasProducts } from "../peers/openblas.js";
import type { Measurement, Race } from "../race.js";

// Sampled as in drivers/openblas_dgemm.py.
const samples = 50;
const flopsPerSample = 2e8;

function timeProduct(m: number, n: number, k: number): Measurement {
  const workspace = new Workspace();
  const [a, b, c, pack] = [m * k, k * n, m * n, gemmScratch].map((count) => workspace.allocate(count));
  workspace.view(a, m * k).fill(0.3);
  workspace.view(b, k * n).fill(0.7);
  const kernel = gemm();
  const flops = 2 * m * n * k;
  const calls = Math.min(1000, Math.max(1, Math.round(flopsPerSample / flops)));
  let seconds = Number.POSITIVE_INFINITY;
  for (let sample = 0; sample < samples; sample++) {
    const start = performance.now();
    for (let call = 0; call < calls; call++) {
      workspace.call(kernel, { a, b, c, pack, m, n, k, aStride: k, bStride: n, cStride: n, alpha: 1 });
    }
    seconds = Math.min(seconds, (performance.now() - start) / 1000 / calls);
  }
  workspace.dispose();
  return { seconds, note: `${(flops / seconds / 1e9).toFixed(1)} GFLOP/s` };
}

export const denseKernelRace: Race = {
  name: "dense-kernel",
  description: "A 65 × 65 matrix times a 65 × 65² one, as in the fast diagonalization of box-p3, on one thread",
  entrants(small) {
    const n = small ? 9 : 65;
    return [{ name: "Knotwork", run: () => timeProduct(n, n * n, n) }, ...openblasProducts(n, n * n, n)];
  },
};
