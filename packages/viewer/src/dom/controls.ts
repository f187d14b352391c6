import { type Child, element } from "./element.js";

export interface Control<Input> {
  readonly element: HTMLElement;
  readonly input: Input;
}

export function menu(name: string, options: readonly string[], onchange: () => void): Control<HTMLSelectElement> {
  const input = element("select", { ariaLabel: name, onchange }, ...options.map((text) => element("option", {}, text)));
  return { element: element("label", {}, name, input), input };
}

export function toggle(name: string, checked: boolean, onchange: () => void): Control<HTMLInputElement> {
  const input = element("input", { type: "checkbox", checked, onchange });
  return { element: element("label", {}, input, name), input };
}

export interface Slider extends Control<HTMLInputElement> {
  /** For what the position means. */
  readonly output: HTMLOutputElement;
}

/** A slider over the whole numbers from 0 to `last`. */
export function slider(name: string, last: number, start: number, oninput: () => void, ...before: Child[]): Slider {
  const input = element("input", { type: "range", ariaLabel: name, max: String(last), value: String(start), oninput });
  const output = element("output");
  return { element: element("span", { className: "kw-slider" }, name, ...before, input, output), input, output };
}

export const button = (text: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", onclick }, text);

/** The slider through modes or time. Time can be played. */
export function frameSlider(kind: "mode" | "time", labels: readonly string[], onChange: () => void): Slider {
  const last = labels.length - 1;
  const show = (): void => {
    control.output.value = labels[control.input.valueAsNumber];
    onChange();
  };
  let timer: ReturnType<typeof setInterval> | undefined;
  const stop = (): void => {
    clearInterval(timer);
    timer = undefined;
    play.textContent = "Play";
  };
  const advance = (): void => {
    control.input.valueAsNumber = (control.input.valueAsNumber + 1) % labels.length;
    show();
    if (control.input.valueAsNumber === last || !play.isConnected) stop();
  };
  const play = button("Play", () => {
    if (timer) return stop();
    timer = setInterval(advance, Math.min(300, Math.max(60, 4000 / labels.length)));
    play.textContent = "Pause";
    advance();
  });
  const control = kind === "time" ? slider("Time", last, last, show, play) : slider("Mode", last, 0, show);
  control.output.value = labels[control.input.valueAsNumber];
  control.element.classList.add("kw-frames");
  return control;
}
