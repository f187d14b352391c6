import { extent, largest, type Quantity, quantitiesOf, type Range } from "../shape/values.js";
import type { Scene } from "../view.js";
import { type Control, frameSlider, menu, type Slider } from "./controls.js";

/** Which quantity is shown, and in which frame. */
export class FieldChoice {
  readonly menu: Control<HTMLSelectElement>;
  readonly frames: Slider | undefined;
  readonly #quantities: readonly Quantity[];
  readonly #sharedRanges: Map<Quantity, Range> | undefined;

  constructor({ fields, frames }: Scene, onQuantity: () => void, onFrame: () => void) {
    this.#quantities = quantitiesOf(fields);
    const names = this.#quantities.map(({ name }) => name);
    this.menu = menu("Field", names, onQuantity);
    this.frames = frames && frameSlider(frames.kind, frames.labels, onFrame);
    this.#sharedRanges = frames?.kind === "time" ? new Map() : undefined;
  }

  get quantity(): Quantity {
    return this.#quantities[this.menu.input.selectedIndex];
  }

  get frame(): number {
    return this.frames?.input.valueAsNumber ?? 0;
  }

  /** The values now, and the range for their scale: over all times, so that growth and decay show. */
  current(): { values: Float64Array; range: Range } {
    const { quantity } = this;
    const values = quantity.at(this.frame);
    const range =
      this.#sharedRanges?.get(quantity) ??
      extent(this.#sharedRanges ? quantity.field.values.map((_, frame) => quantity.at(frame)) : [values]);
    this.#sharedRanges?.set(quantity, range);
    // Colours for the rounding errors of a constant would show a pattern that is not there.
    const isConstant = range[1] - range[0] < 1e-11 * largest(range);
    return { values, range: isConstant ? [range[1], range[1]] : range };
  }
}
