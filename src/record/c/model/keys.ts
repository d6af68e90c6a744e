// The key of a map's entry, as text. It never changes, so it needs no cells.
import { WORD_BYTES } from "../abi.ts";
import type { Type } from "../debug/types.ts";
import type { Memory } from "../machine/memory.ts";
import { MOST_TEXT, scalarValue, stringValue } from "./literals.ts";

/** How many elements of an array or a vector are written out. */
const MOST_PARTS = 16;
const HEX = 16;

function textAt(memory: Memory, data: number, length: number): string {
  const bytes = memory.read(data, Math.min(length, MOST_TEXT));
  return bytes ? stringValue("", bytes, length).text + (length > MOST_TEXT ? "…" : "") : "…";
}

function listed(memory: Memory, element: Type, data: number, length: number): string {
  const count = Math.max(0, Math.min(length, MOST_PARTS)) || 0;
  const texts = Array.from({ length: count }, (_, index) => keyText(memory, element, data + index * element.size));
  return `{${[...texts, ...(length > count ? ["…"] : [])].join(", ")}}`;
}

export function keyText(memory: Memory, type: Type, address: number): string {
  const first = memory.word(address);
  const second = memory.word(address + WORD_BYTES);
  switch (type.kind) {
    case "scalar": {
      const bytes = memory.read(address, type.size);
      return bytes ? scalarValue(type, bytes)[0].text : "…";
    }
    case "string":
      return type.isView ? textAt(memory, second, first) : textAt(memory, first, second);
    case "pointer":
      return first === 0 ? "nullptr" : `0x${first.toString(HEX)}`;
    case "array":
      return listed(memory, type.element, address, type.count);
    case "vector":
      return listed(memory, type.element(), first, (second - first) / type.element().size);
    case "struct": {
      const texts = type.fields.map(({ type, offset, bits }) => (bits ? "…" : keyText(memory, type, address + offset)));
      return type.name === "std::string_view" ? texts.at(-1)! : `{${texts.join(", ")}}`;
    }
    default:
      return "…";
  }
}
