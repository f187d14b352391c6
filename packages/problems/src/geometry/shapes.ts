import { annulusSector, box, disc, extrude, type Patch, revolve, twistedBox } from "@knotwork/geometry";
import { type Keys, list, mapping, union } from "../schema/collections.js";
import { positive, real, refine, type Schema, text } from "../schema/values.js";

const point = (): Schema<number[]> => list(real(), "a list of 1 to 3 numbers", 1, 3);

interface Sweeps {
  extrude?: number | number[];
  revolve?: { angle?: number; axis?: number[]; origin?: number[] };
}

const angle = (): Schema<number> =>
  refine(positive(), (value, place) => {
    // 6.2832 means a full turn, and must close the seam.
    if (Math.abs(value / (2 * Math.PI) - 1) < 1e-5) return 2 * Math.PI;
    if (value < 2 * Math.PI) return value;
    throw place.error(`angles are in radians, up to 2*pi; for degrees write ${value}*pi/180`);
  });

const sweepKeys = (): Keys<Sweeps> => ({
  extrude: union(positive(), point()),
  revolve: union(
    refine(angle(), (turn) => ({ angle: turn })),
    mapping<NonNullable<Sweeps["revolve"]>>({ angle: angle(), axis: point(), origin: point() }),
  ),
});

/** A schema for each stock shape, which builds its patch. `common` are further keys, which are passed through. */
export function shapeSchemas<Common>(common: Keys<Common>): Record<string, Schema<Common & { patch: Patch }>> {
  const shape = <Own>(own: Keys<Own>, build: (keys: Own) => Patch): Schema<Common & { patch: Patch }> => {
    type All = Own & Sweeps & Common;
    const schema = mapping({ shape: text("a shape"), ...own, ...sweepKeys(), ...common } as Keys<All>);
    return refine(schema, (keys, place) => {
      let patch = place.blame(() => build(keys));
      if (keys.extrude !== undefined) patch = place.at("extrude").blame(() => extrude(patch, keys.extrude));
      if (keys.revolve) patch = place.at("revolve").blame(() => revolve(patch, keys.revolve));
      return { ...keys, patch };
    });
  };
  const block = (dimension?: number): Schema<Common & { patch: Patch }> =>
    shape<{ size?: number | number[]; origin?: number | number[] }>(
      {
        size: union(positive(), list(positive(), "a list of edge lengths", dimension ?? 1, dimension ?? 3)),
        origin: union(real(), point()),
      },
      ({ size = 1, origin }) => {
        const corner = origin === undefined ? undefined : [origin].flat();
        return box(Array.isArray(size) ? size : new Array(dimension ?? corner?.length ?? 3).fill(size), corner);
      },
    );
  type Radii = { innerRadius?: number; outerRadius?: number };
  const radii = { innerRadius: real(), outerRadius: positive() };
  return {
    interval: block(1),
    square: block(2),
    cube: block(3),
    box: block(),
    "quarter-annulus": shape<Radii>(radii, annulusSector),
    "annulus-sector": shape<Radii & { angle?: number }>({ ...radii, angle: angle() }, annulusSector),
    annulus: shape<Radii>(radii, (keys) => annulusSector({ ...keys, angle: 2 * Math.PI })),
    disc: shape<{ radius?: number }>({ radius: positive() }, ({ radius }) => disc(radius)),
    "twisted-box": shape({}, twistedBox),
  };
}
