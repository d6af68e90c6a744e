// Whether an array is a view or a copy, and of what.
import type { Bind, Mutate } from "../../../trace/ops.ts";
import type { State } from "../../../trace/state.ts";
import { nodeOf } from "../../../trace/values.ts";
import type { Telling } from "../../dialect.ts";
import { remark } from "../../events/gains.ts";
import { objectOf, QUOTED, referenceTo, type Scene } from "../../scene.ts";
import { code, type Phrase, say, type Sentence, someOf } from "../../sentence.ts";
import { nearHolders } from "../../sharers.ts";
import { aliasLabel, waysTo } from "../../sharing.ts";
import { valueAt } from "../traps/facts.ts";
import { baseOf, isArray, isPartOf, othersBeside, type Overlap, overlapOf } from "./buffers.ts";

/** A variable with any attributes and constant keys after it. */
const PATH = /(?<![\w.'"])[\p{ID_Start}_]\p{ID_Continue}*(?:\.\p{ID_Continue}+|\[(?:\d+|'\w*'|"\w*")\])*/gu;
const LAST_PART = /(?:\.\p{ID_Continue}+|\[[^[\]]*\])$/u;
/** These give a view where they can, so a copy is news. */
const USUALLY_VIEWS = "reshape|ravel|asarray|ascontiguousarray|to_numpy|transpose|squeeze";
const COPIERS = "copy|deepcopy|flatten|astype|array|take|DataFrame|Series";
/** With its brackets emptied: an expression that only picks elements, or gives the same ones again. */
const TAKES_ELEMENTS = new RegExp(
  String.raw`^(?:[\p{ID_Continue}.]|\[\]|(?<=\b(?:${USUALLY_VIEWS}|${COPIERS}))\(\))+$`,
  "u",
);
const ENDS_IN_VIEW = new RegExp(String.raw`(?:\b(?:${USUALLY_VIEWS})\(\)|\.values)$`);

/** An expression for an object, if a variable leads to it. */
export function nameOf(scene: Scene, state: State, node: number): Sentence | undefined {
  const [holder] = nearHolders(state, node).found;
  const [way] = holder ? waysTo(scene, state, holder) : [];
  return way && aliasLabel(scene, way);
}

export interface Mention {
  node: number;
  text: string;
}

/** The first array that an expression names, such as `self.grid` in `self.grid[0].T`. */
export function arrayIn(scene: Scene, source = ""): Mention | undefined {
  for (let [text] of source.slice(0, 2 * QUOTED).matchAll(PATH)) {
    for (let shorter = text; shorter; shorter = LAST_PART.test(text) ? text.replace(LAST_PART, "") : "") {
      text = shorter;
      const node = nodeOf(valueAt(scene, text));
      if (isArray(scene.before, node)) return { node, text };
    }
  }
  return undefined;
}

/** What a view is of. One whose base has no name is known by another array that has its elements. */
export function arrayViewed(scene: Scene, node: number): { phrase: Sentence; of: number } | undefined {
  const { after } = scene;
  const base = baseOf(after, node);
  const name = base !== 0 && nameOf(scene, after, base);
  if (name) return { phrase: say`a view of ${name}`, of: base };
  const source = arrayIn(scene, scene.site.subject)?.node;
  const others = othersBeside(after, node).filter((other) => baseOf(after, other) !== node);
  for (const other of [...others.filter((each) => each === source), ...others]) {
    const overlap = overlapOf(after, node, other);
    const isBeside = overlap === "yes" || (overlap === "maybe" && other === source);
    const sibling = isBeside && nameOf(scene, after, other);
    if (!sibling) continue;
    const isPart = isPartOf(after, node, other) || (other === source && base !== 0);
    return { phrase: say`a view of ${!isPart && "the same memory as "}${sibling}`, of: other };
  }
  return undefined;
}

/** Whether `whole` is an array's base. Where none is named, as in pandas, it is the one that has more of the memory. */
export function isViewOf(scene: Scene, node: number, whole: number): boolean {
  const { after } = scene;
  const base = baseOf(after, node);
  return base ? base === whole : isPartOf(after, node, whole) && !isPartOf(after, whole, node);
}

/** The arrays beside one that overlap it to this degree, by name. */
function namesOf(state: State, node: number, overlap: Overlap, name: (other: number) => Phrase): Phrase[] {
  const others = othersBeside(state, node).filter((other) => overlapOf(state, node, other) === overlap);
  return others.map(name).filter(Boolean);
}

/** How a new view lies to the other views of `whole`. */
export function overlapRemark(scene: Scene, node: number, whole: number): Telling | undefined {
  const { after } = scene;
  const name = (other: number): Phrase => other !== whole && nameOf(scene, after, other);
  const sharers = namesOf(after, node, "yes", name);
  if (sharers.length > 0) return remark(say`It also has elements in common with ${someOf(sharers)}.`, false);
  const apart = namesOf(after, node, "no", name);
  return apart.length === 1 ? remark(say`It has no element in common with ${apart[0]}.`, false) : undefined;
}

/** `a[i].reshape(2, -1)` becomes `a[].reshape()`. */
function withEmptyBrackets(source: string): string {
  let depth = 0;
  const isOutside = (character: string): boolean =>
    "([".includes(character) ? depth++ === 0 : ")]".includes(character) ? --depth === 0 : depth === 0;
  return [...source].filter(isOutside).join("");
}

/** Whether an expression starts with an array, or is one call that is given it whole or indexed. */
function startsFrom(subject: string, { text }: Mention): boolean {
  const at = subject.indexOf(text);
  return at === 0 || (/^[\w.]+\($/.test(subject.slice(0, at)) && /^[[,)]/.test(subject.slice(at + text.length)));
}

/** Whether the lack of a link to a buffer proves that an array shares none. */
function isFollowed(state: State, node: number): boolean {
  // One that is empty or closed has no memory, and a `memoryview` of `bytes` has no link.
  const hasNoLink = /^<|^memoryview|^\w+\((?:'\w', )?\[\]/.test(state.summary(node) ?? "");
  return !hasNoLink && !state.link(node, "unread");
}

/** That an array which was taken from another has memory of its own. */
export function copyRemark(scene: Scene<Bind>): Telling | undefined {
  const { before, event, site } = scene;
  const { subject = "" } = site;
  const node = nodeOf(event.value);
  if (site.role === "loop" || !isArray(before, node) || before.link(node, "base")) return undefined;
  const outline = withEmptyBrackets(subject);
  const isSurprise = ENDS_IN_VIEW.test(outline);
  if (!TAKES_ELEMENTS.test(outline) || !(isSurprise || /[\])]$/.test(outline))) return undefined;
  const source = arrayIn(scene, subject);
  if (!source || source.node === node || !startsFrom(subject, source)) return undefined;
  if (othersBeside(before, node).length > 0 || !isFollowed(before, node) || !isFollowed(before, source.node)) {
    return undefined;
  }
  return remark(say`It is a copy, and shares no memory with ${scene.source(source.text)}.`, isSurprise);
}

/** That a write to what `iterrows` gave stays in that row. */
export function rowCopyRemark(scene: Scene<Mutate>): Sentence | undefined {
  const { trace, before, event } = scene;
  if (objectOf(trace, referenceTo(event.node))?.type !== "Series" || event.since !== undefined) return undefined;
  const [binding] = trace.bindingsTo(event.node, event.at);
  const { role, subject = "" } = binding?.op === "bind" ? trace.site(binding.site) : scene.site;
  const text = role === "loop" && /^(.+)\.iterrows\(\)$/s.exec(subject)?.[1];
  const table = text ? nodeOf(valueAt(scene, text)) : 0;
  if (!text || !isArray(before, table) || !isFollowed(before, table)) return undefined;
  if (overlapOf(before, event.node, table) !== "no") return undefined;
  return say`${code("iterrows")} gave a copy of the row, so this write does not reach ${scene.source(text)}.`;
}

/** What `why` adds about an array: who else has its elements, and what of it is not followed. */
export function arrayCaveats(state: State, node: number, name: (other: number) => Phrase): Sentence[] {
  const base = baseOf(state, node);
  const baseName = base !== 0 && name(base);
  const unlessBase = (other: number): Phrase => other !== base && name(other);
  const sharers = namesOf(state, node, "yes", unlessBase);
  const doubtful = namesOf(state, node, "maybe", unlessBase);
  const isLarge = isArray(state, node) && state.omitted(node) > 0;
  return [
    baseName && say`It is a view of ${baseName}.`,
    sharers.length > 0 && say`It shares memory with ${someOf(sharers)}.`,
    doubtful.length > 0 && say`It may share memory with ${someOf(doubtful)}.`,
    isLarge && say`It was cut short at capture, and a library's change to the part left out may have been missed.`,
    state.link(node, "unread") && say`Some of its elements are not watched, so it may have changed in other ways.`,
  ].filter((caveat) => Array.isArray(caveat));
}
