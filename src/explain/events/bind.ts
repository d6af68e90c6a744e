import type { Bind, Unbind } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { slotsOf } from "../../trace/why.ts";
import type { Telling } from "../dialect.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, listOf, type Part, type Phrase, prose, say, type Sentence, withArticle } from "../sentence.ts";
import { aliasesOf, aliasLabel, isSame, waysThroughObjects } from "../sharing.ts";

/** How many slots of a new object are checked for sharing. */
const GLANCE = 6;

/** The variable that an event binds or unbinds. */
export function targetOf({ trace, event }: Scene<Bind | Unbind>): Variable {
  return { scope: event.scope, name: trace.variableOf(event) };
}

/** The target's name as it was typed. */
export function targetName(scene: Scene<Bind | Unbind>): Part {
  return scene.variable(targetOf(scene), scene.event.name ?? scene.site.name);
}

/** A plain statement of what happened, with any surprises after it. */
export function withSurprises(statement: Phrase, ...surprises: Phrase[]): Telling {
  return { sentence: prose(statement, ...surprises), weight: surprises.some(Boolean) ? "surprise" : "change" };
}

export function isSameValue(a: Value | undefined, b: Value): boolean {
  if (a?.kind !== "plain" || b.kind !== "plain") return nodeOf(a) !== 0 && nodeOf(a) === nodeOf(b);
  return a.type === b.type && a.text === b.text && a.length === undefined && b.length === undefined;
}

/** Whether the bound object is certain to have been made by the assigned expression. */
function isNew(scene: Scene<Bind>): boolean {
  const { before, event, site, dialect, trace } = scene;
  const [node, object] = [nodeOf(event.value), objectOf(trace, event.value)];
  if (!object || object.frozen || site.role === "loop" || !site.subject) return false;
  if (!dialect.makesNew(site.subject, object.type)) return false;
  return before.variablesHolding(node, 1).length === 0 && before.objectsHolding(node, 1).length === 0;
}

/** "`x` is now `6` (it was `5`).", "`items` now names a new list, `[]`." */
export function bindStatement(scene: Scene<Bind>, name: Phrase = targetName(scene)): Sentence {
  const { value } = scene.event;
  const node = nodeOf(value);
  const old = scene.valueOf(targetOf(scene));
  const verb = node ? "names" : "is";
  if (scene.site.role === "loop") return say`${name} ${verb} ${scene.thing(value)} for this turn.`;
  if (isSameValue(old, value)) return say`${name} ${node ? "still names" : "is still"} ${scene.thing(value)}.`;
  if (!node) return say`${name} is now ${scene.value(value)}${old && say` (it was ${scene.brief(old)})`}.`;
  if (!isNew(scene)) return say`${name} now names ${scene.thing(value)}.`;
  return say`${name} now names ${scene.newThing(node)}.`;
}

/** That the bound object, or one directly inside it, is held elsewhere too. */
export function sharingRemark(scene: Scene<Bind>): Sentence | undefined {
  const { before, dialect, event } = scene;
  const node = nodeOf(event.value);
  if (!node || isSameValue(scene.valueOf(targetOf(scene)), event.value)) return undefined;
  if (!dialect.isChangeable(before, node)) return innerSharing(scene, node);
  const others = aliasesOf(scene, node, targetOf(scene))
    // In `a, b = b, a` the two share for an instant only.
    .filter(({ variable }) => !scene.alsoChanges(variable, 1))
    .map((alias) => aliasLabel(scene, alias));
  if (others.length === 0) return innerSharing(scene, node);
  return say`It is the same ${scene.noun(node)} as ${listOf(others, 3)}, not a copy.`;
}

function innerSharing(scene: Scene<Bind>, node: number): Sentence | undefined {
  const { before, dialect, trace } = scene;
  const { shape } = objectOf(trace, scene.event.value) ?? {};
  if ((shape !== "sequence" && shape !== "mapping" && shape !== "instance") || scene.site.role === "loop") return;
  const slots = slotsOf(before, node, GLANCE);
  for (const [slot, value] of slots) {
    const inner = nodeOf(value);
    if (!inner || inner === node || !dialect.isChangeable(before, inner)) continue;
    const base = targetName(scene).text;
    const here = code(dialect.slotText(before, base, slot));
    const twin = slots.find(([other, held]) => other !== slot && nodeOf(held) === inner);
    if (twin) {
      const there = code(dialect.slotText(before, base, twin[0]));
      return say`${here} and ${there} are one ${scene.noun(inner)}, not copies.`;
    }
    const [variable] = before.variablesHolding(inner, GLANCE);
    const other = variable
      ? { variable, text: variable.name }
      : waysThroughObjects(scene, inner).find((alias) => alias.slot?.node !== node);
    // What is reached through the target itself is about to lose that name.
    if (other && !isSame(other.variable, targetOf(scene))) {
      return say`What it holds is not copied: ${here} is the same ${scene.noun(inner)} as ${aliasLabel(scene, other)}.`;
    }
  }
  return undefined;
}

/** That others who had the variable's old value keep it. */
export function leftBehindRemark(scene: Scene<Bind>): Sentence | undefined {
  const target = targetOf(scene);
  const old = scene.valueOf(target);
  if (!old || isSameValue(old, scene.event.value) || scene.site.role === "loop") return undefined;
  const arrival = target.scope === scene.scope ? scene.arrival(target) : undefined;
  if (!nodeOf(old)) {
    const argument = isSameValue(arrival?.value, old) ? scene.resolve(arrival?.source, scene.caller) : undefined;
    if (!argument || !isSameValue(scene.valueOf(argument), old)) return undefined;
    return say`Only this variable changed: the caller's ${scene.variable(argument)} is still ${scene.value(old)}.`;
  }
  // Slots are left out: a variable that walks along a structure leaves each part behind, and that is no surprise.
  const other = aliasesOf(scene, nodeOf(old), target).find(
    ({ slot, variable }) => !slot && !scene.alsoChanges(variable, 1) && !scene.alsoChanges(variable, -1),
  );
  if (!other) return undefined;
  return say`Only this variable moved: ${aliasLabel(scene, other, arrival !== undefined)} still names ${scene.brief(old)}.`;
}

/** That a variable's first binding hides another variable, or a built-in. */
export function hidingRemark(scene: Scene<Bind>): Sentence | undefined {
  const { trace, dialect, site } = scene;
  const target = targetOf(scene);
  if (scene.valueOf(target)) return undefined;
  const { kind } = trace.blockOf(target.scope);
  if (kind === "class" || kind === "comprehension") return undefined;
  const outer = kind === "module" ? undefined : scene.resolve(target.name, outerScope(scene, target.scope));
  const hidden = scene.valueOf(outer);
  if (outer && hidden) {
    if (site.role === "parameter" || site.role === "loop" || site.role === "import") return undefined;
    const owner = scene.scopeName(target.scope);
    return say`This ${targetName(scene)} is local to ${owner}, so ${scene.label(outer)} is still ${scene.brief(hidden)}.`;
  }
  if (!dialect.isBuiltin(target.name)) return undefined;
  const extent = kind === "module" ? "this file" : scene.scopeName(target.scope);
  return say`It hides the built-in ${code(target.name)} in ${extent}.`;
}

/** The nearest scope around this one whose variables it can see. */
export function outerScope({ trace }: Scene, scope: number): number {
  do scope = trace.parentOf(scope);
  while (scope && trace.blockOf(scope).kind === "class");
  return scope;
}

export function tellParameter(scene: Scene<Bind>): Telling {
  const { event, before, dialect } = scene;
  const { value, how, source } = event;
  const [name, node] = [targetName(scene), nodeOf(value)];
  const isChangeable = node !== 0 && dialect.isChangeable(before, node);
  const hiding = hidingRemark(scene);
  if (how === "rest" || how === "keywords") {
    const extra = how === "rest" ? "other arguments" : "other keyword arguments";
    const container = node ? say` in ${withArticle(scene.noun(node))}` : "";
    return withSurprises(say`${name} collects the ${extra}${container}: ${scene.value(value)}.`, hiding);
  }
  if (how === "default") {
    const shared = say`It was made once, when the function was defined, and every call without ${name} shares it.`;
    return withSurprises(say`${name} gets its default, ${scene.thing(value)}.`, isChangeable && shared, hiding);
  }
  const argument = scene.resolve(source, scene.caller);
  const isVariable = argument !== undefined && isSameValue(scene.valueOf(argument), value);
  if (isVariable && isChangeable) {
    const same = say`${name} names the same ${scene.noun(node)} as the caller's ${scene.variable(argument)}`;
    return withSurprises(say`${same}${how !== "self" && ", not a copy"}.`, hiding);
  }
  const shown = scene.value(value).text;
  const isLiteral =
    source === undefined || source.replaceAll('"', "'") === shown || /^(?:["'[{]|[-\d.]+$)/.test(source);
  const from = isVariable ? say`the caller's ${scene.variable(argument)}` : !isLiteral && scene.source(source);
  const origin = from && how !== "self" && say`, from ${from}`;
  return withSurprises(say`${name} ${node ? "names" : "is"} ${scene.thing(value)}${origin}.`, hiding);
}

export function tellBind(scene: Scene<Bind>): Telling {
  if (scene.site.role === "parameter") return tellParameter(scene);
  const target = targetOf(scene);
  const label = scene.label(target, targetName(scene).text);
  const isOfClass = scene.trace.placeOf(scene.event) === "class";
  const statement = bindStatement(scene, isOfClass ? say`the class variable ${label}` : label);
  if (scene.site.role === "loop") return withSurprises(prose(statement, sharingRemark(scene)), hidingRemark(scene));
  return withSurprises(statement, sharingRemark(scene), leftBehindRemark(scene), hidingRemark(scene));
}

export function tellUnbind(scene: Scene<Unbind>): Telling {
  const target = targetOf(scene);
  const node = nodeOf(scene.valueOf(target));
  const [other] = node ? aliasesOf(scene, node, target).filter((alias) => !isSame(alias.variable, target)) : [];
  const isUncovered = scene.trace.blockOf(target.scope).kind === "module" && scene.dialect.isBuiltin(target.name);
  return withSurprises(
    say`The name ${targetName(scene)} is removed${target.scope !== scene.scope && say` from ${scene.scopeName(target.scope)}`}.`,
    other && say`The ${scene.noun(node)} stays, since ${aliasLabel(scene, other)} still holds it.`,
    isUncovered && say`The built-in ${code(target.name)} is no longer hidden.`,
  );
}
