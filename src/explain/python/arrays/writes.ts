// A write to an array or a table, and to the others whose elements it reached.
import { figure } from "../../../source/figure.ts";
import type { Mutate, Note, ObjectNode } from "../../../trace/ops.ts";
import type { TraceEvent } from "../../../trace/trace.ts";
import type { Telling } from "../../dialect.ts";
import { remark } from "../../events/gains.ts";
import { withSharing } from "../../events/mutate.ts";
import { withSurprises } from "../../events/target.ts";
import { referenceTo, type Scene } from "../../scene.ts";
import { code, counted, listOf, type Part, type Phrase, prose, say, type Sentence } from "../../sentence.ts";
import { nearHolders } from "../../sharers.ts";
import { listHolders, waysTo } from "../../sharing.ts";
import { type NoteTeller, surprise } from "../traps/facts.ts";
import { isArray, isBuffer } from "./buffers.ts";
import { arrayIn, isViewOf, nameOf, rowCopyRemark } from "./sharing.ts";

/** The details of an "elements" note are a count, and then a place, an old value and a new one for each element. */
const DETAILS_FOR_ELEMENT = 3;
/** A shape's first length, and the rest. */
const SHAPE = /^\((\d+),(.*)\)$/;
/** What that length counts. */
const UNITS = new Map([
  ["DataFrame", "row"],
  ["Series", "row"],
  ["array", "element"],
]);
/** What `df.loc` and its like add to a table's own expression. */
const INDEXER = /\.i?(?:loc|at)$/;
/** How many events of a step are searched for the write that reached an array. */
const MOST_SEARCHED = 500;

interface Element {
  place: string;
  was: string;
  now: string;
}

/** The note that says what a write did. It is the next record. */
function findingOf({ trace, event }: Scene<Mutate>): Note | undefined {
  const next = event.after < trace.endOf(event.step) ? trace.tape.opAt(event.after) : undefined;
  return next?.op === "note" && next.site === event.site && Object.hasOwn(FINDINGS, next.topic) ? next : undefined;
}

function elementsOf({ topic, details }: Note): Element[] {
  const elements: Element[] = [];
  for (let at = 1; topic === "elements" && at + DETAILS_FOR_ELEMENT <= details.length; at += DETAILS_FOR_ELEMENT) {
    elements.push({ place: details[at]!, was: details[at + 1]!, now: details[at + 2]! });
  }
  return elements;
}

const countOf = (count: string): string =>
  count.endsWith("+") ? `more than ${count.slice(0, -1)} elements` : `${count} element${count === "1" ? "" : "s"}`;

function columnsDeed(details: string[], target: Phrase): Sentence {
  const after = (sign: string): Part[] =>
    details.filter((each) => each.startsWith(sign)).map((each) => code(each.slice(1)));
  const columns = (sign: string): Sentence | false =>
    after(sign).length > 0 && say`the column${after(sign).length > 1 && "s"} ${listOf(after(sign))}`;
  if (columns("<")) return say`renamed ${columns("<")} of ${target} to ${listOf(after(">"))}`;
  if (columns("=")) return say`changed ${columns("=")} of ${target}`;
  if (!columns("+")) return say`removed ${columns("-")} from ${target}`;
  return say`added ${columns("+")} to ${target}${columns("-") && say`, and removed ${columns("-")}`}`;
}

function shapeDeed([old = "?", now = "?"]: string[], target: Phrase, unit: string | undefined): Sentence {
  const [, before, oldRest] = SHAPE.exec(old) ?? [];
  const [, after, newRest] = SHAPE.exec(now) ?? [];
  if (unit && before && after && oldRest === newRest) {
    return say`took ${target} from ${counted(Number(before), unit)} to ${figure(Number(after))}`;
  }
  return say`changed the shape of ${target} from ${code(old)} to ${code(now)}`;
}

/** Past tense, to follow the one who did it: "removed the column `'a'` from `df`". */
function deedOf({ topic, details }: Note, target: Phrase, unit?: string): Sentence {
  if (topic === "unsure write") return say`wrote to ${target}`;
  if (topic === "shape") return shapeDeed(details, target, unit);
  if (topic === "columns") return columnsDeed(details, target);
  return say`changed ${details[0] && `${countOf(details[0])} of `}${target}`;
}

/** What a write left: one column's values, or else the whole, unless a table would be cut before the change shows. */
function resultOf(scene: Scene<Mutate>, { topic, details }: Note): Phrase {
  const values = topic === "columns" ? details.find((each) => each.startsWith(":")) : undefined;
  if (values) return say`: ${scene.source(values.slice(1))}`;
  const now = valueNow(scene);
  return !(topic === "columns" && now.text.endsWith("…")) && say`, making it ${now}`;
}

/** "`a[0]` is now `9` (it was `0`)", where `label` makes an element's expression. */
function elementsNow(scene: Scene, elements: Element[], label: (place: string) => Sentence): Sentence {
  const [{ was }] = elements as [Element];
  // Where the variable lives is said once.
  const name = (place: string, index: number): Phrase =>
    (index > 0 && label(place).find(({ kind }) => kind === "variable")) || label(place);
  const each = elements.map(({ place, now }, index) => say`${name(place, index)} is now ${scene.source(now)}`);
  return say`${listOf(each)}${elements.length === 1 && was && say` (it was ${scene.source(was)})`}`;
}

const valueNow = (scene: Scene<Mutate>): Part => scene.value(referenceTo(scene.event.node), scene.after);

/** The expression for the changed array: as this line wrote it, or else by one who holds it. */
function labelOf(scene: Scene<Mutate>): ((place: string) => Sentence) | undefined {
  const { event, site, after } = scene;
  const written = arrayIn(scene, site.subject);
  if (written?.node === event.node) return (place) => [code(written.text + place)];
  const { found } = nearHolders(after, event.node);
  const holder = found.find(({ variable }) => variable && scene.isHere(variable.scope)) ?? found[0];
  const [way] = holder ? waysTo(scene, after, holder) : [];
  return way && ((place) => scene.label(way.variable, way.text + place));
}

function tellWrite(scene: Scene<Mutate>, finding: Note, actor: Phrase): Telling {
  const { event, site } = scene;
  const isStore = event.how === "item" || event.how === "shared";
  const subject = event.since === undefined && event.how !== "call" && site.subject?.replace(INDEXER, "");
  const label = labelOf(scene) ?? (subject ? (place: string) => [scene.source(subject + place)] : undefined);
  const elements = elementsOf(finding);
  const target = label?.("") ?? say`the ${scene.noun(event.node)}`;
  let statement: Sentence;
  if (label && elements.length > 0) {
    statement = say`${!isStore && say`${actor} changed ${target}: `}${elementsNow(scene, elements, label)}.`;
  } else if (finding.topic === "unsure write") {
    statement = say`${actor} ${deedOf(finding, target)}. Only a part of it is compared, so what changed is not known.`;
  } else {
    const { type, base = type } = scene.trace.node(event.node) as ObjectNode;
    statement = say`${actor} ${deedOf(finding, target, UNITS.get(base))}${resultOf(scene, finding)}.`;
  }
  return withSharing(scene, withSurprises(statement, rowCopyRemark(scene)));
}

/** The change that this line made directly. There is none if it wrote through a temporary view. */
function causeOf({ trace, event }: Scene<Mutate>): TraceEvent<Mutate> | undefined {
  let cause: TraceEvent<Mutate> | undefined;
  let room = MOST_SEARCHED;
  for (const each of trace.events(event.step, event.step)) {
    if (each.at >= event.at) return cause;
    if (room-- === 0) return undefined;
    if (each.op === "mutate" && each.site === event.site && each.how !== "shared") cause = each;
  }
  return undefined;
}

/** Whether the array's last change was made by this same code, as in a loop. The surprise was then. */
function isRepeat({ trace, event }: Scene<Mutate>): boolean {
  const [last] = trace.changesBefore(event.node, event.at);
  return last?.op === "mutate" && last.site === event.site;
}

/** An object has changed because another with the same memory was written to. */
function tellReached(scene: Scene<Mutate>, finding: Note | undefined, actor: Phrase): Telling {
  const { after, event, site } = scene;
  const holders = nearHolders(after, event.node);
  const label = labelOf(scene);
  if (holders.found.length === 0 || !label) {
    const kind = scene.noun(event.node);
    return { sentence: prose(say`the write also reaches another ${kind} with the same memory.`), weight: "routine" };
  }
  const cause = causeOf(scene);
  const causeName = cause && nameOf(scene, after, cause.node);
  const mention = arrayIn(scene, site.subject);
  // In `grid[0][1] = 5`, nobody is surprised that `grid` changes.
  if (finding && !cause && mention?.node === event.node && site.subject?.startsWith(mention.text)) {
    return tellWrite(scene, finding, actor);
  }
  const isReceiver = site.subject && (site.role !== "call" || mention) && cause?.how !== "call";
  let written: Phrase = causeName ?? say`what ${actor} wrote to`;
  if (cause && mention?.node === cause.node) written = scene.source(mention.text);
  else if (!causeName && isReceiver) written = scene.source(site.subject!.replace(INDEXER, ""));
  const { names, isOne } = listHolders(scene, after, holders);
  let relation = say`${names} ${isOne ? "shares" : "share"} memory with ${written}`;
  if (cause && isOne && isViewOf(scene, cause.node, event.node)) relation = say`${written} is a view of ${names}`;
  if (cause && isOne && isViewOf(scene, event.node, cause.node)) relation = say`${names} is a view of ${written}`;
  const elements = finding ? elementsOf(finding) : [];
  let effect = say`${label("")} is now ${valueNow(scene)}`;
  // What changed may lie in the part that the text leaves out.
  if (finding && valueNow(scene).text.includes("…")) effect = say`this also ${deedOf(finding, label(""))}`;
  if (elements.length > 0) effect = elementsNow(scene, elements, label);
  if (finding?.topic === "unsure write") effect = say`the write may have reached ${label("")} too`;
  return withSurprises(undefined, remark(prose(say`${relation}, so ${effect}.`), !isRepeat(scene)));
}

/** Tells a change to an array, a table or a buffer, and nothing else. */
export function tellArrayChange(scene: Scene<Mutate>, actor: () => Phrase): Telling | undefined {
  const { before, event } = scene;
  if (isBuffer(before, event.node)) {
    return { sentence: say`The buffer that the arrays share is now ${valueNow(scene)}.`, weight: "routine" };
  }
  const finding = isArray(before, event.node) ? findingOf(scene) : undefined;
  if (event.how === "shared") return tellReached(scene, finding, actor());
  return finding && tellWrite(scene, finding, actor());
}

const tellFinding: NoteTeller = ({ event }) => ({
  sentence: prose(say`that ${deedOf(event, "it")}.`),
  weight: "routine",
});

const FINDINGS = { elements: tellFinding, columns: tellFinding, shape: tellFinding, "unsure write": tellFinding };

const tellLostWrite: NoteTeller = (scene) => {
  const { site, event, before } = scene;
  const written = scene.source((site.subject ?? "").replace(INDEXER, ""));
  const source = arrayIn(scene, site.subject);
  const isTakenFrom = source && site.subject!.startsWith(source.text) && !before.link(source.node, "unread");
  if (!isTakenFrom) {
    return { sentence: say`This line writes to a temporary object.`, weight: "routine" };
  }
  const write = event.details[0] ? code(event.details[0]) : "this write";
  return surprise(say`${written} is a temporary copy, so ${write} does not reach ${scene.source(source.text)}.`);
};

export const ARRAY_NOTES = { ...FINDINGS, "lost write": tellLostWrite };
