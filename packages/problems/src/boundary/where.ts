import { add, type Expression, evaluate, fold, multiply, operation, subtract } from "@knotwork/expressions";
import { boundingBox, type Domain, mapSide, type PatchSide, tangentialDirections } from "@knotwork/geometry";
import { inDimension } from "../schema/formula.js";

/** Makes `==` and `<=` forgive rounding, so that `x^2 + y^2 == 1` holds on a circle. */
function forgiving(condition: Expression, scale: number): Expression {
  return fold<Expression>([condition], (node, operands) => {
    if (node.kind !== "operation") return node;
    if (node.operator !== "equal" && node.operator !== "lessOrEqual") return operation(node.operator, ...operands);
    const [a, b] = operands;
    const slack = multiply(1e-10, add(operation("abs", b), Math.min(1, scale)));
    const excess = subtract(a, b);
    return operation("lessOrEqual", node.operator === "equal" ? operation("abs", excess) : excess, slack);
  })[0];
}

/**
 * Returns a function that gives the share of a side on which a condition holds; 1 means throughout.
 * The rim of a side has no measure and does not count, so `x > 0` holds on a side that begins at x = 0.
 */
export function shareWhere(domain: Domain, formula: Expression): (side: PatchSide) => number {
  const { dimension } = domain;
  const { min, max } = boundingBox(domain);
  const scale = Math.max(...min.map(Math.abs), ...max.map(Math.abs));
  const condition = forgiving(inDimension(formula, dimension), scale);
  const decimals = Math.min(100, Math.max(0, 13 - Math.ceil(Math.log10(scale))));

  const share = ({ patch, side }: PatchSide, fractions: readonly number[]): number => {
    const { bases } = domain.patches[patch];
    const grid = tangentialDirections(dimension, side).map((k) =>
      fractions.map((t) => bases[k].start + t * (bases[k].end - bases[k].start)),
    );
    const { count, positions, normals } = mapSide(domain.patches[patch], side, grid);
    const values: Record<string, number> = { patch: domain.origins[patch] };
    let hits = 0;
    for (let q = 0; q < count; q++) {
      for (let c = 0; c < dimension; c++) {
        values["xyz"[c]] = Number(positions[q * dimension + c].toFixed(decimals));
        values[`n${"xyz"[c]}`] = Number(normals[q * dimension + c].toFixed(12));
      }
      if (evaluate(condition, values)) hits++;
    }
    return hits / count;
  };

  const steps = dimension === 2 ? 128 : 16;
  const fine = Array.from({ length: steps + 1 }, (_, i) => Math.min(Math.max(i / steps, 1e-5), 1 - 1e-5));
  return (side) => {
    const rough = share(side, [0.1, 0.3, 0.5, 0.7, 0.9]);
    return rough < 1 ? rough : share(side, fine);
  };
}
