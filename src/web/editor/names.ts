// Colours each name by the scope it resolves to, and marks the uses of the one pointed at.
import { type EditorState, type Extension, Facet, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { occurrences, referenceAt } from "../../scopes/lookup.ts";
import type { Analysis, Place, Reference } from "../../scopes/model.ts";
import { attempt } from "../viewer/viewer.ts";

/** A longer file is not analysed at each key. */
const MOST_CHARACTERS = 200_000;

/** Why a name resolves as it does. */
export interface Hint {
  place: Place;
  /** Has code between backticks. */
  reason: string;
}

export const analyser = Facet.define<(text: string) => Analysis>();

function analyse(state: EditorState): Analysis | undefined {
  const [run] = state.facet(analyser);
  const result = run && state.doc.length <= MOST_CHARACTERS ? attempt(() => run(state.doc.toString())) : undefined;
  return result instanceof Error ? undefined : result;
}

/** Of the document as it stands, for any extension to read. */
export const analysis = StateField.define<Analysis | undefined>({
  create: analyse,
  update: (value, { docChanged, reconfigured, state }) => (docChanged || reconfigured ? analyse(state) : value),
});

const point = StateEffect.define<Reference | undefined>();

/** The name under the pointer, or the one to which the cursor was moved. */
const pointed = StateField.define<Reference | undefined>({
  create: () => undefined,
  update(value, { docChanged, reconfigured, effects, selection, state }) {
    if (docChanged || reconfigured) return undefined;
    for (const effect of effects) if (effect.is(point)) return effect.value;
    const names = state.field(analysis);
    return selection && names ? referenceAt(names, selection.main.head) : value;
  },
});

export const mark = (name: string, spans: readonly { start: number; end: number }[]): Range<Decoration>[] =>
  spans.flatMap(({ start, end }) => (start < end ? Decoration.mark({ class: name }).range(start, end) : []));

function hover(event: MouseEvent, view: EditorView): void {
  const names = view.state.field(analysis);
  const name = (event.target as Element).closest(".name");
  const reference = names && name ? referenceAt(names, view.posAtDOM(name)) : undefined;
  if (reference !== view.state.field(pointed)) view.dispatch({ effects: point.of(reference) });
}

export function names(onHint: (hint: Hint | undefined) => void): Extension {
  const forget = (_: Event, view: EditorView): void => {
    if (view.state.field(pointed)) view.dispatch({ effects: point.of(undefined) });
  };
  return [
    analysis,
    pointed,
    EditorView.decorations.compute([analysis], (state) => {
      const references = state.field(analysis)?.references ?? [];
      const marks = references.flatMap((each) => mark(`name place-${each.resolution.place}`, [each]));
      return Decoration.set(marks, true);
    }),
    EditorView.decorations.compute([pointed], (state) => {
      const reference = state.field(pointed);
      return Decoration.set(reference ? mark("same", occurrences(state.field(analysis)!, reference)) : [], true);
    }),

    EditorView.domEventHandlers({ mouseover: hover, mouseleave: forget, blur: forget }),
    EditorView.updateListener.of(({ state, startState }) => {
      const reference = state.field(pointed);
      if (reference === startState.field(pointed)) return;
      onHint(reference && { place: reference.resolution.place, reason: state.field(analysis)!.explain(reference) });
    }),
  ];
}
