import { Place } from "../place.js";
import { choice, read } from "../schema/values.js";
import { biharmonic } from "./biharmonic.js";
import { controlEquations } from "./control/index.js";
import { eigen } from "./eigen.js";
import { elasticity } from "./elasticity.js";
import type { Equation } from "./equation.js";
import { heat } from "./heat/heat.js";
import { poisson } from "./poisson.js";
import { projection } from "./projection.js";
import { stokes } from "./stokes/stokes.js";

export const equations: readonly Equation[] = [
  poisson,
  projection,
  eigen,
  elasticity,
  biharmonic,
  stokes,
  heat,
  ...controlEquations,
];

export function equationNamed(type: string, place: Place = new Place({}, ["equation"])): Equation {
  const types = equations.map((equation) => equation.type);
  return equations[types.indexOf(read(choice(types), type, place))];
}

/** The text of a commented problem file that runs as it is. */
export const problemTemplate = (type = "poisson"): string => equationNamed(type).template;
