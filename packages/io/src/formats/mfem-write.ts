import type { Domain, Patch, PatchSide } from "@knotwork/geometry";
import { sideId } from "@knotwork/geometry/internal";
import { rescale } from "@knotwork/splines";
import { plural } from "../errors.js";
import { formatNumbers, formatRows } from "../text/numbers.js";
import { padTuples } from "../tuples.js";
import { lostNames, someOf, type WrittenText, withoutPeriodicPairs } from "./losses.js";
import { cellTypes, roundOrder, sideCorners } from "./mfem-cells.js";
import { mfemTopology } from "./mfem-topology.js";

/** The `patches` form, with Cartesian points and all knots on [0, 1]. */
export function writeMfem(domain: Domain): WrittenText {
  const { dimension, patches } = domain;
  const { interfaces, outerSides } = withoutPeriodicPairs(domain);
  const { vertices, vertexCount, edges } = mfemTopology({ ...domain, interfaces, outerSides });
  const { labelled, warnings } = labelSides(domain, outerSides);
  const section = (name: string, rows: number[][]): string[] => [
    name,
    `${rows.length}`,
    ...rows.map(formatNumbers),
    "",
  ];
  const mirrored = patches.flatMap(({ orientation }, i) => (orientation < 0 ? [`${i}`] : []));
  if (mirrored.length > 0)
    warnings.push(`MFEM expects right-handed patches, but these are left-handed: ${someOf(mirrored)}`);
  return {
    lines: [
      "MFEM NURBS mesh v1.0",
      "",
      "dimension",
      `${dimension}`,
      "",
      ...section(
        "elements",
        vertices.map((corners) => [1, cellTypes[dimension], ...roundOrder(corners)]),
      ),
      ...section(
        "boundary",
        labelled.map(({ attribute, patch, side }) => [
          attribute,
          cellTypes[dimension - 1],
          ...sideCorners(side, dimension).map((corner) => vertices[patch][corner]),
        ]),
      ),
      ...section("edges", edges),
      "vertices",
      `${vertexCount}`,
      "",
      "patches",
      ...patches.flatMap(writePatch),
    ],
    warnings: [...warnings, ...lostNames("an MFEM mesh", domain.boundaries)],
  };
}

type LabelledSide = PatchSide & { attribute: number };

/** MFEM gives every outer side exactly one attribute. */
function labelSides({ boundaries }: Domain, outerSides: PatchSide[]): { labelled: LabelledSide[]; warnings: string[] } {
  const labelled = new Map<number, LabelledSide>();
  const reduced = new Set<string>();
  for (const { number, sides } of boundaries) {
    for (const side of sides) {
      if (labelled.has(sideId(side))) reduced.add(`${number}`);
      else labelled.set(sideId(side), { ...side, attribute: number });
    }
  }
  const attribute = boundaries.reduce((most, { number }) => Math.max(most, number), 0) + 1;
  const rest = outerSides.filter((side) => !labelled.has(sideId(side))).map((side) => ({ ...side, attribute }));
  const warnings: string[] = [];
  if (reduced.size > 0) {
    warnings.push(
      `a side has one attribute, so these boundaries lose the sides that earlier ones hold: ${someOf([...reduced])}`,
    );
  }
  if (rest.length > 0)
    warnings.push(`the new boundary ${attribute} takes ${plural(rest.length, "side")} that had none`);
  return { labelled: [...labelled.values(), ...rest], warnings };
}

function writePatch({ bases, points, spaceDimension, weights }: Patch): string[] {
  const width = spaceDimension + 1;
  const rows = padTuples(points, spaceDimension, width);
  for (let i = 0; i < rows.length / width; i++) rows[i * width + spaceDimension] = weights?.[i] ?? 1;
  return [
    "",
    "knotvectors",
    `${bases.length}`,
    ...bases.map((basis) => `${basis.degree} ${basis.size} ${formatNumbers(rescale(basis).knots)}`),
    "",
    "dimension",
    `${spaceDimension}`,
    "",
    "controlpoints_cartesian",
    formatRows(rows, width),
  ];
}
