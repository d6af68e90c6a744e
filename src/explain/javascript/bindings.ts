// Declarations, assignments, parameters and `this`.
import { isAmong } from "../../trace/keywords.ts";
import { JAVASCRIPT_KEYWORDS } from "../../trace/keywords/javascript.ts";
import type { Bind } from "../../trace/ops.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { bindStatement, tellBind, tellCollector, tellParameter } from "../events/bind.ts";
import { alsoHeldRemark, hidingRemark, leftBehindRemark, sharingRemark } from "../events/remarks.ts";
import { isSameValue, targetName, targetOf, withSurprises } from "../events/target.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { sloppyRemark } from "./modules.ts";
import { variableIn } from "./names.ts";

const routine = (sentence: Phrase): Telling => ({ sentence: prose(sentence), weight: "routine" });

/** An object's type is that of its prototype's `constructor`, which may not be the function that `new` called. */
function madeByNew(scene: Scene<Bind>): Sentence {
  const { trace, event } = scene;
  const object = objectOf(trace, event.value);
  const from = scene.callOf(event.scope)?.from;
  const site = from === undefined ? undefined : trace.site(from);
  const called = site?.role === "new" ? (site.name ?? site.subject) : undefined;
  if (object && object.type === (called ?? trace.blockOf(event.scope).name))
    return say`a new ${scene.noun(nodeOf(event.value))}, which ${code("new")}`;
  return say`a new object, which ${scene.source(called === undefined ? "new" : `new ${called}`)}`;
}

function tellThis(scene: Scene<Bind>): Telling {
  const { value, rule, source } = scene.event;
  const name = targetName(scene);
  const isGlobal = objectOf(scene.trace, value)?.name === "globalThis";
  const what = isGlobal ? say`the global object` : scene.thing(value);
  const written = source && !/^[{[]/.test(source) ? scene.source(source) : what;
  const given = source === "this" ? say`the same as the caller's, ${what}` : written;
  if (rule !== undefined && !isAmong(JAVASCRIPT_KEYWORDS.rule, rule)) return withSurprises(say`${name} is ${what}.`);
  switch (rule) {
    case "method":
      if (source === "super")
        return withSurprises(say`A call through ${code("super")} keeps the caller's ${name}: ${what}.`);
      return withSurprises(say`${name} is ${given}, because this is a method call: it is the object before the dot.`);
    case "new":
      return withSurprises(say`${name} is ${madeByNew(scene)} has just made.`);
    case "inherited":
      return withSurprises(
        say`${name} is the new ${scene.noun(nodeOf(value))}, which ${code("super()")} will hand back.`,
      );
    case "super":
      return withSurprises(say`${code("super()")} has returned, so ${name} now exists: ${what}.`);
    case "field":
      return routine(say`In a field's value, ${name} is the object that gets the field.`);
    case "accessor":
      return withSurprises(say`${name} is the object whose property is being used: ${what}.`);
    case "call":
    case "apply":
      return withSurprises(say`${name} is ${isGlobal ? what : given}, because ${code(rule)} chose it.`);
    case "bind":
      return {
        sentence: say`${name} is ${what}. ${code("bind")} fixed it, however the function is called.`,
        weight: "surprise",
      };
    case "plain": {
      const mode = isGlobal
        ? prose(say`Outside strict mode that means the global object.`, sloppyRemark(scene))
        : say`In strict mode, as in any class or module, that means ${code("undefined")}.`;
      return withSurprises(say`This is a plain call, with no object before a dot, so nothing chooses ${name}.`, mode);
    }
    case "callback": {
      const by = scene.callOf(scene.event.scope)?.by;
      const lost = say`A function does not remember the object that it was taken from.`;
      return withSurprises(
        say`${name} is ${what}, because ${by ? code(by) : "its caller"} made this call and chose it.`,
        lost,
      );
    }
    case "unknown":
    case undefined:
      return withSurprises(say`${name} is ${what}, as the code that made this call chose.`);
  }
}

/** The ways in which a parameter gets its value. */
type Arrival = "positional" | "missing" | "default" | "rest" | "pattern";

function tellArgument(scene: Scene<Bind>, how: Arrival | undefined): Telling {
  const { event, before, dialect, site } = scene;
  const { value, source } = event;
  const name = targetName(scene);
  const node = nodeOf(value);
  const isShared = node !== 0 && dialect.isChangeable(before, node);
  if (how === "missing")
    return withSurprises(say`${name} is ${code("undefined")}.`, say`The call gives no argument for it.`);
  if (how === "default")
    return withSurprises(
      say`${name} gets its default, ${scene.thing(value)}${isShared && ", which is worked out afresh for each call"}.`,
      sharingRemark(scene),
    );
  if (how === "pattern")
    return withSurprises(
      say`${name} ${node ? "names" : "is"} ${scene.thing(value)}, taken from the argument by ${scene.source(site.subject ?? "a pattern")}.`,
      sharingRemark(scene),
    );
  if (how === "rest") return tellCollector(scene);
  how satisfies "positional" | undefined;

  const argument = scene.resolve(source, scene.caller);
  const isVariable = argument !== undefined && isSameValue(scene.valueOf(argument), value);
  const origin = isVariable && say`the caller's ${scene.variable(argument)}`;
  if (isVariable && isShared)
    return withSurprises(
      say`${name} gets a copy of the reference in ${origin}, so both name the same ${scene.noun(node)}.`,
      alsoHeldRemark(scene, argument),
      hidingRemark(scene),
    );
  if (isVariable && !node)
    return withSurprises(
      say`${name} gets a copy of the value in ${origin}: ${scene.value(value)}.`,
      hidingRemark(scene),
    );
  return tellParameter(scene);
}

/** `b = a`, where the choice between copying and sharing is the whole lesson. */
function copyStatement(scene: Scene<Bind>): Sentence | undefined {
  const { event, site, before, dialect } = scene;
  const source = site.role === "assignment" ? scene.resolve(site.subject) : undefined;
  if (!source || !isSameValue(scene.valueOf(source), event.value)) return undefined;
  const name = targetName(scene);
  const other = scene.variable(source, site.subject);
  const node = nodeOf(event.value);
  if (!node) return say`${name} gets a copy of the value in ${other}: ${scene.value(event.value)}.`;
  if (!dialect.isChangeable(before, node) || isSameValue(scene.valueOf(targetOf(scene)), event.value)) return undefined;
  return say`${name} gets a copy of the reference in ${other}. The ${scene.noun(node)} itself is not copied, so both name the same one.`;
}

function tellImported(scene: Scene<Bind>): Telling {
  const { value, source = "" } = scene.event;
  const name = targetName(scene);
  if (value.kind !== "pointer")
    return withSurprises(say`${name} is ${scene.thing(value)}, imported from ${code(source)}.`, sharingRemark(scene));
  const original = scene.label({ scope: value.node, name: value.name ?? "" });
  const isEmpty = !scene.valueOf({ scope: value.node, name: value.name ?? "" });
  const remark = isEmpty ? say`That has no value yet.` : say`Only that module can assign it.`;
  return withSurprises(say`${name} is a live view of ${original}, not a copy.`, remark);
}

/** The roles of sites that assign a variable in the ordinary way. */
type Assigns = "assignment" | "augmented" | "logical" | "loop" | "pattern";

/** The roles of sites at which only the event's `how` can say what gave a variable its value. */
type BindsNothing =
  | "statement"
  | "test"
  | "turn"
  | "call"
  | "return"
  | "name"
  | "this"
  | "typeof"
  | "unseen"
  | "outside"
  | "delete"
  | "field"
  | "private-field"
  | "attribute"
  | "optional"
  | "new"
  | "super"
  | "eval"
  | "callee"
  | "decorator"
  | "dispose"
  | "argument"
  | "module"
  | "block"
  | "initializer"
  | "object"
  | "end"
  | "async-return"
  | "async-end"
  | "yield"
  | "delegate"
  | "await"
  | "walk"
  | "for-await"
  | "try"
  | "with"
  | "expression"
  | "throw"
  | "constant"
  | "overflow"
  | "rejection"
  | "library";

export function tellJavaScriptBind(scene: Scene<Bind>): Telling {
  const { event, site, trace } = scene;
  const name = targetName(scene);
  const target = targetOf(scene);
  const block = trace.blockOf(event.scope);
  const start = block.kind === "module" ? "the file" : scene.scopeName(event.scope);
  const { how } = event;
  const { role } = site;
  if (how !== undefined && !isAmong(JAVASCRIPT_KEYWORDS.bindHow, how)) return tellBind(scene);
  if (how === "self") return tellThis(scene);
  if (how === "attribute")
    return withSurprises(
      bindStatement(scene),
      say`A property of the global object is a global variable.`,
      sharingRemark(scene),
    );
  if (how === "unseen" || how === "early") {
    const statement = say`${name} ${nodeOf(event.value) ? "names" : "is"} ${scene.thing(event.value)}`;
    return scene.valueOf(target)
      ? withSurprises(say`${statement} now.`, say`Code that is not recorded set it.`)
      : routine(say`${statement}.`);
  }
  if (!isAmong(JAVASCRIPT_KEYWORDS.siteRole, role)) return tellBind(scene);
  switch (role) {
    case "parameter":
      return tellArgument(scene, how);
    case "import":
      return tellImported(scene);
    case "hoisted":
      return routine(
        say`${code("var")} is hoisted, so ${name} exists from the start of ${start}, as ${scene.value(event.value)}.`,
      );
    case "function":
      return routine(say`The function ${name} is hoisted, so it is ready from the start of ${start}.`);
    case "block-function":
      return withSurprises(
        say`Outside strict mode, the block's function ${name} is also put in a ${code("var")} of ${start}.`,
      );
    case "own-name":
      return routine(say`Inside this function, ${name} names the function itself.`);
    case "arguments":
      return routine(say`${name} holds all the arguments of this call: ${scene.value(event.value)}.`);
    case "declaration":
      return withSurprises(
        say`${name} is declared, and is ${code("undefined")} until it is assigned.`,
        hidingRemark(scene),
      );
    case "decorated":
      return withSurprises(say`${name} now names what its decorator returned, and no longer the class as written.`);
    case "class":
    case "enum":
    case "namespace":
      return withSurprises(say`${name} now names a new ${role}.`, hidingRemark(scene));
    case "catch":
      return withSurprises(
        say`${name} ${nodeOf(event.value) ? "names" : "is"} ${scene.thing(event.value)}, which was caught.`,
        sharingRemark(scene),
      );
    case "copy":
      return withSurprises(
        say`This turn gets a new ${name}, which starts as ${scene.value(event.value)}. A function made in an earlier turn keeps that turn's.`,
      );
    default:
      role satisfies Assigns | BindsNothing;
  }
  if (!variableIn(block, target.name) && !scene.valueOf(target)) {
    const cause = say`No scope here declares it, so the assignment made a global. Declare it with ${code("let")} or ${code("const")}.`;
    return withSurprises(bindStatement(scene), cause, sloppyRemark(scene), sharingRemark(scene));
  }
  const copy = copyStatement(scene);
  if (!copy) return tellBind(scene);
  const shared = nodeOf(event.value) !== 0 && alsoHeldRemark(scene, scene.resolve(site.subject)!);
  return withSurprises(copy, shared, leftBehindRemark(scene), hidingRemark(scene));
}
