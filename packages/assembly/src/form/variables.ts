// What a coefficient may depend on besides x, y, z, the normal and `patch`.
import { differentiate, type Expression, substitute, variable } from "@knotwork/expressions";
import { type Coefficient, type Derivative, expressionOf } from "./form.js";

export const coordinateNames: readonly string[] = ["x", "y", "z"];
export const normalNames: readonly string[] = ["nx", "ny", "nz"];
export const neighbourPrefix = "neighbour.";

/** A field's name is followed by a colon and the physical axes along which it is differentiated. */
const field = (name: string, axes: readonly number[] = []): Expression =>
  variable(`${name}:${axes.toSorted().join("")}`);

/** Quantities of the mesh and of a given field, for use in coefficients. */
export interface Quantities {
  /** One derivative of the field whose `coefficients` are passed to `assemble`, `assembleLoad`, `integrate` or `sample`. */
  field(derivative?: Derivative): Expression;
  /** The patch's parameter in one direction. */
  parameter(direction: number): Expression;
  /** The length of the element in one direction, in parameters. */
  elementLength(direction: number): Expression;
  /** On a side: the physical thickness of the element behind it. */
  thickness(): Expression;
  /** The highest degree of the space on the patch. */
  degree(): Expression;
  /** |det J|. */
  jacobian(): Expression;
}

export const quantities: Quantities = {
  field: ({ component = 0, axes }: Derivative = { axes: [] }) => field(`field${component}`, axes),
  parameter: (direction) => field(`parameter${direction}`),
  elementLength: (direction) => variable(`length${direction}`),
  thickness: () => variable("thickness"),
  degree: () => variable("degree"),
  jacobian: () => variable("jacobian"),
};

/** The derivative of a formula along physical axes. The formula may hold fields and parameters. */
export function physicalDerivative(formula: Coefficient, axes: number | readonly number[]): Expression {
  const rate = (axis: number) => (name: string) => {
    const [fieldName, taken] = name.split(":");
    return taken === undefined
      ? Number(name === coordinateNames[axis])
      : field(fieldName, [...[...taken].map(Number), axis]);
  };
  return [axes].flat().reduce((expression, axis) => differentiate(expression, rate(axis)), expressionOf(formula));
}

/** On an interface: the formula as its second side sees it. That side's normal is the opposite one. */
export function onNeighbour(formula: Coefficient): Expression {
  return substitute([expressionOf(formula)], (name) => variable(neighbourPrefix + name))[0];
}
