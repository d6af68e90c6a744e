// Expressions such as `order.items[0]`: reading them, following them and writing them.
import type { State } from "../../trace/state.ts";
import { nodeOf, type Plain, type Value } from "../../trace/values.ts";
import type { Slot } from "../../trace/why.ts";
import type { Path, PathPart, PrintOptions } from "../dialect-core.ts";
import { QuestionError } from "../dialect.ts";
import { objectOf } from "../scene.ts";
import { classesOf, itemNames } from "./classes.ts";
import { stringLiteral, unescape } from "./literals.ts";
import { repr } from "./repr.ts";

const NAME = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const STRING = String.raw`b?'(?:[^'\\]|\\.)*'|b?"(?:[^"\\]|\\.)*"`;
const CONSTANT = String.raw`${STRING}|-?\d+(?:\.\d+)?|True|False|None`;
const TUPLE = String.raw`(?:(?:${CONSTANT})\s*,\s*)+(?:${CONSTANT})?`;
const START = new RegExp(String.raw`^\s*(${NAME})\s*`, "u");
const PART = new RegExp(
  String.raw`^(?:\.\s*(${NAME})|\[\s*(?:(${CONSTANT})|(${TUPLE})|\(\s*(${TUPLE})\s*\))\s*\])\s*`,
  "u",
);
const KEY_WIDTH = 24;
/** Each is at the index that it equals. */
const TRUTHS = ["False", "True"];

const plain = (type: string, text: string): Plain => ({ kind: "plain", type, text });

/** The values that are the same key as a constant, itself first: `1`, `1.0` and `True` are one key. */
function keysFor(text: string): Plain[] {
  if (text === "None") return [plain("NoneType", text)];
  if (/^b["']/.test(text)) return [plain("bytes", `b${stringLiteral(unescape(text.slice(2, -1)))}`)];
  if (/^["']/.test(text)) return [plain("str", stringLiteral(unescape(text.slice(1, -1))))];
  const digits = TRUTHS.includes(text) ? String(TRUTHS.indexOf(text)) : text.replace(/\.0+$/, "");
  if (digits.includes(".")) return [plain("float", String(Number(digits)))];
  const truth = TRUTHS.find((_, number) => String(number) === digits);
  return [plain("int", digits), plain("float", `${digits}.0`), ...(truth ? [plain("bool", truth)] : [])];
}

function partOf([text, attribute, constant, bare, bracketed]: RegExpExecArray): PathPart {
  text = text.trim();
  if (attribute) return { text, attribute: attribute.normalize("NFKC") };
  if (constant)
    return { text, keys: keysFor(constant), index: /^-?\d+$/.test(constant) ? Number(constant) : undefined };
  const items = [...(bare ?? bracketed)!.matchAll(new RegExp(CONSTANT, "gu"))].map(([item]) =>
    /^b?["']/.test(item) ? keysFor(item)[0]!.text : item,
  );
  // A tuple is an object, so it is found by how it prints.
  return { text, keys: [plain("tuple", `(${items.join(", ")}${items.length === 1 ? "," : ""})`)] };
}

export function parsePath(text: string): Path {
  const start = START.exec(text);
  const parts: PathPart[] = [];
  let rest = text.slice(start?.[0].length);
  for (let match; start && (match = PART.exec(rest)); rest = rest.slice(match[0].length)) parts.push(partOf(match));
  if (start && !rest) return { name: start[1]!.normalize("NFKC"), parts };
  throw new QuestionError(
    `cannot follow \`${text}\`: give a variable, with any attributes and constant indexes, as in order.items[0]`,
  );
}

function locateAttribute(state: State, node: number, name: string): Slot | undefined {
  const { trace } = state;
  const classes = classesOf(state, node);
  const owner = classes.find((each) => state.field(each, name));
  const isProperty =
    owner !== node && objectOf(trace, owner ? state.field(owner, name) : undefined)?.type === "property";
  if (isProperty) return undefined;
  if (state.field(node, name)) return { node, name };
  const index = itemNames(state, node)?.indexOf(name) ?? -1;
  if (index >= 0) return { node, index };
  if (owner) return { node: owner, name };
  const hidden =
    name.startsWith("__") && state.fields(node).find(([field]) => /^_[^_]/.test(field) && field.endsWith(name));
  return hidden ? { node, name: hidden[0] } : undefined;
}

function locateKey(state: State, node: number, keys: Value[]): Slot | undefined {
  const [first] = keys;
  if (first?.kind !== "plain" || first.type !== "tuple") {
    const key = keys.find((each) => state.entry(node, each)?.value);
    return key && { node, key };
  }
  const width = first.text.length + 1;
  const entry = state.entries(node).find(({ key }) => nodeOf(key) && repr(state, key, { width }) === first.text);
  return entry?.value && { node, key: entry.key };
}

export function locate(state: State, node: number, part: PathPart): Slot | undefined {
  if ("attribute" in part) return locateAttribute(state, node, part.attribute);
  const object = state.trace.node(node);
  if (object.op !== "object") return undefined;
  if (object.shape === "opaque") return state.field(node, part.text) && { node, name: part.text };
  if (object.shape === "mapping") return locateKey(state, node, part.keys);
  if (object.shape !== "sequence" || part.index === undefined) return undefined;
  const index = part.index < 0 ? part.index + state.length(node) + state.omitted(node) : part.index;
  return index >= 0 && index < state.length(node) ? { node, index } : undefined;
}

/** A key that has a `label` goes by it. */
export function slotText(state: State, base: string, slot: Slot, label?: PrintOptions["label"]): string {
  const keyText = (key: Value): string =>
    (nodeOf(key) && label?.(nodeOf(key))) || repr(state, key, { width: KEY_WIDTH, label });
  // An object in an array is kept as a field with a name such as `[0, 1]`.
  if ("name" in slot) return `${base}${slot.name.startsWith("[") ? "" : "."}${slot.name}`;
  return `${base}[${"index" in slot ? slot.index : keyText(slot.key)}]`;
}
