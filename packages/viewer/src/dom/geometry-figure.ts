import { Color, Line3, Vector3 } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { interpolate } from "../shape/cut.js";
import { partOf, segmentsOf } from "../shape/grids.js";
import { pullApart } from "../shape/placement.js";
import type { Mark, Scene } from "../view.js";
import { lineColour, patchColour } from "./colours.js";
import { slider, toggle } from "./controls.js";
import { box, type Widget } from "./element.js";
import { Labels } from "./labels.js";
import { Picture } from "./picture.js";

/** Groups start shown, in their order, as long as they stay within so many labels. */
const mostLabels = 64;
/** The pixels within which the pointer is on an edge. */
const reach = 12;

/** Patches with their labels. Sides are coloured: faces of volumes, and edges of surfaces. */
export function geometryFigure(scene: Scene): Widget {
  const { marks = [] } = scene;
  const keyOf = ({ patch, side = 0 }: Pick<Mark, "patch" | "side">): number => 8 * patch + side;
  const marked = new Map(marks.map((mark) => [keyOf(mark), mark]));
  const picture = new Picture(scene, {
    margin: 52,
    colourOf: (sheet) => (sheet.side ? lineColour(marked.get(keyOf(sheet))?.colour) : patchColour(sheet.patch)),
    describe({ sheet, point }) {
      const { patch = 0, side = edgeNear(patch, point) } = sheet ?? {};
      const text = side && marked.get(keyOf({ patch, side }))?.text;
      return `patch ${patch}${side ? ` side ${side}` : ""}${text ? `: ${text}` : ""}`;
    },
  });
  const { stage, grids } = picture;
  const dimension = grids[0].sizes.length;
  const isFlat = scene.coordinates.length < 3;
  let positions = picture.rest.positions;

  const edgeNear = (patch: number, point: Vector3): number | undefined => {
    const distances = [1, 2, 3, 4].map((side) => {
      const ends = segmentsOf(partOf(grids, { patch, side })).map((q) => new Vector3().fromArray(positions, 3 * q));
      const nearest = ends.map((end, i) => new Line3(end, ends[i ^ 1]).closestPointToPoint(point, true, new Vector3()));
      return nearest.reduce((least, foot) => Math.min(least, foot.distanceTo(point)), reach / stage.pixelsPerUnit);
    });
    const least = Math.min(...distances);
    return least < reach / stage.pixelsPerUnit ? distances.indexOf(least) + 1 : undefined;
  };

  const edges = new LineSegments2(undefined, new LineMaterial({ linewidth: 4, vertexColors: true }));
  const edgeMarks = marks.filter(({ side }) => side && dimension === 2);
  const edgePoints = edgeMarks.map((mark) => segmentsOf(partOf(grids, mark)));
  const edgeColours = edgeMarks.flatMap(({ colour }, i) => {
    const rgb = new Color(lineColour(colour)).toArray();
    return edgePoints[i].flatMap(() => rgb);
  });
  if (edgeMarks.length > 0) stage.world.add(edges);
  if (isFlat) edges.position.z = 1e-3;

  const labels = new Labels(picture, () => positions);
  const showLabels = (): void => labels.show(marks.filter(({ group }) => groups.get(group)?.input.checked));
  const counts = new Map<string, number>();
  for (const { group } of marks) counts.set(group, (counts.get(group) ?? 0) + 1);
  let room = mostLabels;
  const groups = new Map(
    Array.from(counts, ([group, count]) => {
      const fits = count <= room;
      if (fits) room -= count;
      return [group, toggle(group, fits, showLabels)];
    }),
  );

  const update = (): void => {
    positions = picture.rest.positions.slice();
    pullApart(positions, grids, apart.input.valueAsNumber / 100);
    picture.place(positions, isFlat);
    if (edgeMarks.length > 0) {
      const points = edgePoints.flat();
      edges.geometry.dispose();
      edges.geometry = new LineSegmentsGeometry();
      edges.geometry.setPositions(interpolate({ from: points, to: points }, positions, 3)).setColors(edgeColours);
    }
    stage.fit();
  };
  const apart = slider("Pull apart", 150, 0, update);
  update();
  showLabels();

  const toggles = Array.from(groups.values(), (group) => group.element);
  const tools = box("kw-tools", ...toggles, picture.lineToggles[0], grids.length > 1 && apart.element);
  return {
    element: box("kw-figure", tools, picture.element),
    dispose() {
      labels.dispose();
      picture.dispose();
    },
  };
}
