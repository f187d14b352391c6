import type { Output } from "../outputs/output.js";
import { mapping, union } from "../schema/collections.js";
import { type Located, located, refine, text } from "../schema/values.js";
import { type Times, timesOf, timesSchema } from "./keys.js";

interface CsvKeys {
  readonly file: string;
  readonly times?: Times;
}

/** The default has a row at each knot, and enough rows for a smooth plot. */
function defaultSteps(elements: number): number {
  return Math.min(2000, elements * Math.ceil(64 / elements));
}

/** The probes over time: a row for each time, and a column for each of their positions and each component. */
export const csv: Output<Located<CsvKeys>> = {
  schema() {
    const file = text("the name of a CSV file");
    return located(
      union(
        refine(file, (name): CsvKeys => ({ file: name })),
        mapping<CsvKeys>({ file, times: timesSchema() }, ["file"]),
      ),
    );
  },
  plan({ value: { file: path, times: asked }, place }, _, __, { time, probes }) {
    if (!time) throw place.error("csv holds the probes over time, and the equation does not depend on time");
    if (probes.length === 0) throw place.error("csv holds the probes over time, and the problem has no probes");
    const times = timesOf(time, asked, defaultSteps(time.elementCount));
    const positions = [...new Map(probes.map(({ value }) => [value.slice(0, -1).join(" "), value.slice(0, -1)]))];
    return [
      {
        path,
        place,
        shows: "probes",
        content(_, { probe }) {
          const columns = positions.flatMap(([name, position]) => {
            const values = probe(times.map((t) => ({ value: [...position, t], place }))).map(({ value }) =>
              [value ?? ""].flat(),
            );
            return values[0].map((_, c, { length }) => [
              `u${length > 1 ? c + 1 : ""}(${name})`,
              ...values.map((row) => row[c]),
            ]);
          });
          const lines = ["t", ...times].map((t, row) => `${[t, ...columns.map((column) => column[row])].join()}\n`);
          return [new TextEncoder().encode(lines.join(""))];
        },
      },
    ];
  },
};
