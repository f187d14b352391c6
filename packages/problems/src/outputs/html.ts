import { type View, writePage } from "@knotwork/viewer";
import { show } from "../place.js";
import { type Located, refine, text } from "../schema/values.js";
import type { Solution } from "../solve.js";
import { type Axis, evenAxis } from "./html-grid.js";
import { sceneOf } from "./html-scene.js";
import { summaryOf } from "./html-summary.js";
import { counted, grouped } from "./html-text.js";
import type { Output } from "./output.js";
import { pointCount } from "./sampling.js";

/** A page is one string, and a browser draws all of it at once. */
const mostChosenPoints = 4e6;

function viewOn(solution: Omit<Solution, "outputs">, title: string, grids?: Axis[][]): View {
  const { report, history } = solution;
  const series = [{ name: report.solver.method, values: history }];
  const chart = { title: "Relative residual", xName: "iteration", x: [...history.keys()], logarithmic: true, series };
  return {
    title,
    subtitle: `${report.equation}, ${counted(report.unknowns, "unknown")}`,
    ...(report.status === "converged" && { scene: sceneOf(solution, grids) }),
    charts: history.length > 1 ? [chart] : [],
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
  plan({ value: path, place }, { meshes }, samples) {
    const points = samples ? meshes.reduce((all, mesh) => all + pointCount(mesh, samples), 0) : 0;
    if (points > mostChosenPoints) {
      const cause = `output.samples asks for ${grouped(points)} points, and a page holds ${grouped(mostChosenPoints)}`;
      throw place.error(`${cause}; lower it, or leave it out`);
    }
    const grids = samples ? meshes.map((mesh) => mesh.map((basis) => evenAxis(basis, samples))) : undefined;
    const title = path.replace(/^.*[\\/]|\.html?$/gis, "");
    return [{ path, place, content: (_, solution) => [writePage(viewOn(solution, title, grids))] }];
  },
};
