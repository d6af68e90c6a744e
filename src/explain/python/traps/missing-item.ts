// IndexError and KeyError: what was asked for, and what is there.
import { figure } from "../../../source/figure.ts";
import type { Note, ObjectNode } from "../../../trace/ops.ts";
import { keyOf, nodeOf, type Plain, type Value } from "../../../trace/values.ts";
import type { Telling } from "../../dialect.ts";
import type { Scene } from "../../scene.ts";
import { code, counted, listOf, type Phrase, prose, say, type Sentence, withArticle } from "../../sentence.ts";
import { sourceLine } from "../../source.ts";
import { unescape } from "../literals.ts";
import { nearest } from "../../spelling.ts";
import { integerOf, objectIn } from "./facts.ts";

const MOST_NAMED = 5;
/** How many keys are compared with the missing one, and how many changes are searched for its removal. */
const MOST_SEARCHED = 200;

const error = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "error" });

/** Whether source text only spells its value out. */
const isLiteral = (text: string): boolean => /^(?:-?[\d_.]+|b?"[^"]*"|b?'[^']*'|True|False|None)$/.test(text);

/** That a loop over `range(len(items))` has outlasted the items. */
function shrunkRemark(scene: Scene<Note>, node: number, sequence: string, index: string): Sentence | undefined {
  const variable = scene.resolve(index);
  const turn = variable && scene.recentWrite(variable);
  const site = turn?.op === "bind" ? scene.trace.site(turn.site) : undefined;
  if (site?.role !== "loop" || site.subject?.replaceAll(" ", "") !== `range(len(${sequence}))`) return undefined;
  const [edit] = scene.trace.changesBefore(node, scene.event.at);
  const isShorter = edit?.op === "mutate" && scene.trace.stateOf(edit.at).length(node) > scene.before.length(node);
  if (!isShorter) return undefined;
  return say`${scene.lineOf(edit.site)} has made it shorter since ${scene.source(site.subject)} was worked out.`;
}

export function tellNoIndex(scene: Scene<Note>): Telling | undefined {
  const [sequence = "", indexText = "", contents] = scene.event.details;
  const [index, size, held] = scene.event.values ?? [];
  const length = integerOf(size);
  if (!index || length === undefined) return undefined;
  const name = scene.source(sequence);
  const asked = isLiteral(indexText)
    ? say`the index is ${scene.value(index)}`
    : say`the index ${scene.source(indexText)} is ${scene.value(index)}`;
  const shown = contents ? scene.source(contents) : held && !isLiteral(sequence) && scene.value(held);
  const unit = held?.kind === "plain" && held.type === "str" ? "character" : "item";
  const position = integerOf(index) ?? 0;
  const first = position < 0 ? -length : 0;
  const last = first + length - 1;
  const valid =
    length === 1
      ? say`its only index is ${code(`${first}`)}`
      : say`its indexes run from ${code(`${first}`)} to ${code(`${last}`)}`;
  const there =
    length === 0
      ? say`${name} is empty`
      : say`${name} has ${counted(length, unit)}${shown && say`, ${shown}`}, so ${valid}`;
  const node = objectIn(scene, 2);
  const isList = node !== 0 && (scene.trace.node(node) as ObjectNode).type === "list";
  const isStore = isList && position === length && /^\s*=(?!=)/.test(restOfLine(scene));
  return error(
    say`${asked}, but ${there}.`,
    node !== 0 && shrunkRemark(scene, node, sequence, indexText),
    isStore && say`Assigning cannot make a list longer: use ${code("append")}.`,
  );
}

function restOfLine({ trace, event, site }: Scene<Note>): string {
  return sourceLine(trace.fileOf(event.site), site.endLine).slice(site.endColumn - 1);
}

const contentsOf = ({ type, text }: Plain): string => (type === "str" ? unescape(text.slice(1, -1)) : text);

/** A key that is there and could be taken for the missing one. */
function lookAlike(scene: Scene<Note>, key: Value, keys: Value[]): Sentence | undefined {
  if (key.kind !== "plain") return undefined;
  const plains = keys.filter((each) => each.kind === "plain");
  const twin = plains.find((each) => each.type !== key.type && contentsOf(each) === contentsOf(key));
  if (twin) {
    return say`It has ${scene.value(twin)}, but that is ${withArticle([code(twin.type)])} and this is ${withArticle([code(key.type)])}.`;
  }
  const words = key.type === "str" ? plains.filter(({ type }) => type === "str") : [];
  const sought = contentsOf(key);
  const close = nearest(sought, words.map(contentsOf));
  const near = words.find((each) => contentsOf(each) === close || contentsOf(each).trim() === sought.trim());
  return near && say`Did you mean ${scene.value(near)}?`;
}

function removalOf(scene: Scene<Note>, node: number, key: Value): Sentence | undefined {
  let budget = MOST_SEARCHED;
  for (const edit of scene.trace.changesBefore(node, scene.event.at)) {
    if (edit.op !== "mutate" || budget-- === 0) break;
    const isRemoval = edit.changes.some((change) => change.kind === "drop" && keyOf(change.key) === keyOf(key));
    if (isRemoval) return edit.since === undefined ? say`${scene.lineOf(edit.site)} removed it.` : undefined;
  }
  return undefined;
}

export function tellNoKey(scene: Scene<Note>): Telling | undefined {
  const { before, event, trace } = scene;
  const [container = "", keyText = ""] = event.details;
  const [key] = event.values ?? [];
  const node = objectIn(scene, 1);
  if (!key || !node) return undefined;
  const name = scene.source(container);
  const word = (trace.node(node) as ObjectNode).shape === "set" ? "member" : "key";
  const shown = scene.brief(key);
  const isSpelt = isLiteral(keyText) || keyText === scene.value(key).text;
  if (nodeOf(key) && before.entry(node, key)) {
    return error(
      say`${name} holds this very object, but cannot find it: its hash is no longer the one under which it was stored.`,
    );
  }
  const asked = isSpelt
    ? say`${name} has no ${word} ${shown}`
    : say`${scene.source(keyText)} is ${shown}, and ${name} has no such ${word}`;
  const total = before.length(node) + before.omitted(node);
  const keys = before.entries(node, 0, MOST_SEARCHED).map((entry) => entry.key);
  const named: Phrase[] = keys.slice(0, total > MOST_NAMED ? MOST_NAMED - 1 : total).map((each) => scene.brief(each));
  if (named.length < total) named.push(`${figure(total - named.length)} more`);
  const there =
    total === 1 ? say`Its only ${word} is ${named[0]}.` : say`Its ${word}s are ${listOf(named, MOST_NAMED)}.`;
  return error(
    say`${asked}.`,
    total === 0 ? "It is empty." : there,
    removalOf(scene, node, key) ?? lookAlike(scene, key, keys),
  );
}
