import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { variableKey } from "../../diagram/index.ts";
import { dialectOf } from "../../explain/dialects.ts";
import { objectHistory, variableHistory } from "../../explain/history.ts";
import { holderList, originSentence, type Sharing, sharingOf } from "../../explain/holders.ts";
import { contentsText, labelOf } from "../../explain/labels.ts";
import { isOutside } from "../../trace/only.ts";
import { code, counted, prose, say, type Sentence } from "../../explain/sentence.ts";
import { lineNumber, type Position } from "../../explain/source.ts";
import { qualifiedName } from "../../explain/sharing.ts";
import { tell } from "../../explain/tell.ts";
import type { State } from "../../trace/state.ts";
import type { Trace, TraceEvent } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { callsOn, unwatchedIn } from "../../explain/unwatched.ts";
import { causesOf, nodesInside } from "../../trace/why.ts";
import { Icon } from "./icon.tsx";
import type { Selection } from "./moves.ts";
import { attempt, type Viewer } from "./viewer.ts";
import { figure, Words } from "./words.tsx";

/** A long history shows this many of its first entries, and its last ones a page at a time. */
const FIRST = 2;
const PAGE = 8;
/** A history costs as much as it is long. One that takes more milliseconds than this is redone only when asked for. */
const SLOW = 100;
/** Up to this step a slow history is the fault of a busy computer, and will be quick the next time. */
const SHORT_RUN = 2000;
/** Of the objects inside a value, only this many are looked at until the reader asks for all. */
const MOST_OBJECTS = 1000;
/** And for each of those, so many steps are searched for the calls on a library's object. */
const STEPS_FOR_OBJECT = 20;
const MOST_HOLDERS = 8;
const VALUE_WIDTH = 48;
/** How many entries a click unfolds. */
const MORE = 5 * PAGE;

interface Story {
  title: Sentence;
  sharing?: Sharing;
  events: TraceEvent[];
  /** Some of the objects inside were not looked at. */
  isCut?: boolean;
}

function storyOf(trace: Trace, step: number, { node, name }: Selection, most: number): Story {
  const state = trace.stateAt(step);
  const isLarge = (at: State, root: number): boolean =>
    root > 0 &&
    most < Infinity &&
    (nodesInside(at, root, most + 1).size > most ||
      unwatchedIn(at, dialect, root).some((each) => step - trace.firstSeen(each) > most * STEPS_FOR_OBJECT));
  const dialect = dialectOf(trace);
  const callsIn = (at: State, root: number): TraceEvent[] =>
    callsOn(at, unwatchedIn(at, dialect, root), most * STEPS_FOR_OBJECT);
  const printed = (value: Value): Sentence => say`${code(contentsText(state, dialect, value, VALUE_WIDTH))}`;
  if (trace.firstSeen(node) > step) return { title: say`It does not exist yet`, events: [] };
  if (name === undefined && trace.isScope(node)) {
    const events = [...trace.changesBefore(node, state.moment)].reverse();
    return { title: prose(say`what happened in ${dialect.blockName(trace.blockOf(node))}?`), events };
  }
  if (name === undefined) {
    const label = labelOf(state, dialect, node);
    const title = state.exists(node)
      ? say`Why is ${label ? code(label) : "it"} ${printed({ kind: "reference", node })}?`
      : say`It is gone`;
    return {
      title,
      sharing: sharingOf(state, { kind: "reference", node }),
      events: [...objectHistory(state, node, most), ...callsIn(state, node)].sort((a, b) => a.at - b.at),
      isCut: isLarge(state, node),
    };
  }
  // At its return a call is still drawn, with the variables that it had.
  const isLeaving = trace.step(step).kind === "return" && trace.stateAt(step - 1).frame()?.scope === node;
  const holder = isLeaving ? trace.stateAt(step - 1) : state;
  const value = holder.exists(node) ? holder.field(node, name) : undefined;
  const isVariable = trace.isScope(node);
  const label = code(isVariable ? qualifiedName(trace, { scope: node, name }) : `.${name}`);
  const events = [
    ...(isVariable ? variableHistory(state, { scope: node, name }) : []),
    ...(value ? causesOf(holder, [{ node, name }], value, false, most) : []),
    ...callsIn(holder, nodeOf(value)),
  ];
  return {
    title: value ? say`Why is ${label} ${printed(value)}?` : say`${label} has no value at this step`,
    sharing: value && sharingOf(holder, value, [{ node, name }]),
    isCut: isLarge(holder, nodeOf(value)),
    events: [...new Map(events.map((event) => [event.at, event])).values()].sort((a, b) => a.at - b.at),
  };
}

interface JumpProps {
  viewer: Viewer;
  step: number;
  position: Position;
  sentence: Sentence;
  isUnwatched: boolean | undefined;
}

function Jump({ viewer, step, position, sentence, isUnwatched }: JumpProps): JSX.Element {
  const trace = viewer.trace.value;
  const line = `${(trace?.files.length ?? 0) > 1 ? `${position.file}:` : "line "}${lineNumber(position)}`;
  const place = isUnwatched ? "outside what was recorded" : line;
  return (
    <li>
      <button aria-current={step === viewer.step.value && "step"} onClick={() => viewer.goTo(step)}>
        <span class="when">
          Step {figure(step)}, {place}
        </span>
        <span>
          <Words sentence={sentence} />
        </span>
      </button>
    </li>
  );
}

/** Who holds the object, and a jump to where each came to. */
function Holders({ viewer, sharing }: { viewer: Viewer; sharing: Sharing }): JSX.Element {
  const [isWhole, setWhole] = useState(false);
  const { holders, origins, caveats } = sharing;
  const most = isWhole ? Infinity : MOST_HOLDERS;
  const list = holderList(sharing, most);
  const summary = holders.length > 1 ? say`Shared by ${list}.` : holders.length === 1 && say`Held only by ${list}.`;
  return (
    <>
      <p>
        <Words sentence={prose(summary, ...caveats)} />{" "}
        {Math.max(holders.length, origins.length) > most && (
          <button class="link" onClick={() => setWhole(true)}>
            List more
          </button>
        )}
      </p>
      <h3>Origins</h3>
      <ol aria-label="Origins">
        {origins.slice(0, most).map((origin, index) => (
          <Jump
            key={index}
            viewer={viewer}
            step={origin.step}
            position={origin}
            isUnwatched={origin.isOutside}
            sentence={originSentence(origin, most)}
          />
        ))}
      </ol>
      <h3>Changes</h3>
    </>
  );
}

function Entry({ viewer, trace, event }: { viewer: Viewer; trace: Trace; event: TraceEvent }): JSX.Element {
  const told = useMemo(() => attempt(() => tell(trace, event)), [trace, event.at]);
  if (told instanceof Error) return <li class="error">{told.message}</li>;
  return (
    <Jump
      viewer={viewer}
      step={event.step}
      position={told}
      isUnwatched={isOutside(trace, event)}
      sentence={told.sentence}
    />
  );
}

function Chosen({ viewer, trace, selected }: { viewer: Viewer; trace: Trace; selected: Selection }): JSX.Element {
  const [heldAt, setHeldAt] = useState<number | undefined>(undefined);
  const [most, setMost] = useState(MOST_OBJECTS);
  const step = heldAt ?? viewer.step.value;
  const [story, isSlow] = useMemo(() => {
    const start = performance.now();
    return [attempt(() => storyOf(trace, step, selected, most)), step > SHORT_RUN && performance.now() - start > SLOW];
  }, [trace, step, selected, most]);
  useLayoutEffect(() => setHeldAt(isSlow ? step : undefined), [story]);
  const [last, setLast] = useState(PAGE);
  const panel = useRef<HTMLElement>(null);
  const body = useRef<HTMLDivElement>(null);
  // An object's holders come first. Anything else opens at its latest change.
  const hasHolders = !(story instanceof Error) && story.sharing !== undefined;
  useLayoutEffect(() => void (hasHolders || body.current!.scrollTo(0, body.current!.scrollHeight)), [story]);
  // On a phone it opens beneath what is in sight.
  useEffect(() => void panel.current!.scrollIntoView({ block: "nearest" }), []);
  const { title, sharing, events, isCut }: Story =
    story instanceof Error ? { title: say`Its history cannot be told: ${story.message}`, events: [] } : story;
  const folded = Math.max(0, events.length - FIRST - last);
  const entries = (some: TraceEvent[]): JSX.Element[] =>
    some.map((event) => <Entry key={event.at} viewer={viewer} trace={trace} event={event} />);
  const hide = (name: string): void => {
    const hidden = [...(viewer.view.value.hidden ?? []), variableKey(trace, selected.node, name)];
    viewer.change({ hidden, selected: undefined });
  };
  return (
    <section class="history" ref={panel} aria-label="History">
      <div class="history-head">
        <h2>
          <Words sentence={title} />
          {step !== viewer.step.value && <span class="quiet"> (at step {figure(step)})</span>}
        </h2>
        <button class="bare" aria-label="Close the history" onClick={() => viewer.select(undefined)}>
          <Icon name="close" />
        </button>
      </div>
      {isCut && (
        <p class="quiet">
          Cut short: these are the changes of its nearest {figure(most)} objects, and only the latest calls.{" "}
          <button class="link" onClick={() => setMost(Infinity)}>
            Look at all
          </button>
        </p>
      )}
      <div class="history-body" ref={body}>
        {sharing && <Holders viewer={viewer} sharing={sharing} />}
        <ol aria-label="Changes">
          {entries(events.slice(0, FIRST))}
          {folded > 0 && (
            <li>
              <button class="quiet" onClick={() => setLast(last + MORE)}>
                … {counted(folded, "more change")}
              </button>
            </li>
          )}
          {entries(events.slice(FIRST + folded))}
        </ol>
      </div>
      <div class="actions">
        {step !== viewer.step.value && <button onClick={() => setHeldAt(viewer.step.value)}>Update</button>}
        <button onClick={() => viewer.toChange(-1)}>Previous change</button>
        <button onClick={() => viewer.toChange(1)}>Next change</button>
        {selected.name !== undefined && trace.isScope(selected.node) && (
          <button onClick={() => hide(selected.name!)}>Hide variable</button>
        )}
      </div>
    </section>
  );
}

/** How the chosen variable or object came to be what it is, and who shares it. */
export function History({ viewer }: { viewer: Viewer }): JSX.Element | null {
  const trace = viewer.trace.value;
  const { selected } = viewer.view.value;
  if (!trace || !selected) return null;
  return <Chosen key={`${selected.node} ${selected.name}`} viewer={viewer} trace={trace} selected={selected} />;
}
