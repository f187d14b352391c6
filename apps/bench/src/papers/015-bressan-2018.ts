import { availableParallelism } from "node:os";
import { once, type Paper, type Table } from "../tables/paper.js";
import { upperBound } from "../tables/verdict.js";
import {
  assembler,
  assemblySeconds,
  fittedExponent,
  type Method,
  shortestTime,
  wallClock,
} from "./015/assembly-time.js";
import published from "./015-bressan-2018.json" with { type: "json" };

/** Below these degrees a matrix is small enough to reuse warm memory, which would steepen the fit. */
function exponent(method: Method, dimension: number): number {
  const [elements, degrees] = dimension === 2 ? [200, [5, 7, 9, 11]] : [22, [3, 4, 5, 6]];
  const perDof = (p: number): number =>
    assemblySeconds(method, "stiffness", dimension, p, elements) / (elements + p) ** dimension;
  return fittedExponent(degrees, perDof);
}

const exponents: Table<{ method: Method; dim: number }> = {
  quantities: {
    exponent_theory: { ...upperBound, timing: true },
    exponent_fitted: { notComparable: "it depends on the machine and on the range of degrees", timing: true },
  },
  note: "The paper's meshes, on the quarter annulus and the twisted box, at degrees 5 to 11 in 2D and 3 to 6 in 3D. Our fitted exponent stands beside both columns, and must not exceed that of the theory.",
  quick: ({ method, dim }) => dim === 3 && method !== "macroR",
  compute({ method, dim }) {
    const fitted = exponent(method, dim);
    return { exponent_theory: fitted, exponent_fitted: fitted };
  },
};

const ordering: Table<{ lower: Method; higher: Method }> = {
  quantities: { holds: { timing: true } },
  compute: ({ lower, higher }) => ({ holds: Number(exponent(lower, 3) < exponent(higher, 3)) }),
};

const macroSeconds = once((dimension: number, p: number, threads: number) =>
  shortestTime(assembler("macroS", "stiffness", dimension, p, dimension === 2 ? 500 : 32), threads, wallClock),
);

const speedups: Table<{ dim: number; p: number; threads: number }> = {
  quantities: { speedup: { notComparable: "timed on another machine and a finer mesh", timing: true } },
  note: "With 500² and 32³ elements in place of 2000² and 64³, which take up to 8 GB.",
  quick: ({ p, threads }) => p === 3 && threads <= 2,
  skip: ({ threads }) => (threads > availableParallelism() ? "this machine has fewer cores" : undefined),
  compute: ({ dim, p, threads }) => ({ speedup: macroSeconds(dim, p, 1) / macroSeconds(dim, p, threads) }),
};

export const paper: Paper = {
  published,
  tables: { t0: exponents, "t0.1": ordering, t1: speedups },
  aliases: ["sum-factorization"],
};
