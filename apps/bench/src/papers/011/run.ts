import { applyOperator, gmres, minres, operatorFromFunction, productOperator } from "@knotwork/linalg";
import { type StokesElement, stokesPreconditioner, stokesSystem } from "@knotwork/stokes";
import { once } from "../../tables/paper.js";
import { type DomainName, flowIn } from "./problems.js";

const methods = {
  "P_D-MINRES": { geometry: false },
  "P_D^G-MINRES": {},
  "P_T^G-GMRES": { preconditioner: "triangular" },
  "P_C^G-GMRES": { preconditioner: "constrained" },
  "IC(0)-MINRES": { preconditioner: "incomplete-cholesky" },
} as const;

export type Method = keyof typeof methods;

export interface Figures extends Record<string, number> {
  readonly iterations: number;
  readonly time_s: number;
  readonly setup_s: number;
  readonly total_application_s: number;
  readonly percent_in_preconditioner: number;
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

function solve(domain: DomainName, element: StokesElement, method: Method, p: number, n: number, k: number): Figures {
  const isBaseline = method === "IC(0)-MINRES";
  const options = { ...methods[method], ...(isBaseline && domain === "torus" && { innerTolerance: 1e-5 }) };
  const system = stokesSystem(flowIn(domain, element, p, n, k), isBaseline ? { method: "gauss" } : {});
  const start = performance.now();
  const inverse = stokesPreconditioner(system, options);
  const setup = secondsSince(start);
  let applying = 0;
  const preconditioner = operatorFromFunction(inverse.rows, inverse.rows, (x, y) => {
    const before = performance.now();
    inverse.apply(x, y);
    applying += secondsSince(before);
  });
  const { operator, rhs } = system;
  // The paper's GMRES is preconditioned from the left, stops on that residual, and never restarts.
  const { status, reason, iterations } = method.endsWith("GMRES")
    ? gmres(productOperator([preconditioner, operator]), applyOperator(preconditioner, rhs), { restart: Infinity })
    : minres(operator, rhs, { preconditioner, maxIterations: method === "P_D-MINRES" ? 50_000 : 1000 });
  const time = secondsSince(start);
  for (const used of [system, inverse]) used.dispose();
  if (status !== "converged") throw new Error(reason);
  return {
    iterations,
    time_s: time,
    setup_s: setup,
    total_application_s: applying,
    percent_in_preconditioner: (100 * applying) / (time - setup),
  };
}

export const run: typeof solve = once(solve);
