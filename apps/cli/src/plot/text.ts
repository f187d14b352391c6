import { type Plot, sizeLabel, wholeNumbers } from "./plot.js";

const markers = "ox+*#@";
const margin = 9;

/** The plot in characters, with dots for the reference slopes. */
export function plotAsText({ series, levels, decades }: Plot): string[] {
  const [bottom, top] = decades;
  const rowsPerDecade = Math.min(4, 18 / (top - bottom) >= 1 ? Math.floor(18 / (top - bottom)) : 18 / (top - bottom));
  const columnsPerLevel = Math.floor(60 / (levels[1] - levels[0]));
  const rowOf = (height: number): number => Math.round((top - height) * rowsPerDecade);
  const columnOf = (level: number): number => 2 + (level - levels[0]) * columnsPerLevel;
  const width = columnOf(levels[1]) + 2;
  const cells = Array.from({ length: rowOf(bottom) + 1 }, () => new Array<string>(width).fill(" "));
  for (const { points, reference } of series) {
    const [[first], [last]] = [points[0], points[points.length - 1]];
    for (let column = columnOf(first); reference && column <= columnOf(last); column += 2)
      cells[rowOf(reference.at(first + (column - columnOf(first)) / columnsPerLevel))][column] = ".";
  }
  for (const [k, { points }] of series.entries())
    for (const [level, height] of points) cells[rowOf(height)][columnOf(level)] = markers[k % markers.length];

  const labels = new Map(wholeNumbers(decades).map((decade) => [rowOf(decade), `1e${decade}`]));
  const ticks = wholeNumbers(levels).reduce((line, level) => {
    const start = margin + 2 + columnOf(level) - (sizeLabel(level).length >> 1);
    return start > line.length ? line.padEnd(start) + sizeLabel(level) : line;
  }, "");
  const legend = series.map(
    ({ name, reference }, k) =>
      `${markers[k % markers.length]} ${name}${reference ? ` (dots: order ${reference.order})` : ""}`,
  );
  const indent = " ".repeat(margin + 1);
  return [
    ...cells.map((row, r) => `${(labels.get(r) ?? "").padStart(margin)} |${row.join("")}`.trimEnd()),
    `${indent}+${"-".repeat(width)}`,
    ticks,
    ...legend.flatMap((_, k) => (k % 2 ? [] : [indent + legend.slice(k, k + 2).join("   ")])),
  ];
}
