/// <reference types="vite/client" />
// The repository's examples, which Vite reads when it builds the site.
import type { EquationEntry } from "./jobs.js";
import { baseName, equationOf } from "./project.js";

export interface Example {
  readonly equation: string;
  readonly name: string;
  readonly text: string;
}

const byName = (files: Record<string, unknown>): [string, string][] =>
  Object.entries(files).map(([path, text]) => [baseName(path), String(text)]);

const problems = byName(
  import.meta.glob("../../../examples/problems/*.{yaml,json}", { query: "?raw", import: "default", eager: true }),
);

export const exampleInputs = (): Map<string, Uint8Array> => {
  const files = import.meta.glob(["../../../examples/geometry/*.{xml,txt}", "../../../examples/problems/*.csv"], {
    query: "?raw",
    import: "default",
    eager: true,
  });
  return new Map(byName(files).map(([name, text]) => [name, new TextEncoder().encode(text)]));
};

/** For each equation, what `knotwork init` writes and then the worked problems. */
export const examplesOf = ({ equation, template }: EquationEntry): Example[] => [
  { equation, name: `${equation}-starter.yaml`, text: template },
  ...problems
    .filter(([, text]) => equationOf(text) === equation)
    // A downloaded problem file looks for its geometry beside itself.
    .map(([name, text]) => ({ equation, name, text: text.replaceAll("../geometry/", "") })),
];

/** A first problem on a user's geometry. */
export const problemOn = (geometry: string): string => `# Poisson's equation on your geometry.
# The tab Geometry shows the numbers and names of its sides.
geometry: ${JSON.stringify(geometry)}

equation: {type: poisson, source: 1}

boundary:
  - {on: all, dirichlet: 0}

space: {degree: 2, subdivisions: 4}
`;
