// Chapter 4: dG IETI-DP on patches with gaps and overlaps. On level r these are h₀ · 2^(−λr − 2) wide.
import * as iga from "@knotwork/assembly";
import { subtract } from "@knotwork/expressions";
import { box, createDomain, type Domain, elevatePatch, extrude, transformPatch } from "@knotwork/geometry";
import { solveIeti } from "@knotwork/ieti";
import { compositeGauss } from "@knotwork/quadrature";
import { once, type Paper, type Table } from "../tables/paper.js";
import { bytesFor, figuresOf, tableOf, within } from "./008/dual-primal.js";
import { biquadratic, type Example, gapProblem, withGaps } from "./008/gaps.js";
import { knotsOf, yeti } from "./008/yeti.js";
import published from "./008-hofer-2018-gaps.json" with { type: "json" };

const widthOn = (level: number, h0: number, lambda = 1): number => h0 * 2 ** (-lambda * level - 2);
const alternating = (domain: Domain, width: number): Domain => withGaps(domain, (face) => (-1) ** face * width);

const footprint = (level: number): Example => ({
  domain: alternating(yeti(2), widthOn(level, 0.1)),
  p: 2,
  knots: (basis, patch) => knotsOf(basis, patch % 3 === 0 ? 2 : 1, 1, 2 ** level),
  alpha: 1,
  exact: "sin(pi*(x + 0.4)/6) * sin(pi*(y + 0.3)/3) + x + y",
});

function threeMaterials(level: number): Example {
  const squares = biquadratic(Array.from({ length: 9 }, (_, k) => box([1, 1], [k % 3, Math.floor(k / 3)])));
  const byColumn = (a: string, b: string, c: string): string =>
    `(patch % 3 == 0 ? ${a} : patch % 3 == 1 ? ${b} : ${c})`;
  // The thesis prints the last branch without the factor 3, which breaks the continuity of the flux.
  const branches = byColumn(
    "exp(-sin(3*pi*x))",
    "2*x^2 - 1 + (x - 1)^2*(x - 2)*(14e4 - 8)",
    "7*exp(-cos(3*pi*(x + 1)/2))",
  );
  return {
    domain: alternating(squares, widthOn(level, 0.25)),
    p: 3,
    knots: (basis, patch) => knotsOf(basis, patch % 2 === 0 ? 2 : 1, 2, 2 ** level),
    alpha: byColumn("1", "3*pi/4", "1e4"),
    exact: `${branches} * sin(7*pi*y/2)`,
  };
}

/** Four sheared squares in a row. The middle interface has a gap on one half and an overlap on the other. */
function row(dimension: number, level: number): Domain {
  const shifts = [0.2, -0.2, 0, 0.2, -0.2];
  const flat = [-2, -1, 0, 1].map((start) =>
    transformPatch(box([1, 1], [start, 0]), ([x, y]) => [x, y + shifts[x + 2]]),
  );
  const domain = biquadratic(dimension === 2 ? flat : flat.map((patch) => extrude(patch)));
  return withGaps(domain, (_, [x, y]) => (Math.abs(x) < 0.5 ? Math.sign(y - 0.5) * widthOn(level, 0.21) : 0));
}

const oneInterface = (level: number): Example => ({
  domain: row(2, level),
  p: 2,
  knots: (basis, patch, direction) => {
    const parts = 2 ** (level + (patch % 2));
    return patch > 1 && direction === 0 ? knotsOf(basis, 2, 2, parts) : knotsOf(basis, 1, 1, parts);
  },
  alpha: "patch < 2 ? 3*pi : 3",
  exact: "patch < 2 ? sin(pi*(3*x + y)) : sin(pi*(3*pi*x + y))",
});

const thickFootprint = (level: number): Example => ({
  domain: alternating(
    createDomain(yeti(3).patches.map((patch) => elevatePatch(patch, [0, 0, 1]))),
    widthOn(level, 0.1),
  ),
  p: 2,
  // The printed counts of unknowns and H/h show 1, 3, 7, … elements in z.
  knots: (basis, _, direction) => knotsOf(basis, 1, 1, direction === 2 ? 2 ** (level + 1) - 1 : 2 ** level),
  alpha: 1,
  exact: "sin(pi*(x + 0.4)) * sin(2*pi*(y + 0.3)) * sin(0.2*pi*(z + 0.6))",
});

// The printed data break the continuity of the flux; these are the author's own.
const oneFace = (level: number): Example => ({
  domain: row(3, level),
  p: 2,
  knots: (basis, patch, direction) =>
    knotsOf(basis, 1, patch > 1 && direction === 0 ? 2 : 1, 2 ** (level + Number(patch > 1 && direction === 0))),
  alpha: "patch < 2 ? 2*pi : 2",
  exact: "patch < 2 ? sin(pi*(2*x + y + z)) : sin(pi*(2*pi*x + y + z))",
});

function table(
  name: Exclude<keyof typeof published.tables, "t4.10">,
  example: (level: number) => Example,
): Table<{ dofs: number }> {
  const { rows, columns } = published.tables[name];
  const levelOf = (dofs: number): number => rows.findIndex((entries) => entries[0] === dofs);
  return tableOf<{ dofs: number }>(published.tables[name], {
    solve: ({ dofs }, block, scaling) => figuresOf(gapProblem(example(levelOf(dofs))), block, scaling, 1e-10),
    rule: (column) => within(column, 0.3, 3),
    quick: ({ dofs }) => levelOf(dofs) === 0 && "VE",
    bytes: ({ dofs }) => bytesFor(dofs, columns.includes("VEF_coeff_kappa") ? 3 : 2, 2),
  });
}

/** The error in the dG norm on two squares, one twice as fine, with a gap and an overlap between them. */
const errorOn = once((p: number, level: number, width: number): number => {
  // Its two parts of the error, from the gap and from the mesh, are of like size at λ = 2.5, so that neither hides the other.
  const exact = "sin(pi*(2*x + y))";
  const domain = withGaps(biquadratic([box([1, 1], [-1, 0]), box([1, 1])]), (_, [, y]) => Math.sign(y - 0.5) * width);
  const problem = gapProblem({
    domain,
    p,
    alpha: 1,
    exact,
    knots: (basis, patch) => knotsOf(basis, 1, p - 1, 2 ** (level + patch)),
  });
  const { status, reason, coefficients } = solveIeti(problem, { tolerance: 1e-10 });
  if (status !== "converged") throw new Error(reason);
  const { space } = problem;
  const { breakpoints } = space.meshes[1][1];
  const { points, weights } = compositeGauss(breakpoints, p + 1);
  const error = subtract(iga.quantities.field(), iga.expressionOf(exact));
  const [[left], [right]] = [0, 1].map((patch) =>
    iga.sample(space, patch, [[1 - patch], points], [error], coefficients),
  );
  const jumps = weights.reduce((sum, weight, q) => sum + weight * (left[q] - right[q]) ** 2, 0);
  const penalty = ((p + 1) * (p + 2)) / (breakpoints[1] - breakpoints[0]);
  return Math.sqrt(iga.errorNorms(space, coefficients, exact).h1 ** 2 + penalty * jumps);
});

const lambdas = [1, 2, 2.5, 3];

const orders: Table<{ quantity: string }> = {
  quantities: Object.fromEntries(lambdas.map((lambda) => [`lambda_${lambda}`, { absolute: 0.1 }])),
  note: "Observed between the last two meshes on two patches: r at p = 2, for which the printed formulas are evaluated; s without gaps; β at p = 4.",
  quick: ({ quantity }, column) => quantity === "r" && ["lambda_1", "lambda_2"].includes(column),
  compute({ quantity }) {
    const order = (lambda: number): number => {
      const [coarse, fine] = [4, 5].map((level) =>
        errorOn(quantity === "beta" ? 4 : 2, level, quantity === "s" ? 0 : widthOn(level, 0.25, lambda)),
      );
      return Math.log2(coarse / fine);
    };
    return Object.fromEntries(lambdas.map((lambda) => [`lambda_${lambda}`, () => order(lambda)]));
  },
};

export const paper: Paper = {
  published,
  tables: {
    "t4.10": orders,
    "t4.11": table("t4.11", footprint),
    "t4.12": table("t4.12", threeMaterials),
    "t4.13": table("t4.13", oneInterface),
    "t4.14": table("t4.14", thickFootprint),
    "t4.15": table("t4.15", oneFace),
  },
};
