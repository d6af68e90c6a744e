// Expressions such as `order.items[0]`: reading them, following them and writing them.
import type { ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf, type Plain, type Value } from "../../trace/values.ts";
import type { Slot } from "../../trace/why.ts";
import type { Path, PathPart, PrintOptions } from "../dialect-core.ts";
import { QuestionError } from "../dialect.ts";
import { inspect } from "./inspect.ts";
import { quoted, unescape } from "./literals.ts";

export const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const CONSTANT = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|-?\d+(?:\.\d+)?|true|false|null|undefined`;
const START = new RegExp(String.raw`^\s*(${NAME})\s*`, "u");
const PART = new RegExp(String.raw`^(?:(?:\.get\(|\[)\s*(${CONSTANT})\s*[\])]|\.\s*(#?${NAME}))\s*`, "u");
const PROPERTY = new RegExp(`^#?${NAME}$`, "u");
const KEY_WIDTH = 24;

function keyFor(text: string): Plain {
  if (/^["']/.test(text)) return { kind: "plain", type: "string", text: quoted(unescape(text.slice(1, -1))) };
  if (/\d/.test(text)) return { kind: "plain", type: "number", text: String(Number(text)) };
  return { kind: "plain", type: /^(?:true|false)$/.test(text) ? "boolean" : text, text };
}

export function parsePath(text: string): Path {
  const start = START.exec(text);
  const parts: PathPart[] = [];
  let rest = text.slice(start?.[0].length);
  for (let match; start && (match = PART.exec(rest)); rest = rest.slice(match[0].length)) {
    const [written, constant, attribute] = match;
    const index = constant && /^["']?\d+["']?$/.test(constant) ? Number(constant.replace(/\D/g, "")) : undefined;
    parts.push({ text: written.trim(), ...(attribute ? { attribute } : { keys: [keyFor(constant!)], index }) });
  }
  if (start && !rest) return { name: start[1]!, parts };
  throw new QuestionError(
    `cannot follow \`${text}\`: give a variable, with any properties and constant indexes, as in order.items[0]`,
  );
}

/** An object and the prototypes that the trace has for it, in order. */
export function prototypesOf(state: State, node: number): number[] {
  const chain = new Set<number>();
  for (let each = node; each && !chain.has(each); each = nodeOf(state.link(each, "[[Prototype]]"))) chain.add(each);
  return [...chain];
}

function locateProperty(state: State, node: number, name: string): Slot | undefined {
  for (const holder of prototypesOf(state, node)) {
    const stored = [name, `[${name}]`].find((each) => state.field(holder, each));
    if (stored) return state.field(holder, stored)!.kind === "unknown" ? undefined : { node: holder, name: stored };
  }
  return undefined;
}

export function locate(state: State, node: number, part: PathPart): Slot | undefined {
  if ("attribute" in part) return locateProperty(state, node, part.attribute);
  const { shape } = state.trace.node(node) as ObjectNode;
  const key = part.keys[0] as Plain;
  if (shape === "mapping" && state.entry(node, key)?.value) return { node, key };
  if (shape === "sequence" && part.index !== undefined)
    return part.index < state.length(node) ? { node, index: part.index } : undefined;
  const name = key.type === "string" ? unescape(key.text.slice(1, -1)) : key.text;
  return locateProperty(state, node, /^[[#'"`]/.test(name) ? quoted(name) : name);
}

/** A key that has a `label` goes by it. */
export function slotText(state: State, base: string, slot: Slot, label?: PrintOptions["label"]): string {
  const keyText = (key: Value): string =>
    (nodeOf(key) && label?.(nodeOf(key))) || inspect(state, key, { width: KEY_WIDTH, label });
  if ("index" in slot) return `${base}[${slot.index}]`;
  if ("key" in slot) return `${base}.get(${keyText(slot.key)})`;
  const name = slot.name.replace(/^\[(?!Symbol\()(.*)\]$/s, "$1");
  if (PROPERTY.test(name)) return `${base}.${name}`;
  return name.startsWith("[") ? base + name : `${base}[${/^(?:\d+$|['"`])/.test(name) ? name : quoted(name)}]`;
}
