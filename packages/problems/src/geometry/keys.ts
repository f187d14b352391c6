import type { Patch } from "@knotwork/geometry";
import { isMapping } from "../reading/tree.js";
import { type Keys, mapping, union, variants } from "../schema/collections.js";
import { flag, integer, positive, refine, type Schema, text, unavailable } from "../schema/values.js";
import { shapeSchemas } from "./shapes.js";

interface Treatment {
  readonly split?: number;
  readonly tolerance?: number;
  readonly defectsAsBoundary?: boolean;
}

export type GeometryKeys = Treatment & ({ readonly file: string } | { readonly patch: Patch });

export function geometrySchema(): Schema<GeometryKeys> {
  const treatment: Keys<Treatment> = { split: integer(0, 16), tolerance: positive(), defectsAsBoundary: flag() };
  const fileName = text("the name of a file");
  const shapes = variants("shape", shapeSchemas(treatment));
  const hasShape = (value: unknown): boolean => isMapping(value) && value.shape !== undefined;
  // `shape` is listed only so that a misspelling of it is recognised.
  const file = mapping<Treatment & { file?: string; shape?: never }>({
    file: fileName,
    shape: { ...unavailable(""), json: { type: "null" } },
    ...treatment,
  });
  return {
    ...union(
      refine(fileName, (name) => ({ file: name })),
      {
        ...shapes,
        fits: hasShape,
        convert(value: Record<string, unknown>, place) {
          if (value.file !== undefined) throw place.error("give either file or shape, not both");
          return shapes.convert(value as never, place);
        },
      } as typeof shapes,
      refine(file, ({ file: name, ...rest }, place) => {
        if (name === undefined) throw place.error('the key "file" or "shape" is missing');
        return { ...rest, file: name };
      }),
    ),
    expected: "the name of a file, {file: ...} or {shape: ...}",
  };
}
