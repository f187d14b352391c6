import { assemble, createSpace, massForm, massPreconditioner } from "@knotwork/assembly";
import { annulusSector, createDomain, splitDomain, twistedBox } from "@knotwork/geometry";
import { type LinearOperator, randomVector } from "@knotwork/linalg";
import type { Entrant, Race } from "../race.js";

/** The least time of one application of each operator. They take turns, so that a busy spell falls on all. */
function fastestApplications(operators: readonly LinearOperator[], rounds: number): number[] {
  const x = randomVector(operators[0].columns);
  const y = new Float64Array(x.length);
  const seconds = operators.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    operators.forEach((operator, i) => {
      const start = performance.now();
      operator.apply(x, y);
      seconds[i] = Math.min(seconds[i], (performance.now() - start) / 1000);
    });
  }
  return seconds;
}

/** The patch is halved `splits` times in each direction; `elements` counts them across the whole domain. */
function entrant(dimension: number, splits: number, degree: number, elements: number, rounds: number): Entrant {
  return {
    name: `${dimension}D, ${splits === 0 ? "one patch" : `${2 ** (dimension * splits)} patches`}, p = ${degree}`,
    run() {
      const domain = splitDomain(createDomain([dimension === 2 ? annulusSector() : twistedBox()]), splits);
      const space = createSpace(domain, { degree, subdivisions: elements / 2 ** splits });
      const operators = [massPreconditioner(space), assemble(space, massForm(space))];
      const [seconds, productSeconds] = fastestApplications(operators, rounds);
      for (const operator of operators) operator.dispose();
      const note = `a product with M takes ${(productSeconds / seconds).toFixed(1)} times as long`;
      return { seconds, productSeconds, unknowns: space.size, note };
    },
  };
}

export const massPreconditionerRace: Race = {
  name: "mass-preconditioner",
  description: "One application of the mass preconditioner, against one product with the stored mass matrix M",
  perUnknown: true,
  entrants: (small) =>
    [2, 3].flatMap((dimension) => {
      const elements = small ? 2 : dimension === 2 ? 256 : 24;
      return [0, 1].flatMap((splits) =>
        (small ? [2] : [2, 3, 4, 5, 6]).map((degree) => entrant(dimension, splits, degree, elements, small ? 2 : 40)),
      );
    }),
};
