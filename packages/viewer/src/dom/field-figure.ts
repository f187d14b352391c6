import { edgeSegments } from "../shape/grids.js";
import { shift } from "../shape/placement.js";
import { extent, frameOf, largest, type Range, showNumber } from "../shape/values.js";
import type { Field, Scene } from "../view.js";
import { Arrows } from "./arrows.js";
import { lines, reshape } from "./body.js";
import { ColourScale } from "./colour-scale.js";
import { grey } from "./colours.js";
import { slider, toggle } from "./controls.js";
import { cutControl } from "./cut-control.js";
import { box, type Widget } from "./element.js";
import { FieldChoice } from "./field-choice.js";
import { Picture } from "./picture.js";

/** As shares of the diagonal, with the slider at its end. */
const greatest = { displacement: 0.2, height: 0.6 };

/** The slider that deforms the shape, over the outline of the undeformed one. */
function deformation(picture: Picture, field: Field, onChange: () => void) {
  const { element, input, output } = slider("Deform", 100, 30, onChange);
  const { positions: rest, diagonal } = picture.rest;
  const outline = lines(grey);
  reshape(outline, picture.grids.flatMap(edgeSegments), { position: rest });
  // In the plane it belongs behind the deformed shape.
  if (picture.rest.centre.length < 3) outline.position.z = -1e-3;
  picture.stage.world.add(outline);
  const reach = largest(extent(field.values.flat())) || diagonal;
  const apply = (positions: Float32Array, frame: number): void => {
    const factor = Number((((input.valueAsNumber / 100) * greatest.displacement * diagonal) / reach).toPrecision(2));
    output.value = `× ${showNumber(factor)}`;
    outline.visible = factor > 0;
    for (const [axis, values] of frameOf(field, frame).entries()) shift(positions, axis, values, factor / diagonal);
  };
  return { element, apply };
}

/** A field in colour on surfaces or volumes. */
export function fieldFigure(scene: Scene): Widget {
  const isPlane = scene.coordinates.length === 2;
  let shown: Range = [0, 1];
  let positions: Float32Array;
  const picture = new Picture(scene, {
    margin: 28,
    describe: ({ share }) =>
      `${choice.quantity.name} ≈ ${showNumber(shown[0] + share * (shown[1] - shown[0]), shown[1] - shown[0])}`,
  });

  const updateCut = (): void => {
    picture.body.cut(cut?.planeThrough(positions));
    picture.stage.draw();
  };
  const update = (): void => {
    const { values, range } = choice.current();
    const { field } = choice.quantity;
    shown = scale.show(range);
    const [low, high] = shown;
    positions = picture.rest.positions.slice();
    deform?.apply(positions, choice.frame);
    const lift = ((height?.input.valueAsNumber ?? 0) / 100) * greatest.height;
    if (lift > 0 && range[1] > range[0])
      shift(positions, 2, values, lift / (range[1] - range[0]), Math.min(Math.max(0, range[0]), range[1]));
    const isFlat = isPlane && lift === 0;
    arrowToggle.element.hidden = !(isFlat && field.kind === "vector");
    const hasArrows = arrowToggle.input.checked && !arrowToggle.element.hidden;
    picture.body.useColours(scale.map);
    // What is not finite stays so.
    const shares = values.map((value) => (high > low ? (value - low) / (high - low) : 0.5 + 0 * value));
    arrows.show(positions, hasArrows ? frameOf(field, choice.frame) : undefined, (q) => scale.map.at(shares[q] || 0));
    picture.place(positions, isFlat, shares);
    updateCut();
  };
  const reshaped = (): void => {
    update();
    picture.stage.fit();
  };
  const changedQuantity = (): void => {
    scale.forgetTyped();
    reshaped();
  };

  const choice = new FieldChoice(scene, changedQuantity, scene.frames?.kind === "mode" ? reshaped : update);
  const scale = new ColourScale(update);
  const displacement = scene.fields.find(({ kind }) => kind === "displacement");
  const deform = displacement && deformation(picture, displacement, reshaped);
  const height = isPlane && !deform ? slider("Height", 100, 0, reshaped) : undefined;
  const cut = scene.patches[0].sizes.length === 3 ? cutControl(picture, updateCut) : undefined;
  const arrows = new Arrows(picture.rest.positions);
  const arrowToggle = toggle("Arrows", true, update);
  picture.stage.world.add(arrows.object);
  update();

  const shapeTools = [deform?.element, height?.element, ...(cut?.elements ?? [])];
  const tools = box("kw-tools", choice.menu.element, ...picture.lineToggles, arrowToggle.element, ...shapeTools);
  return {
    element: box("kw-figure", tools, picture.element, choice.frames?.element, scale.element),
    dispose: () => picture.dispose(),
  };
}
