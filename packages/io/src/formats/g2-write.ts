import type { Domain } from "@knotwork/geometry";
import { formatNumbers, formatRows } from "../text/numbers.js";
import { g2Classes } from "./g2-read.js";
import { lostTopology, type WrittenText } from "./losses.js";

/** One knot vector, and one point, to a line, since other readers go by lines. */
export function writeG2(domain: Domain): WrittenText {
  const lines = domain.patches.flatMap(({ bases, dimension, spaceDimension, weights, net, netComponents }) => [
    `${g2Classes[dimension - 1]} 1 0 0`,
    `${spaceDimension} ${weights ? 1 : 0}`,
    ...bases.flatMap(({ size, degree, knots }) => [`${size} ${degree + 1}`, formatNumbers(knots)]),
    formatRows(net, netComponents),
  ]);
  return { lines, warnings: lostTopology("GoTools .g2", domain) };
}
