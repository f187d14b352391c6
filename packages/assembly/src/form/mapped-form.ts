// Fields that are not the splines themselves, but combinations of them with varying factors, as under a Piola map.
import { type Expression, isConstant, multiply, sum } from "@knotwork/expressions";
import { adjugate } from "../grid/small-matrices.js";
import { range, storeByOwner } from "../memo.js";
import { type Derivative, derivativeKey, expressionOf, type Form, type Term } from "./form.js";
import { physicalDerivative, quantities } from "./variables.js";

/** Component r of the field is Σ_c mapping[r][c] · (component c of the space). */
export type Mapping = readonly (readonly Expression[])[];

/** J / det J. It keeps the flux through every surface, so that div u = div̂ û / det J. */
export function piolaMapping(dimension: number): Mapping {
  const axes = range(dimension);
  return adjugate(axes.map((a) => axes.map((k) => physicalDerivative(quantities.parameter(a), k))));
}

type Expansion = readonly { readonly factor: Expression; readonly derivative: Derivative }[];

const expansions = storeByOwner<Expansion>();

/** A derivative of the field in derivatives of the space's components, by the product rule. */
function expand(mapping: Mapping, derivative: Derivative): Expansion {
  return expansions(mapping, derivativeKey(derivative), () => {
    const { axes, component = 0, neighbour } = derivative;
    if (neighbour) throw new RangeError("A form with terms across interfaces cannot be mapped.");
    if (!mapping[component])
      throw new RangeError(`A term uses component ${component}, but the field has ${mapping.length}, numbered from 0.`);
    const parts: Expansion =
      axes.length === 0
        ? mapping[component].map((factor, own) => ({ factor, derivative: { axes, component: own } }))
        : expand(mapping, { axes: axes.slice(1), component }).flatMap(({ factor, derivative: lower }) => [
            { factor: physicalDerivative(factor, axes[0]), derivative: lower },
            { factor, derivative: { ...lower, axes: [axes[0], ...lower.axes] } },
          ]);
    return parts.filter(({ factor }) => !isConstant(factor, 0));
  });
}

/** What `quantities.field` is for a field that is not mapped. */
export function mappedField(mapping: Mapping, derivative: Derivative): Expression {
  return sum(expand(mapping, derivative).map((part) => multiply(part.factor, quantities.field(part.derivative))));
}

/** A form or a load in the field's components, written in those of the space. */
export function mappedForm(mapping: Mapping, form: Form): Form {
  const mapTerm = ({ coefficient, test, trial }: Term): Term[] => {
    const given = expressionOf(coefficient);
    const trials = trial ? expand(mapping, trial) : [{ factor: 1, derivative: undefined }];
    // The two factors are multiplied first, so that mirrored terms get the same formula.
    return expand(mapping, test).flatMap((one) =>
      trials.map((other) => ({
        coefficient: multiply(given, multiply(one.factor, other.factor)),
        test: one.derivative,
        trial: other.derivative,
      })),
    );
  };
  return form.map((integral) => ({ ...integral, terms: integral.terms.flatMap(mapTerm) }));
}
