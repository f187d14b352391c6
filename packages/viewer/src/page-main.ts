// The script of the page that `writePage` makes.
import { showView } from "./dom/index.js";
import { unpackView } from "./packing.js";

const view = unpackView(document.getElementById("view")?.textContent ?? "");
document.title = `${view.title} · Knotwork`;
showView(document.body.appendChild(document.createElement("main")), view);
