import uPlot from "uplot";
import { type Range, showNumber } from "../shape/values.js";
import type { Chart } from "../view.js";
import { lineColour } from "./colours.js";
import { box, element, type Widget } from "./element.js";

const axisStyle = {
  stroke: "#4b5563",
  font: "12px system-ui, sans-serif",
  grid: { stroke: "#e8eaee", width: 1 },
  ticks: { show: false },
};
const wholeSteps = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
const showTicks = (_: uPlot, ticks: number[]): string[] =>
  ticks.map((tick) => showNumber(tick, (ticks.at(-1) ?? 0) - ticks[0]));

/** Lines over a common x. A logarithmic chart draws the exponents, so it leaves out what is not positive. */
export function chartWidget({ x, xName, xLabels, logarithmic, series }: Chart, range?: Range): Widget {
  let solid = -1;
  const colours = series.map(({ dashed }) => lineColour(dashed ? Math.max(solid, 0) : ++solid));
  const heights = series.map(({ values }) =>
    x.map((_, i) => {
      const height = logarithmic ? Math.log10(values[i] ?? 0) : values[i];
      return Number.isFinite(height) ? height : null;
    }),
  );
  const horizontal: uPlot.Axis = xLabels
    ? { splits: () => [...x], values: () => [...xLabels] }
    : { values: showTicks, ...(x.every(Number.isInteger) && { incrs: wholeSteps, space: 36 }) };
  const vertical: uPlot.Axis = logarithmic
    ? { incrs: wholeSteps, space: 24, values: (_, ticks) => ticks.map((tick) => (tick ? `1e${tick}` : "1")), size: 48 }
    : { values: showTicks, size: 68 };
  const verticalRange: uPlot.Range.Function = (_, low, high) => {
    if (logarithmic) return [Math.floor(low ?? -1), Math.max(Math.floor(low ?? -1) + 1, Math.ceil(high ?? 0))];
    const [least, most] = range ?? [low, high];
    const margin = 0.05 * (most - least || Math.abs(most) || 1);
    return [least - margin, most + margin];
  };
  const options: Omit<uPlot.Options, "width" | "height"> = {
    legend: { show: false },
    cursor: { show: false },
    padding: [10, 18, 0, 0],
    scales: { x: { time: false }, y: { range: verticalRange } },
    axes: [
      { ...axisStyle, ...horizontal, size: 26, label: xName, labelFont: axisStyle.font, labelSize: 18 },
      { ...axisStyle, ...vertical },
    ],
    series: [
      {},
      ...series.map(({ dashed }, k) => ({
        stroke: colours[k],
        width: dashed ? 1 : 2,
        pxAlign: false,
        dash: dashed ? [6, 5] : [],
        points: { show: !dashed && heights[k].filter((h) => h !== null).length <= 40, size: 6, fill: colours[k] },
      })),
    ],
  };

  const holder = box("kw-plot");
  let plot: uPlot | undefined;
  const observer = new ResizeObserver(() => {
    const size = { width: holder.clientWidth, height: holder.clientHeight };
    if (size.width === 0) return;
    plot?.setSize(size);
    plot ??= new uPlot({ ...options, ...size }, [[...x], ...heights], holder);
  });
  observer.observe(holder);
  const legend = series.map(({ name, dashed }, k) => {
    const line = element("i");
    line.style.borderTop = `2px ${dashed ? "dashed" : "solid"} ${colours[k]}`;
    return element("span", {}, line, name);
  });
  return {
    element: box("kw-chart", holder, box("kw-legend", ...legend)),
    dispose() {
      observer.disconnect();
      plot?.destroy();
    },
  };
}
