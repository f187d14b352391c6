import * as iga from "@knotwork/assembly";
import { box, createDomain, type PatchSide, sideDirection, sideIndices } from "@knotwork/geometry";
import { allFloating } from "@knotwork/ieti";
import { loadGeometry } from "../tables/geometry.js";
import { once, type Paper, type Results, type Table } from "../tables/paper.js";
import { otherMachine, type Rule } from "../tables/verdict.js";
import published from "./009-bosy-2020.json" with { type: "json" };
import { cutInto } from "./inexact-ieti/domains.js";
import { run } from "./inexact-ieti/run.js";

const exact = ["cos(x)", "z*sin(y)", "(x*y*z)^2"];

/** The exact solution is prescribed as `constraints` say, and its traction acts on the whole boundary. */
function results(space: iga.Space, constraints: iga.Constraints): Results {
  const form = iga.elasticityForm(space, { young: 1, poissonRatio: 0.3 });
  const load = [
    ...iga.loadForm(space, iga.sourceOf(form, exact)),
    ...iga.loadForm(space, iga.fluxOf(form, exact), space.domain.outerSides),
  ];
  const solve = once((local: "direct" | "fast-diagonalization") =>
    run({ space, form, load, constraints }, { method: allFloating({ local }) }),
  );
  return {
    exactIterations: () => solve("direct").iterations,
    exactSeconds: () => solve("direct").seconds,
    inexactIterations: () => solve("fast-diagonalization").iterations,
    inexactSeconds: () => solve("fast-diagonalization").seconds,
  };
}

const heldOn = (space: iga.Space, sides: readonly PatchSide[]): iga.Constraints =>
  iga.dirichletConstraints(space, [{ sides, value: exact }]);

/** The paper leaves open how it numbers its constraints and measures its residual, which moves the counts by a fifth. */
const count: Rule = { relative: 0.25, lowerIsBetter: true };
const quantities = {
  exactIterations: count,
  exactSeconds: otherMachine,
  inexactIterations: count,
  inexactSeconds: otherMachine,
};

const t1: Table<{ p: number }> = {
  quantities,
  quick: ({ p }, quantity) => p <= 2 && quantity === "inexactIterations",
  compute({ p }) {
    const domain = createDomain([0, 1, 2].map((y) => box([1, 1, 1], [0, y, 0])));
    const patches = { 1: { subdivisions: 8 }, 2: { subdivisions: 16 } };
    const space = iga.createSpace(domain, { degree: p, subdivisions: 4, patches, components: 3 });
    return results(space, heldOn(space, domain.outerSides));
  },
};

/** The equator cuts four faces. A function is prescribed if it reaches below it. */
function heldBelowEquator(space: iga.Space): iga.Constraints {
  const { domain, components, offsets } = space;
  const isFixed = new Uint8Array(space.size);
  for (const { patch, side } of domain.outerSides) {
    const { sizes } = components[0].patches[patch];
    const below = iga.assembleLoad(space, iga.loadForm(space, ["z < 0", 0, 0], [{ patch, side }]));
    for (const dof of Array.from(sideIndices(sizes, side), (i) => components[0].dofs[patch][i]))
      if (below[dof] > 0) for (const offset of offsets) isFixed[offset + dof] = 1;
  }
  return {
    unknowns: new Int32Array(space.size).map((_, dof) => dof).filter((dof) => !isFixed[dof]),
    values: heldOn(space, domain.outerSides).values.map((value, dof) => value * isFixed[dof]),
  };
}

const t2: Table<{ nel: number; p: number }> = {
  quantities,
  note: "The ball of GeoPDEs stands in for the paper's.",
  quick: ({ nel }, quantity) => nel === 2 && quantity === "inexactIterations",
  compute({ nel, p }) {
    const domain = loadGeometry({
      file: "geopdes/geo_sphere.txt",
      publishedAt: "https://github.com/rafavzqz/geopdes/tree/master/geopdes/inst/examples/geometry_files/multipatch",
    });
    const space = iga.createSpace(domain, { degree: p, subdivisions: nel, basis: "nurbs", components: 3 });
    return results(space, heldBelowEquator(space));
  },
};

const t3: Table<{ patchesPerDirection: number }> = {
  quantities,
  quick: ({ patchesPerDirection }, quantity) => patchesPerDirection <= 3 && quantity === "inexactIterations",
  compute({ patchesPerDirection: n }) {
    const domain = cutInto(box([1, 1, 1]), [n, n, n]);
    const space = iga.createSpace(domain, { degree: 3, subdivisions: 8, components: 3 });
    const held = domain.outerSides.filter(({ side }) => sideDirection(side) > 0);
    return results(space, heldOn(space, held));
  },
};

export const paper: Paper = { published, tables: { t1, t2, t3 } };
