// Shows in place what keeps the program from starting.
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, WidgetType } from "@codemirror/view";
import { fromBackticks } from "../viewer/words.tsx";
import { analysis, mark } from "./names.ts";

/** Half-typed code is nearly always broken, so a new error waits for a pause of this many milliseconds. */
const PAUSE = 600;

class Message extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  override eq(other: Message): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    const message = Object.assign(document.createElement("div"), { className: "problem" });
    for (const { kind, text } of fromBackticks(this.text)) {
      message.append(kind === "text" ? text : Object.assign(document.createElement("code"), { textContent: text }));
    }
    return message;
  }
}

function problemsOf(state: EditorState): DecorationSet {
  const names = state.field(analysis);
  if (!names) return Decoration.none;
  const { syntaxError, problems, lines } = names;
  const at = syntaxError?.position ? lines.offset(syntaxError.position) : state.doc.length;
  const line = state.doc.lineAt(at);
  // An error at the end of a line marks the line's last character.
  const start = Math.max(line.from, Math.min(at, line.to - 1));
  const shown = syntaxError ? [{ start, end: Math.min(start + 1, line.to), message: syntaxError.reason }] : problems;
  const messages = shown.map(({ start, message }) =>
    Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(state.doc.lineAt(start).to),
  );
  return Decoration.set([...mark("faulty", shown), ...messages], true);
}

const paused = StateEffect.define();

const marked = StateField.define<DecorationSet>({
  create: problemsOf,
  update(marks, { docChanged, reconfigured, changes, effects, state }) {
    if (reconfigured || effects.some((effect) => effect.is(paused))) return problemsOf(state);
    return docChanged && problemsOf(state).size === 0 ? Decoration.none : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const waitForPause = ViewPlugin.define((view) => {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    update({ docChanged }) {
      if (!docChanged) return;
      clearTimeout(timer);
      timer = setTimeout(() => view.dispatch({ effects: paused.of(null) }), PAUSE);
    },
    destroy: () => clearTimeout(timer),
  };
});

export const problemMarks: Extension = [marked, waitForPause];
