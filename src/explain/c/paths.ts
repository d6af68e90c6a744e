// The expressions that `why` takes.
import { slotAt } from "../../trace/places.ts";
import type { State } from "../../trace/state.ts";
import type { Plain, Pointer } from "../../trace/values.ts";
import { type Slot, valueIn } from "../../trace/why.ts";
import type { Path, PathPart } from "../dialect-core.ts";
import { QuestionError } from "../dialect.ts";
import { isSet, keyText, typeOf } from "./print.ts";

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*(?:::[\p{ID_Start}_$][\p{ID_Continue}$]*)*`;
const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const KEY = String.raw`(?:${QUOTED}|-?\d[\w.]*|${NAME}|\{(?:${QUOTED}|[^\]"'])*\})(?:#\d+)?`;
const START = new RegExp(`^${NAME}`, "u");
const PART = new RegExp(
  String.raw`^(?:\[(${KEY})\]|\.at\((${KEY})\)|(?:\.|->)((?:front|back|top|value)\(\)|${NAME}))`,
  "u",
);

const withoutSpaces = (text: string): string => text.replace(new RegExp(String.raw`(${QUOTED})|\s`, "g"), "$1");

/** `*p` is `p[0]`, `p->x` is `p.x`, and `std::get<1>(t)` is `t[1]`. */
export function parsePath(written: string): Path {
  let rest = withoutSpaces(written).replace(/^(?:std::)?get<(\d+)>\((.*)\)/, "($2)[$1]");
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    rest = rest.slice(match?.[0].length);
    return match;
  };
  const openings = [...(take(/^[*(]*/)?.[0] ?? "")];
  const [name] = take(START) ?? [];
  const parts: PathPart[] = [];
  for (let isOpen = name !== undefined; isOpen;) {
    for (let match; (match = take(PART));) {
      const [text, bracketed, key = bracketed, attribute] = match;
      const index = /^-?\d+$/.test(key ?? "") ? Number(key) : undefined;
      // `(*it).first` is `it->first`.
      const last = parts.at(-1);
      const isArrow = /^\.(?:first|second)$/.test(text) && last && "keys" in last && last.keys.length === 0;
      if (isArrow) parts.pop();
      parts.push(
        attribute
          ? { text: isArrow ? `->${attribute}` : text, attribute }
          : { text, keys: [{ kind: "plain", type: "key", text: key! }], index },
      );
    }
    for (; openings.at(-1) === "*"; openings.pop()) parts.push({ text: "[0]", keys: [], index: 0 });
    isOpen = openings.length > 0 && take(/^\)/) !== null && Boolean(openings.pop());
  }
  if (name && !rest && openings.length === 0) return { name, parts };
  throw new QuestionError(
    `cannot follow \`${written}\`: give a variable, with any fields, constant indexes or keys, and stars, as in a.x, m["k"] or *p`,
  );
}

/** An enumerator is shown without its enumeration's name, and a whole `double` with `.0`. */
const isKey = (shown: string, asked: string): boolean =>
  [asked, asked.replace(/^(?:\w+::)+/, ""), `${asked}.0`].includes(withoutSpaces(shown));

function slotFor(state: State, node: number, part: PathPart): Slot | undefined {
  const type = state.trace.isScope(node) ? "" : typeOf(state, node);
  if ("attribute" in part) {
    const { attribute } = part;
    const isLast = attribute === "back()" || (attribute === "top()" && type.startsWith("std::stack<"));
    if (isLast) return { node, index: state.length(node) + state.omitted(node) - 1 };
    if (attribute.endsWith("()")) return { node, index: 0 };
    const [held] = type.startsWith("std::optional<") ? state.items(node) : [];
    return held?.kind === "inline" ? slotFor(state, held.node, part) : { node, name: attribute };
  }
  const [key] = part.keys;
  const asked = key?.kind === "plain" ? key.text : "";
  if (isSet(type)) return { node, index: state.items(node).findIndex((item) => isKey(keyText(state, item), asked)) };
  const data = type.startsWith("std::span<") ? state.field(node, "data") : undefined;
  if (data?.kind === "pointer" && part.index !== undefined)
    return state.exists(data.node) ? slotAt(data, part.index) : undefined;
  const fields = state.fields(node).map(([name]) => name);
  const name = type.startsWith("std::pair<")
    ? fields[part.index ?? -1]
    : fields.find((each) => each.startsWith("[") && isKey(each.slice(1, -1), asked));
  return name === undefined ? { node, index: part.index ?? -1 } : { node, name };
}

export function locate(state: State, node: number, part: PathPart): Slot | undefined {
  const slot = slotFor(state, node, part);
  return slot && !("index" in slot && slot.index < 0) && valueIn(state, slot) ? slot : undefined;
}

/** A pointer to a map's pair is recorded as one to its value, which `second` names. */
export const isSecondHalf = ({ name }: Pointer, part: PathPart): boolean =>
  name?.startsWith("[") === true && "attribute" in part && part.attribute === "second";

/** The key of that pair, which `first` names, is kept only in the name of the value's slot. */
export function firstHalf({ name = "" }: Pointer, part: PathPart): Plain | undefined {
  const text = /^\[(.*?)(?: #\d+)?\]$/s.exec(name)?.[1];
  return text && "attribute" in part && part.attribute === "first" ? { kind: "plain", type: "key", text } : undefined;
}
