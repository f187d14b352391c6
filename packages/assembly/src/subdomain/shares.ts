import { add, divide, type Expression, multiply, operation, sum, variable } from "@knotwork/expressions";
import type { PreparedIntegral, PreparedTerm } from "../form/prepare.js";
import { normalNames, onNeighbour, quantities } from "../form/variables.js";

/** The sides, 0 and 1, on which a term takes a derivative. */
const differentiatedSides = ({ test, trial = test }: PreparedTerm): number[] => [
  ...new Set([test, trial].filter(({ axes }) => axes.length > 0).map(({ neighbour }) => Number(neighbour ?? false))),
];

/** On one side, up to a factor: |n·κn| from its flux terms, and the penalty that they need, (p + 1)(p + d) |n·κn| / h. */
function demandOf(terms: readonly PreparedTerm[], side: number, dimension: number) {
  const seen = (formula: Expression): Expression => (side === 1 ? onNeighbour(formula) : formula);
  const fluxes = terms.flatMap(({ coefficient, test, trial }) => {
    if (test.axes.length > 0 || trial?.axes.length !== 1 || (test.component ?? 0) !== (trial.component ?? 0)) return [];
    const isOwn = [test, trial].every(({ neighbour = false }) => Number(neighbour) === side);
    return isOwn ? [multiply(coefficient, seen(variable(normalNames[trial.axes[0]])))] : [];
  });
  const degree = quantities.degree();
  const scale = divide(multiply(add(degree, 1), add(degree, dimension)), quantities.thickness());
  const stiffness = operation("abs", sum(fluxes));
  return { stiffness, penalty: multiply(stiffness, seen(scale)) };
}

/**
 * An integral over interfaces as the sum of two, of which each needs only values from the other side. A term belongs to
 * the side whose derivative it takes. The other terms are divided in proportion to the sides' coefficients, so that each
 * share scales with its own. But each side gets at least half of its part of the needed penalty, which keeps it semidefinite.
 */
export function sharesOf(integral: PreparedIntegral, dimension: number): PreparedIntegral[] {
  const sides = integral.terms.map(differentiatedSides);
  if (sides.some(({ length }) => length > 1)) {
    throw new RangeError(
      "A term on the interfaces takes derivatives on both sides, so it belongs to neither patch. Use a solver that does not tear the domain.",
    );
  }
  const active = new Set(sides.flat());
  if (active.size === 1) return [0, 1].map((side) => (active.has(side) ? integral : { ...integral, terms: [] }));
  const demands = [0, 1].map((side) => demandOf(integral.terms, side, dimension));
  const partOf = (key: "stiffness" | "penalty", side: number): Expression => {
    const total = add(demands[0][key], demands[1][key]);
    return operation("select", total, divide(demands[side][key], total), 0.5);
  };
  return [0, 1].map((side) => {
    const least = multiply(0.5, partOf("penalty", side));
    const share = operation("min", operation("max", partOf("stiffness", side), least), add(0.5, least));
    const terms = integral.terms.flatMap((term, k) => {
      if (sides[k].length === 0) return [{ ...term, coefficient: multiply(share, term.coefficient) }];
      return sides[k][0] === side ? [term] : [];
    });
    return { ...integral, terms };
  });
}
