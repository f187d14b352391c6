import type { Scene } from "./view.js";

export const pointsOf = ({ sizes }: Scene["patches"][number]): number => sizes.reduce((all, size) => all * size, 1);

/** Refuses a scene whose arrays do not fit its patches, which would give a wrong picture. */
export function checkScene({ patches, coordinates, fields, frames, marks = [] }: Scene): void {
  const refuse = (cause: string): never => {
    throw new RangeError(`scene: ${cause}`);
  };
  if (patches.length === 0) refuse("expected at least one patch");
  if (coordinates.length < 1 || coordinates.length > 3) refuse(`expected 1 to 3 axes, found ${coordinates.length}`);
  const dimension = Math.min(patches[0].sizes.length, coordinates.length);
  for (const [patch, { sizes, meshLines }] of patches.entries()) {
    if (sizes.length !== dimension || !sizes.every((size) => Number.isInteger(size) && size >= 2))
      refuse(`patch ${patch} needs at least 2 points in each of ${dimension} direction(s), found ${sizes.join(" x ")}`);
    if (!sizes.every((size, k) => meshLines[k]?.every((index) => index >= 0 && index < size)))
      refuse(`patch ${patch} needs a list of mesh lines for each direction, inside its grid`);
  }
  const count = patches.reduce((all, patch) => all + pointsOf(patch), 0);
  const checkLengths = (name: string, arrays: readonly Float64Array[]): void => {
    const wrong = arrays.find(({ length }) => length !== count);
    if (wrong) refuse(`${name} has ${wrong.length} values, and the patches have ${count} points`);
  };
  checkLengths("a coordinate", coordinates);
  for (const { name, values, components, kind } of fields) {
    const frameCount = frames?.labels.length ?? 1;
    const componentCount = kind ? coordinates.length : (components?.length ?? 1);
    if (values.length !== 1 && values.length !== frameCount)
      refuse(`the field ${name} has ${values.length} frames, and the scene ${frameCount}`);
    if (values.some(({ length }) => length !== componentCount))
      refuse(`the field ${name} needs ${componentCount} component(s) in each frame`);
    checkLengths(`the field ${name}`, values.flat());
  }
  const stray = marks.find(({ patch, side = 1 }) => !patches[patch] || side < 1 || side > 2 * dimension);
  if (stray) refuse(`the mark ${stray.text} is on no patch or side`);
}
