// Elements, rows and columns of arrays and tables. The trace has them only inside the text of the whole.
import type { ObjectNode } from "../../../trace/ops.ts";
import type { State } from "../../../trace/state.ts";
import type { PathPart } from "../../dialect-core.ts";
import { isArray } from "./buffers.ts";

const OPENERS = "([{";
const CLOSERS = ")]}";
const STRING_OR_CHARACTER = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|./gs;
/** What stands for elements that were left out, and for one that could not be read. */
const CUT = "…";
const UNREAD = "?";

/** What lies between the first bracket of a text and the last, split at its own commas. Nothing if the text was cut. */
function itemsOf(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(STRING_OR_CHARACTER)) {
    if (CLOSERS.includes(piece)) depth--;
    if (piece === "," && depth === 1) items.push("");
    else if (depth > 0) items[items.length - 1] += piece;
    if (OPENERS.includes(piece)) depth++;
  }
  return depth === 0 ? items.map((item) => item.trim()).filter(Boolean) : [];
}

/** The whole numbers of `[1]` or `[1, -2]`, for each of some parts in turn. */
function indexesOf(parts: PathPart[]): number[] | undefined {
  const texts = parts.flatMap(({ text }) => text.replace(/^\[\s*\(?|,?\s*\)?\s*\]$/g, "").split(","));
  return texts.every((text) => /^\s*-?\d+\s*$/.test(text)) ? texts.map(Number) : undefined;
}

function inLists(text: string | undefined, indexes: number[]): string | undefined {
  for (const index of indexes) text = text?.startsWith("[") ? itemsOf(text).at(index) : undefined;
  return text;
}

/** A large array's text has a few elements from each end, whatever its shape. */
function inLargeArray(ends: string[], shape: number[], indexes: number[]): string | undefined {
  const isInside = indexes.every((index, axis) => -shape[axis]! <= index && index < shape[axis]!);
  if (indexes.length !== shape.length || !isInside) return undefined;
  const position = indexes.reduce(
    (sum, index, axis) => sum * shape[axis]! + (index < 0 ? index + shape[axis]! : index),
    0,
  );
  const fromEnd = shape.reduce((size, length) => size * length) - position;
  const edge = ends.indexOf(CUT);
  if (position < edge) return ends[position];
  return fromEnd <= edge ? ends.at(-fromEnd) : undefined;
}

function inArray(operands: string[], parts: PathPart[]): string | undefined {
  const indexes = indexesOf(parts);
  const contents = operands.find((operand) => operand.startsWith("["));
  const shape = operands.find((operand) => operand.startsWith("shape="));
  if (!indexes || !contents) return undefined;
  return shape ? inLargeArray(itemsOf(contents), itemsOf(shape).map(Number), indexes) : inLists(contents, indexes);
}

/** A table's text names its rows only if they are not numbered from 0. */
function inColumn(column: string | undefined, operands: string[], parts: PathPart[]): string | undefined {
  const [part, extra] = parts;
  if (!column || itemsOf(column).includes(CUT) || extra) return undefined;
  if (!part) return column;
  const labels = operands.find((operand) => operand.startsWith("index="));
  const cells = itemsOf(column);
  const names = labels ? itemsOf(labels) : cells.map((_, index) => String(index));
  const label = labelOf(part);
  const isUnique = names.length === cells.length && names.indexOf(label) === names.lastIndexOf(label);
  return isUnique ? cells[names.indexOf(label)] : undefined;
}

function labelOf(part: PathPart): string {
  if ("attribute" in part) return `'${part.attribute}'`;
  const [key] = part.keys;
  return key?.kind === "plain" ? key.text : "";
}

function inFrame(operands: string[], [part, ...rest]: PathPart[]): string | undefined {
  const start = `${labelOf(part!)}: `;
  // `df.size` is no column, even where there is one of that name.
  const found = "attribute" in part! ? [] : itemsOf(operands[0] ?? "").filter((each) => each.startsWith(start));
  return found.length === 1 ? inColumn(found[0]!.slice(start.length), operands, rest) : undefined;
}

export function elementIn(state: State, node: number, parts: PathPart[]): string | undefined {
  const summary = isArray(state, node) ? state.summary(node)! : "";
  const operands = itemsOf(summary);
  const { type, base = type } = state.trace.node(node) as ObjectNode;
  let text: string | undefined;
  if (base === "DataFrame") text = inFrame(operands, parts);
  else if (base === "Series") text = "keys" in parts[0]! ? inColumn(operands[0], operands, parts) : undefined;
  else text = inArray(operands, parts);
  return text === UNREAD ? undefined : text;
}
