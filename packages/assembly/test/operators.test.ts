import { fromFunction, multiply, variable } from "@knotwork/expressions";
import {
  annulusSector,
  box,
  createDomain,
  disc,
  Patch,
  refineTo,
  splitDomain,
  transformPatch,
  twistedBox,
} from "@knotwork/geometry";
import { setThreadCount, startThreads } from "@knotwork/kernels";
import { applyOperator, dot, randomVector } from "@knotwork/linalg";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import {
  curve,
  invariants,
  largest,
  matrixGap,
  rationalSkewPatch,
  skewPatch,
  skewVolume,
  vectorGap,
} from "./helpers.js";

const { partial, value } = iga;

function everything(space) {
  const d = space.domain.dimension;
  const tensor = [
    ["2 + x*y", "0.3", "0.1*z"],
    ["-0.2*x", "1.5", "0.2"],
    ["0", "0.1", "exp(y/4)"],
  ];
  return [
    ...iga.diffusionForm(
      space,
      tensor.slice(0, d).map((row) => row.slice(0, d)),
    ),
    ...iga.convectionForm(space, ["y + 1", "-x", "sin(z)"].slice(0, d)),
    ...iga.massForm(space, "1 + x^2 + patch"),
  ];
}

const secondOrder = () => [
  {
    terms: [
      { coefficient: "1 + x", test: partial([0, 1]), trial: partial([1, 1]) },
      { coefficient: 2, test: partial(0), trial: partial([0, 0]) },
    ],
  },
];

function stokesLike() {
  const domain = createDomain([rationalSkewPatch()]);
  const velocity = iga.createSpace(domain, { degree: 3, subdivisions: [4, 6], components: 2 });
  return iga.mixedSpace([velocity, iga.createSpace(domain, { degree: 2, subdivisions: [2, 3] })]);
}
const coupling = () => [
  {
    terms: [0, 1].flatMap((k) => [
      { coefficient: -1, test: value(2), trial: partial(k, k) },
      { coefficient: "x", test: partial(k, k), trial: value(2) },
      { coefficient: 1, test: partial(k, 0), trial: partial(0, k) },
    ]),
  },
];

describe.each([
  ["a curve", () => iga.createSpace(curve(), { degree: 4, subdivisions: 5 }), everything],
  ["one element", () => iga.createSpace(skewPatch(), { degree: [1, 5], subdivisions: 1 }), everything],
  [
    "uneven, repeated knots",
    () =>
      iga.createSpace(rationalSkewPatch(), {
        degree: [3, 2],
        knots: [
          [0.1, 0.4, 0.4, 0.45],
          [0.3, 0.3, 0.9],
        ],
      }),
    everything,
  ],
  ["many lines", () => iga.createSpace(skewPatch(), { degree: [1, 2], subdivisions: [2, 120] }), everything],
  [
    "a NURBS basis",
    () => iga.createSpace(rationalSkewPatch(), { degree: [2, 3], subdivisions: [3, 2], basis: "nurbs" }),
    everything,
  ],
  [
    "a left-handed volume",
    () => iga.createSpace(skewVolume(), { degree: [2, 1, 3], subdivisions: [3, 4, 2] }),
    everything,
  ],
  [
    "a NURBS volume",
    () => iga.createSpace(skewVolume(), { degree: 2, subdivisions: [1, 2, 3], basis: "nurbs", smoothness: 0 }),
    everything,
  ],
  ["a seam", () => iga.createSpace(annulusSector({ angle: 2 * Math.PI }), { degree: 2, subdivisions: 2 }), everything],
  [
    "four patches",
    () =>
      iga.createSpace(splitDomain(createDomain([rationalSkewPatch()]), 1), {
        degree: 2,
        subdivisions: [2, 3],
        basis: "nurbs",
      }),
    everything,
  ],
  [
    "second derivatives",
    () => iga.createSpace(skewVolume(), { degree: [3, 2, 2], subdivisions: [2, 2, 1] }),
    secondOrder,
  ],
  [
    "second derivatives of NURBS",
    () => iga.createSpace(rationalSkewPatch(), { degree: 3, subdivisions: [2, 3], basis: "nurbs" }),
    secondOrder,
  ],
  ["a mixed space on two meshes", stokesLike, coupling],
])("on %s", (_, makeSpace, makeForm) => {
  it("every exact method equals the element loop", () => {
    const space = makeSpace();
    const form = makeForm(space);
    const expected = iga.elementLoopMatrix(space, form);
    const variants = [
      {},
      { pieceBytes: 3000 },
      { method: "gauss-matrix-free" },
      { method: "gauss-matrix-free", keepCoefficients: true, pieceBytes: 3000 },
    ];
    for (const options of variants) {
      const operator = iga.assemble(space, form, options);
      expect(matrixGap(operator, expected)).toBeLessThan(1e-13);
      expect(vectorGap(operator.diagonal(), expected.diagonal())).toBeLessThan(1e-13);
      if (!options.method) expect(matrixGap(operator.toCsr(), expected)).toBeLessThan(1e-13);
      operator.dispose();
    }
  });
});

// Values from an independent prototype; they do not depend on the numbering.
it.each([
  ["gauss", twistedBox, 2, 4, 13824, 52.8529415578, 5.48613844561],
  ["gauss", twistedBox, 3, 4, 50653, 45.8848993858, 4.77750392187],
  ["gauss", twistedBox, 5, 4, 328509, 41.8577489178, 4.12645351679],
  ["gauss", annulusSector, 2, 8, 1936, 139.103876294, 18.9425650635],
  ["gauss", annulusSector, 3, 8, 4225, 120.25613271, 18.4362510022],
  ["weighted", twistedBox, 2, 4, 13824, 52.95519119, 5.475332917],
  ["weighted", twistedBox, 3, 4, 50653, 45.92195092, 4.769697379],
  ["weighted", annulusSector, 2, 8, 1936, 139.0262374, 18.9198485],
  ["weighted", annulusSector, 3, 8, 4225, 120.1948248, 18.41941238],
])(
  "%s stiffness (%#) has the known trace and norm",
  (method, shape, degree, subdivisions, entries, trace, frobenius) => {
    const space = iga.createSpace(shape(), { degree, subdivisions });
    const found = invariants(iga.assemble(space, iga.diffusionForm(space), { method }).toCsr());
    const tolerance = method === "gauss" ? 1e-10 : 1e-8;
    expect(found.entries).toBe(entries);
    expect(Math.abs(found.trace / trace - 1)).toBeLessThan(tolerance);
    expect(Math.abs(found.frobenius / frobenius - 1)).toBeLessThan(tolerance);
  },
);

it("keeps the identities of a map that lies in the space", () => {
  const space = iga.createSpace(twistedBox(), { degree: [2, 3, 2], subdivisions: [9, 5, 12], quadraturePoints: 5 });
  const volume = 16123 / 6720;
  const ones = new Float64Array(space.size).fill(1);
  const mass = iga.assemble(space, iga.massForm(space));
  const stiffness = iga.assemble(space, iga.diffusionForm(space));
  const convection = iga.assemble(space, iga.convectionForm(space, [2, -3, 5]));
  expect(dot(ones, applyOperator(mass, ones))).toBeCloseTo(volume, 12);
  for (const operator of [stiffness, convection]) expect(largest(applyOperator(operator, ones))).toBeLessThan(1e-13);
  const coordinates = refineTo(twistedBox(), space.components[0].patches[0].bases).homogeneous();
  for (const [k, x] of coordinates.entries()) {
    expect(dot(ones, applyOperator(convection, x))).toBeCloseTo([2, -3, 5][k] * volume, 11);
    for (const [l, y] of coordinates.entries())
      expect(dot(x, applyOperator(stiffness, y))).toBeCloseTo(k === l ? volume : 0, 11);
  }
  expect([stiffness.symmetric, convection.symmetric]).toEqual([true, false]);
});

describe("weighted quadrature", () => {
  it.each([2, 3, 6, 10])("equals Gauss on a sheared affine map at degree %i", (degree) => {
    const sheared = transformPatch(box([1, 2]), ([x, y]) => [x + 0.4 * y, 0.3 * x - y]);
    const space = iga.createSpace(sheared, { degree, knots: [[0.2, 0.5, 0.6], [0.4]] });
    const form = [...iga.diffusionForm(space), ...iga.convectionForm(space, [1, 2]), ...iga.massForm(space)];
    expect(matrixGap(iga.assemble(space, form, { method: "weighted" }), iga.assemble(space, form))).toBeLessThan(1e-12);
  });

  it("is the same matrix-free and assembled, whole and in slabs", () => {
    const space = iga.createSpace(skewVolume(), { degree: [3, 2, 2], subdivisions: [4, 1, 7] });
    const expected = iga.assemble(space, everything(space), { method: "weighted" }).toCsr();
    for (const options of [
      {},
      { pieceBytes: 20_000 },
      { keepCoefficients: false },
      { method: "weighted", pieceBytes: 50_000 },
    ]) {
      const operator = iga.assemble(space, everything(space), { method: "weighted-matrix-free", ...options });
      expect(matrixGap(operator, expected)).toBeLessThan(1e-13);
      expect(vectorGap(operator.diagonal(), expected.diagonal())).toBeLessThan(1e-13);
    }
  });

  it.each([
    [skewPatch(), { degree: 1 }, /degree 2 or more/],
    [skewPatch(), { smoothness: 1 }, /repeated knots/],
    [annulusSector({ angle: Math.PI }), { keepKinks: false }, /kink in direction 2/],
    [disc(), {}, /singular/],
  ])("says why it does not apply (%#)", (patch, options, message) => {
    const space = iga.createSpace(patch, options);
    expect(() => iga.assemble(space, iga.diffusionForm(space), { method: "weighted-matrix-free" })).toThrow(message);
  });
});

it("gives the same bits on any number of threads", () => {
  const products = [1, 3].map((threads) => {
    setThreadCount(threads);
    startThreads();
    const space = iga.createSpace(skewVolume(), { degree: 3, subdivisions: [14, 11, 17] });
    return ["gauss", "weighted-matrix-free"].map((method) =>
      applyOperator(iga.assemble(space, everything(space), { method }), randomVector(space.size)),
    );
  });
  setThreadCount(1);
  expect(products[1].map((product, k) => vectorGap(product, products[0][k]))).toEqual([0, 0]);
});

it("restricts rows and columns, also twice", () => {
  const space = iga.createSpace(skewPatch(), { degree: 2, subdivisions: [2, 3] });
  const operator = iga.assemble(space, everything(space));
  const [rows, columns] = [Int32Array.of(7, 2, 11, 3), Int32Array.of(3, 6, 7)];
  const part = operator
    .restrict(Int32Array.of(2, 3, 6, 7, 11))
    .restrict(Int32Array.of(3, 0, 4, 1), Int32Array.of(1, 2, 3));
  for (const found of [part, part.toCsr()])
    expect(matrixGap(found, operator.toCsr().submatrix(rows, columns))).toBeLessThan(1e-15);
});

it("takes a JavaScript function or a field as a coefficient", () => {
  const space = iga.createSpace(skewPatch(), { degree: 2, subdivisions: 3 });
  const expected = iga.assemble(space, iga.massForm(space, "x*y"));
  const callback = fromFunction((x, y) => x * y, [variable("x"), variable("y")]);
  expect(matrixGap(iga.assemble(space, iga.massForm(space, callback)), expected)).toBeLessThan(1e-14);
  const [field] = refineTo(skewPatch(), space.components[0].patches[0].bases).homogeneous();
  const form = iga.massForm(space, multiply(iga.quantities.field(), variable("y")));
  expect(matrixGap(iga.assemble(space, form, { field, method: "gauss-matrix-free" }), expected)).toBeLessThan(1e-14);
});

describe("bad input", () => {
  const space = iga.createSpace(box([2, 1, 1]), { degree: 2, subdivisions: 20 });
  it.each([
    [
      "a diffusion that is not positive",
      () => iga.diffusionForm(space, "x > 1.9 && y < 0.05 && z > 0.5 ? -1 : 1"),
      /the diffusion is not positive at the point \(1\.9\d*, 0\.0\d*, 0\.5\d*\) in patch 0/,
    ],
    [
      "an indefinite tensor",
      () =>
        iga.diffusionForm(space, [
          [1, 2, 0],
          [2, 1, 0],
          [0, 0, 1],
        ]),
      /not positive definite/,
    ],
    [
      "a value that is not finite",
      () => iga.massForm(space, { formula: "log(x - 1)", label: "reaction" }),
      /reaction is not a finite number at the point/,
    ],
    ["a normal inside", () => iga.massForm(space, "nx"), /nx has no value inside/],
    ["a missing component", () => [{ terms: [{ coefficient: 1, test: value(1), trial: value() }] }], /component 1/],
    ["a load", () => iga.loadForm(space, 1), /needs a trial function/],
  ])("refuses %s", (_, form, message) => {
    expect(() => iga.assemble(space, form(), { method: "weighted-matrix-free" })).toThrow(RangeError);
    expect(() => iga.assemble(space, form())).toThrow(message);
  });

  it("refuses a folded map, a discontinuous space, and what cannot fit", () => {
    const folded = iga.createSpace(
      new Patch({ bases: [SplineBasis.uniform(3, 1)], points: [0, 2, -1, 1.2], spaceDimension: 1 }),
    );
    expect(() => iga.assemble(folded, iga.massForm(folded))).toThrow(/folded/);
    const broken = iga.createSpace(box([1, 1]), { smoothness: -1 });
    expect(() => iga.assemble(broken, iga.diffusionForm(broken))).toThrow(/continuous, but the smoothness is -1/);
    expect(() => iga.createSpace(box([1, 1, 1]), { subdivisions: 1e5 })).toThrow(/needs about/);
    const large = iga.createSpace(box([1, 1, 1]), { degree: 20, subdivisions: 120 });
    expect(() => iga.assemble(large, iga.diffusionForm(large))).toThrow(/needs about .* matrix-free/);
  });
});
