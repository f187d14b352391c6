import { checkScene } from "../check.js";
import type { Scene, Table, View } from "../view.js";
import { chartWidget } from "./chart.js";
import { box, type Child, element, type Widget } from "./element.js";
import { fieldFigure } from "./field-figure.js";
import { geometryFigure } from "./geometry-figure.js";
import { graphFigure } from "./graph-figure.js";
import { style } from "./style.js";

function figureOf(scene: Scene): Widget {
  checkScene(scene);
  if (scene.fields.length > 0 && scene.coordinates.length === 1) return graphFigure(scene);
  try {
    return scene.fields.length > 0 ? fieldFigure(scene) : geometryFigure(scene);
  } catch (error) {
    if (!/WebGL/.test(String(error))) throw error;
    return {
      element: box("kw-warning", "The picture needs WebGL 2, which this browser has switched off."),
      dispose() {},
    };
  }
}

const card = (title: string, ...children: Child[]): HTMLElement =>
  element("section", { className: "kw-card" }, title !== "" && element("h2", {}, title), ...children);

/** A browser would break the line in 1e-9. */
const withWholeNumbers = (text: string): Child[] =>
  text
    .split(/(-?[\d.]{1,20}e-\d+)/)
    .map((part, k) => (k % 2 ? element("span", { className: "kw-number" }, part) : part));

function tableCard({ title, head, rows }: Table): HTMLElement {
  const rowOf = (cells: readonly string[], names: number): HTMLElement =>
    element("tr", {}, ...cells.map((cell, k) => element(k < names ? "th" : "td", {}, ...withWholeNumbers(cell))));
  const body = element("tbody");
  for (const cells of rows) body.append(rowOf(cells, head ? 0 : 1));
  const table = element("table", {}, head && element("thead", {}, rowOf(head, head.length)), body);
  return card(title, box("kw-table", table));
}

/** Shows a view in place of the container's content. Returns a function that removes it and frees its canvas. */
export function showView(container: HTMLElement, view: View): () => void {
  const { title, subtitle, scene, charts = [], tables = [], warnings = [] } = view;
  const figure = scene && figureOf(scene);
  const plots = charts.map((chart) => chartWidget(chart));
  const chartCards = plots.map((plot, k) => card(charts[k].title, plot.element));
  const lead = figure ? card("", figure.element, scene.note && box("kw-note", scene.note)) : chartCards.shift();
  // Lists of names and values fit beside the picture; tables with columns go under it.
  const [lists, wide] = [false, true].map((hasHead) => tables.filter(({ head }) => !!head === hasHead).map(tableCard));
  const aside = [...lists, ...chartCards];
  const root = box(
    "kw-view",
    element("style", {}, style),
    title !== "" && element("header", {}, element("h1", {}, title), subtitle && element("p", {}, subtitle)),
    ...warnings.map((warning) => box("kw-warning", warning)),
    box("kw-columns", box("kw-main", lead, ...wide), aside.length > 0 && box("kw-aside", ...aside)),
  );
  container.replaceChildren(root);
  return () => {
    for (const widget of [figure, ...plots]) widget?.dispose();
    root.remove();
  };
}
