// The forms of binding that are Python's own.
import type { PythonKeyword } from "../../trace/keywords/python.ts";
import type { Bind, ObjectNode, Unbind } from "../../trace/ops.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { bindStatement, tellCollector, tellParameter, tellUnbind } from "../events/bind.ts";
import { defaultsRemark, hidingRemark, leftBehindRemark, sharingRemark } from "../events/remarks.ts";
import { isSameValue, targetName, targetOf, withSurprises } from "../events/target.ts";
import { objectOf, type Scene, scopeName } from "../scene.ts";
import { code, listOf, type Part, type Phrase, prose, say, type Sentence, withArticle } from "../sentence.ts";
import { lineNumberIn, sourceFrom } from "../source.ts";
import { wordingOf } from "../wording.ts";
import { basesOf } from "./classes.ts";
import { blockName, declarationIn } from "./names.ts";
import { isFixture } from "./test-runs.ts";
import { tellView, withView } from "./views.ts";

/** A search for a cycle looks at a few holders of each object, and at so many objects in all. */
const GLANCE = 4;
const MOST_SEARCHED = 32;

export const statementOf = ({ trace, before }: Scene): string => {
  const site = before.frame()?.site;
  return site ? sourceFrom(trace, site) : "";
};

/** The operator of the running augmented assignment. */
export function operatorOf(scene: Scene): Part | string {
  const outsideStrings = statementOf(scene).replace(/"[^"]*"|'[^']*'/g, "");
  const operator = /(?:\*\*|\/\/|<<|>>|[-+*/%&|^@])=/.exec(outsideStrings)?.[0];
  return operator ? code(operator) : "the operator";
}

function replacementRemark(scene: Scene<Bind>): Sentence | undefined {
  const old = scene.valueOf(targetOf(scene));
  if (!old || isSameValue(old, scene.event.value)) return undefined;
  const earlier = scene.recentWrite(targetOf(scene));
  const origin = earlier?.op === "bind" && earlier.site !== scene.event.site && ` from ${scene.lineOf(earlier.site)}`;
  return origin ? say`It replaces the ${code(targetName(scene).text)}${origin}.` : undefined;
}

/** Why the variable is not the running scope's own. */
function redirection(scene: Scene<Bind>): Sentence | undefined {
  const { event, trace, block, site } = scene;
  const owner = trace.blockOf(event.scope);
  if (owner === block) return undefined;
  const declaration = declarationIn(block, targetOf(scene).name);
  if (!declaration) return site.role === "walrus" ? say`${code(":=")} binds it outside the comprehension.` : undefined;
  return say`Line ${lineNumberIn(scene.trace, block, declaration.line)} declares it ${code(declaration.keyword)}, so ${blockName(block)} gets no local one.`;
}

function tellDefault(scene: Scene<Bind>): Telling {
  const { value } = scene.event;
  const name = targetName(scene);
  const isChangeable = nodeOf(value) !== 0 && scene.dialect.isChangeable(scene.before, nodeOf(value));
  const shared =
    isChangeable && say`It was made once, when the function was defined, and every call without ${name} shares it.`;
  return withSurprises(say`${name} gets its default, ${scene.thing(value)}.`, shared, hidingRemark(scene));
}

const tellArgument = (scene: Scene<Bind>): Telling => withView(scene, tellParameter(scene));

/** The ways in which a parameter gets its value. */
const ARRIVALS = {
  self: tellParameter,
  positional: tellArgument,
  keyword: tellArgument,
  default: tellDefault,
  rest: tellCollector,
  keywords: (scene: Scene<Bind>) => tellCollector(scene, "other keyword arguments"),
};

type Teller = (scene: Scene<Bind>, name: Phrase) => Telling | undefined;

const causedBy =
  (cause: Phrase): Teller =>
  (scene, name) =>
    withSurprises(bindStatement(scene, name), cause, sharingRemark(scene), hidingRemark(scene));

/** A decorator's patch begins and ends while another line is running. */
export function patchName(scene: Scene): string {
  const running = scene.before.frame()?.site;
  const { line, block } = running ? scene.trace.site(running) : scene.site;
  const isElsewhere = line !== scene.site.line || scene.trace.block(block).file !== scene.block.file;
  return isElsewhere ? `the patch from ${scene.line(scene.site.line)}` : "the patch";
}

/** The ways to write to a variable without naming it. */
const INDIRECT: Record<Exclude<PythonKeyword<"bindHow">, keyof typeof ARRIVALS>, Teller> = {
  attribute: (scene, name) =>
    withSurprises(
      bindStatement(scene, name),
      say`A module's attributes are its globals, so ${scene.scopeName(scene.event.scope)} sees this too.`,
      sharingRemark(scene),
    ),
  namespace(scene, name) {
    const { role, name: callee } = scene.site;
    const isSetter = role === "call" && (callee === "setattr" || callee === "delattr");
    const cause = isSetter ? say`${code(callee)} did this.` : "A write to the dictionary of its scope did this.";
    return causedBy(cause)(scene, name);
  },
  patch: (scene, name) =>
    withSurprises(say`${patchName(scene)} begins, and sets ${name} to ${scene.thing(scene.event.value)}.`),
  restore: (scene, name) =>
    withSurprises(say`${patchName(scene)} ends, and sets ${name} back to ${scene.thing(scene.event.value)}.`),
  exec: causedBy(say`Code run by ${code("exec")} or ${code("eval")} did this.`),
  submodule: (scene, name) =>
    withSurprises(prose(bindStatement(scene, name), "Importing a submodule gives its package a variable for it.")),
  unseen: causedBy("Unrecorded code did this."),
};

function tellImported(scene: Scene<Bind>, name: Phrase): Telling {
  const { event, site, trace, dialect, before } = scene;
  const node = nodeOf(event.value);
  const remarks = [replacementRemark(scene), hidingRemark(scene)];
  const isModule = node !== 0 && (objectOf(trace, event.value)?.type ?? "module") === "module";
  if (isModule) return withSurprises(say`${name} names ${scene.thing(event.value)}.`, ...remarks);
  const module = code(site.subject ?? "the module");
  const statement = say`${name} ${node ? "names" : "is"} ${scene.thing(event.value)}, from ${module}.`;
  const { shape } = objectOf(trace, event.value) ?? {};
  const isOwn =
    site.subject?.startsWith(".") || before.modules().some((each) => scopeName(trace, each) === site.subject);
  const isShared = node !== 0 && dialect.isChangeable(before, node);
  const isCode = shape === "function" || shape === "class";
  const link = isShared
    ? say`Both modules share this one ${scene.noun(node)}.`
    : !isCode && say`It is a separate variable, which will not follow if ${module} reassigns its own.`;
  const telling = withSurprises(prose(statement, isOwn && link), ...remarks);
  // A star import of a library binds dozens of names, and only those that displace another are news.
  return event.name !== undefined && !isOwn && telling.weight === "change"
    ? { ...telling, weight: "routine" }
    : telling;
}

function tellDefinition(scene: Scene<Bind>, name: Phrase): Telling {
  const { event, site, trace, before } = scene;
  const node = nodeOf(event.value);
  const object = objectOf(trace, event.value);
  const block = object?.block ? trace.block(object.block) : undefined;
  const remarks = [replacementRemark(scene), hidingRemark(scene), redirection(scene)];
  if (!block || block.name !== site.name || block.line !== site.line) {
    if (/^(?:property|classmethod|staticmethod)$/.test(object?.type ?? "")) {
      return withSurprises(say`${name} names ${withArticle([code(object!.type)])} that wraps the new function.`);
    }
    if (isFixture(scene)) return withSurprises(say`${name} names a new fixture, which pytest calls.`, ...remarks);
    const isNamesake = object?.shape === "function" && object.name === site.name;
    const result = isNamesake ? "another function of the same name" : scene.thing(event.value);
    if (site.role === "class") return withSurprises(say`${name} now names ${result}.`, ...remarks);
    return withSurprises(undefined, say`${name} names what its decorator returned: ${result}.`, ...remarks);
  }
  if (block.kind === "class") {
    const bases = basesOf(before, node)
      .map((base) => (trace.node(base) as ObjectNode).name ?? "?")
      .filter((base) => base !== "object");
    return withSurprises(
      say`${name} names a new class${bases.length > 0 && say`, based on ${listOf(bases.map(code))}`}.`,
      ...remarks,
    );
  }
  const captured = block.captures.filter(
    (capture) => capture.name !== "__class__" && trace.block(capture.block).kind !== "annotation",
  );
  const owners = [...new Set(captured.map((capture) => trace.block(capture.block)))];
  const uses = owners.map((owner) => {
    const names = captured
      .filter((capture) => trace.block(capture.block) === owner)
      .map((capture) => code(capture.name));
    return say`${listOf(names)} of ${blockName(owner)}`;
  });
  return withSurprises(
    say`${name} names a new function${uses.length > 0 && say`, which uses ${listOf(uses)}`}.`,
    defaultsRemark(scene),
    ...remarks,
  );
}

/** `text += "!"`, where another variable of the scope has the very same string. */
export function tellLongerText(scene: Scene<Bind>, name: Phrase, old: Value | undefined): Telling | undefined {
  if (old?.kind !== "plain" || old.type !== "str" || old.identity === undefined || old.text === "''") return undefined;
  if (isSameValue(old, scene.event.value)) return undefined;
  const target = targetOf(scene);
  const [twin] =
    scene.before
      .fields(target.scope)
      .find(([other, held]) => other !== target.name && held.kind === "plain" && held.identity === old.identity) ?? [];
  if (!twin) return undefined;
  return withSurprises(
    prose(say`A string cannot change, so ${operatorOf(scene)} makes another.`, bindStatement(scene, name)),
    say`${scene.label({ ...target, name: twin })} is still ${scene.value(old)}.`,
  );
}

/** Calling a generator function or an `async` one runs none of its code. */
function tellUnstarted(scene: Scene<Bind>, name: Phrase): Telling | undefined {
  const { trace, event, site } = scene;
  const { shape, name: maker } = objectOf(trace, event.value) ?? {};
  if (shape !== "generator" || !site.subject?.startsWith(`${maker}(`)) return undefined;
  const node = nodeOf(event.value);
  if (trace.firstSeen(node) !== event.step || trace.step(event.step).kind !== "step") return undefined;
  return withSurprises(
    say`${name} now names a new ${scene.noun(node)}. The body of ${code(maker!)} has not started yet.`,
  );
}

function tellAugmented(scene: Scene<Bind>, name: Phrase): Telling | undefined {
  const { value } = scene.event;
  const old = scene.valueOf(targetOf(scene));
  const node = nodeOf(value);
  if (!node || !nodeOf(old)) return tellLongerText(scene, name, old);
  const operator = operatorOf(scene);
  const noun = scene.noun(node);
  if (node === nodeOf(old)) return { sentence: prose(say`${name} still names the same ${noun}.`), weight: "routine" };
  const cause = objectOf(scene.trace, old)?.frozen
    ? say`${withArticle(scene.noun(nodeOf(old)))} cannot change, so ${operator} makes another.`
    : say`${operator} gives another object.`;
  return withSurprises(
    prose(cause, say`${name} now names ${scene.brief(value)}.`, redirection(scene)),
    sharingRemark(scene),
    leftBehindRemark(scene),
  );
}

function tellCaught(scene: Scene<Bind>, name: Phrase): Telling {
  const statement = say`${name} names the caught ${scene.value(scene.event.value)} until this block ends.`;
  return withSurprises(statement, replacementRemark(scene));
}

/** An assignment to a variable that is not the running scope's own. */
function tellRedirected(scene: Scene<Bind>, name: Phrase): Telling | undefined {
  const reason = redirection(scene);
  if (!reason) return undefined;
  return withSurprises(
    bindStatement(scene, name),
    reason,
    sharingRemark(scene),
    leftBehindRemark(scene),
    hidingRemark(scene),
  );
}

const tellAssigned: Teller = (scene, name) =>
  tellUnstarted(scene, name) ?? tellRedirected(scene, name) ?? tellView(scene, name);

/** The roles of sites at which no variable is given a value. */
type BindsNothing =
  | "statement"
  | "test"
  | "turn"
  | "call"
  | "return"
  | "annotation"
  | "del"
  | "module"
  | "comprehension"
  | "read"
  | "attribute"
  | "item"
  | "yield"
  | "delegate"
  | "await"
  | "walk"
  | "outside"
  | "raise";

const BINDINGS: Record<Exclude<PythonKeyword<"siteRole">, BindsNothing | "parameter">, Teller> = {
  import: tellImported,
  function: tellDefinition,
  class: tellDefinition,
  catch: tellCaught,
  augmented: (scene, name) => tellAugmented(scene, name) ?? tellRedirected(scene, name),
  assignment: tellAssigned,
  loop: tellAssigned,
  walrus: tellAssigned,
  with: tellAssigned,
  pattern: tellAssigned,
};

export function tellPythonBind(scene: Scene<Bind>): Telling | undefined {
  const { event, site } = scene;
  if (site.role === "parameter") return wordingOf(ARRIVALS, event.how)?.(scene);
  const name = scene.label(targetOf(scene), targetName(scene).text);
  if (event.how) return wordingOf(INDIRECT, event.how)?.(scene, name) ?? withSurprises(bindStatement(scene, name));
  return (wordingOf(BINDINGS, site.role) ?? tellAssigned)(scene, name);
}

/** Whether a short chain of references leads from an object back to itself. */
function isInCycle({ before }: Scene, node: number): boolean {
  const holders = new Set(before.objectsHolding(node, GLANCE));
  for (const holder of holders) {
    if (holder === node) return true;
    if (holders.size < MOST_SEARCHED) for (const next of before.objectsHolding(holder, GLANCE)) holders.add(next);
  }
  return false;
}

export function tellPythonUnbind(scene: Scene<Unbind>): Telling {
  if (scene.site.role === "catch") {
    return withSurprises(say`The ${code("except")} block ends, so Python removes the name ${targetName(scene)}.`);
  }
  const node = nodeOf(scene.valueOf(targetOf(scene)));
  const isCircular = node !== 0 && isInCycle(scene, node);
  const telling = tellUnbind(scene);
  if (!isCircular || scene.after.isReachable(node)) return telling;
  const cycle = say`The ${scene.noun(node)} is in a cycle of references, so only the garbage collector can free it.`;
  return withSurprises(telling.sentence, cycle);
}
