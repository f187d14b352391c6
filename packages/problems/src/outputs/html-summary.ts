import type { Table } from "@knotwork/viewer";
import { showPoint } from "../place.js";
import type { Report } from "../solve.js";
import { counted, grouped, rounded } from "./html-text.js";

const normNames: Readonly<Record<string, string>> = { l2: "L²", h1: "H¹", h2: "H²", pressureL2: "pressure L²" };

/** A number, a list, or numbers by name. */
function showValue(value: unknown): string {
  if (typeof value === "number") return rounded(value);
  if (Array.isArray(value)) return `(${value.map(showValue).join(", ")})`;
  const entries = Object.entries(value ?? {});
  return entries.map(([name, entry]) => `${name} ${showValue(entry)}`).join(", ");
}

export function summaryOf(report: Report): Table[] {
  const { solver, errors = {}, eigenvalues = [], cost, divergence } = report;
  const rows = [
    ["status", report.status],
    ["domain", `${report.dimension}D, ${counted(report.patches, "patch", "patches")}`],
    ["elements", grouped(report.elements)],
    ["unknowns", `${grouped(report.unknowns)} of ${counted(report.dofs, "dof")}`],
    ["assembly", report.assembly],
    ["solver", [solver.method, solver.krylov].filter(Boolean).join(", ")],
    ["iterations", solver.iterations > 0 ? grouped(solver.iterations) : ""],
    ["residual", solver.residual.toExponential(1)],
    ...Object.entries(errors).map(([norm, error]) => [`${normNames[norm] ?? norm} error`, error.toExponential(3)]),
    ["cost", cost ? showValue(cost) : ""],
    ["divergence", divergence?.toExponential(1) ?? ""],
    ["time", `${report.seconds.total.toFixed(2)} s on ${counted(report.threads, "thread")}`],
  ];
  const probes = report.probes.map(({ point, value, modes, ...further }) => [
    showPoint(point),
    value === null ? "outside the domain" : showValue(modes ?? value),
    ...Object.values(further).map(showValue),
  ]);
  const { point, value, modes, ...further } = report.probes.find((probe) => probe.value !== null) ?? {};
  const tables = [
    { title: "Summary", rows: rows.filter(([, text]) => text) },
    { title: "Eigenvalues", rows: eigenvalues.map((lambda, k) => [`λ${k + 1}`, rounded(lambda, 10)]) },
    { title: "Probes", head: ["point", "value", ...Object.keys(further)], rows: probes },
  ];
  return tables.filter((table) => table.rows.length > 0);
}
