import { insertKnots } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import * as g from "../src/index.js";
import { bend, bezier, expectSound, gap, pairedPoints, reorientations, side, skew } from "./support.js";

const { PI } = Math;
const sidesWhere = (domain, test) =>
  domain.outerSides.filter(({ patch, side }) => {
    const { points, sizes, spaceDimension: s } = domain.patches[patch];
    return g.sideIndices(sizes, side).every((i) => test(...points.subarray(i * s, (i + 1) * s)));
  });
const periodicPairs = (domain) =>
  domain.interfaces.filter((link) => link.periodic).map((link) => pairedPoints(domain, link));

describe("splitting", () => {
  it("keeps interfaces, boundaries and origins in every orientation", () => {
    const [a, b] = [0, 1].map((x) => bend(g.box([1, 1, 1], [x, 0, 0])));
    for (const other of reorientations(b)) {
      const split = g.splitDomain(
        g.createDomain([a, other], { boundaries: [{ number: 4, name: "lid", sides: [side(0, 6)] }] }),
      );
      expectSound(split, 28);
      expect(split.origins).toEqual([...Array(8).fill(0), ...Array(8).fill(1)]);
      expect(split.boundaries).toEqual([
        { number: 4, name: "lid", sides: [4, 5, 6, 7].map((patch) => side(patch, 6)) },
      ]);
    }
  });

  it("cuts a ring twice over, and a segment", () => {
    const split = g.splitDomain(g.createDomain([g.annulusSector({ angle: 2 * PI })]), 2);
    expectSound(split, 28);
    expect(g.domainMeasure(split)).toBeCloseTo(3 * PI, 9);
    expectSound(g.splitDomain(g.createDomain([g.box([1])]), 3), 7);
    expect(() => g.splitDomain(split, 40)).toThrow(/limit/);
  });

  it("carries cuts at knots into the neighbours", () => {
    const square = g.box([1, 1]);
    const kinked = g.refineTo(square, [square.bases[0], insertKnots(square.bases[1], [0.3])]);
    const smooth = g.refinePatch(g.elevatePatch(g.box([1, 1], [1, 0])), 2);
    const domain = g.createDomain([kinked, reorientations(smooth)[5]]);
    expectSound(g.splitAtKnots(domain), 4);
    expect(g.splitAtKnots(domain, 1).patches.length).toBe(9);
  });

  it("keeps sides whole across a reparametrized interface", () => {
    const slow = bezier(
      [1, 2],
      [
        [1, 0],
        [2, 0],
        [1, 0.2],
        [2, 0.2],
        [1, 1],
        [2, 1],
      ],
    );
    const split = g.splitDomain(g.createDomain([g.box([1, 1]), slow]));
    expectSound(split, 17);
    expectSound(g.createDomain(split.patches), 17);
  });
});

describe("joinPeriodic", () => {
  it("pairs translates in any order and orientation, and splitting keeps them", () => {
    const patches = g.splitPatch(g.box([2, 1, 3])).map((patch, i) => reorientations(patch)[(13 * i) % 48]);
    const open = g.createDomain(patches);
    const domain = g.joinPeriodic(
      open,
      sidesWhere(open, (x) => x === 0),
      sidesWhere(open, (x) => x === 2).reverse(),
    );
    for (const [joined, count] of [
      [domain, 4],
      [g.splitDomain(domain), 16],
    ]) {
      expectSound(joined);
      expect(periodicPairs(joined).length).toBe(count);
      for (const [p, q] of periodicPairs(joined)) expect(gap([p[0] + 2, p[1], p[2]], q)).toBeLessThan(1e-14);
      expect(joined.boundaries.flatMap(({ sides }) => sides).length).toBe(joined.outerSides.length);
    }
  });

  it.each([0.4, PI / 2, PI, 5])("turns a sector by %f, though its square faces fit in other ways too", (angle) => {
    const sector = g.annulusSector({ angle });
    for (const patch of [
      sector,
      g.reverseDirection(sector, 0),
      g.extrude(sector),
      g.reverseDirection(g.extrude(sector), 2),
    ]) {
      const [[p, q]] = periodicPairs(g.joinPeriodic(g.createDomain([patch]), [side(0, 3)], [side(0, 4)]));
      expect(gap([p[0] * Math.cos(angle), p[0] * Math.sin(angle), ...p.slice(2)], q)).toBeLessThan(1e-14);
    }
  });

  it("makes a torus of a square, and a loop of a segment", () => {
    const once = g.joinPeriodic(g.createDomain([skew(g.box([1, 2]))]), [side(0, 1)], [side(0, 2)]);
    const twice = g.joinPeriodic(once, [side(0, 4)], [side(0, 3)]);
    expect(g.sharedEntities(twice).vertices).toMatchObject([{ members: { length: 4 }, onBoundary: false }]);
    expect(g.joinPeriodic(g.createDomain([g.box([1])]), [side(0, 1)], [side(0, 2)]).outerSides).toEqual([]);
  });

  it.each([
    [[side(0, 1)], [side(0, 2)], /patch 0 side 1 lands on no side/],
    [[side(0, 1)], [side(0, 1)], /in both sets/],
    [[side(0, 1)], [], /1 and 0 sides/],
    [[side(0, 3)], [side(0, 1)], /interface already/],
    [[side(2, 1)], [side(0, 1)], /no patch 2/],
  ])("refuses %j with %j", (first, second, message) => {
    expect(() => g.joinPeriodic(g.createDomain([g.annulusSector({ angle: 2 * PI })]), first, second)).toThrow(message);
  });
});
