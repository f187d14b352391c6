import { SplineBasis } from "@knotwork/splines";
import { expect } from "vitest";
import * as g from "../src/index.js";
import { describeSide } from "../src/internal.js";

export const gap = (a, b) => Math.max(...Array.from(a, (x: number, i) => Math.abs(x - b[i])));
export const side = (patch, number) => ({ patch, side: number });
export const kinds = (domain) => [...new Set(domain.defects.map((defect) => defect.kind))].sort();
export const at = (patch, fractions) => patch.bases.map(({ start, end }, k) => start + fractions[k] * (end - start));

/** One planar element with these control points, as [x, y] pairs. */
export const bezier = (degrees, points, weights?) =>
  new g.Patch({
    bases: degrees.map((p) => SplineBasis.uniform(p, 1)),
    points: points.flat(),
    spaceDimension: points[0].length,
    weights,
  });
export const quad = (...corners) => bezier([1, 1], corners);

/** A skew, left-handed affine map. */
export const skew = (patch) =>
  g.transformPatch(patch, ([x, y = 0, z = 0]) =>
    [0.8 * y + 0.5 * x - 0.1 * z + 3, x - 0.3 * y + 0.2 * z, 0.3 * x + 1.1 * z - 2].slice(0, patch.spaceDimension),
  );

/** A smooth deformation of the control points. Patches with equal nets on a side still meet there. */
export const bend = (patch) =>
  g.transformPatch(g.elevatePatch(patch), (p) =>
    p.map((x, c) => x + 0.1 * Math.sin(1 + 2 * p[(c + 1) % p.length] + c * x)),
  );

/** The patch as a file with premultiplied points holds it: with so many significant digits, or decimals. */
export const rounded = (patch, digits, format = "toPrecision") => {
  const round = (x) => Number(x[format](digits));
  const [degrees, knots] = [patch.bases.map((b) => b.degree), patch.bases.map((b) => b.knots.map(round))];
  const s = patch.spaceDimension;
  const points = patch.points.map((x, i) => round(x * (patch.weights?.[Math.floor(i / s)] ?? 1)));
  return g.makePatch({
    degrees,
    knots,
    points,
    weights: patch.weights?.map(round),
    spaceDimension: s,
    premultiplied: true,
  });
};

/** All 2, 8 or 48 ways to parametrise a patch. */
export function reorientations(patch) {
  const orders = [
    [[0]],
    [
      [0, 1],
      [1, 0],
    ],
    [
      [0, 1, 2],
      [0, 2, 1],
      [1, 0, 2],
      [1, 2, 0],
      [2, 0, 1],
      [2, 1, 0],
    ],
  ][patch.dimension - 1];
  const permuted = orders.map((order) => g.permuteDirections(patch, order));
  return orders[0].reduce((list, k) => list.concat(list.map((p) => g.reverseDirection(p, k))), permuted);
}

/** The two points that an interface pairs, at an asymmetric place. */
export function pairedPoints(domain, { first, second, directions, reversed }) {
  const own = [0.23, 0.61, 0.87].with(g.sideDirection(first.side), Number(g.sideIsUpper(first.side)));
  const other = [];
  directions.forEach((partner, k) => {
    other[partner] = reversed[k] !== (k === g.sideDirection(first.side)) ? 1 - own[k] : own[k];
  });
  const [a, b] = [domain.patches[first.patch], domain.patches[second.patch]];
  expect(other[g.sideDirection(second.side)]).toBe(Number(g.sideIsUpper(second.side)));
  return [a.evaluate(at(a, own)), b.evaluate(at(b, other))];
}

/** No defects, every side accounted for once, and every interface pairs equal points. */
export function expectSound(domain, interfaces?) {
  expect(domain.defects).toEqual([]);
  if (interfaces !== undefined) expect(domain.interfaces.length).toBe(interfaces);
  const sides = [...domain.outerSides, ...domain.interfaces.flatMap((link) => [link.first, link.second])];
  expect(new Set(sides.map(describeSide)).size).toBe(sides.length);
  expect(sides.length).toBe(2 * domain.dimension * domain.patches.length);
  for (const link of domain.interfaces.filter((link) => !link.periodic && !link.reparametrized)) {
    const [p, q] = pairedPoints(domain, link);
    expect(gap(p, q)).toBeLessThanOrEqual(domain.tolerance);
  }
}
