import { assemble, createSpace, integrate, loadForm } from "@knotwork/assembly";
import { annulusSector, box, createDomain, splitDomain } from "@knotwork/geometry";
import { applyOperator, denseMatrix, gmres, lu, matrixOperator, minres } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { describe, expect, it } from "vitest";
import { flowFields, solveStokes, stokesSpace, stokesSystem } from "../src/index.js";
import { constrained, diagonal, triangular } from "../src/preconditioners/block-forms.js";
import { elements, errorsOf, manufactured, planeFlow, skewPatch, spaceOn } from "./support.js";

const sides = (...numbers) => numbers.map((side) => ({ patch: 0, side }));

describe("preconditioners", () => {
  it("take 3, 2 and 1 iterations with exact blocks", () => {
    const system = stokesSystem(manufactured(spaceOn(skewPatch(), "taylor-hood", 1, [2, 3]), planeFlow, {}, [2]), {
      method: "gauss",
    });
    const [divergence, gradient] = [system.block("pressure", "velocity"), system.block("velocity", "pressure")];
    const velocity = directSolver(system.block("velocity", "velocity").toCsr());
    const n = divergence.rows;
    const schur = denseMatrix(n, n);
    for (let j = 0; j < n; j++) {
      const unit = new Float64Array(n).fill(1, j, j + 1);
      schur.values.set(
        [gradient, velocity, divergence].reduce((x, operator) => applyOperator(operator, x), unit),
        j * n,
      );
    }
    const blocks = { velocity, pressure: lu(schur), divergence: () => divergence, gradient: () => gradient };
    const count = (method, form) => method(system.operator, system.rhs, { preconditioner: form(blocks) }).iterations;
    expect([count(minres, diagonal), count(gmres, triangular), count(gmres, constrained)]).toEqual([3, 2, 1]);
  });

  it.each(elements)("all give the direct solution for %s", (element) => {
    const problem = manufactured(spaceOn(annulusSector({ angle: 1 }), element, 2, [3, 4]), planeFlow);
    const { h1, pressureL2 } = errorsOf(problem, planeFlow, { preconditioner: "direct" });
    const blocks = ["diagonal", "triangular", "constrained"].flatMap((preconditioner) =>
      [true, false].map((geometry) => ({ preconditioner, geometry })),
    );
    for (const options of [...blocks, { preconditioner: "incomplete-cholesky" }]) {
      const errors = errorsOf(problem, planeFlow, options);
      expect([errors.h1 / h1, errors.pressureL2 / pressureL2]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
    }
  });

  it.each(elements)("need as many iterations on any mesh and in any units, for %s", (element) => {
    const count = (degree, n, size, viscosity) => {
      const space = spaceOn(annulusSector({ innerRadius: size, outerRadius: 2 * size }), element, degree, n);
      const load = loadForm(space.velocity, [`y/${size}`, 0]);
      const result = solveStokes({ space, viscosity, load, dirichlet: [{ sides: sides(1, 2, 3, 4), value: [0, 0] }] });
      expect(result.status).toBe("converged");
      return result.iterations;
    };
    const counts = [count(2, 8, 1, 1), count(4, 32, 1, 1), count(2, 8, 1e-6, 1e-9), count(2, 8, 1e6, 1e21)];
    expect(Math.max(...counts)).toBeLessThan(1.35 * Math.min(...counts));
  });

  it("take a velocity block from outside, on several patches", () => {
    const space = spaceOn(splitDomain(createDomain([skewPatch()])), "subgrid", 2, 4);
    const velocity = (own, form, { unknowns }) => directSolver(assemble(own, form).restrict(unknowns).toCsr());
    const problem = manufactured(space, planeFlow);
    expect(solveStokes(problem, { velocity }).iterations).toBeLessThan(0.75 * solveStokes(problem).iterations);
    const whole = errorsOf(manufactured(spaceOn(skewPatch(), "subgrid", 2, 8), planeFlow), planeFlow);
    expect(errorsOf(problem, planeFlow, { velocity }).h1 / whole.h1).toBeCloseTo(1, 0);
    expect(() => solveStokes(problem, { velocity: () => matrixOperator(denseMatrix(2, 2)) })).toThrow(/is 2 × 2/);
  });
});

describe.each(elements)("the net flux, with %s", (element) => {
  const channel = (outflow) => ({
    space: spaceOn(box([2, 1]), element, 2, [3, 4]),
    dirichlet: [
      { sides: sides(1), value: ["y < 0.3 ? 1 : 0", 0] },
      { sides: sides(2), value: [`${outflow}*6*y*(1 - y)`, 0] },
      { sides: sides(3, 4), value: [0, 0] },
    ],
  });

  it("does not stall the solver where quadrature and projection leave one", () => {
    const problem = channel(0.3);
    const { status, coefficients: field, closedPieces } = solveStokes(problem, { tolerance: 1e-12 });
    expect([status, closedPieces]).toEqual(["converged", [[0]]]);
    expect(integrate(problem.space, [flowFields(problem.space).pressure], { field })[0]).toBeCloseTo(0, 10);
  });

  it("is refused with the amount where it is real", () => {
    expect(() => solveStokes(channel(0.2))).toThrow(/net inflow of 0\.(09|10)\d/);
  });
});

it("keeps the errors with surrogate matrices", () => {
  const problem = manufactured(spaceOn(skewPatch(), "subgrid", 2, 30), planeFlow);
  const shares = [];
  const onSampled = ({ sampledShare }) => shares.push(sampledShare);
  const assembly = { method: "surrogate", stride: 3, interpolationDegree: 7, onSampled };
  const [ours, gauss] = [errorsOf(problem, planeFlow, { assembly }), errorsOf(problem, planeFlow)];
  expect(shares[0]).toBeLessThan(0.5);
  expect([ours.h1 / gauss.h1, ours.pressureL2 / gauss.pressureL2]).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(1, 1),
  ]);
});

describe("refusals", () => {
  const square = (options) => createSpace(box([1, 1]), { degree: 2, subdivisions: 2, ...options });
  const walls = [{ sides: sides(1, 2, 3, 4), value: [0, 0] }];
  const solve = (keys, options) => () =>
    solveStokes({ space: stokesSpace(square()), dirichlet: walls, ...keys }, options);
  const slipping = {
    space: spaceOn(annulusSector(), "raviart-thomas", 2, 2),
    dirichlet: [
      { sides: sides(1), value: [0, null] },
      { sides: sides(3), value: [0, 0] },
    ],
  };
  it.each([
    [() => stokesSpace(square({ subdivisions: 1 })), /unstable with a single element/],
    [() => stokesSpace(square({ smoothness: -1 })), /smoothness of 0 or more/],
    [() => stokesSpace(square(), { element: "mini" }), /no element "mini"/],
    [() => stokesSpace(createSpace(box([1]))), /2D or 3D/],
    [solve({ viscosity: "x - 0.5" }), /the viscosity is not positive at the point/],
    [solve({ viscosity: 0 }), /the viscosity is not positive/],
    [solve({ dirichlet: [...walls, { sides: sides(2), value: [null, 1] }] }), /Component 2 .* two conditions/],
    [solve({ dirichlet: [{ sides: sides(3, 4), value: [null, 0] }] }), /Nothing holds the flow along x/],
    [solve(slipping), /only where it is normal or tangential/],
    [solve({}, { preconditioner: "direct", assembly: { method: "gauss-matrix-free" } }), /needs the entries/],
    [solve({}, { assembly: { method: "surrogate" } }), /needs the element subgrid/],
  ])("case %#", (action, message) => expect(action).toThrow(message));
});
