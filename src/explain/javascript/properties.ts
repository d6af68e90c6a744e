// Where a property was found.
import { isAmong } from "../../trace/keywords.ts";
import { JAVASCRIPT_KEYWORDS } from "../../trace/keywords/javascript.ts";
import type { Attribute } from "../../trace/ops.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Stop, Telling, Weight } from "../dialect.ts";
import { resultOfRead } from "../events/later.ts";
import { tellAttribute } from "../events/world.ts";
import { objectOf, referenceTo, type Scene } from "../scene.ts";
import { code, listOf, type Phrase, prose, say } from "../sentence.ts";
import { sourceLine } from "../source.ts";
import { prototypesOf } from "./paths.ts";

const told = (weight: Weight, ...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight });

/** A static member is inherited from a class itself, and any other from a class's `prototype`. */
function placeName(scene: Scene<Attribute>, found: string): Phrase {
  if (found === "prototype") return "its prototype";
  const isStatic =
    objectOf(scene.trace, scene.event.subject)?.shape === "class" && !/^(?:Function|Object)$/.test(found);
  return code(isStatic ? found : `${found}.prototype`);
}

const PROVISION_AFTER = /^\s*(?:\?\?|\?\.|\|\||[=!]==?\s*(?:undefined|null)\b)/;
const PROVISION_BEFORE = /\btypeof\s+$/;

/** Whether the code itself expects that the property may be missing, as `options.name ?? "anon"` does. */
function isProvidedFor({ trace, event, site }: Scene<Attribute>): boolean {
  const file = trace.fileOf(event.site);
  const after = sourceLine(file, site.endLine).slice(site.endColumn - 1);
  const before = sourceLine(file, site.endLine).slice(0, site.endColumn - 1);
  const written = `${site.subject}.${site.name}`;
  return (
    PROVISION_AFTER.test(after) || (before.endsWith(written) && PROVISION_BEFORE.test(before.slice(0, -written.length)))
  );
}

export function tellProperty(scene: Scene<Attribute>): Telling {
  const { event, site, trace } = scene;
  const { found, missed, via, value, subject } = event;
  const owner = scene.source(site.subject ?? "");
  const name = code(site.name ?? "");
  const isNothing = subject.kind === "plain" && /^(?:null|undefined)$/.test(subject.type);
  if (via !== undefined && !isAmong(JAVASCRIPT_KEYWORDS.via, via)) return tellAttribute(scene);
  if (via === "optional")
    return told(
      "change",
      say`${owner} is ${scene.value(subject)}, so ${code("?.")} skips the rest and gives ${code("undefined")}.`,
    );
  if (isNothing)
    return told("error", say`${owner} is ${scene.value(subject)}, which has no properties, so ${name} cannot be read.`);
  if (found === "nowhere") {
    const others = missed.length > 1 && `, nor ${missed.length === 2 ? "does its prototype" : "do its prototypes"}`;
    const weight = isProvidedFor(scene) ? "change" : "surprise";
    return told(weight, say`${owner} has no ${name}${others}, so the result is ${code("undefined")}.`);
  }
  if (via === "proxy")
    return told(
      "change",
      say`${owner} ${found === "instance" ? "is" : "inherits from"} a proxy, whose handler decides what ${name} is.`,
    );
  via satisfies "getter" | "private" | undefined;

  const holder = event.holder ? objectOf(trace, referenceTo(event.holder)) : undefined;
  const isOwnCode = !!holder && !holder.library;
  const { shape } = objectOf(trace, value) ?? {};
  const result = value && shape !== "function" && shape !== "class" && resultOfRead(scene, value);
  const place = found === "instance" ? owner : placeName(scene, found);
  if (via === "getter" && !value)
    return told(isOwnCode ? "change" : "routine", say`${name} is a getter of ${place}, so reading it runs code.`);
  if (found === "instance")
    return told("routine", say`${owner} has its own ${via === "private" && "private "}${name}${result}.`);
  if (!isOwnCode) return told("routine", say`${owner} gets ${name} from the built-in ${place}${result}.`);
  const passed = missed.slice(1).map((each) => placeName(scene, each));
  const others = passed.length > 0 && say`, nor ${passed.length === 1 ? "does" : "do"} ${listOf(passed)}`;
  const isUsual = shape === "function" && passed.length === 0 && holder.base === "prototype";
  const source = found === "prototype" && passed.length > 0 ? "a prototype further up" : place;
  return told(
    isUsual ? "routine" : "surprise",
    say`${owner} has no ${name} of its own${others}.`,
    say`It comes from ${source}${result}.`,
  );
}

export function attributeLookup({ event, before, site }: Scene<Attribute>): Stop[] {
  const chain = prototypesOf(before, nodeOf(event.subject));
  const stop = (name: string, outcome: Stop["outcome"], node: number | undefined): Stop =>
    name === "instance"
      ? { label: "Own", name: site.subject, node, outcome }
      : { label: "Prototype", name: name === "prototype" ? undefined : name, node, outcome };
  const stops = event.missed.map((name, index) => stop(name, "missed", chain[index]));
  return event.found === "nowhere" ? stops : [...stops, stop(event.found, "found", event.holder)];
}
