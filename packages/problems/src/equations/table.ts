import { Place } from "../place.js";
import { choice, read } from "../schema/values.js";
import { biharmonic } from "./biharmonic.js";
import { controlEquations } from "./control/index.js";
import { eigen } from "./eigen.js";
import { elasticity } from "./elasticity.js";
import type { Equation } from "./equation.js";
import { heatEquations } from "./heat/index.js";
import { poisson } from "./poisson.js";
import { projection } from "./projection.js";
import { stokesEquations } from "./stokes/index.js";

/** To add an equation, write its file and move its name from the second list to the first. */
export const equations: readonly Equation[] = [
  poisson,
  projection,
  eigen,
  elasticity,
  biharmonic,
  ...stokesEquations,
  ...heatEquations,
  ...controlEquations,
];

const plannedEquations: readonly string[] = ["stokes", "heat", "control", "parabolic-control"].filter(
  (type) => !equations.some((equation) => equation.type === type),
);

export function equationNamed(type: string, place: Place = new Place({}, ["equation"])): Equation {
  const types = equations.map((equation) => equation.type);
  return equations[types.indexOf(read(choice(types, plannedEquations), type, place))];
}

/** The text of a commented problem file that runs as it is. */
export const problemTemplate = (type = "poisson"): string => equationNamed(type).template;
