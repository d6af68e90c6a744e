// Shows the checker's findings under their lines, each with a way to see it happen and to mend it.
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, WidgetType } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { Finding } from "../../check/check.ts";
import { checkers } from "../../check/checkers.ts";
import { projectOf } from "../../check/project.ts";
import type { Slip } from "../../check/silences.ts";
import { sourceFromScript } from "../../source/notebook-script.ts";
import { isNotebook } from "../../source/notebook.ts";
import type { Position } from "../../source/positions.ts";
import { languageOf, type Workspace } from "../app/workspace.ts";
import { numberInScript } from "../viewer/margin.ts";
import { attempt, type Viewer } from "../viewer/viewer.ts";
import { fromBackticks } from "../viewer/words.tsx";
import { stepOfBite } from "./bite.ts";
import { mark } from "./names.ts";

/** Half-typed code is full of undefined names, so findings wait for a pause of this many milliseconds. */
const PAUSE = 700;
const MOST_CHARACTERS = 200_000;
const MOST_FINDINGS = 50;

interface Actions {
  /** Gives the reason if it cannot. */
  show(finding: Finding): string | undefined;
  /** What follows the word "line" for a place in the text. */
  lineNumber(position: Position): string;
  /** The text that the findings are about. */
  readonly text: string;
}

function element(tag: string, className: string, words: string): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  for (const { kind, text } of fromBackticks(words)) {
    made.append(kind === "text" ? text : Object.assign(document.createElement("code"), { textContent: text }));
  }
  return made;
}

class Card extends WidgetType {
  constructor(
    readonly finding: Finding,
    readonly actions: Actions,
  ) {
    super();
  }

  toDOM(view: EditorView): HTMLElement {
    const { rule, severity, message, help, fix, related } = this.finding;
    const card = Object.assign(element("div", `finding ${severity}`, ""), {
      role: "group",
      ariaLabel: `${severity}: ${rule}`,
    });
    const row = element("div", "finding-actions", "");
    const status = Object.assign(element("span", "quiet", ""), { role: "status" });
    const button = (title: string, act: () => string | undefined): void => {
      const made = row.appendChild(element("button", "", title));
      // An edit moves the card along, but its offsets are those of the text that was checked.
      made.onclick = () =>
        (status.textContent = view.state.doc.toString() === this.actions.text ? (act() ?? "") : "Checking again…");
    };
    // A refused declaration has no run to show, and the editor has stated the problem already.
    if (rule !== "invalid-declaration") {
      card.append(element("p", "finding-message", message));
      button("Show me", () => this.actions.show(this.finding));
    }
    const causes = related.map(({ from, label }) => `Line ${this.actions.lineNumber(from)}: ${label}.`);
    card.append(element("p", "", [...causes, help].join(" ")), row);
    if (fix) {
      if (!fix.safe) row.before(element("p", "", `What the fix may change: ${fix.caveat}`));
      button(`Fix: ${fix.title}`, () => {
        const changes = fix.edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
        view.dispatch({ changes, effects: setFindings.of(Decoration.none), userEvent: "input.fix" });
        view.focus();
        return undefined;
      });
    }
    row.append(status);
    return card;
  }
}

/** Stands under a comment that was meant to silence a finding and does not. */
class SlipNote extends WidgetType {
  constructor(readonly message: string) {
    super();
  }

  toDOM(): HTMLElement {
    const note = element("div", "finding warning", `In this comment, ${this.message}`);
    return Object.assign(note, { role: "note" });
  }
}

const setFindings = StateEffect.define<DecorationSet>();

const shown = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { changes, effects }) => effects.find((each) => each.is(setFindings))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** The checker is loaded here, after the editor is up. Code that does not parse has no findings. */
async function check(workspace: Workspace, path: string, onSlip: (slip: Slip) => void): Promise<Finding[]> {
  const sources = workspace.program.peek().files.flatMap((file) => {
    const language = languageOf(file);
    return language && file.text.length <= MOST_CHARACTERS ? [sourceFromScript(file.text, file.path, language)] : [];
  });
  const source = sources.find((each) => each.path === path);
  if (!source) return [];
  const [{ checkerFor }] = await Promise.all([import("../../check/check.ts"), checkers.load(source.language)]);
  const findings = attempt(() =>
    checkerFor(projectOf(sources, workspace.program.peek().files))(source, { uses: () => true, onSlip }),
  );
  return findings instanceof Error ? [] : findings.slice(0, MOST_FINDINGS);
}

export function findingMarks(path: string, workspace: Workspace, viewer: Viewer): Extension {
  async function refresh(view: EditorView, isCurrent: () => boolean): Promise<void> {
    const slips: Slip[] = [];
    const findings = await check(workspace, path, (slip) => slips.push(slip));
    if (!isCurrent()) return;
    const { doc } = view.state;
    const text = doc.toString();
    const show = (finding: Finding): string | undefined => {
      const trace = viewer.trace.peek();
      const traced = trace?.files.find((file) => file.path === path);
      if (!trace || (traced && traced.source !== workspace.file(path)?.text))
        return "There is no run of this text yet.";
      const step = stepOfBite(trace, path, finding);
      if (step === undefined) return "This run does not get there.";
      viewer.goTo(step);
      return undefined;
    };
    const lines = isNotebook(path) ? doc.toJSON() : [];
    const lineNumber = ({ line }: Position): string => numberInScript(lines, line);
    const marks = findings.flatMap((finding) => [
      ...mark(`flagged ${finding.severity}`, [finding]),
      Decoration.widget({ widget: new Card(finding, { show, text, lineNumber }), block: true, side: 2 }).range(
        doc.lineAt(finding.end).to,
      ),
    ]);
    for (const { at, message } of slips.slice(0, MOST_FINDINGS))
      marks.push(
        Decoration.widget({ widget: new SlipNote(message), block: true, side: 1 }).range(doc.lineAt(at.end).to),
      );
    view.dispatch({ effects: setFindings.of(Decoration.set(marks, true)) });
  }

  const watcher = ViewPlugin.define((view) => {
    let pause = 0;
    const destroy = effect(() => {
      void workspace.program.value;
      let isCurrent = true;
      const failed = (): void => workspace.tell("The checker could not be loaded. Reload the page to try again.");
      const timer = setTimeout(() => refresh(view, () => isCurrent).catch(failed), pause);
      pause = PAUSE;
      return () => {
        isCurrent = false;
        clearTimeout(timer);
      };
    });
    return { destroy };
  });
  return [shown, watcher];
}
