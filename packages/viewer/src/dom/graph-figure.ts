import type { Scene } from "../view.js";
import { chartWidget } from "./chart.js";
import { box, type Widget } from "./element.js";
import { FieldChoice } from "./field-choice.js";

/** A field on an interval, as a graph over x. */
export function graphFigure(scene: Scene): Widget {
  const [x] = scene.coordinates;
  const order = Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
  const holder = box("kw-graph");
  let chart: Widget | undefined;
  const update = (): void => {
    const { values, range } = choice.current();
    const series = [{ name: choice.quantity.name, values: order.map((q) => values[q]) }];
    chart?.dispose();
    chart = chartWidget({ title: "", xName: "x", x: order.map((q) => x[q]), logarithmic: false, series }, range);
    holder.replaceChildren(chart.element);
  };
  const choice = new FieldChoice(scene, update, update);
  update();
  return {
    element: box("kw-figure", box("kw-tools", choice.menu.element), holder, choice.frames?.element),
    dispose: () => chart?.dispose(),
  };
}
