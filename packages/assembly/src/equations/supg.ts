// Streamline upwinding, after Brooks and Hughes, "Streamline upwind/Petrov-Galerkin formulations for convection
// dominated flows". Velocity, diffusion and reaction are read from the terms of a scalar form of second order.
import { divide, dot, type Expression, multiply, negate, operation, sum } from "@knotwork/expressions";
import { domainTerms, expressionOf, type Form, partial, type Term } from "../form/form.js";
import { physicalDerivative, quantities } from "../form/variables.js";
import { range } from "../memo.js";
import { sample } from "../sample.js";
import type { Space } from "../space/space.js";

const square = (value: Expression): Expression => multiply(value, value);

function transportOf(space: Space, form: Form) {
  const terms = domainTerms(form.filter(({ stabilizes }) => !stabilizes));
  if (space.components.length > 1 || terms.some(({ test, trial }) => !trial || test.axes[1] >= 0 || trial.axes[1] >= 0))
    throw new RangeError("SUPG and the mesh Péclet number need a scalar bilinear form of second order.");
  const axes = range(space.domain.dimension);
  const coefficientOf = (testAxis?: number, trialAxis?: number): Expression =>
    sum(
      terms
        .filter(({ test, trial }) => test.axes[0] === testAxis && trial?.axes[0] === trialAxis)
        .map(({ coefficient }) => expressionOf(coefficient)),
    );
  const velocity = axes.map((k) => coefficientOf(undefined, k));
  const diffusion = axes.map((k) => axes.map((l) => coefficientOf(k, l)));
  // The gradients of coordinates in which the element is a unit cube.
  const gradients = axes.map((a) =>
    axes.map((k) => divide(physicalDerivative(quantities.parameter(a), k), quantities.elementLength(a))),
  );
  return {
    terms,
    velocity,
    gradients,
    reaction: coefficientOf(),
    /** |b|²/h², with h the element's length along b. */
    squaredRate: sum(gradients.map((gradient) => square(dot(velocity, gradient)))),
    /** w·κw. */
    diffusionAlong: (w: readonly Expression[]): Expression =>
      dot(
        w,
        diffusion.map((row) => dot(row, w)),
      ),
  };
}

/**
 * Σ_elements ∫ τ (b·∇v)(L u − f), with the whole strong operator L of `form` and the source f of `load`, so that the
 * exact solution still solves the system. Add the results to the two. τ⁻² = (2|b|/h)² + (12 p² κ/h²)² + c².
 */
export function supgForms(space: Space, form: Form, load: Form): { form: Form; load: Form } {
  const { terms, velocity, gradients, reaction, squaredRate, diffusionAlong } = transportOf(space, form);
  const diffusive = multiply(multiply(12, square(quantities.degree())), sum(gradients.map(diffusionAlong)));
  const tau = divide(1, operation("sqrt", sum([multiply(4, squaredRate), square(diffusive), square(reaction)])));
  const strong = terms.flatMap(({ coefficient, test: { axes }, trial }) => {
    const own = expressionOf(coefficient);
    if (axes.length === 0) return [{ coefficient: own, trial }];
    return [
      { coefficient: negate(physicalDerivative(own, axes)), trial },
      { coefficient: negate(own), trial: partial([...axes, ...(trial?.axes ?? [])]) },
    ];
  });
  const sources = domainTerms(load).map(({ coefficient, test }) => ({
    coefficient: multiply((-1) ** test.axes.length, physicalDerivative(coefficient, test.axes)),
  }));
  const upwinded = (parts: readonly Omit<Term, "test">[]): Form => [
    {
      stabilizes: true,
      terms: parts.flatMap(({ coefficient, trial }) =>
        velocity.map((speed, k) => ({
          coefficient: multiply(multiply(tau, speed), expressionOf(coefficient)),
          test: partial(k),
          trial,
        })),
      ),
    },
  ];
  return { form: upwinded(strong), load: upwinded(sources) };
}

/** Elements that are looked at in each direction, by dimension. */
const elementsSampled = [0, 4096, 128, 24];

/** The largest |b| h / (2κ) at the centres of elements, with h and κ taken along b. Above 1, layers cause oscillations. */
export function meshPeclet(space: Space, form: Form): number {
  const { velocity, squaredRate, diffusionAlong } = transportOf(space, form);
  const peclet = divide(
    square(dot(velocity, velocity)),
    multiply(multiply(2, operation("sqrt", squaredRate)), diffusionAlong(velocity)),
  );
  let largest = 0;
  for (const [patch, meshes] of space.meshes.entries()) {
    const centres = meshes.map(({ breakpoints, elementCount }) => {
      const count = Math.min(elementCount, elementsSampled[meshes.length]);
      return range(count).map((k) => {
        const element = Math.round((k * (elementCount - 1)) / Math.max(1, count - 1));
        return (breakpoints[element] + breakpoints[element + 1]) / 2;
      });
    });
    // Where b vanishes the quotient is NaN, which is never larger.
    for (const entry of sample(space, patch, centres, [peclet])[0]) if (entry > largest) largest = entry;
  }
  return largest;
}
