// The type that a block on the heap is shown with, where it is not the size of the struct that a pointer says it holds.
import { arrayOf, type Field, type Type } from "../debug/types.ts";
import { isA } from "./cells.ts";

/** Whether a struct starts with another, as a derived one does with its base in C and in C++. */
export function startsWith(type: Type, base: Type): boolean {
  const first = type.kind === "struct" ? type.fields[0] : undefined;
  return isA(type, base) || (first?.offset === 0 && startsWith(first.type, base));
}

/** What there is of a struct in a block that is too small for it. */
export function truncated(type: Type & { kind: "struct" }, size: number): Type {
  const fitting = (field: Field): Field[] => {
    const room = size - field.offset;
    if (field.type.size <= room || (field.bits && room > 0)) return [field];
    const count = field.type.kind === "array" ? Math.floor(room / field.type.element.size) : 0;
    return field.type.kind === "array" && count > 0 ? [{ ...field, type: arrayOf(field.type.element, count) }] : [];
  };
  const lacking = { fields: type.fields.filter((field) => fitting(field).length === 0), size: type.size };
  return { ...type, size, fields: type.fields.flatMap(fitting), lacking };
}

/** A struct that ends in an array without a length, or with the 1 of older C, takes up the whole of its block. */
export function filling(type: Type, size: number): Type {
  const last = type.kind === "struct" ? type.fields.at(-1) : undefined;
  if (type.kind !== "struct" || last?.type.kind !== "array" || last.type.count > 1 || size < type.size) return type;
  const tail = arrayOf(last.type.element, Math.floor((size - last.offset) / last.type.element.size) || 0);
  return { ...type, size, fields: [...type.fields.slice(0, -1), { ...last, type: tail }] };
}
