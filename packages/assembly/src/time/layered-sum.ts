import { Program, requireMemory } from "@knotwork/kernels";
import { checkLength } from "@knotwork/linalg/internal";
import type { RowBandMatrix } from "@knotwork/splines";
import { assemblyBytes } from "../engines/assemble.js";
import { matrixPart } from "../engines/matrix-part.js";
import type { Form } from "../form/form.js";
import { isSymmetric, type PreparedIntegral, prepareForm } from "../form/prepare.js";
import { parametricForm } from "../grid/parametric-form.js";
import { kindsOf, type Piece, piecesOf, pointCounts, slicePiece } from "../grid/piece.js";
import { PieceSweep, type Port, runPasses } from "../grid/piece-sweep.js";
import { scatter } from "../grid/window.js";
import { range, remembered } from "../memo.js";
import { type FormOperator, formOperator } from "../operator/form-operator.js";
import { groupBy, type Part } from "../operator/part.js";
import { gatherIndices, placesIn } from "../space/index-box.js";
import type { Space } from "../space/space.js";
import { stripsOf } from "./layer-kernel.js";
import { gatherStrip, type Layers, layeredPart, packFactors } from "./layered-part.js";

/** y = Σ_k (factors[k] ⊗ S_k) x, for vectors that hold one layer after another. The factors must not change between calls. */
export type LayeredProduct = (factors: readonly RowBandMatrix[], x: Float64Array, y: Float64Array) => void;

/** The Gauss matrices S_k of several forms, ready to be applied to many layers of coefficients at once. */
export interface LayeredSum {
  /** Each S_k alone. They share the memory of the whole, so dispose only of that. */
  readonly operators: readonly FormOperator[];
  /** The product on the listed functions (by default all) and the layers from `firstLayer`. Factors have all layers. */
  product(unknowns?: Int32Array, firstLayer?: number): LayeredProduct;
  dispose(): void;
}

/** A piece that needs more is cut into slices, each with a workspace of its own. */
const sliceBytes = 2.2e9;

/** @param tested - The functions whose rows of the products will be read; by default all. */
export function assembleLayered(space: Space, forms: readonly Form[], layers: Layers, tested?: Int32Array): LayeredSum {
  const rows = tested && placesIn(tested, space.size);
  const bytes = forms.reduce((total, form) => total + assemblyBytes(space, form), 16 * layers.count * space.size);
  requireMemory(bytes, `Storing ${forms.length} spatial matrices`, "Lower the subdivisions or the degree.");
  const prepared = forms.map((form) => prepareForm(space, form, true));
  const integrals = prepared.flatMap((own, form) => own.map((integral) => ({ form, integral })));
  const slicesOf = (piece: Piece, { over }: PreparedIntegral): Piece[] => {
    const last = space.domain.dimension - 1;
    const share = over === "domain" ? space.components[0].patches[piece[0].patch].size / space.size : 0;
    const points = pointCounts(piece)[last];
    const count = Math.min(points, Math.ceil((share * bytes) / sliceBytes));
    const border = (slice: number): number => Math.floor((slice * points) / count);
    return count <= 1
      ? [piece]
      : range(count).map((slice) => slicePiece(piece, last, border(slice), border(slice + 1)));
  };

  const partsByForm = forms.map((): Part[] => []);
  const layered = groupBy(integrals, ({ integral }) => JSON.stringify(integral.over)).flatMap((group) =>
    piecesOf(space, group[0].integral.over)
      .flatMap((piece) => slicesOf(piece, group[0].integral))
      .map((piece) => {
        const pulled = group.map(({ integral }) => parametricForm(integral, kindsOf(space, piece)));
        // The sweep sizes its windows by the derivatives that occur, and its strips by the number of terms.
        const terms = groupBy(
          pulled.flatMap((own) => own.terms),
          ({ test, trial }) => JSON.stringify([test, trial]),
        );
        const sweep = new PieceSweep(
          space,
          piece,
          terms.map(([term]) => term),
        );
        const blocks = group.flatMap(({ form }, k) => {
          const part = matrixPart(sweep, pulled[k]);
          partsByForm[form].push(part);
          return (part.blocks ?? []).map((block) => Object.assign(block, { form }));
        });
        return layeredPart(sweep, blocks, layers, (dof) => !rows || rows[dof] >= 0);
      }),
  );
  const dispose = (): void => {
    for (const { sweep } of layered) sweep.workspace.dispose();
  };
  try {
    requireMemory(
      layered.reduce((total, { sweep }) => total + sweep.workspace.bytes, 0),
      "The spatial matrices",
    );
    runPasses(partsByForm.flat().flatMap(({ setup }) => setup ?? []));
  } catch (error) {
    dispose();
    throw error;
  }

  const program = Program.together(layered.map((part) => part.program));
  const strips = stripsOf(layers.count);
  let placed: readonly RowBandMatrix[] | undefined;
  const place = (factors: readonly RowBandMatrix[]): void => {
    checkLength("The list of factors", factors, forms.length);
    if (factors.some(({ rows, columns, width }) => rows !== layers.count || columns !== rows || width > layers.width))
      throw new RangeError(
        `Each factor must have ${layers.count} rows and columns, and a width up to ${layers.width}.`,
      );
    const packed = new Map<string, Float64Array>();
    for (const { sweep, tables } of layered) {
      for (const { forms: own, address } of tables) {
        const data = remembered(packed, own.join(), () => packFactors(own.map((form) => factors[form])).data);
        sweep.workspace.view(address, data.length).set(data);
      }
    }
    placed = factors;
  };
  const product = (unknowns?: Int32Array, firstLayer = 0): LayeredProduct => {
    const size = unknowns?.length ?? space.size;
    const places = unknowns && placesIn(unknowns, space.size);
    const [inputs, outputs] = (["inputs", "outputs"] as const).map((name) =>
      layered.flatMap(({ sweep: { workspace }, [name]: ports }) =>
        ports.map((port: Port) => ({
          ...port,
          workspace,
          dofs: places ? gatherIndices(places, port.dofs) : port.dofs,
        })),
      ),
    );
    return (factors, x, y) => {
      for (const vector of [x, y]) checkLength("A layered vector", vector, size * (layers.count - firstLayer));
      if (size === 0) return;
      if (factors !== placed) place(factors);
      for (const port of inputs) {
        const { workspace, address, dofs } = port;
        for (const strip of strips) {
          const target = workspace.view(address + strip.from * dofs.length, strip.lanes * dofs.length);
          gatherStrip(port, x, size, firstLayer, strip, target);
        }
      }
      program.run();
      for (let layer = firstLayer; layer < layers.count; layer++) {
        const own = y.subarray((layer - firstLayer) * size, (layer - firstLayer + 1) * size).fill(0);
        for (const port of outputs)
          scatter(port, port.workspace.view(port.address + layer * port.dofs.length, port.dofs.length), own);
      }
    };
  };
  const operators = partsByForm.map((parts, form) => formOperator(parts, space.size, isSymmetric(prepared[form])));
  return { operators, product, dispose };
}
