import { Color } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { interpolate } from "../shape/cut.js";
import { type Grid, partOf, segmentsOf } from "../shape/grids.js";
import { pullApart } from "../shape/placement.js";
import type { Mark, Scene } from "../view.js";
import { lineColour, patchColour } from "./colours.js";
import { slider, toggle } from "./controls.js";
import { box, type Widget } from "./element.js";
import { Labels } from "./labels.js";
import { Picture } from "./picture.js";

/** A group with more labels than this starts hidden. */
const mostLabels = 60;

/** Patches with their labels. Sides are coloured: faces of volumes, and edges of surfaces. */
export function geometryFigure(scene: Scene): Widget {
  const { marks = [] } = scene;
  const keyOf = ({ patch, side = 0 }: Mark | Grid): number => 8 * patch + side;
  const marked = new Map(marks.map((mark) => [keyOf(mark), mark]));
  const picture = new Picture(scene, {
    margin: 52,
    colourOf: (sheet) => (sheet.side ? lineColour(marked.get(keyOf(sheet))?.colour) : patchColour(sheet.patch)),
    describe({ sheet }) {
      const mark = sheet?.side ? marked.get(keyOf(sheet)) : undefined;
      return `patch ${sheet?.patch}${sheet?.side ? ` side ${sheet.side}` : ""}${mark ? `: ${mark.text}` : ""}`;
    },
  });
  const { stage, grids } = picture;
  const dimension = grids[0].sizes.length;
  const isFlat = scene.coordinates.length < 3;
  let positions = picture.rest.positions;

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
  const groups = new Map([...counts].map(([group, count]) => [group, toggle(group, count <= mostLabels, showLabels)]));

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
