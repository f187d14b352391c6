// A stiffness matrix of which only a few rows are integrated, and how far it is from the exact one.
import { assemble, createSpace, diffusionForm, whyNotSurrogate } from "@knotwork/assembly";
import { annulusSector } from "@knotwork/geometry";
import { applyOperator, axpy, norm, randomVector } from "@knotwork/linalg";

const space = createSpace(annulusSector(), { degree: 2, subdivisions: 256 });
const form = diffusionForm(space, "2 + sin(x*y)");

const surrogate = assemble(space, form, {
  method: "surrogate",
  onSampled: ({ strides, sampledShare }) =>
    console.log(`strides ${strides.join(" × ")}: ${(100 * sampledShare).toFixed(1)} % of the rows are samples`),
});

const x = randomVector(space.size);
const [product, exact] = [surrogate, assemble(space, form)].map((matrix) => applyOperator(matrix, x));
axpy(-1, exact, product);
console.log(`a product differs by ${(norm(product) / norm(exact)).toExponential(1)}`);

console.log(`not for a layered material: ${whyNotSurrogate(space, diffusionForm(space, "y < 1 ? 1 : 100"))}`);
