import { partial, quantities, type Space } from "@knotwork/assembly";
import { subtract } from "@knotwork/expressions";
import type { OutputField } from "../outputs/output.js";
import type { Labelled } from "./coefficients.js";

/** What is shown of a scalar solution. */
export function scalarFields({ domain }: Space, exact: Labelled | undefined): OutputField[] {
  const u = quantities.field();
  const gradient = Array.from({ length: domain.dimension }, (_, axis) => quantities.field(partial(axis)));
  return [
    { name: "solution", formulas: [u], components: [0] },
    { name: "gradient", formulas: gradient, differentiated: true },
    ...(exact ? [{ name: "error", formulas: [subtract(u, exact.formula)] }] : []),
  ];
}
