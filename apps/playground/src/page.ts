// The parts of index.html.
import type { View } from "@knotwork/viewer";
import { showView } from "@knotwork/viewer/dom";
import type { NamedFile } from "./project.js";

export const byId = <Part extends HTMLElement = HTMLButtonElement>(id: string): Part =>
  document.getElementById(id) as Part;

/** A place for one view at a time, or for a sentence. */
export function panel(id: string): (content: View | string) => void {
  const container = byId(id);
  let remove: (() => void) | undefined;
  return (content) => {
    remove?.();
    remove = typeof content === "string" ? undefined : showView(container, content);
    if (typeof content !== "string") return;
    container.replaceChildren(
      Object.assign(document.createElement("p"), { className: "placeholder", textContent: content }),
    );
  };
}

export type Tab = "result" | "geometry" | "solvers";

/** Returns the function that opens a tab. */
export function tabs(onOpen: (tab: Tab) => void): (tab: Tab) => void {
  const buttons = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
  const tabOf = (button: HTMLElement) => button.getAttribute("aria-controls") as Tab;
  const open = (tab: Tab): void => {
    for (const button of buttons) {
      button.ariaSelected = String(tabOf(button) === tab);
      byId(tabOf(button)).hidden = tabOf(button) !== tab;
    }
    onOpen(tab);
  };
  for (const button of buttons) button.onclick = () => open(tabOf(button));
  return open;
}

export function download({ name, chunks }: NamedFile): void {
  const href = URL.createObjectURL(new Blob(chunks as Uint8Array<ArrayBuffer>[]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Files that are dropped anywhere on the page, or chosen with its button. */
export function onFiles(receive: (files: File[]) => void): void {
  const chooser = byId<HTMLInputElement>("chooser");
  byId("open").onclick = () => chooser.click();
  chooser.onchange = () => {
    receive([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      // The editor would paste the file's text.
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") receive([...event.dataTransfer.files]);
    };
    addEventListener(type, handle, { capture: true });
  }
}
