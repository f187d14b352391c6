import {
  type Boundary,
  type Domain,
  type Interface,
  type Patch,
  type PatchSide,
  tangentialDirections,
} from "@knotwork/geometry";
import { quote } from "../errors.js";
import { formatNumbers } from "../text/numbers.js";
import { changedNumbers, hasDefaultBoundaries, someOf, type WrittenText, withoutPeriodicPairs } from "./losses.js";

/** Version 2.1, with every name and without empty lines, as GeoPDEs' own reader needs it. */
export function writeGeopdes(domain: Domain): WrittenText {
  const { dimension, spaceDimension, patches } = domain;
  const { interfaces } = withoutPeriodicPairs(domain);
  const implied = patches.length === 1 && interfaces.length === 0 && hasDefaultBoundaries(domain);
  const boundaries = implied ? [] : domain.boundaries;
  const names = boundaries.map((boundary, i) => nameLine(boundary, i + 1));
  const renamed = boundaries.flatMap(({ name }, i) =>
    name && name !== names[i] ? [`${quote(name)} becomes ${quote(names[i])}`] : [],
  );
  return {
    lines: [
      "# nurbs mesh v.2.1",
      formatNumbers([dimension, spaceDimension, patches.length, interfaces.length, 1]),
      ...patches.flatMap((patch, i) => [`PATCH ${i + 1}`, ...writePatch(patch)]),
      ...interfaces.flatMap((record, i) => [`INTERFACE ${i + 1}`, ...writeInterface(record)]),
      "SUBDOMAIN 1",
      formatNumbers(patches.map((_, i) => i + 1)),
      ...boundaries.flatMap(({ sides }, i) => [names[i], `${sides.length}`, ...sides.map(writeSide)]),
    ],
    warnings: [
      ...changedNumbers(
        boundaries,
        boundaries.map((_, i) => i + 1),
      ),
      ...(renamed.length > 0 ? [`names must be one line that is no comment or number: ${someOf(renamed)}`] : []),
    ],
  };
}

function nameLine({ name = "" }: Boundary, position: number): string {
  const line = name.replace(/[\p{Cc}\u2028\u2029\u200b]/gu, " ").trim();
  if (line === "") return `BOUNDARY ${position}`;
  return /^#|^[-+.,;\d\s]+$/.test(line) || !Number.isNaN(Number(line)) ? `BOUNDARY ${line}` : line;
}

const writeSide = ({ patch, side }: PatchSide): string => `${patch + 1} ${side}`;

function writePatch(patch: Patch): string[] {
  const rows = patch.homogeneous();
  if (!patch.weights) rows.push(rows[0].map(() => 1));
  const { bases, sizes } = patch;
  return [bases.map(({ degree }) => degree), sizes, ...bases.map(({ knots }) => knots), ...rows].map(formatNumbers);
}

function writeInterface({ first, second, directions, reversed }: Interface): string[] {
  const along = tangentialDirections(directions.length, first.side);
  const flags = along.map((k) => (reversed[k] ? -1 : 1));
  if (along.length !== 1) flags.unshift(directions[along[0]] > directions[along[1]] ? -1 : 1);
  return [writeSide(first), writeSide(second), formatNumbers(flags)];
}
