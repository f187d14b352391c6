import { yaml } from "@codemirror/lang-yaml";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { basicSetup, EditorView } from "codemirror";
import type { Mistake } from "./client.js";
import { byId } from "./page.js";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "none" },
  ".cm-gutters": { background: "#f7f8fa", color: "#8a919d", border: "none" },
  ".cm-foldGutter": { display: "none !important" },
  ".cm-lintRange-error": { backgroundColor: "#fde3df" },
  ".cm-tooltip": { maxWidth: "min(420px, 90vw)" },
});

/** The text of the problem, with its mistake marked on its line and spelled out below. */
export class Editor {
  readonly #view: EditorView;

  constructor(onChange: () => void) {
    this.#view = new EditorView({
      parent: byId("editor"),
      extensions: [
        lintGutter(),
        basicSetup,
        yaml(),
        theme,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Problem file" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set text(insert: string) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  /** @param reveal - Scrolls to the line, which would disturb someone who is typing. */
  mark(mistake: Mistake | undefined, reveal = false): void {
    const { state } = this.#view;
    const { message = "", line = 0 } = mistake ?? {};
    const lines = line > 0 ? [state.doc.line(Math.min(line, state.doc.lines))] : [];
    const diagnostics = lines.map(({ from, to }) => ({ from, to, message, severity: "error" as const }));
    const effects = reveal ? lines.map(({ from }) => EditorView.scrollIntoView(from)) : [];
    this.#view.dispatch(setDiagnostics(state, diagnostics), { effects });
    Object.assign(byId("mistake"), { textContent: message, hidden: !mistake });
  }
}
