import type { Chart } from "@knotwork/viewer";
import { type Plot, sizeLabel, wholeNumbers } from "./plot.js";

/** The plot for a page, with dashes for the reference slopes. */
export function plotAsChart({ series, levels }: Plot): Chart {
  const x = wholeNumbers(levels);
  const lines = series.flatMap(({ name, points, reference }) => {
    const heights = new Map(points);
    const line = (at: (level: number) => number) => x.map((level) => (heights.has(level) ? 10 ** at(level) : null));
    const measured = { name, values: line((level) => heights.get(level) ?? 0) };
    if (!reference) return [measured];
    return [measured, { name: `order ${reference.order}`, values: line(reference.at), dashed: true }];
  });
  return {
    title: "Convergence",
    xName: "element size",
    x,
    xLabels: x.map(sizeLabel),
    logarithmic: true,
    series: lines,
  };
}
