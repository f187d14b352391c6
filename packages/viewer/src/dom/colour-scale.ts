import { largest, type Range, showNumber } from "../shape/values.js";
import { type ColourMap, colourMaps } from "./colours.js";
import { box, element } from "./element.js";

/** The bar under the picture. Its ends can be typed over, as when a singular point takes up all the colours. */
export class ColourScale {
  readonly element: HTMLElement;
  readonly #menu: HTMLSelectElement;
  readonly #ends: HTMLInputElement[];
  readonly #bar = box("kw-bar");
  readonly #ticks = box("kw-ticks");
  #typed: (number | undefined)[] = [];

  constructor(onChange: () => void) {
    const options = colourMaps.map(({ name }) => element("option", {}, name));
    this.#menu = element("select", { ariaLabel: "Colour map", onchange: onChange }, ...options);
    this.#ends = ["Lower", "Upper"].map((end, k) =>
      element("input", {
        ariaLabel: `${end} end of the scale`,
        title: "Type a number to fix this end; clear it to go back",
        onchange: () => {
          const typed = Number(this.#ends[k].value.trim() || Number.NaN);
          this.#typed[k] = Number.isFinite(typed) ? typed : undefined;
          onChange();
        },
      }),
    );
    this.element = box("kw-scale", this.#ends[0], box("kw-ramp", this.#bar, this.#ticks), this.#ends[1], this.#menu);
  }

  get map(): ColourMap {
    return colourMaps[this.#menu.selectedIndex];
  }

  forgetTyped(): void {
    this.#typed = [];
  }

  /** Shows the scale for data in a range, and returns the range that the colours cover. */
  show(data: Range): Range {
    const { at, centred } = this.map;
    const natural: Range = centred ? [-largest(data), largest(data)] : data;
    if ((this.#typed[0] ?? natural[0]) >= (this.#typed[1] ?? natural[1])) this.forgetTyped();
    const [low, high] = natural.map((end, k) => this.#typed[k] ?? end);
    const text = (share: number): string => showNumber(low + share * (high - low), high - low);
    for (const [k, input] of this.#ends.entries()) input.value = text(k);
    this.#ticks.replaceChildren(...[0.25, 0.5, 0.75].map((share) => element("span", {}, text(share))));
    this.#bar.style.background = `linear-gradient(to right, ${Array.from({ length: 33 }, (_, i) => at(i / 32))})`;
    return [low, high];
  }
}
