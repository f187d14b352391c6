import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DataTexture,
  DoubleSide,
  Group,
  type Intersection,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Plane,
  type Raycaster,
  SRGBColorSpace,
  Vector3,
} from "three";
import { cutThrough, interpolate, type Vertices } from "../shape/cut.js";
import { edgeSegments, type Grid, meshSegments, type Skin, sheetsOf, skinOf } from "../shape/grids.js";
import { type ColourMap, grey } from "./colours.js";

const rampSize = 256;
/** Lines lie exactly on the surface, so that is drawn a little behind them. */
const surface = { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 };

/** Gives an object new buffers, and frees the old ones. */
export function reshape(
  object: Mesh | LineSegments,
  index: ArrayLike<number> | undefined,
  attributes: Record<string, Float32Array | undefined>,
): void {
  object.geometry.dispose();
  object.geometry = new BufferGeometry();
  if (index)
    object.geometry.setIndex(new BufferAttribute(index instanceof Uint32Array ? index : new Uint32Array(index), 1));
  for (const [name, data] of Object.entries(attributes))
    if (data) object.geometry.setAttribute(name, new BufferAttribute(data, name === "uv" ? 2 : 3));
}

export const lines = (color: string, opacity = 1): LineSegments<BufferGeometry, LineBasicMaterial> =>
  new LineSegments(undefined, new LineBasicMaterial({ color, opacity, transparent: opacity < 1 }));

/** The patches as three.js objects: their skin and lines, and the same again for a cut. */
export class Body {
  readonly group: Group = new Group();
  readonly sheets: readonly Grid[];
  readonly #grids: readonly Grid[];
  readonly #rest: Float32Array;
  readonly #skin: Skin;
  readonly #segments: Uint32Array[];
  /** Its first row is the colour map, and its second is for values that are not finite. */
  readonly #ramp = new DataTexture(new Uint8Array(8 * rampSize), rampSize, 2);
  /** Of this plane's two sides the positive is kept. Without a cut it lies far off. */
  readonly #plane = new Plane(new Vector3(1, 0, 0), 100);
  readonly #materials: { flat: MeshBasicMaterial; lit: MeshLambertMaterial };
  readonly #outside = { faces: new Mesh(), mesh: lines("black", 0.28), edges: lines("#14181f") };
  readonly #inside = { faces: new Mesh(), mesh: lines("black", 0.28), edges: lines("#14181f") };
  readonly #sheetColours: Float32Array | undefined;
  #positions: Float32Array;
  #shades: Float32Array | undefined;

  /** @param colourOf - For a body that shows no field. */
  constructor(grids: readonly Grid[], rest: Float32Array, colourOf?: (sheet: Grid) => string) {
    this.#grids = grids;
    this.#rest = this.#positions = rest;
    this.sheets = grids.flatMap(sheetsOf);
    this.#skin = skinOf(this.sheets);
    this.#segments = [meshSegments, edgeSegments].map((segments) => new Uint32Array(grids.flatMap(segments)));
    this.#ramp.colorSpace = SRGBColorSpace;
    const paint = colourOf ? { vertexColors: true } : { map: this.#ramp };
    const clippingPlanes = [this.#plane];
    this.#materials = {
      flat: new MeshBasicMaterial({ ...surface, ...paint }),
      lit: new MeshLambertMaterial({ ...surface, ...paint, clippingPlanes }),
    };
    for (const { material } of [this.#outside.mesh, this.#outside.edges]) material.clippingPlanes = clippingPlanes;
    this.#inside.faces.material = new MeshBasicMaterial({ ...surface, map: this.#ramp });
    if (colourOf) {
      const colours = Float32Array.from(this.sheets.flatMap((sheet) => new Color(colourOf(sheet)).toArray()));
      this.#sheetColours = interpolate({ from: this.#skin.sheets, to: this.#skin.sheets }, colours, 3);
    }
    this.group.add(...Object.values(this.#outside), ...Object.values(this.#inside));
  }

  useColours({ at }: ColourMap): void {
    const pixels = new DataView((this.#ramp.image.data as Uint8Array).buffer);
    for (let i = 0; i < 2 * rampSize; i++)
      pixels.setUint32(4 * i, 256 * new Color(i < rampSize ? at(i / (rampSize - 1)) : grey).getHex() + 255);
    this.#ramp.needsUpdate = true;
  }

  showLines(mesh: boolean, edges: boolean): void {
    for (const part of [this.#outside, this.#inside]) [part.mesh.visible, part.edges.visible] = [mesh, edges];
  }

  /** @param shares - For each point, its place on the colour scale: from 0 to 1, if it is on it. */
  place(positions: Float32Array, isFlat: boolean, shares?: Float64Array): void {
    const { faces, mesh, edges } = this.#outside;
    this.#positions = positions;
    this.#shades = shares && new Float32Array(2 * shares.length);
    for (let q = 0; shares && this.#shades && q < shares.length; q++) {
      if (Number.isFinite(shares[q])) this.#shades[2 * q] = shares[q];
      else this.#shades[2 * q + 1] = 1;
    }
    const { points, triangles } = this.#skin;
    reshape(faces, triangles, { ...this.#attributesAt({ from: points, to: points }), color: this.#sheetColours });
    if (!isFlat) faces.geometry.computeVertexNormals();
    faces.material = isFlat ? this.#materials.flat : this.#materials.lit;
    reshape(mesh, this.#segments[0], { position: positions });
    reshape(edges, this.#segments[1], { position: positions });
  }

  /** Takes away what lies on the negative side of a plane. Call it after `place`. */
  cut(plane: Plane | undefined): void {
    const { faces, mesh, edges } = this.#inside;
    if (plane) this.#plane.copy(plane);
    else this.#plane.constant = 100;
    const point = new Vector3();
    const heights = new Float32Array(plane ? this.#positions.length / 3 : 0).map((_, q) =>
      this.#plane.distanceToPoint(point.fromArray(this.#positions, 3 * q)),
    );
    const cut = cutThrough(plane ? this.#grids : [], heights);
    const attributes = this.#attributesAt(cut);
    reshape(faces, cut.triangles, attributes);
    reshape(mesh, cut.meshSegments, { position: attributes.position });
    reshape(edges, cut.edgeSegments, { position: attributes.position });
  }

  /** What a ray meets first. */
  hit(ray: Raycaster): Hit | undefined {
    const isKept = ({ point }: Intersection): boolean => this.#plane.distanceToPoint(point) > -1e-5;
    const found = ray.intersectObjects([this.#outside.faces, this.#inside.faces]).find(isKept);
    if (!found?.face || !found.barycoord) return undefined;
    const { face, barycoord, object, point, uv } = found;
    const undeformed = (object as Mesh).geometry.getAttribute("rest");
    const rest = new Vector3();
    for (const [k, vertex] of [face.a, face.b, face.c].entries())
      rest.addScaledVector(new Vector3().fromBufferAttribute(undeformed, vertex), barycoord.getComponent(k));
    const sheet = object === this.#outside.faces ? this.sheets[this.#skin.sheets[face.a]] : undefined;
    return { point, rest, sheet, share: uv?.y === 0 ? uv.x : Number.NaN };
  }

  #attributesAt(vertices: Vertices): Record<string, Float32Array | undefined> {
    return {
      position: interpolate(vertices, this.#positions, 3),
      rest: interpolate(vertices, this.#rest, 3),
      uv: this.#shades && interpolate(vertices, this.#shades, 2),
    };
  }
}

export interface Hit {
  readonly point: Vector3;
  /** Where that point lies before any deformation. */
  readonly rest: Vector3;
  /** Undefined on a cut. */
  readonly sheet: Grid | undefined;
  /** Its place on the colour scale. */
  readonly share: number;
}
