import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as s from "../src/index.js";

const { SplineBasis } = s;
const distance = (a, b) => Math.max(...Array.from(a, (x: number, i) => Math.abs(x - b[i])));
const wave = (n) => Float64Array.from({ length: n }, (_, i) => Math.sin(7 * i + 1));
const samples = (basis) => [...s.subdivide(basis, 3).breakpoints];

/** Any degree, spans that differ by up to 10^8, any multiplicity. */
const anyBasis = fc
  .tuple(fc.integer({ min: 0, max: 20 }), fc.array(fc.tuple(fc.nat(8), fc.nat(20)), { minLength: 1, maxLength: 5 }))
  .map(([degree, spans]) => {
    const breakpoints = [-0.7];
    for (const [exponent] of spans) breakpoints.push(breakpoints[breakpoints.length - 1] + 10 ** -exponent);
    const smoothness = spans.slice(1).map(([, m]) => degree - 1 - (m % (degree + 1)));
    return SplineBasis.fromBreakpoints(degree, breakpoints, smoothness);
  });
const settings = { seed: 1, numRuns: 60 };

describe("SplineBasis", () => {
  const basis = new SplineBasis(2, [-1, -1, -1, 0.5, 0.5, 2, 7, 7, 7]);

  it("describes its knots", () => {
    expect([basis.size, basis.elementCount, basis.continuity]).toEqual([6, 3, 0]);
    expect([...basis.multiplicities]).toEqual([3, 2, 1, 3]);
    expect([-1, 0.5, 7].map((u) => basis.findSpan(u))).toEqual([2, 4, 5]);
    expect([-1, 0.5, 7].map((u) => basis.findSpan(u, "left"))).toEqual([2, 2, 5]);
    expect(SplineBasis.uniform(3, 1).continuity).toBe(Infinity);
    expect(distance(s.evaluateOnGrid([basis], basis.greville(), [[-1, 0.2, 3]]), [-1, 0.2, 3])).toBeLessThan(1e-14);
  });

  it.each([
    [() => new SplineBasis(21, []), /0 to 20/],
    [() => new SplineBasis(1, [0, 1, 2, 3]), /clamp/],
    [() => new SplineBasis(1, [0, 0, 2, 1, 3, 3]), /knot 4 \(1\) follows 2/],
    [() => new SplineBasis(1, [0, 0, 1, 1, 1, 2, 2]), /occurs 3 times/],
    [() => new SplineBasis(1, [0, 0, Number.NaN, 1, 1]), /finite/],
    [() => SplineBasis.uniform(2, 3, { smoothness: 2 }), /smoothness/],
    [() => SplineBasis.uniform(2, 1e12), /number of elements/],
    [() => s.collocate(basis, [7.1]), /outside/],
    [() => s.collocate(basis, [Number.NaN]), /outside/],
  ])("refuses bad input %#", (call, message) => {
    expect(call).toThrow(RangeError);
    expect(call).toThrow(message);
  });

  it("takes either limit on a knot", () => {
    const hat = new SplineBasis(1, [0, 0, 1, 3, 3]);
    expect([...s.rowBandToDense(s.collocate(hat, [1], 1, "left"))]).toEqual([-1, 1, 0]);
    expect([...s.rowBandToDense(s.collocate(hat, [1], 1, "right"))]).toEqual([0, -0.5, 0.5]);
  });

  it.each([0, 1, 2, 5, 20])("satisfies Marsden's identity and its derivatives at degree %i", (p) => {
    const b = SplineBasis.fromBreakpoints(p, [-1, 0.5, 2, 4], [Math.min(0, p - 1), p - 1]);
    const y = -2;
    const coefficients = Array.from({ length: b.size }, (_, i) =>
      b.knots.subarray(i + 1, i + p + 1).reduce((product, t) => product * (t - y), 1),
    );
    for (let order = 0, factor = 1; order <= Math.min(p + 1, 6); factor *= p - order++) {
      for (const u of samples(b)) {
        const exact = factor * (u - y) ** (p - order);
        const value = s.evaluateOnGrid([b], coefficients, [[u]], [order])[0];
        expect(Math.abs(value - exact)).toBeLessThanOrEqual(1e-11 * Math.abs(exact));
      }
    }
  });
});

describe("changes of basis", () => {
  it("insertion and elevation keep the spline to rounding, with convex rows", () => {
    const property = fc.property(anyBasis, fc.nat(20), fc.integer({ min: 1, max: 3 }), (coarse, by, parts) => {
      const fine = s.subdivide(s.elevateDegree(coarse, by % (21 - coarse.degree)), parts);
      const transfer = s.transferMatrix(coarse, fine);
      expect(transfer.values.every((value) => value >= 0)).toBe(true);
      expect(transfer.first.every((first) => first + transfer.width <= coarse.size)).toBe(true);
      const [c, points] = [wave(coarse.size), [samples(fine)]];
      const after = s.evaluateOnGrid([fine], s.applyTensor([transfer], c), points);
      expect(distance(after, s.evaluateOnGrid([coarse], c, points))).toBeLessThan(1e-14);
    });
    fc.assert(property, settings);
  });

  it("restriction keeps the spline", () => {
    const property = fc.property(anyBasis, (whole) => {
      const range = whole.end - whole.start;
      const { basis, transfer } = s.restrict(whole, whole.start + 0.21 * range, whole.end - 0.13 * range);
      const [c, points] = [wave(whole.size), [samples(basis)]];
      const after = s.evaluateOnGrid([basis], s.applyTensor([transfer], c), points);
      expect(distance(after, s.evaluateOnGrid([whole], c, points))).toBeLessThan(1e-14);
    });
    fc.assert(property, settings);
  });

  it("refuses bases that are not nested, but not for rounding", () => {
    const coarse = SplineBasis.uniform(2, 3);
    expect(() => s.transferMatrix(coarse, SplineBasis.uniform(2, 4))).toThrow(/not nested/);
    expect(s.isNested(coarse, SplineBasis.uniform(3, 6))).toBe(false);
    expect(s.isNested(coarse, SplineBasis.uniform(1, 6))).toBe(false);
    expect(s.isNested(coarse, SplineBasis.uniform(2, 6, { end: 2 }))).toBe(false);
    expect(s.isNested(coarse, s.mirror(SplineBasis.uniform(2, 21)))).toBe(true);
  });

  it("clamps a uniform cubic to its Bézier form", () => {
    const { basis, transfer } = s.clamp(3, [0, 1, 2, 3, 4, 5, 6, 7]);
    expect([basis.start, basis.end]).toEqual([3, 4]);
    const expected = [1, 4, 1, 0, 0, 4, 2, 0, 0, 2, 4, 0, 0, 1, 4, 1].map((x) => x / 6);
    expect(distance(s.rowBandToDense(transfer), expected)).toBeLessThan(1e-15);
  });

  it("drops functions without support", () => {
    const { transfer } = s.clamp(1, [0, 0, 0, 1, 1, 1, 2, 2, 2]);
    expect([...s.applyTensor([transfer], [9, 1, 2, 9, 3, 4, 9])]).toEqual([1, 2, 3, 4]);
  });

  it("snaps rounded knots and spares graded ones", () => {
    const snapped = s.snapKnots([0, 0, 0, 1 / 3, 0.3333333, 0.9999999, 1, 1]);
    expect([...snapped]).toEqual([0, 0, 0, 1 / 3, 1 / 3, 1, 1, 1]);
    const graded = [0, 0, ...Array.from({ length: 30 }, (_, k) => 2 ** (k - 29)), 1];
    expect([...s.snapKnots(graded)]).toEqual(graded);
  });

  it("mirrors, rescales and transposes", () => {
    const basis = s.insertKnots(SplineBasis.uniform(2, 1, { start: 1, end: 5 }), [4, 2, 2]);
    expect([...s.rescale(s.mirror(basis)).knots]).toEqual([0, 0, 0, 0.25, 0.75, 0.75, 1, 1, 1]);
    const matrix = s.transferMatrix(basis, s.subdivide(basis, 3));
    const [dense, transposed] = [matrix, s.transposeRowBand(matrix)].map(s.rowBandToDense);
    const expected = dense.map((_, i) => dense[(i % matrix.rows) * matrix.columns + Math.floor(i / matrix.rows)]);
    expect(distance(transposed, expected)).toBe(0);
  });
});

describe("tensor products and NURBS", () => {
  it("keeps directions and components apart", () => {
    const bases = [SplineBasis.uniform(1, 2), SplineBasis.uniform(3, 1, { end: 2 }), SplineBasis.uniform(2, 3)];
    const [gu, gv, gw] = bases.map((basis) => [...basis.greville()]);
    const c = gw.flatMap((w) => gv.flatMap((v) => gu.flatMap((u) => [u * v * w, u + 2 * v])));
    const values = s.evaluateOnGrid(bases, c, [[0.2, 0.9], [1.5], [0.1, 0.4]], [0, 1, 0], 2);
    expect(distance(values, [0.02, 2, 0.09, 2, 0.08, 2, 0.36, 2])).toBeLessThan(1e-14);
  });

  it("differentiates u / (1 + u) to any order", () => {
    for (let order = 1, factorial = 1; order <= 6; factorial *= ++order) {
      const { values } = s.collocateRational(SplineBasis.uniform(1, 1), [1, 2], [0.3], order);
      expect(values[1] / ((-2 * factorial * (-1) ** order) / 1.3 ** (order + 1))).toBeCloseTo(1, 13);
    }
  });

  it("gives the mixed derivatives of 1 / (1 + u + 2v)", () => {
    const bases = [SplineBasis.uniform(1, 1), SplineBasis.uniform(1, 1)];
    const weights = [1, 2, 3, 4];
    const c = weights.map((w) => 1 / w);
    const exact = (-6 * 2) / 2.5 ** 4;
    expect(s.evaluateRationalOnGrid(bases, weights, c, [[0.3], [0.6]], [2, 1])[0]).toBeCloseTo(exact, 13);
    const { indices, values } = s.evaluateRationalBasis(bases, weights, [0.3, 0.6], [2, 1]);
    expect(values.reduce((sum, value, i) => sum + value * c[indices[i]], 0)).toBeCloseTo(exact, 13);
  });
});
