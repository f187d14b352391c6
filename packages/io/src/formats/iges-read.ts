import { MAX_DEGREE, tensorSize } from "@knotwork/splines";
import { plural, quote } from "../errors.js";
import { readLimits } from "../limits.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { type IgesEntity, IgesFile } from "./iges-file.js";
import { Budget, checkWeights, type GeometryRecord, type PatchRecord } from "./records.js";

const [transformType, surfaceType, trimmedType] = [124, 128, 144];

/** What an entity is, if leaving it out would silently change the shape. */
function describeUnreadable({ type, dependent }: IgesEntity): string | undefined {
  if (type === 143) return "a trimmed (bounded) surface";
  if ([186, 510, 514].includes(type)) return "a solid or shell of trimmed faces";
  if ([308, 408, 412, 414].includes(type)) return "a subfigure or an array of copies";
  if ([114, 118, 120, 122, 140].includes(type) || (type >= 190 && type <= 198))
    return "a surface that is not a B-spline";
  if (type >= 150 && type <= 184 && !dependent) return "a constructive solid";
  return undefined;
}

const isCurve = ({ type, dependent }: IgesEntity): boolean =>
  !dependent && [100, 102, 104, 108, 110, 112, 126, 130].includes(type);

export function readIges(source: Source): GeometryRecord {
  const file = new IgesFile(source);
  const refuse = (entity: IgesEntity, kind: string): RangeError =>
    source.error(entity.offset, {
      expected: "untrimmed B-spline surfaces (entity type 128)",
      found: `${kind} (type ${entity.type})`,
      advice: "export untrimmed NURBS surfaces",
    });
  // A surface under a 144 that trims nothing is the surface itself, moved by the transforms of both.
  const wrappers = new Map<IgesEntity, IgesEntity[]>();
  for (const entity of file.entities) {
    const kind = describeUnreadable(entity);
    if (kind) throw refuse(entity, kind);
    if (entity.type !== trimmedType) continue;
    const [pointer, outer, inner] = file.parameters(entity).numbers(3, "numbers");
    if (outer !== 0 || inner !== 0) throw refuse(entity, "a trimmed surface");
    const surface = file.entityAt(pointer, entity);
    if (surface.type !== surfaceType) throw refuse(surface, "a surface that is not a B-spline");
    if (!wrappers.get(surface)?.push(entity)) wrappers.set(surface, [entity]);
  }

  const budget = new Budget(source);
  const patches = file.entities
    .filter(({ type }) => type === surfaceType)
    .flatMap((surface) =>
      (wrappers.get(surface) ?? [undefined]).map((wrapper) => {
        const patch = readSurface(file, surface, budget);
        applyTransforms(file, surface, patch.points);
        if (wrapper) applyTransforms(file, wrapper, patch.points);
        return patch;
      }),
    );
  const curves = file.entities.filter(isCurve);
  if (patches.length === 0) {
    const found = curves.length > 0 ? `only ${plural(curves.length, "curve")}` : "none";
    throw source.error(file.entities[0]?.offset ?? 0, { expected: "a B-spline surface (entity type 128)", found });
  }
  if (curves.length > 0)
    source.warn(curves[0].offset, `leaving out ${plural(curves.length, "curve or plane", "curves or planes")}`);
  const [scale, , unit] = file.globals.fields.slice(10);
  if (unit) {
    const scaled = scale && parseNumber(scale) !== 1 ? ` at a scale of ${quote(scale)}` : "";
    source.warn(file.globals.offset, `coordinates are kept as they stand, in the file's unit ${quote(unit)}${scaled}`);
  }
  return { patches };
}

function readSurface(file: IgesFile, entity: IgesEntity, budget: Budget): PatchRecord {
  const parameters = file.parameters(entity);
  const sizes = ["u", "v"].map((k) => 1 + parameters.integer(`the last index in ${k}`, 1, readLimits.controlPoints));
  const degrees = sizes.map((size) => parameters.integer("a degree", 1, Math.min(size - 1, MAX_DEGREE)));
  for (let i = 0; i < 5; i++) parameters.integer("a flag of the surface", 0, 1);
  const count = tensorSize(sizes);
  budget.addPatch(entity.offset, count);
  const bases = degrees.map((degree, k) => ({
    offset: parameters.ahead,
    degree,
    knots: parameters.numbers(sizes[k] + degree + 1, "knots"),
  }));
  const weights = checkWeights(file.source, parameters.ahead, parameters.numbers(count, "weights"));
  const points = parameters.numbers(3 * count, "coordinates");
  const [u0, u1, v0, v1] = parameters.numbers(4, "ends of the parameter ranges");
  return {
    offset: entity.offset,
    bases,
    points,
    spaceDimension: 3,
    weights,
    ranges: [
      [u0, u1],
      [v0, v1],
    ],
  };
}

/** x -> R x + t for the entity's transform, then for that transform's own, and so on. */
function applyTransforms(file: IgesFile, entity: IgesEntity, points: Float64Array): void {
  for (let owner = entity, depth = 0; owner.transform !== 0; depth++) {
    if (depth === readLimits.nesting) {
      const expected = `a chain of at most ${readLimits.nesting} transforms`;
      throw file.source.error(entity.offset, { expected, found: "a longer one, or a loop" });
    }
    const { offset } = owner;
    owner = file.entityAt(owner.transform, owner);
    if (owner.type !== transformType) {
      throw file.source.error(offset, { expected: "a pointer to a transform (type 124)", found: `type ${owner.type}` });
    }
    const m = file.parameters(owner).numbers(12, "entries of a transform");
    for (let at = 0; at < points.length; at += 3) {
      const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
      for (let r = 0; r < 3; r++) points[at + r] = m[4 * r] * x + m[4 * r + 1] * y + m[4 * r + 2] * z + m[4 * r + 3];
    }
  }
}
