// What the recorder notes: code that it could not watch, and the language's traps.
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import { tellUnrecorded } from "../events/unrecorded.ts";
import { withSurprises } from "../events/target.ts";
import { tellNote } from "../events/world.ts";
import type { Scene } from "../scene.ts";
import { code, type Part, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { sourceFrom } from "../source.ts";
import { wordingOf } from "../wording.ts";
import { sloppyRemark, tellNoExport } from "./modules.ts";

const surprise = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "surprise" });
const subjectOf = (scene: Scene<Note>): Part => scene.source(scene.site.subject ?? "");
const methodOf = ({ site }: Scene<Note>): Part => code(site.name ?? "");

const IGNORED: Record<string, string> = {
  primitive: "is a primitive, which cannot be changed",
  frozen: "is frozen",
  closed: "cannot be given new properties",
  getter: "has only a getter for this property",
  "read-only": "has this property as read-only",
};

function tellIgnoredWrite(scene: Scene<Note>, [detail = ""]: string[]): Telling | undefined {
  if (detail === "fixed")
    return surprise(
      say`${subjectOf(scene)} has no such index, and a typed array cannot grow, so the assignment does nothing.`,
    );
  const reason = wordingOf(IGNORED, detail);
  if (!reason) return undefined;
  const cause = say`${subjectOf(scene)} ${reason}, so the assignment does nothing.`;
  return withSurprises(cause, say`In strict mode it would be an error.`, sloppyRemark(scene));
}

function tellRefusedWrite(scene: Scene<Note>, [detail = ""]: string[]): Telling | undefined {
  const reason = wordingOf(IGNORED, detail);
  return reason ? surprise(say`${subjectOf(scene)} ${reason}, so the assignment cannot be made.`) : undefined;
}

function whyNoIndex(scene: Scene<Note>, index: number, length: number): Sentence {
  if (!Number.isInteger(index)) return say`an index must be a whole number, and this is ${code(String(index))}`;
  if (index < 0) return say`the index is ${index}, and only ${code("at")} counts back from the end`;
  if (length === 0) return say`the index is ${index}, but ${subjectOf(scene)} is empty`;
  return say`the index is ${index}, but ${subjectOf(scene)} has length ${length}, so its last index is ${length - 1}`;
}

function tellNoIndex(scene: Scene<Note>, [index = "", length = ""]: string[]): Telling {
  const { line, endLine, column, endColumn, subject = "" } = scene.site;
  const written =
    line === endLine ? sourceFrom(scene.trace, scene.event.site).slice(0, endColumn - column) : `${subject}[${index}]`;
  return surprise(
    say`${scene.source(written)} is ${code("undefined")}: ${whyNoIndex(scene, Number(index), Number(length))}.`,
  );
}

function tellUsedUp(scene: Scene<Note>, [text = "", kind, line]: string[]): Telling {
  const noun = kind === "generator" ? "generator" : "iterator";
  const when = line ? say`line ${Number(line)} used it up` : "it was used up before";
  return surprise(
    say`The ${noun} ${scene.source(text)} has nothing left: ${when}.`,
    say`${noun === "generator" ? "A" : "An"} ${noun} can be walked only once.`,
  );
}

const moved =
  (way: string, effect: string) =>
  (scene: Scene<Note>, [line, index, item]: string[]): Telling =>
    surprise(
      say`The loop on line ${Number(line)} is walking this array.`,
      say`${item ? scene.source(item) : "An item"} has moved ${way} to index ${Number(index)}, so if the loop goes on, it ${effect}.`,
    );

const UNCHANGED: Record<string, string> = {
  string: "A string never changes.",
  number: "A number never changes.",
};

function tellDropped(scene: Scene<Note>, [kind = ""]: string[]): Telling {
  const name = methodOf(scene);
  const start = say`${name} does not change ${subjectOf(scene)}: it returns its result, and this line throws that away.`;
  return surprise(start, wordingOf(UNCHANGED, kind));
}

/** What is said of `==` or `!=` between two values that are equal only once one has been converted. */
export function conversionRemark(operator: string, left: Phrase, right: Phrase): Sentence {
  const strict = code(`${operator}=`);
  return say`${code(operator)} converts before it compares, so ${left} and ${right} count as equal. ${strict} would tell them apart.`;
}

function tellConverted(scene: Scene<Note>, [left, right]: string[]): Telling {
  const operator = scene.site.name ?? "==";
  const shown = (text: string | undefined): Phrase => (text ? scene.source(text) : "the object");
  return surprise(
    say`${subjectOf(scene)} is ${String(operator === "==")}.`,
    conversionRemark(operator, shown(left), shown(right)),
  );
}

function tellLookAlike(scene: Scene<Note>): Telling {
  const outcome = String(scene.site.name?.startsWith("!") ?? false);
  return surprise(
    say`${subjectOf(scene)} is ${outcome}, though the two hold the same.`,
    say`They are two objects, and ${methodOf(scene)} asks only whether they are one.`,
  );
}

function tellSame(scene: Scene<Note>): Telling {
  const copier = code(scene.site.name === "reverse" ? "toReversed" : "toSorted");
  return surprise(
    say`${methodOf(scene)} changes ${subjectOf(scene)} itself and returns that same array.`,
    say`${copier} would make a copy.`,
  );
}

const NOTES: Record<JavaScriptKeyword<"topic">, (scene: Scene<Note>, details: string[]) => Telling | undefined> = {
  unseen: (_, [detail = ""]) =>
    surprise(
      say`The code inside ${code(detail)} runs, but is not recorded.`,
      say`What it changes is shown afterwards.`,
    ),
  unrecorded: tellUnrecorded,
  "ignored-write": tellIgnoredWrite,
  "refused-write": tellRefusedWrite,
  "no-export": tellNoExport,
  "needs-compiler": () =>
    surprise(
      say`Node cannot follow this import, but ${code("tsx")} can.`,
      say`To run the program as that does, add ${code("--language jsx")}.`,
    ),
  "no-index": tellNoIndex,
  "used-up": tellUsedUp,
  skips: moved("down", "skips that item"),
  repeats: moved("up", "meets that item again"),
  dropped: tellDropped,
  "gives-length": (scene) =>
    surprise(say`${methodOf(scene)} changes ${subjectOf(scene)} itself, and returns its new length, not an array.`),
  "gives-nothing": (scene) =>
    surprise(
      say`${methodOf(scene)} always returns ${code("undefined")}, whatever its function returns.`,
      say`An array's ${code("map")} collects the results.`,
    ),
  "gives-same": tellSame,
  "gives-removed": (scene) =>
    surprise(
      say`${methodOf(scene)} changes ${subjectOf(scene)} itself, and returns the items that it removed, not those that are left.`,
    ),
  converted: tellConverted,
  "look-alike": tellLookAlike,
};

export function tellJavaScriptNote(scene: Scene<Note>): Telling {
  const { topic, details } = scene.event;
  return wordingOf(NOTES, topic)?.(scene, details) ?? tellNote(scene);
}
