export type Child = Node | string | false | undefined;

/** Strings become text nodes. Nothing in the viewer parses HTML, so a name can never be markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export const box = (className: string, ...children: Child[]): HTMLDivElement =>
  element("div", { className }, ...children);

/** Something in the page that holds more than the collector would free. */
export interface Widget {
  readonly element: HTMLElement;
  dispose(): void;
}
