import { kroneckerMassInverse } from "@knotwork/kronecker";
import type { SchwarzOptions, SchwarzPart } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import type { RowBandMatrix } from "@knotwork/splines";
import type { Form } from "../form/form.js";
import { prepareForm } from "../form/prepare.js";
import { massForm } from "../form/scalar-forms.js";
import type { Line } from "../grid/line.js";
import { parametricForm } from "../grid/parametric-form.js";
import { kindsOf, piecesOf } from "../grid/piece.js";
import { type Job, PieceSweep, type Port, runJobs } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import { anatomyOf, type FormOperator } from "../operator/form-operator.js";
import { type BilinearTerm, diagonalOutputs, forEachDiagonal } from "../operator/part.js";
import { gatherIndices, gatherValues, placesIn } from "../space/index-box.js";
import type { Space } from "../space/space.js";
import { boxIndices, boxOfUnknowns, type Preconditioner, principalPart, sumOfSolvers } from "./local-box.js";

export interface MassPreconditionerOptions extends SchwarzOptions {
  /** A mass form with a positive weight, over the domain or over sides. By default ∫ u·v. */
  readonly form?: Form;
  /** The functions to which the matrix is restricted; by default all. */
  readonly unknowns?: Int32Array;
}

const masses = new WeakMap<Line, RowBandMatrix>();
const massOf = (line: Line): RowBandMatrix =>
  remembered(masses, line, () => principalPart(splineIntegrals(line.basis), line.offset, line.offset + line.size));

function localInverse(
  { lines, dofs, scales }: Port,
  diagonal: Float64Array,
  places: Int32Array | undefined,
): SchwarzPart[] {
  const sizes = lines.map(({ size }) => size);
  const unknowns = places ? gatherIndices(places, dofs) : dofs;
  const box = boxOfUnknowns(unknowns, sizes);
  if (!box) return [];
  const kept = boxIndices(sizes, box);
  const scaled = scales ? diagonal.map((entry, i) => entry * scales[i] ** 2) : diagonal;
  const factors = lines.map((line, k) => principalPart(massOf(line), box.from[k], box.to[k]));
  return [
    {
      indices: gatherIndices(unknowns, kept),
      operator: kroneckerMassInverse(factors, { diagonal: gatherValues(scaled, kept) }),
    },
  ];
}

/**
 * On each patch, the inverse of the parametric mass matrix scaled to the patch's own diagonal; over patches, their
 * Schwarz sum. From Loli, Sangalli and Tani, "Easy and efficient preconditioning of the isogeometric mass matrix";
 * the default weighting by multiplicity is not theirs, and lowers the condition number about tenfold.
 */
export function massPreconditioner(space: Space, options: MassPreconditionerOptions = {}): Preconditioner {
  const { form = massForm(space), unknowns, weighting } = options;
  const places = unknowns && placesIn(unknowns, space.size);
  const parts: SchwarzPart[] = [];
  function* jobs(): Iterable<Job> {
    for (const integral of prepareForm(space, form, true)) {
      for (const piece of piecesOf(space, integral.over)) {
        const { terms, requirements } = parametricForm(integral, kindsOf(space, piece));
        const sweep = new PieceSweep(space, piece, terms);
        const outputs = diagonalOutputs(sweep, terms as readonly BilinearTerm[]);
        const collect = (): void =>
          void parts.push(...outputs.flatMap(({ port }) => localInverse(port, sweep.view(port), places)));
        yield { sweep, pass: sweep.integrate(outputs, { requirements }), collect };
      }
    }
  }
  runJobs(jobs());
  return sumOfSolvers(unknowns?.length ?? space.size, parts, { weighting });
}

/** The same for a mass matrix that has been assembled, whose parts know their diagonals. */
export function massPreconditionerOf(mass: FormOperator, unknowns: Int32Array): Preconditioner {
  const places = placesIn(unknowns, mass.rows);
  const parts: SchwarzPart[] = [];
  forEachDiagonal(anatomyOf(mass).parts, (port, diagonal) => parts.push(...localInverse(port, diagonal, places)));
  return sumOfSolvers(unknowns.length, parts);
}
