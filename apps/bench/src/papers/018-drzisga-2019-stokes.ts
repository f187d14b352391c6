import { createSpace, errorNorms, loadForm, sourceOf } from "@knotwork/assembly";
import { Patch } from "@knotwork/geometry";
import { applyOperator, axpy, norm, randomVector } from "@knotwork/linalg";
import { SplineBasis } from "@knotwork/splines";
import * as stokes from "@knotwork/stokes";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable } from "../tables/verdict.js";
import published from "./018-drzisga-2019-stokes.json" with { type: "json" };

const note = "On a bicubic patch of our own, as the paper does not give its control points.";

/** A unit square with wavy sides. The ends of its top are level, so that the lid's velocity has no net flux. */
function wavySquare(): Patch {
  const wave = [0, 1, -1, 0];
  const points = wave.flatMap((across, j) =>
    wave.flatMap((along, i) => [i / 3 + across * (0.1 + 0.04 * i), j / 3 + along * (0.2 - 0.03 * j)]),
  );
  return new Patch({ bases: [SplineBasis.uniform(3, 1), SplineBasis.uniform(3, 1)], points, spaceDimension: 2 });
}

const spaceOf = (subdivisions: number): stokes.StokesSpace =>
  stokes.stokesSpace(createSpace(wavySquare(), { degree: 2, subdivisions }), { element: "subgrid" });

const surrogate = (interpolationDegree: number, stride: number): stokes.StokesAssembly => ({
  method: "surrogate",
  boundaryRows: "exact",
  interpolationDegree,
  stride,
});

function solved(problem: stokes.StokesProblem, assembly?: stokes.StokesAssembly): stokes.StokesResult {
  const solution = stokes.solveStokes(problem, { assembly, tolerance: 1e-12 });
  if (solution.status !== "converged") throw new Error(solution.reason);
  return solution;
}

/** The paper prints the second component without its minus sign. */
const exact = {
  velocity: ["sin(x)*cos(y)/(x + 1)", "-((x + 1)*cos(x) - sin(x))*sin(y)/(x + 1)^2"],
  pressure: "y*sinh(x)",
};

function manufactured(elements: number): stokes.StokesProblem {
  const space = spaceOf(elements);
  const source = sourceOf(stokes.stokesForm(space, { form: "gradient" }), [...exact.velocity, exact.pressure]);
  const dirichlet = [{ sides: space.domain.outerSides, value: exact.velocity }];
  return { space, form: "gradient", dirichlet, load: loadForm(space.velocity, source.slice(0, 2)) };
}

const plotted = notComparable(
  "the paper plots the errors on another domain, and names only the limits of their orders",
);

const orders: Table<{ q: number }> = {
  quantities: { velocity_order: plotted, pressure_order: plotted },
  note: `${note} From 39² to 79² pressure elements.`,
  quick: () => false,
  compute({ q }) {
    const [coarse, fine] = [39, 79].map((elements) => {
      const problem = manufactured(elements);
      return stokes.stokesErrors(problem.space, solved(problem, surrogate(q, 5)), exact);
    });
    const order = (name: keyof stokes.StokesErrors): number => Math.log(coarse[name] / fine[name]) / Math.log(79 / 39);
    return { velocity_order: order("l2"), pressure_order: order("pressureL2") };
  },
};

const reproduction: Table<{ q: number }> = {
  quantities: { divergence_error: { absolute: 1e-12 } },
  note,
  compute({ q }) {
    const problem = manufactured(39);
    const [product, standard] = [surrogate(q, 5), {}].map((assembly) => {
      const system = stokes.stokesSystem(problem, assembly);
      const velocity = randomVector(system.rhs.length).fill(0, system.velocityCount);
      const divergence = applyOperator(system.matrix, velocity).subarray(system.velocityCount);
      system.dispose();
      return divergence;
    });
    axpy(-1, standard, product);
    return { divergence_error: norm(product) / norm(standard) };
  },
};

function cavity(): stokes.StokesProblem {
  const space = spaceOf(158);
  const dirichlet = space.domain.outerSides.map((side) => ({ sides: [side], value: [Number(side.side === 4), 0] }));
  return { space, form: "gradient", dirichlet };
}

const velocityOf = (problem: stokes.StokesProblem, assembly?: stokes.StokesAssembly): Float64Array =>
  solved(problem, assembly).coefficients.slice(0, problem.space.velocity.size);
const standardVelocity = once(() => velocityOf(cavity()));

const streamlines: Table<{ q: number; M: number }> = {
  quantities: { velocity_distance: notComparable("the paper shows streamlines only") },
  note: `${note} With 319² velocity control points; the lid's data are projected.`,
  quick: () => false,
  compute({ q, M }) {
    const problem = cavity();
    const difference = velocityOf(problem, surrogate(q, M));
    axpy(-1, standardVelocity(), difference);
    const [distance, size] = [difference, standardVelocity()].map(
      (field) => errorNorms(problem.space.velocity, field, [0, 0]).l2,
    );
    return { velocity_distance: distance / size };
  },
};

export const paper: Paper = {
  published,
  tables: { t3: orders, t4: reproduction, t5: streamlines },
  aliases: ["surrogate"],
};
