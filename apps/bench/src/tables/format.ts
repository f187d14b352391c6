import { alignColumns } from "../text-table.js";
import type { Row } from "./paper.js";
import type { Cell, TableResult } from "./run.js";
import { verdicts } from "./verdict.js";

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];
const reasonsOf = (cells: readonly Cell[]): string[] => distinct(cells.flatMap(({ reason }) => reason ?? []));

function formatFigure(value: number | null): string {
  if (value === null) return "-";
  if (Number.isInteger(value)) return String(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(3) : String(Number(value.toPrecision(5)));
}

export function formatParameters(parameters: Row): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
}

/** Such as "12 match, 3 skipped". */
export function formatCounts(cells: readonly Cell[]): string {
  const counts = verdicts.map((verdict) => [cells.filter((cell) => cell.verdict === verdict).length, verdict] as const);
  return counts.flatMap(([count, verdict]) => (count > 0 ? `${count} ${verdict}` : [])).join(", ") || "no cells";
}

/** One line for each cell, with the reasons as footnotes. A table that is skipped altogether gets only the reasons. */
export function formatTable({ id, published, table, cells, leftOut }: TableResult): string {
  const reasons = reasonsOf(cells);
  const lines = [`${id}  ${published.title}`, ...(table.note ? [table.note] : [])];
  if (cells.every(({ verdict }) => verdict === "skipped")) lines.push(...reasons.map((reason) => `skipped: ${reason}`));
  else {
    const rows = cells.map(({ parameters, quantity, published, ours, verdict, tolerance, reason }) => [
      quantity,
      ...Object.values(parameters).map((value) => String(value ?? "-")),
      String(published ?? "-"),
      formatFigure(ours),
      `${verdict} ${reason ? `[${reasons.indexOf(reason) + 1}]` : `(${tolerance})`}`,
    ]);
    lines.push(...alignColumns([["", ...Object.keys(cells[0].parameters), "published", "ours", ""], ...rows]));
    lines.push(...reasons.map((reason, i) => `[${i + 1}] ${reason}`));
  }
  if (leftOut > 0) lines.push(`${leftOut} more with --full`);
  return lines.join("\n  ");
}

function markdownRow({ id, published, table, cells, leftOut }: TableResult): string {
  const quantitiesOf = (some: readonly Cell[]): string => distinct(some.map(({ quantity }) => quantity)).join(", ");
  const perText = (key: "tolerance" | "reason"): string[] =>
    distinct(cells.flatMap((cell) => cell[key] ?? [])).map(
      (text) => `${quantitiesOf(cells.filter((cell) => cell[key] === text))}: ${text.replace(/\.$/, "")}`,
    );
  const remarks = [...(table.note ? [table.note] : []), ...perText("reason").map((text) => `${text}.`)];
  const counts = formatCounts(cells) + (leftOut > 0 ? `; ${leftOut} not run` : "");
  const columns = [id, published.title, counts, perText("tolerance").join("; "), remarks.join(" ")];
  return `| ${columns.map((text) => text.replaceAll("|", "\\|").replaceAll("\n", " ")).join(" | ")} |`;
}

/** The page docs/tables.md: a section for each paper, a line for each table. */
export function formatPage(results: readonly TableResult[], command: string): string {
  const sections = distinct(results.map(({ credit }) => credit)).map((credit) =>
    [
      `## ${credit}\n`,
      "| Table | What | Cells | Tolerance | Remarks |",
      "| --- | --- | --- | --- | --- |",
      ...results.filter((result) => result.credit === credit).map(markdownRow),
    ].join("\n"),
  );
  const introduction = `# Published tables

Knotwork recomputes the tables of the papers whose methods it implements. This page is the output of
\`${command}\`. To see each published value beside ours, run \`pnpm bench tables ID\`;
[the benchmark's README](../apps/bench/README.md) explains the options and the verdicts.

In all: ${formatCounts(results.flatMap(({ cells }) => cells))}.`;
  return [introduction, ...sections].join("\n\n");
}
