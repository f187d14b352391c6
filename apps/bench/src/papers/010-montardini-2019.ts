import {
  type DenseMatrix,
  estimateSpectrum,
  generalizedEigen,
  matrixOperator,
  productOperator,
  toDense,
  transposedOperator,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { SplineBasis } from "@knotwork/splines";
import type { Paper, Table } from "../tables/paper.js";
import published from "./010-montardini-2019.json" with { type: "json" };

/** The mass (order 0) or stiffness matrix (order 1), without the first and the last function. */
function innerMatrix(basis: SplineBasis, order: number): DenseMatrix {
  const { size } = basis;
  const isInner = (i: number): boolean => i > 0 && i < size - 1;
  const { values } = toDense(splineIntegrals(basis, { testOrder: order, trialOrder: order }));
  const inner = values.filter((_, at) => isInner(at % size) && isInner(Math.floor(at / size)));
  return { rows: size - 2, columns: size - 2, values: inner };
}

const eigenvectorCondition: Table<{ n_sub: number; p: number }> = {
  quantities: { kappa_2: { digits: 2 } },
  quick: ({ n_sub }) => n_sub <= 64,
  compute({ n_sub, p }) {
    const basis = SplineBasis.uniform(p, n_sub);
    const vectors = matrixOperator(generalizedEigen(innerMatrix(basis, 1), innerMatrix(basis, 0)).vectors);
    // cond₂(U)² = cond₂(UᵀU). Its lowest eigenvalues cluster, so Lanczos needs about as many steps as there are rows.
    const gram = productOperator([transposedOperator(vectors), vectors]);
    return { kappa_2: Math.sqrt(estimateSpectrum(gram, { steps: 2 * basis.size }).condition) };
  },
};

export const paper: Paper = { published, tables: { "t5.1": eigenvectorCondition } };
