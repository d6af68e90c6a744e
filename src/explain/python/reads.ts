// Why a name or an attribute means what it does.
import { isAmong } from "../../trace/keywords.ts";
import { PYTHON_KEYWORDS } from "../../trace/keywords/python.ts";
import type { Attribute, Block, ObjectNode, Read } from "../../trace/ops.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { Stop, Telling } from "../dialect.ts";
import { resultOfRead } from "../events/later.ts";
import { readName, tellAttribute, tellRead } from "../events/world.ts";
import { isMainScope, objectOf, type Scene } from "../scene.ts";
import { code, listOf, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { lineNumberIn } from "../source.ts";
import { BUILTINS } from "./builtins.ts";
import { classesOf } from "./classes.ts";
import { explainMissingAttribute } from "./missing-attribute.ts";
import { explainNowhere, explainUnbound, skippedFunction } from "./missing-name.ts";
import { blockName, blocksAround, declarationIn, variableIn } from "./names.ts";

/** Whether a value is a function, class or module, whose use from another scope surprises nobody. */
function isCode({ trace }: Scene, value: Value | undefined): boolean {
  const { shape, type } = objectOf(trace, value) ?? {};
  return nodeOf(value) !== 0 && (!shape || shape === "function" || shape === "class" || type === "module");
}

/** That a class body between the reader and the variable has the name too, and is passed over. */
function skippedClass(scene: Scene<Read>, key: string, owner: Block | undefined): Sentence | undefined {
  if (scene.block.kind === "annotation") return undefined;
  for (const block of blocksAround(scene.trace, scene.block)) {
    if (block === owner) break;
    if (block.kind !== "class" || !variableIn(block, key)) continue;
    const theirs = code(`${block.name}.${scene.site.name}`);
    return say`It is not ${theirs}: ${blockName(scene.block)} cannot see the class body around it.`;
  }
  return undefined;
}

/** A closure reads its variable when it runs, which may be after the variable has moved on. */
function lateRemark(scene: Scene<Read>, scope: number, key: string): Sentence | undefined {
  const { trace, block } = scene;
  if (block.kind !== "lambda" && block.kind !== "function") return undefined;
  const variable = variableIn(trace.blockOf(scope), key);
  if (variable?.role !== "loop" || block.line < variable.line) return undefined;
  const made = scene.callOf(scene.scope)?.function;
  const last = scene.recentWrite({ scope, name: key });
  if (!made || !last || last.step <= trace.firstSeen(made)) return undefined;
  const fix = code(`${scene.site.name}=${scene.site.name}`);
  return say`That is its value now, not when ${blockName(block)} was made. A default, ${fix}, would keep that one.`;
}

const CONSTANT_NAME = /^_*[A-Z][A-Z\d_]+$/;

/** Whether a module's variable was last set by other code than the module's own top level. */
function isRebound(scene: Scene<Read>, scope: number, name: string): boolean {
  const { trace } = scene;
  const last = scene.recentWrite({ scope, name });
  return last?.op === "bind" && trace.block(trace.site(last.site).block) !== trace.blockOf(scope);
}

function tellOuterRead(scene: Scene<Read>, scope: number, key: string, value: Value): Telling {
  const { trace, block } = scene;
  const name = readName(scene);
  const owner = trace.blockOf(scope);
  const variable = variableIn(owner, key);
  const isGlobal = owner.kind === "module";
  const kind = variable?.role === "parameter" ? "parameter" : "variable";
  const ofModule = isGlobal && !isMainScope(trace, scope) && say` of ${scene.scopeName(scope)}`;
  const which = isGlobal ? say`the global${ofModule}` : say`the ${kind} of ${blockName(owner)}`;
  const uses = say`uses ${which}${variable && !isGlobal && ` (${scene.line(variable.line)})`}${resultOfRead(scene, value)}`;
  const declaration = declarationIn(block, key);
  if (declaration) {
    const sentence = say`Line ${lineNumberIn(trace, block, declaration.line)} declares ${name} ${code(declaration.keyword)}, so ${blockName(block)} ${uses}.`;
    return { sentence, weight: "routine" };
  }
  if (block.kind === "class" && variableIn(block, key)) {
    const sentence = prose(say`${blockName(block)} has no ${name} yet, so it ${uses}.`, skippedFunction(scene, key));
    return { sentence, weight: "surprise" };
  }
  const skipped = skippedClass(scene, key, owner);
  const caller = scene.caller && scene.caller !== scope ? scene.caller : undefined;
  const isDecoy = caller && trace.blockOf(caller).kind === "function" && scene.before.field(caller, key);
  const decoy =
    isDecoy &&
    trace.blockOf(caller) !== owner &&
    say`The ${code(name.text)} of its caller, ${scene.scopeName(caller)}, plays no part.`;
  const late = lateRemark(scene, scope, key);
  // A comprehension reads as part of the code around it.
  const home = [block, ...blocksAround(trace, block)].find((each) => each.kind !== "comprehension");
  // An imported module is not what the reader is studying, and each of its functions may read its constants.
  const isSetting =
    isGlobal &&
    !isMainScope(trace, scope) &&
    (CONSTANT_NAME.test(key) || block.kind === "class") &&
    value.kind === "plain" &&
    !isRebound(scene, scope, key);
  const isObvious =
    isSetting ||
    home === owner ||
    block.kind === "annotation" ||
    key.startsWith("__") ||
    (isGlobal && isCode(scene, value));
  return {
    sentence: prose(say`${blockName(block)} has no ${name} of its own, so it ${uses}.`, skipped, decoy, late),
    weight: skipped || decoy || late || !isObvious ? "surprise" : "routine",
  };
}

export function tellPythonRead(scene: Scene<Read>): Telling {
  const { event, trace } = scene;
  if (event.miss)
    return { sentence: (event.miss === "unbound" ? explainUnbound : explainNowhere)(scene), weight: "error" };
  const key = trace.variableOf(event);
  if (!event.scope) {
    const skipped = skippedClass(scene, key, undefined) ?? skippedFunction(scene, key);
    const sentence = prose(say`No scope of the program has ${readName(scene)} here, so it is the built-in.`, skipped);
    return { sentence, weight: skipped ? "surprise" : "routine" };
  }
  const value = scene.before.field(event.scope, key);
  const isOuter = value !== undefined && trace.blockOf(event.scope) !== scene.block;
  const telling = isOuter ? tellOuterRead(scene, event.scope, key, value) : tellRead(scene);
  if (!BUILTINS.has(key) || trace.placeOf(event) === "class") return telling;
  const isPlainUse = trace.placeOf(event) === "local";
  return {
    sentence: prose(telling.sentence, "It hides the built-in of that name."),
    weight: isPlainUse ? "routine" : "surprise",
  };
}

/** "`duck` has no `legs` of its own, nor do `Duck` and `Swimmer`." */
function searched(scene: Scene<Attribute>, subject: Phrase, name: Phrase): Sentence {
  const own = objectOf(scene.trace, scene.event.subject);
  const classes = scene.event.missed.filter(
    (each) => each !== "instance" && (own?.shape !== "class" || each !== own.name),
  );
  const nor = classes.length > 0 && say`, nor ${classes.length === 1 ? "does" : "do"} ${listOf(classes.map(code))}`;
  return say`${subject} has no ${name} of its own${nor}.`;
}

/** How many of a class's changes are looked through for a write to one attribute. */
const MOST_CLASS_CHANGES = 32;

/**
 * Whether a class's attribute serves as a constant: it is read through `self` or spelt as one, and nothing in the run
 * assigns it again or changes its object.
 */
function isClassConstant(scene: Scene<Attribute>): boolean {
  const { trace, event, site } = scene;
  const name = site.key ?? site.name ?? "";
  const subject = scene.resolve(site.subject);
  if (!event.holder || !event.value || event.via === "method") return false;
  if (!CONSTANT_NAME.test(site.name ?? "") && !(subject && scene.isSelf(subject))) return false;
  let room = MOST_CLASS_CHANGES;
  for (const edit of trace.changesFrom(event.holder, 0)) {
    const isWrite = edit.op === "mutate" && edit.changes.some((each) => each.kind === "field" && each.name === name);
    if (isWrite || --room === 0) return false;
  }
  const node = nodeOf(event.value);
  const [change] = node ? trace.changesFrom(node, 0) : [];
  return change === undefined;
}

export function tellPythonAttribute(scene: Scene<Attribute>): Telling {
  const { event, site, trace, before } = scene;
  if (event.found === "nowhere") return { sentence: explainMissingAttribute(scene), weight: "error" };
  const subject = site.subject ? scene.source(site.subject) : scene.thing(event.subject);
  const name = code(site.name ?? "");
  const holder = code(event.found);
  const result = event.value && resultOfRead(scene, event.value);
  const routine = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "routine" });
  const surprise = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "surprise" });
  const node = nodeOf(event.subject);
  const isOwnCode = event.holder !== undefined && !(trace.node(event.holder) as ObjectNode).library;
  const gave = event.value && say`, which gives ${scene.brief(event.value)}`;

  const { via } = event;
  if (via !== undefined && !isAmong(PYTHON_KEYWORDS.via, via)) return tellAttribute(scene);
  switch (via) {
    case "module":
      return routine(say`${name} is a global of the module ${holder}${!isCode(scene, event.value) && result}.`);
    case "super":
      return surprise(say`${code("super()")} goes on along the object's classes, and finds ${name} in ${holder}.`);
    case "getattr":
      return surprise(say`The usual search finds no ${name}, so ${code(`${event.found}.__getattr__`)} runs${gave}.`);
    case "getattribute":
      return surprise(
        say`${code(`${event.found}.__getattribute__`)} answers for every attribute of ${subject}${result}.`,
      );
    case "property":
    case "descriptor": {
      const isStorage =
        objectOf(trace, event.subject)?.base === "namedtuple" || name.text.startsWith("__") || !isOwnCode;
      if (event.via === "descriptor" && isStorage)
        return routine(say`${subject} gets ${name} through ${holder}${result}.`);
      const runs = say`${name} is a ${event.via} of ${holder}, so reading it runs code${gave}.`;
      const isCovered = isOwnCode && event.via === "property" && node && before.field(node, site.key ?? name.text);
      if (isCovered) return surprise(runs, say`It wins over the object's own ${name}.`);
      return isOwnCode ? { sentence: prose(runs), weight: "change" } : routine(runs);
    }
    case "metaclass":
      return routine(say`${subject} gets ${name} from its own class, ${holder}${result}.`);
    case "slot":
      return routine(say`${subject} has its own ${name}, in a slot${result}.`);
    default:
      via satisfies "method" | undefined;
  }
  const object = objectOf(trace, event.subject);
  const isOwn = event.found === "instance" || (object?.shape === "class" && event.missed.length === 0);
  if (isOwn)
    return routine(say`${subject} has its own ${name}${site.key && say`, stored as ${code(site.key)}`}${result}.`);
  const isInherited = event.missed.some((each) => each !== "instance");
  if (event.via === "method" && !isInherited) return routine(say`${name} is a method of ${holder}.`);
  const origin = [searched(scene, subject, name), say`It comes from ${holder}${event.via !== "method" && result}.`];
  if (!isOwnCode) return routine(...origin);
  return isClassConstant(scene) ? { sentence: prose(...origin), weight: "change" } : surprise(...origin);
}

export function attributeLookup(scene: Scene<Attribute>): Stop[] {
  const { event, before, trace } = scene;
  const subject = nodeOf(event.subject);
  const classes = subject ? classesOf(before, subject) : [];
  const nameOf = (node: number): string | undefined => (trace.node(node) as ObjectNode).name;
  const isModule =
    event.via === "module" || (subject !== 0 && (objectOf(trace, event.subject)?.type ?? "module") === "module");
  const stop = (name: string, outcome: Stop["outcome"]): Stop => {
    if (name === "instance")
      return { label: "Instance", name: scene.site.subject, node: subject || undefined, outcome };
    if (isModule) return { label: "Module", name, node: subject, outcome };
    return { label: "Class", name, node: classes.find((node) => nameOf(node) === name), outcome };
  };
  const stops = event.missed.map((name) => stop(name, "missed"));
  const isInstance = subject !== 0 && classes.length > 0 && classes[0] !== subject;
  if (isInstance && event.found !== "instance" && !event.missed.includes("instance")) {
    const reason =
      event.via === "property" ? say`A property of the class comes before the object's own attributes.` : undefined;
    if (reason) stops.unshift({ ...stop("instance", "skipped"), reason });
  }
  if (event.found === "nowhere") return stops;
  const found = stop(event.found, "found");
  if (event.via === "getattr" || event.via === "getattribute")
    return [...stops, { ...found, label: `__${event.via}__` }];
  const passed = classes.indexOf(event.holder ?? 0);
  const later = passed < 0 ? [] : classes.slice(passed + 1);
  const rest = event.found === "instance" ? classes : later;
  return [...stops, found, ...rest.map((node) => stop(nameOf(node) ?? "", "not reached"))];
}
