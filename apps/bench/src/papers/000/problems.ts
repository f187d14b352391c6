import {
  assemble,
  convectionForm,
  createSpace,
  diffusionForm,
  dirichletConstraints,
  type Form,
  massForm,
  nitscheForms,
  quantities,
  type Space,
} from "@knotwork/assembly";
import { add, divide, multiply } from "@knotwork/expressions";
import { box, createDomain, type Domain, Patch, splitDomain } from "@knotwork/geometry";
import type { LevelDescription } from "@knotwork/multigrid";
import { SplineBasis } from "@knotwork/splines";

export type Benchmark = "annulus" | "cdr" | "lshape" | "cube" | "neumann";

export interface Problem {
  readonly benchmark: Benchmark;
  readonly r: number;
  readonly p: number;
  readonly nitsche: boolean;
}

const planar = (bases: SplineBasis[], points: number[]): Domain =>
  createDomain([new Patch({ bases, points, spaceDimension: 2 })]);

function domainOf(benchmark: Benchmark): Domain {
  const line = SplineBasis.uniform(1, 1);
  if (benchmark === "annulus") return planar([line, SplineBasis.uniform(2, 1)], [1, 0, 2, 0, 1, 1, 2, 2, 0, 1, 0, 2]);
  if (benchmark === "lshape")
    return splitDomain(planar([SplineBasis.uniform(1, 2), line], [-1, 1, -1, -1, 1, -1, 0, 1, 0, 0, 1, 0]));
  return createDomain([box(benchmark === "cube" ? [1, 1, 1] : [1, 1])]);
}

function equationOf(space: Space, benchmark: Benchmark): Form {
  if (benchmark === "neumann") return [...diffusionForm(space), ...massForm(space)];
  if (benchmark !== "cdr") return diffusionForm(space);
  const diffusion = [
    [1.2, -0.7],
    [-0.4, 0.9],
  ];
  return [...diffusionForm(space, diffusion), ...convectionForm(space, [0.4, -0.2]), ...massForm(space, 0.3)];
}

/** Symmetric Nitsche terms for the flux ∂u/∂n, with the penalty 2.5 (q + d)(q + 1) / h of each level's degree and parametric width. */
function nitscheTerms(space: Space): Form {
  const { dimension, outerSides } = space.domain;
  const degree = quantities.degree();
  const penalty = divide(multiply(2.5, multiply(add(degree, dimension), add(degree, 1))), quantities.elementLength(0));
  return nitscheForms(space, diffusionForm(space), outerSides, 0, { penalty }).form;
}

/** The annulus has the degrees (p, p + 1), as the authors raise those of its geometry, (1, 2), by p − 1. */
export const degreesOf = (benchmark: Benchmark, p: number): number | number[] =>
  benchmark === "annulus" ? [p, p + 1] : p;

export function discretize({ benchmark, r, p, nitsche }: Problem): LevelDescription {
  const domain = domainOf(benchmark);
  const subdivisions = 2 ** (benchmark === "lshape" ? r - 1 : r);
  const space = createSpace(domain, { degree: degreesOf(benchmark, p), subdivisions });
  const form = [...equationOf(space, benchmark), ...(nitsche ? nitscheTerms(space) : [])];
  const eliminated = nitsche || benchmark === "neumann" ? [] : [{ sides: domain.outerSides, value: 0 }];
  const { unknowns } = dirichletConstraints(space, eliminated);
  return { space, form, unknowns, operator: assemble(space, form).restrict(unknowns) };
}
