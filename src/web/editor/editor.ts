// CodeMirror, kept in step with the workspace and the viewer. It is loaded after the first picture.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { effect, untracked } from "@preact/signals";
import { sourceFromScript } from "../../source/notebook-script.ts";
import { isNotebook } from "../../source/notebook.ts";
import { languageOf, type Workspace } from "../app/workspace.ts";
import { supports } from "../languages.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";
import { marksOf } from "../viewer/marks.ts";
import type { Viewer } from "../viewer/viewer.ts";
import { numberInCell } from "./cell-numbers.ts";
import { findingMarks } from "./findings.ts";
import { analyser, type Hint, names } from "./names.ts";
import { problemMarks } from "./problems.ts";
import { setMarks, stepMarks } from "./step-marks.ts";

/** The pixels kept in sight above and below the step's line. */
const SCROLL_MARGIN = 40;

/** Colour is kept for scopes, so syntax makes do with weight and shade. */
const SYNTAX = HighlightStyle.define([
  { tag: tags.keyword, class: "syntax-keyword" },
  { tag: tags.comment, class: "syntax-comment" },
  { tag: [tags.string, tags.number, tags.bool, tags.null], class: "syntax-literal" },
]);

interface Options {
  workspace: Workspace;
  viewer: Viewer;
  onHint(hint: Hint | undefined): void;
}

const support = new Compartment();

function extensionsFor(path: string, { workspace, viewer, onHint }: Options): Extension {
  const jump = (view: EditorView, offset: number, isBack: boolean): boolean => {
    viewer.toLine(path, view.state.doc.lineAt(offset).number, isBack ? -1 : 1);
    return true;
  };
  return [
    lineNumbers({
      ...(isNotebook(path) && { formatNumber: numberInCell }),
      domEventHandlers: { mousedown: (view, { from }, event) => jump(view, from, (event as MouseEvent).shiftKey) },
    }),
    keymap.of([
      {
        key: "Mod-Enter",
        run: (view) => jump(view, view.state.selection.main.head, false),
        shift: (view) => jump(view, view.state.selection.main.head, true),
      },
      ...defaultKeymap,
      ...historyKeymap,
      indentWithTab,
    ]),
    [history(), drawSelection(), indentOnInput(), bracketMatching(), syntaxHighlighting(SYNTAX)],
    [
      EditorView.lineWrapping,
      stepMarks,
      names(onHint),
      problemMarks,
      findingMarks(path, workspace, viewer),
      support.of([]),
      placeholder("Write a program here."),
    ],
    EditorView.contentAttributes.of({ "aria-label": `Source of ${path}`, tabindex: "0" }),
    // The workspace opens dropped files, which CodeMirror would paste.
    EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && workspace.edit(path, state.doc.toString())),
  ];
}

async function supportFor(file: ProgramFile): Promise<Extension> {
  const language = languageOf(file);
  const loaded = language && (await supports.load(language));
  if (!loaded) return [];
  const { editor, analyse } = loaded;
  return analyse ? [editor, analyser.of((text) => analyse(sourceFromScript(text, file.path, language)))] : editor;
}

/** Puts an editor into an element, and returns the function that takes it away. */
export function mountEditor(parent: HTMLElement, options: Options): () => void {
  const { workspace, viewer } = options;
  const view = new EditorView({ parent });
  /** Each file keeps its cursor and its undo history while another is shown. */
  const states = new Map<string, EditorState>();
  let shown: string | undefined;

  function show(file: ProgramFile): void {
    if (file.path === shown && view.state.doc.toString() === file.text) return;
    if (shown !== undefined) states.set(shown, view.state);
    shown = file.path;
    const kept = states.get(file.path);
    const create = (): EditorState =>
      EditorState.create({ doc: file.text, extensions: extensionsFor(file.path, options) });
    view.setState(kept?.doc.toString() === file.text ? kept : create());
    options.onHint(undefined);
    supportFor(file).then(
      (extension) => shown === file.path && view.dispatch({ effects: support.reconfigure(extension) }),
      () => workspace.tell(`The colours for ${file.path} could not be loaded. Reload the page to try again.`),
    );
  }

  function mark(): void {
    const { path, text } = workspace.activeFile.value;
    const isTraced = viewer.trace.value?.files.some((file) => file.path === path && file.source === text);
    const marks = isTraced ? marksOf(viewer, path) : { waiting: [] };
    if (!isTraced && view.hasFocus && viewer.moves.value === seenMoves) return;
    const effects = [setMarks.of(marks)];
    // A new run must not scroll away from where the user is typing.
    const follows =
      marks.line && marks.line <= view.state.doc.lines && (!view.hasFocus || viewer.moves.value !== seenMoves);
    const scroll = follows
      ? [EditorView.scrollIntoView(view.state.doc.line(marks.line!).from, { yMargin: SCROLL_MARGIN })]
      : [];
    seenMoves = viewer.moves.value;
    view.dispatch({ effects: [...effects, ...scroll] });
  }

  let seenMoves = -1;
  const stop = effect(() => {
    const file = workspace.activeFile.value;
    void [viewer.step.value, viewer.trace.value, viewer.lit.value, viewer.moves.value, viewer.barrier.value];
    // An edit reaches here from inside CodeMirror's own update, during which it takes no other.
    queueMicrotask(() =>
      untracked(() => {
        if (file !== workspace.activeFile.value) return;
        show(file);
        mark();
      }),
    );
  });
  return () => {
    stop();
    view.destroy();
  };
}
