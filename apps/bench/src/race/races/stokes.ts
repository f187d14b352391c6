import { setThreadCount, threadCount } from "@knotwork/kernels";
import { randomVector } from "@knotwork/linalg";
import { type StokesSpace, stokesSystem } from "@knotwork/stokes";
import { flowIn } from "../../papers/011/problems.js";
import { runKnotwork } from "../knotwork.js";
import { geopdesStokes, thickRingFlow } from "../peers/geopdes-stokes.js";
import type { Entrant, Race } from "../race.js";
import { denseKernelRace } from "./dense-kernel.js";

const knotwork = (name: string, problem: object): Entrant => ({
  name,
  run: (scratch) => runKnotwork("solve", problem, [], scratch),
});

/** An eighth of a thick annulus whose two flat ends slide radially. */
const annulusCavity = (degree: number, subdivisions: number, solver: object = {}): object => ({
  geometry: { shape: "annulus-sector", angle: "pi/4", extrude: 1 },
  equation: { type: "stokes" },
  boundary: [
    { on: 3, dirichlet: [-1, 0, 0] },
    { on: 4, dirichlet: ["sqrt(0.5)", "sqrt(0.5)", 0] },
    { on: "rest", dirichlet: 0 },
  ],
  space: { degree, subdivisions },
  solver,
});

/**
 * The operations that a Taylor-Hood product needs on n³ elements. Each velocity component is taken to the points as 2,
 * then 3 and 3 arrays, the pressure as one, and both come back. At a point two 3 × 3 products and the stress take 107.
 */
function productOperations({ components, meshes, quadraturePoints }: StokesSpace): number {
  const points = meshes[0][0].elementCount * quadraturePoints[0];
  return components.reduce(
    (total, { patches }, component) => {
      const { size, degree } = patches[0].bases[0];
      const [first, later] = component < 3 ? [2, 3] : [1, 1];
      return total + 4 * (degree + 1) * points * (first * size ** 2 + later * points * (size + points));
    },
    107 * points ** 3,
  );
}

const perGigaflop = (seconds: number, operations: number) => ({
  seconds: (1e9 * seconds) / operations,
  note: `${(operations / seconds / 1e9).toFixed(1)} GFLOP/s`,
});

const fusedProduct = (degree: number, elements: number): Entrant => ({
  name: `fused product, p = ${degree}`,
  run() {
    const threads = threadCount();
    setThreadCount(1);
    try {
      const system = stokesSystem(flowIn("annulus", "taylor-hood", degree, elements));
      const x = randomVector(system.rhs.length);
      const y = new Float64Array(x.length);
      const samples = Array.from({ length: 20 }, () => {
        const start = performance.now();
        system.matrix.apply(x, y);
        return (performance.now() - start) / 1000;
      });
      system.dispose();
      return perGigaflop(Math.min(...samples), productOperations(system.problem.space));
    } finally {
      setThreadCount(threads);
    }
  },
});

/** The product of the race `dense-kernel`. */
function denseKernel(small: boolean): Entrant {
  const [ours] = denseKernelRace.entrants(small);
  return { name: "dense kernel", run: (scratch) => perGigaflop(ours.run(scratch).seconds, 2 * (small ? 9 : 65) ** 4) };
}

export const stokesRaces: readonly Race[] = [
  {
    name: "stokes",
    description: "Taylor-Hood on the thick quarter annulus, pressure degree 3, 10³ elements",
    entrants(small) {
      const size: [number, number] = small ? [2, 2] : [3, 10];
      return [knotwork("Knotwork", thickRingFlow(...size)), geopdesStokes(...size)];
    },
  },
  {
    name: "stokes-baseline",
    description:
      "The Stokes preconditioners against IC(0), on an eighth of an annulus, pressure degree 3, 10³ elements",
    entrants(small) {
      const size: [number, number] = small ? [2, 2] : [3, 10];
      return [
        ...["diagonal", "triangular", "constrained"].map((name) =>
          knotwork(name, annulusCavity(...size, { preconditioner: name })),
        ),
        knotwork("IC(0)", annulusCavity(...size, { method: "incomplete-cholesky" })),
      ];
    },
  },
  {
    name: "stokes-operator",
    description:
      "Seconds for 10⁹ operations on one thread: the dense kernel, and the Taylor-Hood product on 16³ elements",
    entrants: (small) => [
      denseKernel(small),
      ...(small ? [2] : [2, 3, 4, 5]).map((p) => fusedProduct(p, small ? 2 : 16)),
    ],
  },
  {
    name: "stokes-memory",
    description: "Taylor-Hood on an eighth of an annulus, 32³ elements, pressure degrees 4 and 5",
    perUnknown: true,
    entrants: (small) => [4, 5].map((p) => knotwork(`p = ${p}`, annulusCavity(p, small ? 2 : 32))),
  },
];
