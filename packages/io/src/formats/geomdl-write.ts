import type { Domain, Patch } from "@knotwork/geometry";
import { geomdlIndex, geomdlSuffixes, geomdlTypes } from "./geomdl-read.js";
import { lostTopology, type WrittenText } from "./losses.js";

export function writeGeomdl(domain: Domain): WrittenText {
  const { patches, dimension } = domain;
  const type = geomdlTypes[dimension - 1];
  const entries = patches.map((patch) => JSON.stringify({ type, ...entryOf(patch) }));
  return {
    lines: [`{"shape": {"type": "${type}", "count": ${patches.length}, "data": [`, entries.join(",\n"), "]}}"],
    warnings: lostTopology("geomdl JSON", domain),
  };
}

function entryOf({ bases, dimension, sizes, points, spaceDimension, weights }: Patch): Record<string, unknown> {
  const order = new Array<number>(points.length / spaceDimension);
  for (let i = 0; i < order.length; i++) order[geomdlIndex(i, sizes)] = i;
  // geomdl needs two coordinates at least.
  const axes = spaceDimension === 3 ? [0, 1, 2] : [0, 1];
  const entry: Record<string, unknown> = { rational: weights !== undefined, dimension: axes.length };
  for (const [k, suffix] of geomdlSuffixes(dimension).entries()) {
    entry[`degree${suffix}`] = bases[k].degree;
    entry[`knotvector${suffix}`] = [...bases[k].knots];
    if (suffix) entry[`size${suffix}`] = sizes[k];
  }
  entry.control_points = {
    points: order.map((i) => axes.map((c) => (c < spaceDimension ? points[i * spaceDimension + c] : 0))),
    weights: weights && order.map((i) => weights[i]),
  };
  return entry;
}
