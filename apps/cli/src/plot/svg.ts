import { printable } from "../terminal.js";
import { type Plot, sizeLabel, wholeNumbers } from "./plot.js";

/** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const frame = { left: 70, right: 530, top: 50, bottom: 400 };

const asCharacterData = (text: string): string =>
  printable(text)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, "\ufffd");

const label = (x: number, y: number, text: string, anchor = "start"): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${asCharacterData(text)}</text>`;

const line = (points: readonly (readonly number[])[], colour: string, dashed = false): string =>
  `<polyline points="${points.join(" ")}" fill="none" stroke="${colour}"${dashed ? ' stroke-dasharray="5 4"' : ""}/>`;

/** The horizontal axis: its name, and the label at each whole number. */
export interface Abscissa {
  readonly name: string;
  tick(place: number): string;
}

const meshSizes: Abscissa = { name: "element size", tick: sizeLabel };

/** The plot as an SVG document, with dashes for the reference slopes. */
export function plotAsSvg(
  { title, series, levels, decades }: Plot,
  { name: across, tick }: Abscissa = meshSizes,
): string {
  const { left, right, top, bottom } = frame;
  const share = (value: number, [low, high]: readonly number[]): number => (value - low) / (high - low);
  const x = (level: number): number => Math.round(10 * (left + share(level, levels) * (right - left))) / 10;
  const y = (height: number): number => Math.round(10 * (bottom + share(height, decades) * (top - bottom))) / 10;
  const grid = [
    ...wholeNumbers(decades).flatMap((decade) => [
      line(
        [left, right].map((end) => [end, y(decade)]),
        "#ddd",
      ),
      label(left - 8, y(decade) + 4, `1e${decade}`, "end"),
    ]),
    ...wholeNumbers(levels).flatMap((level) => [
      line(
        [top, bottom].map((end) => [x(level), end]),
        "#ddd",
      ),
      label(x(level), bottom + 20, tick(level), "middle"),
    ]),
  ];
  const curves = series.flatMap(({ name, points, reference }, k) => {
    const colour = colours[k % colours.length];
    const legend = (row: number, text: string): string[] => {
      const height = top + 10 + 46 * k + 18 * row;
      return [
        line(
          [20, 50].map((offset) => [right + offset, height]),
          colour,
          row > 0,
        ),
        label(right + 58, height + 4, text),
      ];
    };
    const slope = reference && points.map(([level]) => [x(level), y(reference.at(level))]);
    return [
      line(
        points.map(([level, height]) => [x(level), y(height)]),
        colour,
      ),
      ...points.map(([level, height]) => `<circle cx="${x(level)}" cy="${y(height)}" r="3.5" fill="${colour}"/>`),
      ...legend(0, name),
      ...(slope ? [line(slope, colour, true), ...legend(1, `order ${reference.order}`)] : []),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 460" width="740" height="460" font-family="sans-serif" font-size="13">',
    `<title>${asCharacterData(title)}</title>`,
    '<rect width="740" height="460" fill="white"/>',
    label(left, 28, title),
    label((left + right) / 2, bottom + 44, across, "middle"),
    ...grid,
    ...curves,
    "</svg>\n",
  ].join("\n");
}
