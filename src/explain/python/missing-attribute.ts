// AttributeError, by cause and with the fix.
import type { Attribute, Bind, Block, ObjectNode } from "../../trace/ops.ts";
import type { TraceEvent } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { objectOf, type Scene, scopeName } from "../scene.ts";
import { code, listOf, type Part, type Phrase, prose, say, type Sentence, withArticle } from "../sentence.ts";
import { sourceLine, sourceLines } from "../source.ts";
import { IN_PLACE } from "./builtins.ts";
import { classesOf } from "./classes.ts";
import { variableIn } from "./names.ts";
import { didYouMean } from "../spelling.ts";

/** The public attributes of the built-in types whose methods are most often misspelt. */
const METHODS: Record<string, string> = {
  list: "append clear copy count extend index insert pop remove reverse sort",
  dict: "clear copy get items keys pop popitem setdefault update values",
  set: "add clear copy difference discard intersection pop remove union update",
  str: "capitalize count endswith find format index isalpha isdigit join lower replace split startswith strip title upper",
};
/** What to write for a method of another type or language. */
const INSTEAD: Record<string, string> = {
  "list push": "append",
  "list add": "append",
  "set append": "add",
  "set push": "add",
  "str trim": "strip",
  "str toUpperCase": "upper",
  "str toLowerCase": "lower",
};

export const typeOf = (scene: Scene, value: Value): string =>
  value.kind === "plain" ? value.type : (objectOf(scene.trace, value)?.type ?? "module");

/** The binding that gave the variable named by an expression its value. */
export function bindingOf(scene: Scene, text: string | undefined): TraceEvent<Bind> | undefined {
  const variable = scene.resolve(text);
  const event = variable && scene.recentWrite(variable);
  return event?.op === "bind" ? event : undefined;
}

export function whyNone(scene: Scene, subject: string | undefined): Phrase {
  const event = bindingOf(scene, subject);
  const { role, subject: assigned } = event ? scene.trace.site(event.site) : scene.site;
  const written = role === "assignment" ? assigned : undefined;
  const origin = event ? written : subject;
  const call = origin && /^(?:[\w.]+\.)?(\w+)\([^()]*\)$/.exec(origin);
  const start = event && origin && say`${scene.lineOf(event.site)} gave it the result of ${scene.source(origin)}.`;
  if (!call) return event ? say`It got that value on ${scene.lineOf(event.site)}.` : "Check it before this line.";
  const isOwn = scene.trace.blocks.some(({ kind, name }) => kind === "function" && name === call[1]);
  if (isOwn)
    return prose(start, say`Make ${code(call[1]!)} return a value on every path, or check for ${code("None")}.`);
  const isInPlace = IN_PLACE.has(call[1]!) || /\binplace\s*=\s*True\b/.test(origin!);
  if (!isInPlace) return prose(start, say`Check for ${code("None")} before using it.`);
  return prose(
    start,
    say`${code(call[1]!)} changes its object and returns ${code("None")}, so call it on a line of its own.`,
  );
}

function inModule(scene: Scene<Attribute>, module: number, name: string): Sentence {
  const { trace, before } = scene;
  const title = scopeName(trace, module);
  const block = trace.blockOf(module);
  const start = say`The module ${code(title)} has no ${code(name)}`;
  if ([...trace.all("import")].some((event) => event.module === title && event.hides)) {
    return say`${start}: it is your file ${code(trace.file(block.file).path)}, which hides the standard module. Rename that file.`;
  }
  const variable = variableIn(block, name);
  if (variable && before.statusOf(module) === "waiting") {
    const cause = say`${start} yet: it is still being imported, and has not reached its line ${variable.line}.`;
    return prose(cause, "The modules import each other, so use the name later, inside a function.");
  }
  return prose(
    say`${start}.`,
    didYouMean(
      name,
      before.fields(module).map(([field]) => field),
    ) ?? "Define it there, or import the submodule of that name.",
  );
}

/** The first line of a method's body that assigns `self.NAME`. It has not run, so only the source can tell. */
function assigningLine({ trace }: Scene, method: Block, name: string): number | undefined {
  const file = trace.file(method.file);
  const indent = sourceLine(file, method.line).search(/\S/);
  for (let line = method.line; line <= sourceLines(file).length; line++) {
    const text = sourceLine(file, line);
    const start = text.search(/[^\s#)]/);
    if (line > method.line && /^\s*[^\s#)]/.test(text) && start <= indent) break;
    if (/(?:^|:)\s*self\.(\p{ID_Continue}+)\s*(?::[^=]+)?=(?!=)/u.exec(text)?.[1] === name) return line;
  }
  return undefined;
}

/** Where a class gives its instances their attributes. pytest passes over a test class that has an `__init__`. */
function setUpOf({ trace, event }: Scene, classes: number[]): Part {
  const names = classes.map((node) => (trace.node(node) as ObjectNode).name ?? "");
  if (names.includes("TestCase")) return code("setUp");
  const isOfTest = trace.caseOf(event.step)?.name.includes(`::${names[0]}::`);
  return code(isOfTest ? "setup_method" : "__init__");
}

/** The class has a method that mentions the name: as an attribute that it would set, or as a local. */
function inMethods(scene: Scene<Attribute>, classes: number[], name: string, isClass: boolean): Sentence | undefined {
  const { trace } = scene;
  const bodies = classes.flatMap((node) => (trace.node(node) as ObjectNode).block ?? []);
  const methods = trace.blocks.filter(({ kind, parent = 0 }) => kind === "function" && bodies.includes(parent));
  for (const method of methods) {
    const line = assigningLine(scene, method, name);
    if (!line) continue;
    const setter = code(`${trace.block(method.parent!).name}.${method.name}`);
    const where = scene.line(line, method.file);
    if (isClass) return say`${setter} sets it on each instance (${where}), not on the class. Read it from an instance.`;
    if (method.name.startsWith("test") && method !== scene.block && trace.caseOf(scene.event.step)) {
      return prose(
        say`${setter} sets it (${where}), but each test gets an instance of its own.`,
        say`Set it in ${setUpOf(scene, classes)}.`,
      );
    }
    const isInit = method.name === "__init__";
    const isOverridden =
      isInit && method.parent !== bodies[0] && methods.some((each) => each !== method && each.name === "__init__");
    const usualFix = isInit ? "Make sure that runs first." : say`Give it a first value in ${setUpOf(scene, classes)}.`;
    const fix = isOverridden ? say`Call ${code("super().__init__()")} first.` : usualFix;
    return say`${setter} would set it, on ${where}. ${fix}`;
  }
  const init = methods.find((method) => method.name === "__init__" && variableIn(method, name));
  if (!init) return undefined;
  const local = say`${code(name)} on ${scene.line(variableIn(init, name)!.line, init.file)}`;
  return say`${local} is only a local variable of ${code("__init__")}. To keep it, assign ${code(`self.${name}`)}.`;
}

function inObject(scene: Scene<Attribute>, node: number, name: string): Phrase {
  const { before, trace, site } = scene;
  const classes = classesOf(before, node);
  const names = [node, ...classes].flatMap((each) => before.fields(each).map(([field]) => field));
  const hidden = name.startsWith("__") && names.find((each) => each !== name && each.endsWith(name));
  if (hidden) {
    return say`A name that starts with ${code("__")} is private to its class, which stores this one as ${code(hidden)}. Reach it through a method of that class.`;
  }
  const isClass = (trace.node(node) as ObjectNode).shape === "class";
  return inMethods(scene, classes, name, isClass) ?? didYouMean(site.name ?? name, names);
}

function inBuiltin(scene: Scene<Attribute>, type: string, name: string): Phrase {
  if (/^(?:length|size|len)$/.test(name) && (Object.hasOwn(METHODS, type) || type === "tuple")) {
    return say`Write ${code(`len(${scene.site.subject ?? "…"})`)}.`;
  }
  const instead = INSTEAD[`${type} ${name}`];
  if (instead) return say`Use ${code(instead)}.`;
  const node = nodeOf(scene.event.subject);
  if (type === "dict" && scene.before.entry(node, { kind: "plain", type: "str", text: `'${name}'` })) {
    return say`It has such a key, so write ${code(`${scene.site.subject ?? ""}['${name}']`)}.`;
  }
  if ((type === "tuple" || type === "str") && IN_PLACE.has(name))
    return `A ${type} cannot change: make a new one, or use a list.`;
  return Object.hasOwn(METHODS, type) ? didYouMean(name, METHODS[type]!.split(" ")) : undefined;
}

export function explainMissingAttribute(scene: Scene<Attribute>): Sentence {
  const { event, site, trace } = scene;
  const name = site.name ?? "";
  const node = nodeOf(event.subject);
  const type = typeOf(scene, event.subject);
  const subject = site.subject ? scene.source(site.subject) : "the value";
  if (node && trace.isScope(node)) return inModule(scene, node, name);
  if (type === "NoneType")
    return prose(say`${subject} is ${code("None")}, which has no ${code(name)}.`, whyNone(scene, site.subject));
  const object = objectOf(trace, event.subject);
  if (type === "module")
    return say`The module ${code(object?.name ?? "")} has no ${code(name)}. Check the spelling, or import the submodule of that name.`;
  if (object && (object.shape === "class" || scene.before.link(node, "class"))) {
    const classes = event.missed.filter((each) => each !== "instance" && each !== "object" && each !== object.name);
    const nor = classes.length > 0 && say`, nor ${classes.length === 1 ? "does" : "do"} ${listOf(classes.map(code))}`;
    return prose(
      say`${subject} has no ${code(name)}${nor}.`,
      inObject(scene, node, name) ?? "Assign it before reading it.",
    );
  }
  const binding = bindingOf(scene, site.subject);
  const origin = binding && say`It got that value on ${scene.lineOf(binding.site)}.`;
  return prose(
    say`${subject} is ${withArticle([code(type)])}, which has no ${code(name)}.`,
    inBuiltin(scene, type, name) ?? origin,
  );
}
