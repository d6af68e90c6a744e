// The words at the top of each box.
import { isPartial, isStandIn } from "../trace/only.ts";
import { isPassingAwait } from "../explain/awaits.ts";
import { labelPartsOf } from "../explain/labels.ts";
import { isMainScope, scopeName } from "../explain/scene.ts";
import { code, counted, type Part, say, type Sentence } from "../explain/sentence.ts";
import { lineNumberOf } from "../explain/source.ts";
import { figure } from "../source/figure.ts";
import type { ObjectNode, ScopeNode } from "../trace/ops.ts";
import type { Frame } from "../trace/stacks.ts";
import type { ScopeStatus } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { Census } from "./census.ts";
import type { Context } from "./context.ts";
import { type Box, boxId, BUILTINS, newBox, type Slot } from "./model.ts";
import { MOST_FULL_TEXT, MOST_NAME } from "./slots.ts";
import { UNREACHED } from "./strays.ts";
import { fit } from "./text.ts";
import type { Colour } from "./theme.ts";

const MOST_COUNTED = 100;
const MOST_CAPTION = 36;
/** The columns for the list of built-in names. */
const MOST_BUILTINS = 26;
const MOST_KEEPERS = 8;

const LIVES: Partial<Record<ScopeStatus, Box["life"]>> = { running: "running", kept: "resting", paused: "resting" };

const named = (name: string): Part => code(fit(name, MOST_NAME));

/** A block's later runs are numbered, so a title never changes and never names two scopes. */
export function scopeTitle({ trace }: Context, scope: number): Part {
  if (isMainScope(trace, scope)) return code("Global");
  const name = scopeName(trace, scope) || trace.blockOf(scope).kind;
  const run = Census.of(trace).runOf(scope);
  return code(`${fit(name, MOST_NAME)}${run > 1 ? ` #${run}` : ""}`);
}

function addDoubt({ state }: Context, box: Box): Box {
  const step = state.doubtUntil(box.node);
  if (step) box.notes.push(say`may have changed already`, say`(noticed at step ${step})`);
  const holder = state.heldBy(box.node);
  if (holder) box.notes.push(say`held by ${named(holder)}`);
  return box;
}

function keptBy(context: Context, scope: number): Sentence {
  const all = context.state.keepers(scope, MOST_KEEPERS).filter((keeper) => !context.reach.isLost(keeper));
  // A call of a closure keeps the scope too, but it is the closure that a reader looks for.
  const keepers = all.some((keeper) => context.object(keeper)) ? all.filter((keeper) => context.object(keeper)) : all;
  if (keepers.length !== 1) return keepers.length > 1 ? say` · kept by closures` : [];
  const object = context.object(keepers[0]!);
  if (object?.shape === "function" && !object.name) return say` · kept by a closure`;
  return say` · kept by ${object ? named(object.name ?? object.type) : scopeTitle(context, keepers[0]!)}`;
}

/** A scope's box, without its slots. `frame` is its place on a stack, if it has one. */
export function scopeBox(context: Context, scope: number, frame: (Frame & { thread: number }) | undefined): Box {
  const { trace, state, changes } = context;
  const { kind } = trace.blockOf(scope);
  const status = state.statusOf(scope);
  const exit = changes.exit?.scope === scope ? changes.exit : undefined;
  const isLost = status === "gone" || (status !== "running" && context.reach.isLost(scope));
  const isCall = kind === "function" || kind === "lambda";
  const hasFailed = exit?.op === "return" && exit.how === "error";
  const finished = isCall ? "returned" : "ended";
  const ended = isStandIn(trace, scope) ? "not recorded" : hasFailed ? "failed" : finished;
  const line = frame?.site ? ` at line ${lineNumberOf(trace, frame.site)}` : "";
  const words: Record<typeof status, () => Sentence> = {
    running: () => say`running`,
    waiting: () => say`waiting${line}`,
    paused: () => say`${isPassingAwait(trace, context.step, scope) ? "need not wait" : "paused"}`,
    kept: () => say`${ended}${keptBy(context, scope)}`,
    loaded: () =>
      isMainScope(trace, scope) && !context.dialect.storesInPlace
        ? say`${isPartial(trace) ? "not recorded" : "ended"}`
        : [],
    gone: () => say`${exit ? ended : "no longer kept"}`,
  };
  const colours: Partial<Record<typeof kind, Colour>> = { module: "global", class: "class" };
  const what = kind === "class" ? "class body" : kind === "module" && !isMainScope(trace, scope) && "module";
  const thread = frame?.thread ? `thread ${frame.thread}` : "";
  let parts: Sentence = [];
  for (const part of [say`${what}`, say`${thread}`, words[status]()]) {
    if (part.length > 0) parts = parts.length > 0 ? say`${parts} · ${part}` : part;
  }
  const box = newBox(boxId(scope), "scope", [scopeTitle(context, scope)], {
    node: scope,
    colour: colours[kind] ?? (status === "kept" ? "enclosing" : "local"),
    status: parts,
    life: isLost ? "gone" : (LIVES[status] ?? "alive"),
  });
  if (changes.error?.scope === scope) box.tags.push({ name: changes.error.type, text: "raised", colour: "error" });
  if (isLost && status !== "gone" && trace.header.frees) box.life = "unreached";
  if ((trace.node(scope) as ScopeNode).parentUnsure && !isStandIn(trace, scope))
    box.notes.push(say`which run it is inside is unknown`);
  return addDoubt(context, box);
}

/** The recorded references from whatever still exists. */
function countOf(context: Context, node: number, isGone: boolean): Sentence {
  const { state, trace, reach } = context;
  const variables = state.variablesHolding(node, MOST_COUNTED);
  const objects = state.objectsHolding(node, MOST_COUNTED);
  if (Math.max(variables.length, objects.length) >= MOST_COUNTED) return say`${MOST_COUNTED - 1}+ refs`;
  // A mapping that stands for a namespace has no slots but that namespace's, which are counted already.
  const isNamespace = (holder: number): boolean =>
    context.object(holder)?.shape === "mapping" && state.link(holder, "namespace of") !== undefined;
  const holders = objects.filter((holder) => (trace.header.frees ? !isNamespace(holder) : !reach.isLost(holder)));
  const count = variables.length + holders.length;
  // An object that lives on with none is held by something that the trace does not show.
  return count === 0 && !isGone ? [] : say`${counted(count, "ref")}`;
}

/** Adds a function's name and parameters, or whatever else the recorder could say of an object, to its slots. */
export function withCaption(context: Context, node: number, slots: Slot[]): Slot[] {
  const object = context.object(node);
  if (!object) return slots;
  const { shape, name = "", base, library } = object;
  const summary = context.state.summary(node);
  // A record's summary lists its fields, which have rows of their own.
  const isRecord =
    (shape === "instance" && base !== undefined) || context.dialect.itemNames(context.state, node) !== undefined;
  const description = shape === "class" || isRecord ? "" : (summary ?? name);
  const text = shape === "function" ? name + (summary ?? "") : description;
  const id = `${node} caption`;
  if (!text) {
    const isBare = slots.length === 0 && shape !== "class" && shape !== "function";
    const isHidden = context.state.fields(node).length > 0;
    const isUnknown = library === true || shape === "opaque" || shape === "generator";
    if (!isBare || isHidden) return slots;
    const nothing = shape === "instance" ? "no fields" : "empty";
    return [{ id, kind: "gap", label: isUnknown ? "not recorded" : nothing }];
  }
  const label = fit(text, MOST_CAPTION);
  const caption: Slot = {
    id,
    kind: "caption",
    label,
    fullText: label === text ? undefined : fit(text, MOST_FULL_TEXT),
  };
  return shape === "sequence" || shape === "set" ? [...slots, caption] : [caption, ...slots];
}

/** An object's box, without its slots. */
export function objectBox(context: Context, node: number): Box {
  const { state, trace, changes, dialect } = context;
  const { shape, name, type } = context.object(node)!;
  const tag = labelPartsOf(state, dialect, node)?.tag;
  const noun = (shape === "instance" ? [code(type)] : dialect.noun(state, node)).map((part) => ({
    ...part,
    text: fit(part.text, MOST_NAME) + (tag === undefined ? "" : ` ${fit(tag, Infinity)}`),
  }));
  // A type's name or a label is enough of a title, and keeps the nodes of a list or tree narrow.
  const kind = noun.some((part) => part.kind === "code") ? noun.filter((part) => part.kind === "code") : noun;
  const box = newBox(boxId(node), "object", shape === "class" && name ? say`${kind} ${named(name)}` : kind, {
    node,
    colour: shape === "class" ? "class" : "muted",
    isMutated: changes.mutated.has(node),
    isLabelled: tag !== undefined,
    type: fit(type, MOST_NAME),
  });

  if (context.reach.isLost(node)) box.life = trace.header.frees && state.exists(node) ? "unreached" : "gone";
  // Every instance refers to its class, so a class's count would say little.
  if (shape !== "class") box.status = countOf(context, node, box.life === "gone");
  const removed = changes.shrunk.get(node);
  if (box.life === "gone") box.tags.push({ text: state.exists(node) ? UNREACHED : "freed", colour: "muted" });
  else if (box.isMutated) {
    const text = removed ? `${figure(removed)} removed` : "changed";
    box.tags.push({ text, colour: "mutated", isSolid: true });
  }
  for (const scope of shape === "function" ? state.captured(node) : []) {
    if (trace.blockOf(scope).kind !== "class") box.notes.push(say`keeps ${scopeTitle(context, scope)}`);
  }
  const bytes = state.bytes(node);
  if (bytes !== undefined) box.notes.push(say`${counted(bytes, "byte")}`);
  return addDoubt(context, box);
}

/** Notes what kind of data an object is, once it has its slots. One that the engine links to others is no plain data. */
export function classify({ state, dialect, trace }: Context, box: Box): void {
  const object = trace.node(box.node) as ObjectNode;
  const { shape, name, library, type } = object;
  if (name || box.slots.some(({ kind, target, isImplied }) => kind === "link" && target && !isImplied)) return;
  if (shape === "instance" ? !library : dialect.itemNames(state, box.node)) box.sort = "record";
  else if (shape === "sequence" || shape === "set" || shape === "mapping") box.sort = shape;
  if (box.sort === "record" || box.sort === "mapping") box.kin = type;
  box.hasClass = box.sort === "record" && (dialect.hasLabel(object) || state.link(box.node, "class") !== undefined);
}

const mentions = new WeakMap<Trace, { key: string; names: Set<string> }>();

/** They change only as modules are loaded and as the trace grows, so the last answer is kept. */
function mentionedBuiltins({ trace, state, dialect }: Context): Set<string> {
  const files = state.modules().map((module) => trace.blockOf(module).file);
  const key = `${trace.tape.sites.length} ${files.join()}`;
  const known = mentions.get(trace);
  if (known?.key === key) return known.names;
  const names = new Set<string>();
  for (const { name, subject, block: id } of trace.tape.sites) {
    if (!name || subject !== undefined || names.has(name) || !dialect.isBuiltin(name)) continue;
    let block = trace.block(id);
    while (block.parent && !block.variables.some((each) => each.name === name)) block = trace.block(block.parent);
    if (!block.parent && files.includes(block.file)) names.add(name);
  }
  mentions.set(trace, { key, names });
  return names;
}

/** The built-in names that the program's code mentions, or nothing if there are none and no search ends there. */
export function builtinsBox(context: Context): Box | undefined {
  const { search } = context;
  const names = mentionedBuiltins(context);
  const last = search?.stops.at(-1);
  if (names.size === 0 && last?.place !== "builtin") return undefined;
  const all = [...names];
  const isFound = last?.place === "builtin" && last.outcome === "found";
  const listed = isFound && all.join(" ").length > MOST_BUILTINS ? [...new Set([search!.name, ...all])] : all;
  const text = listed.join(" ");
  const shown = text.length > MOST_BUILTINS ? `${text.slice(0, MOST_BUILTINS - 1).replace(/ \S*$/, "")} …` : text;
  return newBox(BUILTINS, "builtins", [code("Built-in")], { colour: "builtin", status: [code(shown)] });
}
