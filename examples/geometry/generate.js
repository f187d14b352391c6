// Builds the sample geometries of this folder: node examples/geometry/generate.js
import { writeFileSync } from "node:fs";
import { annulusSector, box, createDomain, extrude, Patch, revolve, transformPatch } from "@knotwork/geometry";
import { formatOfFileName, writeGeometry } from "@knotwork/io";

/** @param named - For each boundary's name, its sides as [patch, side]. */
function save(file, patches, named = {}) {
  const boundaries = Object.entries(named).map(([name, sides]) => ({
    name,
    sides: sides.map(([patch, side]) => ({ patch, side })),
  }));
  const { data } = writeGeometry(createDomain(patches, { boundaries }), formatOfFileName(file));
  writeFileSync(new URL(file, import.meta.url), data);
}

const onEach = (patches, side) => patches.map((patch) => [patch, side]);

save("quarter-annulus.txt", [annulusSector()], { inner: [[0, 1]], outer: [[0, 2]], bottom: [[0, 3]], left: [[0, 4]] });

// Three unit squares around the corner at the origin.
const squares = [box([1, 1], [-1, -1]), box([1, 1], [-1, 0]), box([1, 1], [0, 0])];
const corner = [
  [0, 2],
  [2, 3],
];
save("l-shape.xml", squares, {
  corner,
  outside: [
    [0, 1],
    [0, 3],
    [1, 1],
    [1, 4],
    [2, 2],
    [2, 4],
  ],
});

// The square [-2, 2]² less the unit disc, in four patches that run from the circle to an edge.
const arc = annulusSector();
const h = Math.SQRT1_2;
const quarter = new Patch({
  bases: arc.bases,
  spaceDimension: 2,
  points: [h, -h, 2, -2, 2 * h, 0, 2, 0, h, h, 2, 2],
  weights: arc.weights,
});
const quarters = [quarter];
while (quarters.length < 4) quarters.push(transformPatch(quarters.at(-1), ([x, y]) => [-y, x]));
save("plate-with-hole.xml", quarters, {
  hole: onEach([0, 1, 2, 3], 1),
  right: [[0, 2]],
  top: [[1, 2]],
  left: [[2, 2]],
  bottom: [[3, 2]],
});

// A straight pipe along z and a 90° bend. Each patch is a full ring, and so has a seam.
const ring = transformPatch(annulusSector({ innerRadius: 0.7, outerRadius: 1, angle: 2 * Math.PI }), ([x, y]) => [
  x + 2,
  y,
]);
save("pipe-bend.xml", [extrude(ring, 2), revolve(ring, { angle: Math.PI / 2 })], {
  inside: onEach([0, 1], 1),
  outside: onEach([0, 1], 2),
  inlet: [[0, 6]],
  outlet: [[1, 6]],
});
