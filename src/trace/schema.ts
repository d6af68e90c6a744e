// The bytes of each record. The order of variants and of fields here is the format: see docs/trace-format.md.
import { flag, id, list, number, oneOf, optional, record, text, union, word } from "./codec.ts";
import { type Block, BLOCK_KINDS, type Change, END_REASONS, type Op, SHAPES } from "./ops.ts";
import type { Value } from "./values.ts";

const [file, block, site, node] = [id("file"), id("block"), id("site"), id("node")];

const value = union<Value, "kind">("kind", {
  plain: { type: word, text, length: optional(number), identity: optional(number) },
  reference: { node },
  pointer: { node, name: optional(word), index: optional(number), alias: optional(flag) },
  inline: { node },
  unknown: { reason: word },
});

const changes = list(
  union<Change, "kind">("kind", {
    field: { name: word, value: optional(value) },
    link: { name: word, value: optional(value) },
    splice: { start: number, remove: number, values: list(value) },
    put: { key: value, value: optional(value) },
    drop: { key: value },
    clear: {},
    summary: { text },
    omitted: { count: number },
    size: { bytes: number },
  }),
);

export const OP = union<Op, "op">("op", {
  header: { language: word, engine: text, frees: optional(flag) },
  file: { path: text, source: text },
  block: {
    kind: oneOf(BLOCK_KINDS),
    name: word,
    file,
    line: number,
    parent: optional(block),
    variables: list(record<Block["variables"][0]>({ name: word, line: number, role: word, captured: optional(flag) })),
    declarations: list(record<Block["declarations"][0]>({ name: word, line: number, keyword: word })),
    captures: list(record<Block["captures"][0]>({ name: word, block })),
  },
  site: {
    block,
    line: number,
    column: number,
    endLine: number,
    endColumn: number,
    role: word,
    name: optional(word),
    key: optional(word),
    subject: optional(word),
  },
  scope: { block, parent: optional(node), parentUnsure: optional(flag), name: optional(word) },
  object: {
    shape: oneOf(SHAPES),
    type: word,
    base: optional(word),
    name: optional(word),
    frozen: optional(flag),
    library: optional(flag),
    block: optional(block),
    scope: optional(node),
  },
  fill: { node, changes },
  free: { node },
  hold: { node, by: word, released: optional(flag) },
  step: { site },
  enter: { scope: node },
  leave: { scope: node, paused: optional(flag) },
  thread: { thread: number },
  call: {
    site,
    scope: node,
    function: optional(node),
    from: optional(site),
    by: optional(word),
    queued: optional(site),
  },
  return: { site, scope: node, value: optional(value), how: optional(word), fresh: optional(flag) },
  yield: { site, scope: node, value: optional(value), how: optional(word) },
  resume: { site, scope: node, value: optional(value), by: optional(word) },
  read: { site, scope: optional(node), value: optional(value), miss: optional(oneOf(["unbound", "nowhere"])) },
  bind: {
    site,
    scope: node,
    value,
    name: optional(word),
    how: optional(word),
    source: optional(word),
    since: optional(number),
    rule: optional(word),
  },
  unbind: { site, scope: node, name: optional(word), how: optional(word), since: optional(number) },
  attribute: {
    site,
    subject: value,
    value: optional(value),
    found: word,
    holder: optional(node),
    missed: list(word),
    via: optional(word),
  },
  mutate: { site, node, how: word, by: optional(word), changes, since: optional(number) },
  raise: { site, type: word, message: optional(text), value: optional(value), callee: optional(value) },
  import: { site, module: word, how: word, path: optional(text), own: optional(flag), hides: optional(flag) },
  output: { stream: oneOf(["stdout", "stderr"]), text },
  input: { site, text },
  note: { site, topic: word, details: list(text) },
  end: { reason: oneOf(END_REASONS), status: number, detail: optional(text) },
});
