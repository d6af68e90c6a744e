// AttributeError and "not callable", by cause and with the fix.
import type { Attribute, Bind, ObjectNode, Raise } from "../../trace/ops.ts";
import type { TraceEvent } from "../../trace/trace.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { objectOf, type Scene, scopeName } from "../scene.ts";
import { code, listOf, type Phrase, prose, say, type Sentence, withArticle } from "../sentence.ts";
import { sourceLine } from "../source.ts";
import { BUILTINS, IN_PLACE } from "./builtins.ts";
import { classesOf } from "./classes.ts";
import { blockName, variableIn } from "./names.ts";
import { didYouMean } from "./spelling.ts";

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

const typeOf = (scene: Scene, value: Value): string =>
  value.kind === "plain" ? value.type : (objectOf(scene.trace, value)?.type ?? "module");

/** The binding that gave the variable named by an expression its value. */
function bindingOf(scene: Scene, text: string | undefined): TraceEvent<Bind> | undefined {
  const variable = scene.resolve(text);
  const event = variable && scene.recentWrite(variable);
  return event?.op === "bind" ? event : undefined;
}

function whyNone(scene: Scene, subject: string | undefined): Phrase {
  const event = bindingOf(scene, subject);
  const { role, subject: assigned } = event ? scene.trace.site(event.site) : scene.site;
  const origin = event ? (role === "assignment" ? assigned : undefined) : subject;
  const call = origin && /^(?:[\w.]+\.)?(\w+)\([^()]*\)$/.exec(origin);
  const start = event && origin && say`${scene.lineOf(event.site)} gave it the result of ${scene.source(origin)}.`;
  if (!call) return event ? say`It got that value on ${scene.lineOf(event.site)}.` : "Check it before this line.";
  const isOwn = scene.trace.blocks.some(({ kind, name }) => kind === "function" && name === call[1]);
  if (isOwn)
    return prose(start, say`Make ${code(call[1]!)} return a value on every path, or check for ${code("None")}.`);
  if (!IN_PLACE.has(call[1]!)) return prose(start, say`Check for ${code("None")} before using it.`);
  return prose(
    start,
    say`${code(call[1]!)} changes its object and returns ${code("None")}, so call it on a line of its own.`,
  );
}

function inModule(scene: Scene<Attribute>, module: number, name: string): Sentence {
  const { trace, before } = scene;
  const [title, block] = [scopeName(trace, module), trace.blockOf(module)];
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

/** The class has a method that mentions the name: as a local, or as an attribute that it has not set yet. */
function inMethods(scene: Scene<Attribute>, classes: number[], name: string, isClass: boolean): Sentence | undefined {
  const { trace } = scene;
  const bodies = classes.flatMap((node) => (trace.node(node) as ObjectNode).block ?? []);
  const assignment = new RegExp(
    String.raw`^\s*self\.${name.replace(/[^\p{ID_Continue}]/gu, "")}\s*(?::[^=]+)?=(?!=)`,
    "u",
  );
  for (const method of trace.blocks.filter(({ kind, parent = 0 }) => kind === "function" && bodies.includes(parent))) {
    const file = trace.file(method.file);
    const indent = (line: number): number => sourceLine(file, line).search(/\S/);
    const isInside = (line: number): boolean =>
      /^\s*(?:@|\)|(?:async )?def )/.test(sourceLine(file, line)) && line <= method.line + 1;
    for (let line = method.line + 1, blanks = 0; blanks < 3; line++) {
      blanks = indent(line) < 0 ? blanks + 1 : 0;
      if (blanks === 0 && indent(line) <= indent(method.line) && !isInside(line)) break;
      if (!assignment.test(sourceLine(file, line))) continue;
      const setter = say`${blockName(method)} sets it on ${scene.line(line, method.file)}`;
      if (isClass) return say`${setter}, on each instance and not on the class. Read it from an instance.`;
      const isBase = method.name === "__init__" && method.parent !== bodies[0];
      const fix = isBase ? say`Call ${code("super().__init__()")}.` : say`Set it earlier, in ${code("__init__")}.`;
      return say`${setter}, but this object does not have it from there. ${fix}`;
    }
    const local = method.name === "__init__" ? variableIn(method, name) : undefined;
    if (local) {
      const cause = say`${code(name)} on ${scene.line(local.line, method.file)} is only a local variable of ${code("__init__")}.`;
      return prose(cause, say`To keep it, assign ${code(`self.${name}`)}.`);
    }
  }
  return undefined;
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
  if (/^(?:length|size|len)$/.test(name) && (type in METHODS || type === "tuple")) {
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
  const [name, node, type] = [site.name ?? "", nodeOf(event.subject), typeOf(scene, event.subject)];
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

export function explainNotCallable(scene: Scene<Raise>, callee: Value): Sentence {
  const { trace, site } = scene;
  const subject = site.subject ? scene.source(site.subject) : "the callee";
  const start = say`${subject} is ${scene.thing(callee)}, not a function`;
  const [type, binding] = [typeOf(scene, callee), bindingOf(scene, site.subject)];
  const origin = binding && scene.lineOf(binding.site);
  if (type === "module")
    return prose(say`${start}.`, say`Call something inside it, as in ${code(`${site.subject ?? "module"}.name()`)}.`);
  if (site.subject && BUILTINS.has(site.subject) && scene.valueOf(scene.resolve(site.subject))) {
    return prose(
      say`${start}: ${origin ?? "the program"} made a variable that hides the built-in.`,
      "Give that variable another name.",
    );
  }
  const isReplaced =
    binding &&
    trace.blocks.some(({ kind, name }) => (kind === "function" || kind === "class") && name === site.subject);
  if (isReplaced) return prose(say`${start}: ${origin} reused the name.`, "Give that variable another name.");

  const [, base, attribute] = /^(\w+)\.(\w+)$/.exec(site.subject ?? "") ?? [];
  const node = nodeOf(scene.valueOf(scene.resolve(base)));
  const owner = node ? classesOf(scene.before, node).find((each) => scene.before.field(each, attribute!)) : undefined;
  const member = objectOf(trace, owner ? scene.before.field(owner, attribute!) : undefined);
  if (member?.type === "property") return prose(say`${start}.`, "A property is read without parentheses.");
  if (member?.shape === "function") {
    return prose(
      say`${start}: the object's own ${code(attribute!)} hides the method.`,
      "Give one of them another name.",
    );
  }
  if (type === "NoneType") return prose(say`${start}.`, whyNone(scene, site.subject));
  const { shape } = objectOf(trace, callee) ?? {};
  const isIndexed = shape === "sequence" || shape === "mapping";
  const fix = isIndexed
    ? "To get an item, use square brackets."
    : "Leave out the parentheses, or put an operator before them.";
  return prose(say`${start}.`, origin && `It got that value on ${origin}.`, fix);
}
