// Undefined behaviour, and what C++ does that no value shows.
import type { CKeyword } from "../../trace/keywords/c.ts";
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, counted, listOf, prose, say, type Sentence, someOf, withArticle } from "../sentence.ts";
import { wordingOf } from "../wording.ts";
import { targetName } from "./locations.ts";

const MOST_NAMED = 4;
const FATES = new Map([
  ["freed", "has been freed"],
  ["ended", "ended with its scope"],
]);

const undefinedBy = (cause: Sentence): Telling => ({
  sentence: say`${cause} The behaviour is undefined.`,
  weight: "error",
});
const one = (type = ""): Sentence => withArticle([code(type)]);
const bytes = (count: string | undefined): string => counted(Number(count), "byte");

function tellOverrun(scene: Scene<Note>): Telling {
  const [name = "", needed, room, use] = scene.event.details;
  const { subject } = scene.site;
  const place = subject === undefined ? "it is given" : say`${scene.source(subject)} has`;
  const what = say`${code(name)} ${use === "read" ? "reads" : "writes"} ${bytes(needed)}${use === "text" && ", counting the zero at the end"}`;
  return undefinedBy(say`${what}, but ${place} room for only ${room}.`);
}

function tellUnread(scene: Scene<Note>): Telling {
  const [name = "", result, wanted, use, ...left] = scene.event.details;
  const outcome =
    Number(result) < 0
      ? say`finds no more input, and returns ${code("EOF")}`
      : say`fails: it reads ${result} of ${counted(Number(wanted), "value")}`;
  const names = left.map((text) => scene.source(text));
  const effect = left.length > 0 && say`Nothing is stored in ${someOf(names, MOST_NAMED)}.`;
  const isIgnored = use === "ignored";
  return {
    sentence: prose(say`${code(name)} ${outcome}.`, effect, isIgnored && say`The program does not check for that.`),
    weight: isIgnored ? "surprise" : "change",
  };
}

function tellMoved(scene: Scene<Note>): Telling {
  const { details, values: [value] = [] } = scene.event;
  const source = scene.source(details[0] ?? "");
  if (details[1] === "kept") {
    const sentence = say`${code("std::move")} only allows a move, and here ${source} is left as it was.`;
    return { sentence, weight: "change" };
  }
  const left = value && value.kind !== "unknown" && say`, and is left as ${scene.value(value)}`;
  return { sentence: say`This is a move, and no copy: ${source} gives up what it held${left}.`, weight: "surprise" };
}

function tellSliced(scene: Scene<Note>): Telling {
  const [name, base = "", source = "", derived = "", ...lost] = scene.event.details;
  const copy = name ? scene.source(name) : "the new element";
  const fields = lost.length > 0 && say`, without ${someOf(lost.map(code), MOST_NAMED)}`;
  const sentence = prose(
    say`${scene.source(source)} is ${one(derived)}, but only its ${code(base)} part is copied${fields}.`,
    say`This is slicing: ${copy} is a plain ${code(base)}, and runs that class's functions.`,
  );
  return { sentence, weight: "surprise" };
}

function tellDispatch({ event }: Scene<Note>): Telling {
  const name = code(event.details[0] ?? "");
  const declared = one(event.details[1]);
  const actual = one(event.details[2]);
  const hider = code(event.details[3] ?? "");
  if (event.topic === "virtual") {
    const sentence = say`The call goes through ${declared}, but the object is ${actual}. The function is virtual, so the object decides, and ${name} runs.`;
    return { sentence, weight: "change" };
  }
  const sentence = say`The object is ${actual}, but the call goes through ${declared}. The function is not virtual, so the declared type decides: ${name} runs, and not that of ${hider}.`;
  return { sentence, weight: "surprise" };
}

function tellOwners(scene: Scene<Note>): Telling | undefined {
  const { details, values: [pointer, ...owners] = [] } = scene.event;
  const [count = 0, before = 0] = details.map(Number);
  if (pointer?.kind !== "pointer") return undefined;
  const target = targetName(scene, pointer);
  if (count === 0)
    return {
      sentence: prose(say`${target} has lost its last ${code("shared_ptr")}, and is destroyed.`),
      weight: "change",
    };
  const names = owners.flatMap((owner) => (owner.kind === "pointer" ? [targetName(scene, owner)] : []));
  const change = before === 0 ? "is" : count > before ? "rises to" : "falls to";
  return {
    sentence: say`The ${code("shared_ptr")} count of ${target} ${change} ${count}${names.length > 0 && say`: ${listOf(names, Infinity)}`}.`,
    weight: "change",
  };
}

function tellWeak(scene: Scene<Note>): Telling | undefined {
  const [weak, target] = scene.event.values ?? [];
  if (weak?.kind !== "pointer" || target?.kind !== "pointer") return undefined;
  const sentence = say`${targetName(scene, weak)} is a ${code("weak_ptr")}, so it is not counted, and does not keep ${targetName(scene, target)} alive.`;
  return { sentence: prose(sentence), weight: "change" };
}

export function tellNote(scene: Scene<Note>): Telling | undefined {
  const { topic, details } = scene.event;
  const subject = scene.source(scene.site.subject ?? "");
  const whole = scene.source(details[0] ?? "");
  const use = whole.text === subject.text ? say`${subject} is used, but` : say`${whole} uses ${subject}, which`;
  const tellers: Record<CKeyword<"topic">, (scene: Scene<Note>) => Telling | undefined> = {
    uninitialised: () => undefinedBy(say`${subject} is read, but has no value yet.`),
    dangling: () => undefinedBy(say`${use} dangles: what it led to ${FATES.get(details[1] ?? "") ?? "is gone"}.`),
    bounds: () =>
      undefinedBy(
        say`${whole} is element ${details[1]} of ${details[3] ? one(details[3]) : "an array"} of ${counted(Number(details[2]), "element")}, so it lies outside.`,
      ),
    small: () =>
      undefinedBy(say`${whole} lies outside its block, which has ${bytes(details[2])} where ${details[1]} are needed.`),
    unterminated: () => undefinedBy(say`${subject} is read as a text, but no zero has been put in it to end that.`),
    absent: () => undefinedBy(say`${whole} asks for an element, but ${subject} has none to give.`),
    overrun: tellOverrun,
    unread: tellUnread,
    "freed twice": () => undefinedBy(say`This block has been freed already.`),
    "not a block": () => undefinedBy(say`This address is not the start of a block on the heap, so it cannot be freed.`),
    mismatch: () =>
      undefinedBy(
        say`This block came from ${whole}, so it needs ${code(details[2] ?? "")}, and not ${code(details[1] ?? "")}.`,
      ),
    "partly destroyed": () =>
      undefinedBy(say`This ${whole} is deleted through a pointer to a base class whose destructor is not virtual.`),
    moved: tellMoved,
    sliced: tellSliced,
    virtual: tellDispatch,
    "not virtual": tellDispatch,
    owners: tellOwners,
    weak: tellWeak,
    invalidated: () =>
      undefinedBy(say`The loop goes on from an element that is gone: its container was changed during the last turn.`),
    threads: () => ({
      sentence: say`The program starts a thread. The rest of its run is not recorded.`,
      weight: "surprise",
    }),
  };
  return wordingOf(tellers, topic)?.(scene);
}
