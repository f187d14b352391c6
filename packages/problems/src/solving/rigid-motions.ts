// The rigid motions that the supports of an elastic body leave free. They are found from the geometry of the supports, not
// from the matrix: a B-spline space on a NURBS map holds no rotation exactly, so its matrix is only nearly singular.
import {
  assembleLoad,
  type DirichletCondition,
  expressionOf,
  type Form,
  integrate,
  loadForm,
  massForm,
  physicalDerivative,
  rigidMotions,
  type Space,
  value,
} from "@knotwork/assembly";
import { dotOn, massSolver } from "@knotwork/assembly/internal";
import { add, type Expression, evaluate, multiply, operation, subtract, sum } from "@knotwork/expressions";
import {
  connectedPieces,
  type Domain,
  type Interface,
  mapAcross,
  sideDirection,
  sideIsUpper,
} from "@knotwork/geometry";
import { axpy, denseMatrix, scaleVector, symmetricEigen } from "@knotwork/linalg";
import { showPoint } from "../place.js";
import { type FloatingPart, functionsOn, integrateTerms, onPiece, placesOfUnknowns } from "./floating.js";
import type { LinearProblem } from "./settings.js";

const coordinates = ["x", "y", "z"];
const inner = (a: readonly number[], b: readonly number[]): number => a.reduce((total, x, k) => total + x * b[k], 0);

/** What takes each corner of a periodic interface's first side to its second. */
function shiftsOf({ patches, dimension }: Domain, link: Interface): number[][] {
  const [first, second] = [link.first, link.second].map(({ patch }) => patches[patch]);
  return Array.from({ length: 2 ** dimension }, (_, corner) => {
    const parameters = first.bases.map(({ start, end }, k) =>
      (k === sideDirection(link.first.side) ? sideIsUpper(link.first.side) : (corner >> k) & 1) ? end : start,
    );
    const from = first.evaluate(parameters);
    return Array.from(second.evaluate(mapAcross(link, first, second, parameters)), (x, k) => x - from[k]);
  });
}

/** Periodic sides share each Cartesian component, which is right for a vector only if they are not turned. */
export function requireShiftedPeriods(domain: Domain): void {
  for (const link of domain.interfaces.filter(({ periodic }) => periodic)) {
    const [shift, ...others] = shiftsOf(domain, link);
    if (others.every((other) => Math.hypot(...other.map((x, k) => x - shift[k])) <= 4 * domain.tolerance)) continue;
    throw new RangeError(
      "boundary: a vector field can be periodic only between sides that are shifted copies, and these are rotated. Model the whole body, or use symmetry conditions.",
    );
  }
}

/** Where one component is held: the centre of those sides, and the covariance of the position on them. */
interface Support {
  readonly centre: readonly number[];
  readonly spread: readonly (readonly number[])[];
}

function supportOf(space: Space, holds: Form, patches: readonly number[], component: number): Support | undefined {
  const over = (integrands: readonly Expression[]): number[] =>
    integrateTerms(space, holds, patches, (terms) => {
      const own = terms.filter(
        ({ test, trial }) => test.axes.length === 0 && trial?.axes.length === 0 && trial.component === component,
      );
      const isHeld = operation("sign", sum(own.map(({ coefficient }) => operation("abs", expressionOf(coefficient)))));
      return integrands.map((integrand) => multiply(isHeld, integrand));
    });
  const position = coordinates.slice(0, space.domain.dimension).map(expressionOf);
  const [measure, ...moments] = over([expressionOf(1), ...position]);
  if (!(measure > 0)) return undefined;
  const centre = moments.map((moment) => moment / measure);
  const arms = position.map((x, k) => subtract(x, centre[k]));
  const products = over(arms.flatMap((a) => arms.map((b) => multiply(a, b))));
  return { centre, spread: arms.map((_, k) => arms.map((_, l) => products[k * arms.length + l] / measure)) };
}

/** A rotation is free if it moves the supports by less than this share of their size, as rounded geometry may. */
const slack = 3e-5;

interface Motion {
  readonly formulas: readonly Expression[];
  readonly name: string;
  readonly resultant: string;
}

/**
 * Component c of a rotation is w_c·x + t_c. The best t_c leaves the variance w_cᵀ C_c w_c on that component's support,
 * and a period s leaves the jump w_c·s. The free rotations are the kernel of the sum of these squares.
 */
function motionsOfPiece(space: Space, holds: Form, patches: readonly number[]): Motion[] {
  const { domain } = space;
  const axes = coordinates.slice(0, domain.dimension);
  const supports = axes.map((_, component) => supportOf(space, holds, patches, component));
  const all = rigidMotions(axes.length);
  const translations = axes.flatMap((axis, c) =>
    supports[c] ? [] : [{ formulas: all[c], name: `translation along ${axis}`, resultant: `net force along ${axis}` }],
  );
  const gradients = all
    .slice(axes.length)
    .map((rotation) => rotation.map((entry) => axes.map((_, k) => evaluate(physicalDerivative(entry, k)))));
  const periods = domain.interfaces
    .filter(({ periodic, first }) => periodic && patches.includes(first.patch))
    .map((link) => shiftsOf(domain, link)[0]);
  const spreads = supports.flatMap((support, c) => [
    ...(support ? [{ c, spread: support.spread }] : []),
    ...periods.map((shift) => ({ c, spread: shift.map((a) => shift.map((b) => a * b)) })),
  ]);
  const count = gradients.length;
  const resistance = denseMatrix(count, count);
  let size = 0;
  for (const { c, spread } of spreads) {
    size += spread.reduce((trace, row, k) => trace + row[k], 0);
    for (const [i, w] of gradients.entries()) {
      const image = spread.map((row) => inner(row, w[c]));
      for (const [j, other] of gradients.entries()) resistance.values[i * count + j] += inner(image, other[c]);
    }
  }
  const { values, vectors } = symmetricEigen(resistance);
  const rotations = gradients.flatMap((_, k): Motion[] => {
    if (values[k] > slack ** 2 * size) return [];
    const column = gradients.map((_, i) => vectors.values[i * count + k]);
    const sign = Math.sign(column.find((entry) => Math.abs(entry) > 0.5) ?? 1);
    const axis = column.map((entry) => sign * entry);
    const formulas = supports.map((support, c) => {
      const about = rigidMotions(axes.length, support?.centre).slice(axes.length);
      return sum(about.map((rotation, i) => multiply(axis[i], rotation[c])));
    });
    const along = count === 1 ? "z" : (coordinates[axis.findIndex((entry) => entry > 1 - 1e-9)] ?? showPoint(axis));
    return [{ formulas, name: `rotation about ${along}`, resultant: `net moment about ${along}` }];
  });
  return [...translations, ...rotations];
}

/** The free motions of each connected piece, projected on the unknowns and made orthogonal in L². */
export function freeRigidMotions(problem: LinearProblem, eliminated: readonly DirichletCondition[]): FloatingPart[] {
  const { space, form, constraints } = problem;
  const fixed = eliminated.map(({ sides, value: data }) => ({
    over: sides,
    terms: [data]
      .flat()
      .flatMap((entry, r) => (entry === null ? [] : [{ coefficient: 1, test: value(r), trial: value(r) }])),
  }));
  const pieces = connectedPieces(space.domain)
    .map((patches) => ({ patches, motions: motionsOfPiece(space, [...form, ...fixed], patches) }))
    .filter(({ motions }) => motions.length > 0);
  if (pieces.length === 0) return [];

  const places = placesOfUnknowns(problem);
  const mass = massSolver(space, massForm(space), constraints.unknowns, { method: "gauss-matrix-free" });
  const partsOf = (patches: readonly number[], motions: readonly Motion[]): FloatingPart[] => {
    const functions = functionsOn(space, patches, [...space.components.keys()]);
    const free = functions.filter((dof) => places[dof] >= 0);
    const unknowns = free.map((dof) => places[dof]);
    const parts: FloatingPart[] = [];
    for (const { formulas, name, resultant } of motions) {
      // Orthogonal as formulas first, so that a body far from the origin loses no digits.
      const motion = parts.reduce((rest, { motion: earlier }) => {
        const products = [rest, earlier].map((own) => sum(own.map((entry, r) => multiply(entry, earlier[r]))));
        const [overlap, square] = integrate(space, products, { patches });
        return rest.map((entry, r) => add(entry, multiply(-overlap / square, earlier[r])));
      }, formulas);
      const load = assembleLoad(space, loadForm(space, motion));
      const integrals = Float64Array.from(free, (dof) => load[dof]);
      const rhs = new Float64Array(constraints.unknowns.length);
      for (let i = 0; i < unknowns.length; i++) rhs[unknowns[i]] = integrals[i];
      const { solution } = mass.solve(rhs, { tolerance: 1e-13, maxIterations: 200 });
      const shape = Float64Array.from(unknowns, (unknown) => solution[unknown]);
      let fixedShare = dotOn(
        space,
        functions,
        Float64Array.from(functions, (dof) => load[dof]),
        Float64Array.from(functions, (dof) => constraints.values[dof]),
      );
      for (const earlier of parts) {
        const share = dotOn(space, free, earlier.integrals, shape) / earlier.measure;
        axpy(-share, earlier.shape, shape);
        axpy(-share, earlier.integrals, integrals);
        fixedShare -= share * earlier.fixedShare;
      }
      // Like a constant 1, the shape gets the mean square 1.
      const [measure] = integrate(space, [1], { patches });
      const scale = Math.sqrt(measure / dotOn(space, free, integrals, shape));
      for (const vector of [shape, integrals]) scaleVector(scale, vector);
      const wording = {
        subject: onPiece(space, patches, "The displacement"),
        freedom: name,
        resultant,
      };
      parts.push({ patches, motion, unknowns, shape, integrals, measure, fixedShare: scale * fixedShare, ...wording });
    }
    return parts;
  };
  try {
    return pieces.flatMap(({ patches, motions }) => partsOf(patches, motions));
  } finally {
    mass.dispose();
  }
}
