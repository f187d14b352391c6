// The Poisson problems of Takacs's two papers on multi-patch multigrid.
import * as iga from "@knotwork/assembly";
import { add, divide, type Expression, multiply, operation, sum, variable } from "@knotwork/expressions";
import { box, createDomain, type Domain } from "@knotwork/geometry";
import { applyOperator, axpy, conjugateGradient, norm, randomVector } from "@knotwork/linalg";
import { type MultigridOptions, multigridPreconditioner, stationaryIteration } from "@knotwork/multigrid";
import { loadGeometry } from "../../tables/geometry.js";
import { once } from "../../tables/paper.js";

const fromGismo = (path: string) => (): Domain =>
  loadGeometry({
    file: `gismo/${path.split("/")[1]}`,
    publishedAt: `https://github.com/gismo/gismo/blob/stable/filedata/${path}`,
  });

const unitSquares =
  (...corners: number[][]) =>
  (): Domain =>
    createDomain(corners.map((corner) => box([1, 1], corner)));

const domains = {
  square: unitSquares([-0.6, -0.6], [0.4, -0.6], [-0.6, 0.4], [0.4, 0.4]),
  shiftedL: unitSquares([-0.6, -0.6], [0.4, -0.6], [-0.6, 0.4]),
  lShape: unitSquares([-1, -1], [-1, 0], [0, 0]),
  yeti: fromGismo("domain2d/yeti_mp2.xml"),
  fichera: fromGismo("volumes/fichera.xml"),
  twistedFichera: fromGismo("volumes/twisted_fichera.xml"),
};

export type DomainName = "square" | "shiftedL" | "lShape" | "yeti" | "fichera" | "twistedFichera";
const domainNamed = once((name: DomainName): Domain => domains[name]());

export interface Discretization {
  readonly domain: DomainName;
  /** Uniform refinements of the geometry's own mesh. */
  readonly level: number;
  readonly p: number;
  /** Interior penalties, with every second and third patch one level coarser, and every second one degree higher. */
  readonly nonMatching?: boolean;
}

export function spaceOf({ domain: name, level, p, nonMatching }: Discretization): iga.Space {
  const domain = domainNamed(name);
  const options = { degree: p, subdivisions: 2 ** level, keepKinks: false };
  if (!nonMatching) return iga.createSpace(domain, options);
  const own = (k: number) => ({ degree: p + Number(k % 3 === 1), subdivisions: 2 ** (level - Number(k % 3 > 0)) });
  return iga.createSpace(domain, {
    ...options,
    coupling: "dg",
    patches: Object.fromEntries(domain.patches.map((_, k) => [k, own(k)])),
  });
}

/** The matrices of all levels, and the work arrays of their Galerkin products. */
export function bytesOf({ domain, level, p, nonMatching }: Discretization): number {
  const [dimension, patches, elements] =
    domain === "yeti" ? [2, 25, 2] : domain.endsWith("ichera") ? [3, 9, 1] : [2, 6, 1];
  return (nonMatching ? 10 : 14) * patches * ((elements * 2 ** level + p) * (2 * p + 1)) ** dimension;
}

/** 4 (p + d)(p + 1)(1/h₁ + 1/h₂), with p the higher degree and h the diameter of the interface's element in parameters. */
function penalty(dimension: number): Expression {
  const directions = Array.from({ length: dimension }, (_, k) => k);
  const square = (value: Expression): Expression => multiply(value, value);
  const alongSide = directions.map((k) => {
    const gradient = directions.map((axis) => iga.physicalDerivative(iga.quantities.parameter(k), axis));
    const across = sum(gradient.map((entry, axis) => multiply(entry, variable(`n${"xyz"[axis]}`))));
    const isTangential = operation("less", square(across), multiply(1 - 1e-9, sum(gradient.map(square))));
    return operation("select", isTangential, square(iga.quantities.elementLength(k)), 0);
  });
  const inverseDiameter = divide(1, operation("sqrt", sum(alongSide)));
  const p = operation("max", iga.quantities.degree(), iga.onNeighbour(iga.quantities.degree()));
  return multiply(
    multiply(multiply(4, add(p, dimension)), add(p, 1)),
    add(inverseDiameter, iga.onNeighbour(inverseDiameter)),
  );
}

export interface Experiment extends Discretization {
  readonly source: iga.Formula;
  readonly boundaryValue: iga.Formula;
  readonly multigrid: Omit<MultigridOptions, "operator">;
  readonly solver: "cg" | "plain" | "minimal-residual";
  /** What the residual must fall to 1e-8 of. */
  readonly relativeTo: "start" | "rhs";
}

/** The iterations from a random start. */
export function iterations(experiment: Experiment): number {
  const space = spaceOf(experiment);
  const laplace = iga.diffusionForm(space);
  const form = experiment.nonMatching
    ? [...laplace, ...iga.interiorPenaltyForm(space, laplace, { penalty: penalty(space.domain.dimension) })]
    : laplace;
  const constraints = iga.dirichletConstraints(space, [
    { sides: space.domain.outerSides, value: experiment.boundaryValue },
  ]);
  const load = iga.assembleLoad(space, iga.loadForm(space, experiment.source));
  const { operator, rhs } = iga.eliminate(iga.assemble(space, form), load, constraints);
  const { unknowns } = constraints;
  let preconditioner: ReturnType<typeof multigridPreconditioner> | undefined;
  try {
    preconditioner = multigridPreconditioner(space, form, {
      operator,
      unknowns,
      coarseOperator: "galerkin",
      ...experiment.multigrid,
    });
    const initialGuess = randomVector(rhs.length);
    const defect = applyOperator(operator, initialGuess);
    axpy(-1, rhs, defect);
    const tolerance = 1e-8 * (experiment.relativeTo === "start" ? norm(defect) / norm(rhs) : 1);
    const options = {
      preconditioner,
      initialGuess,
      tolerance,
      minimizeResidual: experiment.solver === "minimal-residual",
    };
    const result = (experiment.solver === "cg" ? conjugateGradient : stationaryIteration)(operator, rhs, options);
    if (result.status !== "converged") throw new Error(result.reason);
    return result.iterations;
  } finally {
    preconditioner?.dispose();
    operator.dispose();
  }
}
