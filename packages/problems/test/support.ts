import { createDomain } from "@knotwork/geometry";
import { writeGeometry } from "@knotwork/io";
import { defineProblem, solveProblem } from "../src/index.js";

/** Solves a problem on the unit square, or on what `keys` says. `file` is the content of any file that it names. */
export function solve(keys, file?) {
  const problem = defineProblem({ geometry: { shape: "square" }, equation: "poisson", ...keys });
  return solveProblem(problem, { readFile: () => file });
}

export const fileOf = (patches, options = {}) => writeGeometry(createDomain(patches, options), "gismo").data;

/** Patches as a GoTools file, which has no topology and so holds faulty ones too. */
export const bareFileOf = (patches) =>
  patches.map((patch) => new TextDecoder().decode(writeGeometry(createDomain([patch]), "g2").data)).join("");

/** The keys for which `exact` solves the problem, with Dirichlet data all round. */
export const manufactured = (exact, equation = {}) => ({
  equation: { type: "poisson", source: "exact", ...equation },
  exact,
  boundary: [{ on: "all", dirichlet: "exact" }],
  solver: { tolerance: 1e-12 },
});

/** The Float64 arrays of a VTK XML file with raw appended data, by name. */
export function arraysOf({ chunks }) {
  const bytes = Buffer.concat([...chunks]);
  const start = bytes.indexOf("_", bytes.indexOf("<AppendedData")) + 1;
  const arrays = bytes.toString("utf8", 0, start).matchAll(/"Float64" Name="(\w+)".*?offset="(\d+)"/g);
  return Object.fromEntries(
    [...arrays].map(([, name, offset]) => {
      const at = start + Number(offset);
      return [name, Array.from({ length: bytes.readUInt32LE(at) / 8 }, (_, i) => bytes.readDoubleLE(at + 8 + 8 * i))];
    }),
  );
}
