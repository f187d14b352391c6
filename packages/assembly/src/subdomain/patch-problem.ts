import type { PatchSide } from "@knotwork/geometry";
import { type AssemblyOptions, assemble } from "../engines/assemble.js";
import { matrixPart } from "../engines/matrix-part.js";
import { type Form, isOverDomain } from "../form/form.js";
import { isSymmetric, type PreparedIntegral, prepareForm } from "../form/prepare.js";
import { interfacePiece } from "../grid/interface-piece.js";
import { parametricForm } from "../grid/parametric-form.js";
import { kindsOf, type Piece, patchPiece, piecesOf, sideFrame } from "../grid/piece.js";
import { PieceSweep, runJobs, runPasses } from "../grid/piece-sweep.js";
import { loadJob } from "../load.js";
import { remembered } from "../memo.js";
import { anatomyOf, type FormOperator, formOperator } from "../operator/form-operator.js";
import type { Space } from "../space/space.js";
import { localSpaces } from "./local-space.js";
import { sharesOf } from "./shares.js";

/** One patch's share of a problem. Summed over the patches by `dofs`, operators and loads are those of the whole. */
export interface PatchProblem {
  /** The patch alone, with its seams. Its functions are the first local ones. */
  readonly space: Space;
  /** The form on that space: the integrals over the patch and its sides, without those over interfaces. */
  readonly form: Form;
  /**
   * The number in the whole space of each local function. After the patch's own come copies of the functions that its
   * neighbours have on interfaces that are not conforming.
   */
  readonly dofs: Int32Array;
  /** The operator on the local functions, with the patch's share of the interface terms. */
  assemble(options?: Omit<AssemblyOptions, "field">): FormOperator;
  assembleLoad(): Float64Array;
}

/** Smaller patches reuse one prepared form; larger ones may need the slabs and the memory checks of `assemble`. */
const largePatch = 8000;

/** Tears a problem into its patches. The forms are checked once; a patch costs nothing until it is asked for. */
export function patchProblems(space: Space, form: Form, load: Form = []): (patch: number) => PatchProblem {
  const { domain } = space;
  const [integrals, loads] = [prepareForm(space, form, true), prepareForm(space, load, false)];
  const symmetric = isSymmetric(integrals);
  const touching = domain.patches.map((): number[] => []);
  for (const [k, { first, second }] of domain.interfaces.entries()) {
    for (const patch of new Set([first.patch, second.patch])) touching[patch].push(k);
  }
  for (const { over } of [...integrals, ...loads]) {
    if (typeof over !== "string") for (const side of over) sideFrame(space, side);
  }
  const shares = new Map<PreparedIntegral, PreparedIntegral[]>();

  return (patch) => {
    if (!touching[patch]) throw new RangeError(`There is no patch ${patch}. Patches count from 0.`);
    const ownSides = (sides: readonly PatchSide[]): PatchSide[] => sides.filter((side) => side.patch === patch);
    const broken = touching[patch]
      .filter((k) => space.components.some(({ conforming }) => !conforming[k]))
      .map((k) => domain.interfaces[k]);
    const copied = broken.flatMap(({ first, second }) => [first, second].filter((side) => side.patch !== patch));
    const { own, extended, dofs } = localSpaces(space, patch, touching[patch], copied);

    const piecesWith = (integral: PreparedIntegral): [PreparedIntegral, Piece][] => {
      const { over } = integral;
      if (over === "domain") return [[integral, patchPiece(space, patch)]];
      if (over !== "interfaces") return piecesOf(space, ownSides(over)).map((piece) => [integral, piece]);
      return broken.flatMap((face) => {
        const sides = [face.first, face.second];
        const mine = remembered(shares, integral, () => sharesOf(integral, domain.dimension)).filter(
          ({ terms }, k) => sides[k].patch === patch && terms.length > 0,
        );
        return mine.map((share): [PreparedIntegral, Piece] => [
          share,
          interfacePiece(space, face, sideFrame(space, face.first), sideFrame(space, face.second)),
        ]);
      });
    };
    const sweepsOf = (list: readonly PreparedIntegral[]) =>
      list.flatMap(piecesWith).map(([integral, piece]) => {
        const pulled = parametricForm(integral, kindsOf(space, piece));
        return { pulled, sweep: new PieceSweep(extended, piece, pulled.terms) };
      });
    const noInterfaces: Form = [{ over: "interfaces", terms: [] }];

    return {
      space: own,
      form: form.flatMap((integral) => {
        const { over = "domain" } = integral;
        if (typeof over === "string") return over === "domain" ? [integral] : [];
        const sides = ownSides(over).map(({ side }) => ({ patch: 0, side }));
        return sides.length > 0 ? [{ ...integral, over: sides }] : [];
      }),
      dofs,
      assemble(options) {
        const isPlain = options === undefined && own.size < largePatch;
        const inside = isPlain ? undefined : assemble(own, [...form.filter(isOverDomain), ...noInterfaces], options);
        const rest = sweepsOf(integrals.filter(({ over }) => isPlain || over !== "domain")).map(({ sweep, pulled }) =>
          matrixPart(sweep, pulled),
        );
        const parts = [...(inside ? anatomyOf(inside).parts : []), ...rest];
        const operator = formOperator(parts, dofs.length, symmetric && (inside?.symmetric ?? true));
        try {
          runPasses(rest.flatMap(({ setup }) => setup ?? []));
        } catch (error) {
          operator.dispose();
          throw error;
        }
        return operator;
      },
      assembleLoad() {
        const vector = new Float64Array(dofs.length);
        runJobs(sweepsOf(loads).map(({ sweep, pulled }) => loadJob(sweep, pulled, vector)));
        return vector;
      },
    };
  };
}
