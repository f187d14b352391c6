import { describe, expect, it } from "vitest";
import * as g from "../src/index.js";
import { bend, bezier, expectSound, gap, kinds, quad, reorientations, rounded, side, skew } from "./support.js";

const { PI } = Math;
const unit = (...origin) =>
  g.box(
    origin.map(() => 1),
    origin,
  );
const ring = (innerRadius, outerRadius) => g.annulusSector({ innerRadius, outerRadius, angle: 2 * PI });
const turn = (patch, a) =>
  g.transformPatch(patch, ([x, y, ...z]) => [
    x * Math.cos(a) - y * Math.sin(a),
    x * Math.sin(a) + y * Math.cos(a),
    ...z,
  ]);

/** A planar case as it is, skew with some patches mirrored, refined, and extruded. */
const variants = (patches) => [
  patches,
  patches.map((patch, i) => skew(reorientations(patch)[(3 * i + 1) % 8])),
  patches.map((patch, i) => g.refinePatch(patch, 3 + i)),
  patches.map((patch, i) => skew(reorientations(g.extrude(patch))[(17 * i + 5) % 48])),
];

describe("interfaces", () => {
  it.each([1, 2, 3])("are found in every orientation in %iD, whatever the knots and degrees", (d) => {
    const [a, b] = [0, 1].map((x) => skew(bend(unit(...[x, 0, 0].slice(0, d)))));
    const finer = g.refinePatch(g.elevatePatch(b, [0, 1, 2].slice(0, d)), [2, 3, 1].slice(0, d));
    const firsts = reorientations(a);
    for (const [i, other] of [...reorientations(b), ...reorientations(finer)].entries()) {
      const domain = g.createDomain([firsts[(7 * i) % firsts.length], other]);
      expectSound(domain, 1);
      expect(domain.interfaces[0].reparametrized).toBeUndefined();
      expect(domain.boundaries.map(({ sides }) => sides[0])).toEqual(domain.outerSides);
    }
  });

  it("a seam is an interface, and its boundaries are empty", () => {
    const domain = g.createDomain([ring(1, 2)]);
    expectSound(domain, 1);
    expect(domain.boundaries.map(({ sides }) => sides.length)).toEqual([1, 1, 0, 0]);
  });

  it("closed sides get their orientation", () => {
    for (const outer of reorientations(ring(2, 3))) expectSound(g.createDomain([ring(1, 2), outer]), 3);
    const [inner, outer] = [ring(1, 2), ring(2, 3)].map((patch) =>
      g.revolve(g.transformPatch(patch, ([x, y]) => [x + 5, y])),
    );
    for (const patch of reorientations(outer).filter((_, i) => i % 15 === 0))
      expectSound(g.createDomain([inner, patch]), 5);
  });

  it("collapsed sides are outer sides", () => {
    const slices = [0, 1, 2, 3].map((i) => turn(g.annulusSector({ innerRadius: 0 }), (i * PI) / 2));
    for (const patches of variants(slices)) expectSound(g.createDomain(patches), 4);
  });

  it("survive 6 digits or 4 decimals on different nets; with less they are a defect, never a boundary", () => {
    const patches = [g.annulusSector(), g.refinePatch(g.annulusSector({ innerRadius: 2, outerRadius: 3 }), 3)];
    const read = (digits, format?) => patches.map((patch) => rounded(turn(patch, 0.3), digits, format));
    expectSound(g.createDomain(read(6)), 1);
    expectSound(g.createDomain(read(4, "toFixed")), 1);
    expect(g.createDomain(read(4)).defects).toMatchObject([{ message: expect.stringMatching(/set a tolerance/) }]);
    expectSound(g.createDomain(read(4), { tolerance: 2e-3 }), 1);
  });

  it("do not depend on the unit of length or the origin", () => {
    for (const [scale, shift] of [
      [1e-9, 0],
      [1e9, 0],
      [1, 1e7],
    ]) {
      const patches = [unit(0, 0), unit(1, 0), unit(1, 1)].map((patch) =>
        g.transformPatch(skew(patch), (p) => p.map((x) => x * scale + shift)),
      );
      expectSound(g.createDomain(patches), 2);
    }
  });

  it("sides at different speeds are flagged", () => {
    const slow = bezier(
      [1, 2],
      [
        [1, 1],
        [2, 1],
        [1, 0.8],
        [2, 0.8],
        [1, 0],
        [2, 0],
      ],
    );
    for (const patches of variants([unit(0, 0), slow]))
      expect(g.createDomain(patches)).toMatchObject({ interfaces: [{ reparametrized: true }], defects: [] });
    expect(g.createDomain([unit(0, 0), slow]).interfaces[0].reversed).toEqual([false, true]);
  });

  it("connect 1,600 patches", () => {
    const patches = Array.from({ length: 1600 }, (_, i) => skew(unit(i % 40, Math.floor(i / 40))));
    expect(g.createDomain(patches)).toMatchObject({ interfaces: { length: 2 * 40 * 39 }, defects: [] });
  });

  it("refuse patches of different kinds", () => {
    expect(() => g.createDomain([unit(0, 0), unit(0)])).toThrow(/patch 0 is a surface but patch 1 is a curve/);
    expect(() => g.createDomain([])).toThrow(RangeError);
  });
});

describe("declared topology", () => {
  const patches = [unit(0, 0), unit(1, 0)];
  const record = { first: side(0, 2), second: side(1, 1), directions: [0, 1], reversed: [true, false] };

  it("passes in silence, either way round", () => {
    for (const declared of [record, { first: record.second, second: record.first }]) {
      expect(g.createDomain(patches, { declaredInterfaces: [declared] }).warnings).toEqual([]);
    }
  });

  it.each([
    [{ second: side(7, 1) }, /record 1 is wrong: there is no patch 7/],
    [{ second: side(1, 5), label: "line 9" }, /line 9 is wrong: patch 1 has no side 5/],
    [{ second: side(1, 2) }, /lie up to 1 apart/],
    [{ directions: [1, 0] }, /impossible/],
    [{ reversed: [false, true] }, /v of patch 0 side 2 runs along v of patch 1 side 1/],
  ])("says what is wrong with %j", (change, message) => {
    const domain = g.createDomain(patches, { declaredInterfaces: [{ ...record, ...change }] });
    expect(domain.warnings[0]).toMatch(message);
    expectSound(domain, 1);
  });

  it("keeps a slit only if there are interface records", () => {
    const boundaries = [{ name: "crack", sides: [side(1, 2), side(2, 1)] }];
    const three = [...patches, unit(2, 0)];
    const slit = g.createDomain(three, { declaredInterfaces: [record], boundaries });
    expectSound(slit, 1);
    expect(slit.warnings).toEqual([expect.stringMatching(/slit/)]);
    expectSound(g.splitDomain(slit), 14);
    const glued = g.createDomain(three, { declaredInterfaces: [], boundaries });
    expect(glued.boundaries).toEqual([{ number: 1, name: "crack", sides: [] }]);
    expect(glued.warnings).toEqual([
      expect.stringMatching(/2 interfaces that are not declared/),
      expect.stringMatching(/crack.*interfaces/),
    ]);
  });
});

describe("defects", () => {
  const bulge = bezier(
    [1, 2],
    [
      [1, 0],
      [2, 0],
      [1.004, 0.5],
      [2, 0.5],
      [1, 1],
      [2, 1],
    ],
  );
  const cMesh = g.makePatch({
    degrees: [1, 1],
    knots: [
      [0, 0, 1, 2, 3, 4, 5, 6, 6],
      [0, 0, 1, 1],
    ],
    points: [4, 0, 2, 0, 1, -0.3, 0, 0, 1, 0.3, 2, 0, 4, 0, 4, -2, 2, -2, 0, -2, -2, 0, 0, 2, 2, 2, 4, 2],
    spaceDimension: 2,
  });
  const junctions = {
    "two on one": [g.box([1, 2]), unit(1, 0), unit(1, 1)],
    staggered: [unit(0, 0), unit(1, 0.97)],
    "a small patch on a long side": [g.box([10, 1]), g.box([0.05, 0.05], [3.21, 1])],
    arcs: [g.annulusSector(), turn(g.annulusSector({ innerRadius: 2, outerRadius: 3, angle: 0.5 }), 0.4)],
    "rings with shifted seams": [ring(1, 2), turn(ring(2, 3), PI / 2)],
    "a side that touches itself": [cMesh],
  };

  it.each(Object.entries(junctions))("T-junction, found and repaired: %s", (_, shape) => {
    for (const patches of variants(shape)) {
      const domain = g.createDomain(patches);
      expect(kinds(domain)).toEqual(["t-junction"]);
      const repaired = g.splitAtJunctions(domain);
      expectSound(repaired);
      expectSound(g.createDomain(repaired.patches), repaired.interfaces.length);
      expect(g.connectedPieces(repaired).length).toBe(1);
      expect(g.domainMeasure(repaired)).toBeCloseTo(g.domainMeasure(domain), 8);
    }
  });

  it("repairs planks that cross, and reports those that cross at an angle", () => {
    const [lower, upper] = [g.box([9, 0.3, 1], [-2, 0, 0]), g.box([0.2, 7, 1], [0, -1, 1])];
    const repaired = g.splitAtJunctions(g.createDomain([lower, upper]));
    expectSound(repaired, 5);
    const oblique = g.createDomain([lower, turn(upper, 0.5)]);
    expect(kinds(oblique)).toEqual(["t-junction"]);
    expect(g.splitAtJunctions(oblique)).toBe(oblique);
  });

  it.each([
    ["gap", "parallel sides", [unit(0, 0), unit(1.001, 0)]],
    ["gap", "a displaced corner", [unit(0, 0), quad([1, 0], [2, 0], [1.001, 1], [2, 1])]],
    ["gap", "a bulge", [unit(0, 0), bulge]],
    [
      "gap",
      "a displaced inner corner",
      [unit(0, 0), unit(1, 0), unit(0, 1), quad([1.01, 1.01], [2, 1], [1, 2], [2, 2])],
    ],
    ["gap", "a slight shift along the side", [unit(0, 0), unit(1, 0.002)]],
    ["gap", "part of a side", [g.box([1, 2]), unit(1.002, 0.3)]],
    ["gap", "a ring that is not quite closed", [g.annulusSector({ angle: 2 * PI - 2e-3 })]],
    ["overlap", "a little", [unit(0, 0), unit(0.999, 0)]],
    ["overlap", "by half", [unit(0, 0), unit(0.5, 0)]],
    ["overlap", "at a corner", [unit(0, 0), unit(0.98, 0.98)]],
    ["overlap", "one inside the other", [g.box([3, 3]), unit(1, 1)]],
    ["overlap", "three sides in one place", [unit(0, 0), unit(1, 0), quad([1, 0], [3, 0.2], [1, 1], [3, 0.8])]],
    ["duplicate", "a patch twice", [unit(0, 0), unit(1, 0), unit(1, 0)]],
  ])("%s: %s", (kind, _, shape) => {
    for (const patches of variants(shape)) expect(kinds(g.createDomain(patches))).toEqual([kind]);
  });

  it("gives the width of a gap, which a tolerance closes", () => {
    for (const patches of [
      [unit(0), unit(1.001)],
      [unit(0, 0), unit(1.001, 0)],
    ]) {
      expect(g.createDomain(patches).defects).toMatchObject([
        { width: expect.closeTo(1e-3, 9), message: expect.stringMatching(/patch 0 side 2 and patch 1 side 1.* 0.001/) },
      ]);
      expectSound(g.createDomain(patches, { tolerance: 2e-3 }), 1);
    }
    expect(kinds(g.createDomain([unit(0), unit(0.5)]))).toEqual(["overlap"]);
  });

  it("does not search a tangled patch, which checkRegularity refuses", () => {
    const fine = g.refinePatch(g.elevatePatch(unit(0, 0, 0), 2), 4);
    const tangle = new g.Patch({ ...fine, points: fine.points.map((_, i) => Math.sin(i * i)) });
    expect(g.createDomain([tangle]).outerSides.length).toBe(6);
    expect(g.checkRegularity(tangle).kind).toBe("folded");
  });

  const slot = (w) => [
    unit(0, 0),
    g.box([w, 1], [1, 0]),
    unit(1 + w, 0),
    unit(0, 1),
    unit(1 + w, 1),
    unit(0, 2),
    unit(1 + w, 2),
  ];
  const notch = (w) => [unit(0, 0), quad([1, 0], [2, 0], [1 + w, 1], [2, 1])];
  const legitimate = {
    "a slot": slot(1e-2),
    "a hair-thin slot": slot(1e-6),
    "a notch of 3°": notch(0.05),
    "a notch of 0.3°": notch(0.005),
    "a sharp wedge": [quad([0, 0], [1, 0], [0, 0], [1, 1e-3]), quad([0, 0], [1, -1e-3], [0, 0], [1, 0])],
    "a very skew patch": [quad([0, 0], [1, 0], [1, 0.01], [2, 0.01]), unit(0, -1)],
    "contact at a corner": [unit(0, 0), unit(1, 1)],
    "a corner on a side": [g.box([4, 1], [-2, -1]), turn(unit(0, 0), 0.3)],
    "a disc on a plane": [g.box([4, 1], [-1.7, -2]), turn(g.disc(), 0.2)],
    "a cusp": [g.annulusSector({ innerRadius: 0.5, outerRadius: 1 }), unit(1, 0)],
    "thin layers": [g.box([1, 1e-6]), g.box([1, 1e-6], [0, 1e-6]), unit(0, 2e-6)],
    "a thin ring": [ring(1, 1.0001)],
    "separate pieces": [unit(0, 0), unit(1.1, 0)],
    "a disc in a ring": [g.disc(0.9), ring(1, 2)],
  };

  it.each(Object.entries(legitimate))("no alarm on %s", (_, shape) => {
    for (const patches of variants(shape)) expectSound(g.createDomain(patches));
    expectSound(g.createDomain(g.splitDomain(g.createDomain(shape), 2).patches));
  });
});

describe("connections", () => {
  it("lists pieces and locates points", () => {
    const domain = g.createDomain([unit(0, 0), unit(5, 5), g.reverseDirection(unit(1, 0), 0)]);
    expect(g.connectedPieces(domain)).toEqual([[0, 2], [1]]);
    const found = g.locate(domain, [1.25, 0.5]);
    expect(found.patch).toBe(2);
    expect(gap(found.parameters, [0.75, 0.5])).toBeLessThan(1e-14);
    expect(g.locate(domain, [1, 1]).patch).toBe(0);
    expect(g.locate(domain, [1, 1.01])).toBeNull();
  });

  it("finds the vertices and edges of eight turned cubes", () => {
    const patches = g.splitPatch(g.twistedBox()).map((patch, i) => reorientations(patch)[(11 * i) % 48]);
    const { vertices, edges } = g.sharedEntities(g.createDomain(patches));
    const inner = (entities) => entities.filter(({ onBoundary }) => !onBoundary).map(({ members }) => members.length);
    expect([vertices.length, edges.length, inner(vertices), inner(edges)]).toEqual([27, 54, [8], [4, 4, 4, 4, 4, 4]]);
    for (const { members } of [...vertices, ...edges]) {
      const points = members.map(({ patch, corner, direction, reversed }) =>
        patches[patch].evaluate(
          patches[patch].bases.map(
            ({ start, end }, k) =>
              start + (end - start) * (k === direction ? (reversed ? 0.7 : 0.3) : (corner >> k) & 1),
          ),
        ),
      );
      for (const point of points) expect(gap(point, points[0])).toBeLessThan(1e-14);
    }
  });
});
