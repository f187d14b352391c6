// The tab that solves one problem by several methods.
import type { View } from "@knotwork/viewer";
import type { Outcome } from "./client.js";
import type { Jobs } from "./jobs.js";
import { byId } from "./page.js";

export interface Trial {
  readonly name: string;
  readonly outcome: Outcome<Awaited<ReturnType<Jobs["trial"]>>>;
}

const boxes = (): HTMLInputElement[] => [...byId("methods").querySelectorAll("input")];

export const chosenMethods = (): string[] => boxes().flatMap(({ checked, value }) => (checked ? [value] : []));

/** Shows a box for each method. One that was cleared stays so. */
export function offerMethods(methods: readonly string[]): void {
  const cleared = new Set(boxes().flatMap(({ checked, value }) => (checked ? [] : [value])));
  const labels = methods.map((value) => {
    const label = document.createElement("label");
    const checkbox = { type: "checkbox", value, checked: !cleared.has(value) };
    label.append(Object.assign(document.createElement("input"), checkbox), ` ${value}`);
    return label;
  });
  byId("methods").replaceChildren(...labels);
}

export function viewOfTrials(trials: readonly Trial[]): View {
  const finished = trials.flatMap(({ name, outcome }) => ("result" in outcome ? [{ name, ...outcome.result }] : []));
  const series = finished.flatMap(({ name, report, history }) =>
    report.solver.iterations > 0 ? [{ name, values: history }] : [],
  );
  const x = Array.from({ length: Math.max(2, ...series.map(({ values }) => values.length)) }, (_, i) => i);
  const rows = trials.map(({ name, outcome }) => {
    if (!("result" in outcome)) return [name, "", "", "", "mistake" in outcome ? outcome.mistake.message : "cancelled"];
    const { solver, seconds, message, status } = outcome.result.report;
    const ran = name === solver.method ? name : `${name} (${solver.method})`;
    const time = (seconds.setup + seconds.solve).toFixed(2);
    return [ran, String(solver.iterations), solver.residual.toExponential(1), time, message ?? status];
  });
  return {
    title: "",
    charts: series.length > 0 ? [{ title: "Relative residual", xName: "iteration", x, logarithmic: true, series }] : [],
    tables: [{ title: "Solvers", head: ["method", "iterations", "residual", "seconds", "outcome"], rows }],
  };
}
