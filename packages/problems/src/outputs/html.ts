import { type View, writePage } from "@knotwork/viewer";
import { show } from "../place.js";
import { type Located, refine, text } from "../schema/values.js";
import type { Solution } from "../solve.js";
import { sceneOf } from "./html-scene.js";
import { summaryOf } from "./html-summary.js";
import { counted } from "./html-text.js";
import type { Output } from "./output.js";

function viewOn(solution: Omit<Solution, "outputs">, title: string, samples?: number): View {
  const { report, history } = solution;
  const series = [{ name: report.solver.method, values: history }];
  const chart = { title: "Relative residual", xName: "iteration", x: [...history.keys()], logarithmic: true, series };
  return {
    title,
    subtitle: `${report.equation}, ${counted(report.unknowns, "unknown")}`,
    ...(report.status === "converged" && { scene: sceneOf(solution, samples) }),
    charts: report.solver.iterations > 0 && history.length > 1 ? [chart] : [],
    tables: summaryOf(report),
    warnings: [...(report.message ? [report.message] : []), ...report.warnings],
  };
}

/** What `output.html` shows, as data for `@knotwork/viewer`. A solve that failed gets no picture. */
export const viewOfSolution = (solution: Solution, title = ""): View => viewOn(solution, title);

export const html: Output<Located<string>> = {
  schema: () =>
    refine(text("the name of a .html file"), (value, place) => {
      if (/[^\\/]\.html?$/i.test(value)) return { value, place };
      throw place.error(`expected a name that ends in .html, found ${show(value)}`);
    }),
  plan({ value: path, place }, _space, samples) {
    const title = path.replace(/^.*[\\/]|\.html?$/gis, "");
    return [{ path, place, content: (_, solution) => [writePage(viewOn(solution, title, samples))] }];
  },
};
