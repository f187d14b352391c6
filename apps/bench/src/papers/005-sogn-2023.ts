// IETI-DP for linearized elasticity: multiplicity scaling, a random start, and a residual reduced by 1e-6.
import * as iga from "@knotwork/assembly";
import { box, createDomain, type Domain, type PatchSide, splitDomain } from "@knotwork/geometry";
import { type PrimalKind, solveIeti } from "@knotwork/ieti";
import { kornConstant } from "@knotwork/ieti/internal";
import { loadGeometry } from "../tables/geometry.js";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin, upperBound } from "../tables/verdict.js";
import published from "./005-sogn-2023.json" with { type: "json" };

interface Body {
  readonly domain: Domain;
  readonly clamped: readonly PatchSide[];
  readonly loaded: readonly PatchSide[];
}

function tortoise(): Body {
  const whole = loadGeometry({
    file: "gismo/g1311.xml",
    publishedAt: "https://github.com/gismo/gismo/blob/871ab6263/filedata/planar/geometries/g1311.xml",
  });
  const domain = splitDomain(whole);
  const sidesOf = (origin: number, wanted: number): PatchSide[] =>
    domain.outerSides.filter(({ patch, side }) => domain.origins[patch] === origin && side === wanted);
  return { domain, clamped: [...sidesOf(0, 4), ...sidesOf(3, 2)], loaded: sidesOf(7, 1) };
}

/** Unit squares, clamped at x = 0 and loaded at the other end. */
function block(length: number, height: number): Body {
  const corners = Array.from({ length: length * height }, (_, k) => [k % length, Math.floor(k / length)]);
  const domain = createDomain(corners.map((corner) => box([1, 1], corner)));
  const [clamped, loaded] = [1, 2].map((wanted) => domain.outerSides.filter(({ side }) => side === wanted));
  return { domain, clamped, loaded };
}

type Shape = "tortoise" | readonly [length: number, height: number];
const bodyOf = once((shape: Shape): Body => (shape === "tortoise" ? tortoise() : block(...shape)));

function discretize(shape: Shape, level: number, degree: number) {
  const { domain, clamped, loaded } = bodyOf(shape);
  const space = iga.createSpace(domain, { degree, subdivisions: 2 ** level, components: 2 });
  const constraints = iga.dirichletConstraints(space, [{ sides: clamped, value: [0, 0] }]);
  return { space, constraints, load: iga.loadForm(space, [0, -1e-5], loaded) };
}

const solve = once((shape: Shape, lambda: number, primals: readonly PrimalKind[], level: number, p: number) => {
  const problem = discretize(shape, level, p);
  const form = iga.elasticityForm(problem.space, { lambda, mu: 1 });
  const result = solveIeti(
    { ...problem, form },
    { primals, scaling: "multiplicity", randomStart: true, tolerance: 1e-6 },
  );
  if (result.status !== "converged") throw new Error(result.reason);
  return { iterations: result.iterations, kappa: result.condition ?? 1 };
});

const inverseSquaredKorn = once((shape: Shape): number => {
  const { space, constraints } = discretize(shape, 2, 3);
  return kornConstant(space, constraints) ** -2;
});

const within = (relative: number): Rule => ({ relative, lowerIsBetter: true });

function table(
  shape: Shape,
  lambda: number,
  averages: readonly PrimalKind[],
  quantities: Table["quantities"],
  note?: string,
): Table<{ level: number; p: number }> {
  return {
    quantities,
    note,
    quick: ({ level, p }) => level === 2 && p === 2,
    compute: ({ level, p }) => solve(shape, lambda, ["vertices", ...averages], level, p),
  };
}

const onTortoise = { iterations: stepsWithin(2), kappa: within(0.03) };
const onStrip = { iterations: stepsWithin(2), kappa: within(0.05) };
const stripNote = "The wrench is not published. A strip of square patches, two thick like its handle, stands in.";
const blockNote = "The wrench is not published. A block of 4 × 4 square patches stands in for its head.";
const stripOf = (length: number): Shape => [(12 * length) / 5, 2];

const t8: Table<{ length: number; p: number }> = {
  quantities: { ...onStrip, kornInvSquared: notComparable("the strip lacks the wrench's head") },
  note: stripNote,
  quick: ({ length, p }) => length === 5 && p === 2,
  compute: ({ length, p }) => ({
    ...solve(stripOf(length), 1, ["vertices"], 3, p),
    kornInvSquared: () => inverseSquaredKorn(stripOf(length)),
  }),
};

export const paper: Paper = {
  published,
  tables: {
    t1: table("tortoise", 1, [], onTortoise),
    t2: table("tortoise", 1, ["normals"], onTortoise),
    t3: table("tortoise", 1, ["edges"], onTortoise),
    t4: table(stripOf(10), 1, [], onStrip, stripNote),
    t5: table(stripOf(10), 1, ["normals"], onStrip, stripNote),
    t6: table([4, 4], 100, [], { iterations: upperBound, kappa: within(0.1) }, blockNote),
    t7: table([4, 4], 100, ["normals"], { iterations: upperBound, kappa: upperBound }, blockNote),
    t8,
  },
};
