import { SplineBasis } from "@knotwork/splines";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as g from "../src/index.js";
import { dropConstantCoordinates } from "../src/internal.js";
import { at, bend, bezier, gap, quad, reorientations, rounded, skew } from "./support.js";

const { PI, SQRT1_2 } = Math;
const pie = g.annulusSector({ innerRadius: 0, angle: 1.5 * PI });
const halfDisc = g.annulusSector({ innerRadius: 0, outerRadius: 1, angle: PI });
const ball = g.revolve(halfDisc, { axis: [1, 0, 0] });
const torus = g.revolve(g.transformPatch(g.disc(), ([x, y]) => [x + 3, y]));
/** Rational, left-handed, and with another degree and count in every direction. */
const solid = skew(g.elevatePatch(g.refinePatch(g.extrude(g.annulusSector({ angle: 2 }), 0.7), [2, 1, 3]), [2, 0, 0]));
/** An L with a doubled control point at either corner. */
const doubled = g.makePatch({
  degrees: [2, 1],
  knots: [
    [0, 0, 0, 0.5, 1, 1, 1],
    [0, 0, 1, 1],
  ],
  points: [-1, 1, -1, -1, -1, -1, 1, -1, 0, 1, 0, 0, 0, 0, 1, 0],
  spaceDimension: 2,
});

describe("measure", () => {
  it.each([
    ["segment", g.box([2.5]), 2.5],
    ["box", g.box([1, 2, 3], [4, 5, 6]), 6],
    ["sector", g.annulusSector(), 0.75 * PI],
    ["ring", g.annulusSector({ angle: 2 * PI }), 3 * PI],
    ["disc", g.disc(2), 4 * PI],
    ["twisted box", g.twistedBox(), 16123 / 6720],
    ["ball", ball, (4 * PI) / 3],
    ["torus", torus, 6 * PI * PI],
    ["sphere", g.sidePatch(ball, 2), 4 * PI],
    ["circle", g.sidePatch(g.annulusSector({ angle: 2 * PI }), 2), 4 * PI],
    [
      "square with weights 1 to 300",
      bezier(
        [1, 1],
        [
          [0, 0],
          [1, 0],
          [0, 1],
          [1, 1],
        ],
        [1, 300, 1, 300],
      ),
      1,
    ],
  ])("of a %s", (_, patch, exact) => {
    expect(Math.abs(g.measure(patch) / exact - 1)).toBeLessThan(1e-9);
  });
});

describe("mapGrid", () => {
  it.each([solid, g.twistedBox(), g.disc(), g.sidePatch(solid, 2)])(
    "has the derivatives of its positions %#",
    (patch) => {
      const { dimension: d, spaceDimension: s } = patch;
      const grid = [
        [0.1, 0.3],
        [0.2, 0.6, 0.9],
        [0.45, 0.8],
      ].slice(0, d);
      const map = g.mapGrid(patch, grid, 2);
      expect(gap(map.positions.subarray(s, 2 * s), patch.evaluate([0.3, 0.2, 0.45].slice(0, d)))).toBeLessThan(1e-14);
      for (let k = 0; k < d; k++) {
        const [plus, minus] = [1e-5, -1e-5].map((h) =>
          g.mapGrid(
            patch,
            grid.with(
              k,
              grid[k].map((u) => u + h),
            ),
          ),
        );
        const slope = (name) => plus[name].map((x, i) => (x - minus[name][i]) / 2e-5);
        expect(
          gap(
            slope("positions"),
            map.jacobians.filter((_, i) => i % d === k),
          ),
        ).toBeLessThan(1e-8);
        expect(
          gap(
            slope("jacobians"),
            map.hessians.filter((_, i) => i % d === k),
          ),
        ).toBeLessThan(1e-7);
      }
    },
  );

  it("takes either limit at a kink", () => {
    const kinked = new g.Patch({ bases: [SplineBasis.uniform(1, 2)], points: [0, 1, 3], spaceDimension: 1 });
    expect((["left", "right"] as const).map((limit) => g.mapGrid(kinked, [[0.5]], 1, [limit]).jacobians[0])).toEqual([
      2, 4,
    ]);
  });
});

describe("sides", () => {
  it.each([g.box([2], [1]), skew(bend(g.box([1, 2]))), g.twistedBox()])(
    "the flux of x is d times the measure, mirrored or not %#",
    (shape) => {
      const d = shape.dimension;
      const [points, weights] = [
        [-0.906179845938664, -0.538469310105683, 0, 0.538469310105683, 0.906179845938664],
        [0.236926885056189, 0.478628670499366, 128 / 225, 0.478628670499366, 0.236926885056189],
      ];
      for (const patch of reorientations(shape)) {
        let flux = 0;
        for (let side = 1; side <= 2 * d; side++) {
          const { positions, normals, measures } = g.mapSide(
            patch,
            side,
            Array(d - 1).fill(points.map((x) => (x + 1) / 2)),
          );
          positions.forEach((x, i) => {
            const q = Math.floor(i / d);
            const weight = [weights[q % 5] / 2, weights[Math.floor(q / 5)] / 2]
              .slice(0, d - 1)
              .reduce((a, b) => a * b, 1);
            flux += x * normals[i] * measures[q] * weight;
          });
        }
        expect(flux).toBeCloseTo(d * g.measure(shape), 11);
      }
    },
  );

  it("has unit normals at the poles of a ball", () => {
    const { positions, normals } = g.mapSide(ball, 2, [
      [0, 0.3, 1],
      [0, 0.4],
    ]);
    expect(gap(positions, normals)).toBeLessThan(1e-5);
  });

  it("tells collapsed sides from narrow ones", () => {
    const collapsed = (patch) =>
      [1, 2, 3, 4, 5, 6].slice(0, 2 * patch.dimension).filter((side) => g.isCollapsed(patch, side));
    expect(collapsed(pie)).toEqual([1]);
    expect(collapsed(rounded(skew(pie), 6))).toEqual([1]);
    expect(collapsed(ball)).toEqual([1, 3, 4]);
    expect(collapsed(g.box([1, 1e-8, 2]))).toEqual([]);
  });
});

describe("changes of representation", () => {
  it("refinement and elevation keep a rational map with kinks and very uneven spans", () => {
    const basis = SplineBasis.fromBreakpoints(3, [0, 1e-7, 0.4, 1], [0, 1]);
    const points = Array.from({ length: 2 * basis.size }, (_, i) => Math.sin(i * i));
    const weights = Array.from({ length: basis.size }, (_, i) => 1.2 + Math.cos(5 * i));
    const curve = new g.Patch({ bases: [basis], points, spaceDimension: 2, weights });
    const fine = g.refinePatch(g.elevatePatch(curve, 17), 3);
    const grid = [[0, 3e-8, 1e-7, 0.2, 0.4, 0.77, 1]];
    expect(gap(g.mapGrid(fine, grid).positions, g.mapGrid(curve, grid).positions)).toBeLessThan(1e-14);
    expect(fine.bases[0].continuity).toBe(0);
  });

  it("reverses and permutes", () => {
    const turned = g.reverseDirection(g.permuteDirections(solid, [2, 0, 1]), 1);
    expect(gap(turned.evaluate([0.3, 0.9, 0.2]), solid.evaluate([0.1, 0.2, 0.3]))).toBeLessThan(1e-14);
    expect([solid.orientation, turned.orientation]).toEqual([-1, 1]);
  });
});

describe("makePatch", () => {
  const arc = { degrees: [2], knots: [[0, 0, 0, 1, 1, 1]], weights: [1, SQRT1_2, 1], spaceDimension: 2 };

  it("takes plain and premultiplied points", () => {
    const plain = g.makePatch({ ...arc, points: [1, 0, 1, 1, 0, 1] });
    const weighted = g.makePatch({ ...arc, points: [1, 0, SQRT1_2, SQRT1_2, 0, 1], premultiplied: true });
    for (const patch of [plain, weighted]) expect(Math.hypot(...patch.evaluate([0.3]))).toBeCloseTo(1, 15);
    expect(plain.homogeneous().map((list) => [...list])).toEqual([[1, SQRT1_2, 0], [0, SQRT1_2, 1], arc.weights]);
  });

  it("clamps, with weights", () => {
    const patch = g.makePatch({ ...arc, knots: [[0, 1, 2, 3, 4, 5]], points: [0, 0, 3, 0, 3, 3], weights: [1, 2, 1] });
    expect([...patch.bases[0].breakpoints]).toEqual([2, 3]);
    expect(gap([...patch.evaluate([2]), ...patch.evaluate([3])], [2, 0, 3, 1])).toBeLessThan(1e-15);
  });

  it("leaves no sliver between rounded knots, and joins Bézier pieces", () => {
    const line = (degree, knots, points) =>
      g.makePatch({ degrees: [degree], knots: [knots], points, spaceDimension: 1 });
    expect(line(2, [0, 0, 0, 0.3333333, 1 / 3, 1, 1, 1], [0, 1, 2, 3, 4]).bases[0].elementCount).toBe(2);
    expect([...line(1, [0, 0, 0.5, 0.5, 1, 1], [0, 1, 1, 3]).points]).toEqual([0, 1, 3]);
    expect(g.createDomain([line(1, [0, 0, 0.5, 0.5, 1, 1], [0, 1, 2, 3])]).defects[0]).toMatchObject({
      kind: "tear",
      width: 1,
    });
  });

  it.each([
    [{ points: [1, 0, 1, 1] }, /expected 6 coordinates.*found 4/],
    [{ points: [1, 0, 1, Number.NaN, 0, 1] }, /control point 2/],
    [{ weights: [1, 1e300, 1] }, /weights run from 1 to 1e\+300/],
    [{ weights: [1, 0, 1] }, /weight 2 is 0/],
    [{ knots: [[0, 0, 1, 0, 1, 1]] }, /direction 1: knots must not decrease/],
  ])("refuses %j", (change, message) => {
    expect(() => g.makePatch({ ...arc, points: [1, 0, 1, 1, 0, 1], ...change })).toThrow(message);
  });

  it("drops a coordinate only if it is the same in all patches", () => {
    const lifted = (y) => g.transformPatch(g.disc(), ([u, v]) => [u, y, v]);
    const { patches, dropped } = dropConstantCoordinates([lifted(2), lifted(2)]);
    expect([dropped, patches[0].points]).toEqual([[1], g.disc().points]);
    expect(dropConstantCoordinates([lifted(2), lifted(3)]).dropped).toEqual([]);
    expect(dropConstantCoordinates([g.embed(g.box([1]), 3)]).dropped).toEqual([1, 2]);
  });
});

describe("invertPoint", () => {
  const fraction = fc.oneof(
    fc.constantFrom(0, 1e-7, 1e-3, 0.5, 1 - 1e-5, 1),
    fc.nat(1000).map((i) => i / 1000),
  );
  const thinRing = g.annulusSector({ innerRadius: 1, outerRadius: 1.00001, angle: 6 });
  const distant = g.transformPatch(g.disc(1e-3), ([x, y]) => [x + 1e3, y]);
  const shapes = { solid, pie, disc: g.disc(), ball, torus, doubled, thinRing, distant, twisted: g.twistedBox() };

  it.each(Object.entries(shapes))("finds inner, boundary and singular points of %s", (_, patch) => {
    const property = fc.property(fc.tuple(fraction, fraction, fraction), (fractions) => {
      const point = patch.evaluate(at(patch, fractions));
      expect(gap(patch.evaluate(g.invertPoint(patch, point)), point)).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 3, numRuns: 100 });
  });

  it("gives null outside, and closestPoint the distance", () => {
    for (const point of [
      [0.1, -0.1],
      [2.000001, 0],
      [-1.5, 1.5],
    ])
      expect(g.invertPoint(pie, point)).toBeNull();
    expect(g.closestPoint(torus, [0.3, 0.2, 0.4]).distance).toBeCloseTo(Math.hypot(2.5, 0.2) - 1, 10);
    expect(() => g.invertPoint(pie, [1])).toThrow(/2 finite coordinates/);
  });
});

describe("checkRegularity", () => {
  it.each([
    g.box([1]),
    g.box([1, 1e-9]),
    solid,
    g.twistedBox(),
    g.annulusSector({ outerRadius: 1.0001 }),
    bezier(
      [1, 1],
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ],
      [1, 30, 2, 20],
    ),
  ])("regular %#", (patch) => {
    expect(g.checkRegularity(patch)).toEqual({ kind: "regular" });
  });

  it.each([pie, g.disc(), ball, torus, doubled])("singular, also skew, refined and with 6 digits %#", (shape) => {
    for (const patch of [
      shape,
      rounded(skew(shape), 6),
      rounded(skew(g.refinePatch(shape, shape.dimension === 2 ? 9 : 2)), 6),
    ]) {
      expect(g.checkRegularity(patch).kind).toBe("singular");
    }
  });

  it("finds a fold that is 2 % wide and away from Gauss points", () => {
    // x' = (u - 0.37)² - ε is negative for |u - 0.37| < √ε.
    const cubic = (epsilon) => {
      const slopes = [0.37 ** 2, -0.37 * 0.63, 0.63 ** 2].map((x) => (x - epsilon) / 3);
      return bezier([3], [[0], [slopes[0]], [slopes[0] + slopes[1]], [slopes[0] + slopes[1] + slopes[2]]]);
    };
    const sweep = (patch) => g.transformPatch(g.extrude(g.extrude(patch, 0.1), 0.1), ([x, y, z]) => [x + y, y - z, z]);
    for (const lift of [(patch) => patch, sweep]) {
      const { kind, parameters } = g.checkRegularity(lift(cubic(1e-4)));
      expect(kind).toBe("folded");
      expect(Math.abs(parameters[0] - 0.37)).toBeLessThan(0.01);
      expect(g.checkRegularity(lift(cubic(-1e-4))).kind).toBe("regular");
      expect(g.checkRegularity(lift(cubic(0))).kind).toBe("singular");
    }
  });

  it("agrees with dense sampling on random rational patches", () => {
    const offsets = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 36, maxLength: 36 });
    const base = g.elevatePatch(g.box([1, 1]), [1, 2]);
    const grid = Array(2).fill(Array.from({ length: 101 }, (_, i) => i / 100));
    const property = fc.property(offsets, (random) => {
      const points = base.points.map((x, i) => x + random[i] / 400);
      const patch = new g.Patch({
        bases: base.bases,
        points,
        spaceDimension: 2,
        weights: random.slice(24).map((r) => 2 ** (r / 70)),
      });
      const least = Math.min(...g.mapGrid(patch, grid).determinants);
      fc.pre(Math.abs(least) > 0.01);
      expect(g.checkRegularity(patch).kind).toBe(least < 0 ? "folded" : "regular");
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  });

  it("refuses a dart, a bow tie and a patch without area, with the place", () => {
    expect([...g.checkRegularity(quad([0, 0], [1, 0], [0, 1], [0.49, 0.49])).point]).toEqual([0.49, 0.49]);
    expect(g.checkRegularity(quad([0, 0], [1, 0], [1, 1], [0, 1])).kind).toBe("folded");
    expect(g.checkRegularity(skew(quad([0, 0], [1, 0], [2, 0], [3, 0]))).kind).toBe("folded");
    expect(g.checkRegularity(quad([1, 1], [1, 1], [1, 1], [1, 1])).kind).toBe("folded");
  });
});
