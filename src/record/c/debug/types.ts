// How to read a value of each of the program's types.
import { BYTE_BITS, WORD_BYTES } from "../abi.ts";
import { At, type Entry, Tag } from "./entries.ts";
import { standardType } from "./standard.ts";

/** Two types are the same if their names are: a name has no typedef or `const` in it. */
export type Type = { name: string; size: number } & (
  | { kind: "scalar"; encoding: Encoding; names?: Map<number, string> }
  | ({ kind: "pointer" } & PointerTraits)
  | { kind: "array"; element: Type; count: number; bound?: Buffer }
  | ({ kind: "struct" } & StructTraits)
  | { kind: "vector"; element(): Type }
  /** Any other standard container. The elements of a map are pairs. */
  | { kind: "container"; layout: Layout; isMap: boolean; element(): Type }
  /** With `isView`, it is the text that a `std::string_view` covers. */
  | { kind: "string"; isView?: boolean }
  | { kind: "opaque" | "void" | "function" }
);
export type Container = Type & { kind: "container" };
/** A `table` is a hash table, a `chain` a list that is linked one way, and `bits` a `vector<bool>`. */
export type Layout = "tree" | "table" | "list" | "chain" | "deque" | "bits" | "optional" | "function";

interface PointerTraits {
  target(): Type;
  isReference?: boolean;
  isSmart?: boolean;
  isShared?: boolean;
  isWeak?: boolean;
  /** For a container's iterator: how far its element lies from the address that it holds. */
  nodeOffset?: number;
}

interface StructTraits {
  fields: Field[];
  bases: Base[];
  isUnion: boolean;
  isTrivial: boolean;
  /** The names of the member functions that it declares itself. */
  methods?: Set<string>;
  /** A `span` or a `string_view`, whose first field points at what it covers. */
  isView?: boolean;
  /** It lies in a block that is too small: the fields that do not fit, and the size that it should have. */
  lacking?: { fields: Field[]; size: number };
}

export type Encoding = "signed" | "unsigned" | "float" | "bool" | "char";

export interface Field {
  name: string;
  offset: number;
  type: Type;
  /** For a bit-field: where it lies, counted from the lowest bit at `offset`. */
  bits?: { start: number; count: number };
}

interface Base {
  name: string;
  offset: number;
}

export const VOID: Type = { kind: "void", name: "void", size: 0 };
const ENCODINGS: Record<number, Encoding> = {
  2: "bool",
  4: "float",
  5: "signed",
  6: "signed",
  7: "unsigned",
  8: "unsigned",
  16: "unsigned",
};
const TRANSPARENT = [Tag.Typedef, Tag.Const, Tag.Volatile, Tag.Restrict, Tag.Atomic];
const RECORDS = [Tag.Struct, Tag.Class, Tag.Union];

export function arrayOf(element: Type, count: number): Type & { kind: "array" } {
  const name = element.name.replace(element.kind === "array" ? /(?=(?:\[\d*\])+$)/ : /$/, `[${count}]`);
  return { kind: "array", name, size: element.size * count, element, count };
}

/** Whether some part of it is of one of these kinds. */
export function contains(type: Type, ...kinds: Type["kind"][]): boolean {
  if (type.kind === "array") return contains(type.element, ...kinds);
  return type.kind === "struct"
    ? type.fields.some((field) => contains(field.type, ...kinds))
    : kinds.includes(type.kind);
}

/** Whether some part of it has contents that can change while its own bytes do not. */
export const reachesOut = (type: Type): boolean => contains(type, "vector", "container", "string");

/** Whether it gains and loses elements. */
export const isElastic = ({ kind }: Type): boolean => kind === "vector" || kind === "container";

/** Whether its bytes are all there is to copying and destroying it. */
export function isTrivial(type: Type): boolean {
  if (type.kind === "array") return isTrivial(type.element);
  if (type.kind === "struct") return type.isTrivial;
  if (type.kind === "container") return type.layout === "optional" && isTrivial(type.element());
  return type.kind === "scalar" || (type.kind === "pointer" && !type.isSmart);
}

/** A name as a person would write it, without the library's default arguments and inner namespaces. */
export function tidy(name: string): string {
  let text = name.replaceAll("__cxx11::", "");
  const inner = String.raw`<(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*>`;
  const defaults = new RegExp(`, std::(?:allocator|char_traits|less|hash|equal_to|default_delete)${inner} ?`, "g");
  for (let before = ""; before !== text;) {
    before = text;
    text = text.replace(defaults, "");
  }
  return text
    .replace(/std::basic_(string(?:_view)?)<char>/g, "std::$1")
    .replace(/^(std::(?:stack|queue)<.*), std::deque<.*|^(std::span<.*), 18446744073709551615>$/s, "$1$2>")
    .replaceAll(" >", ">");
}

export class Types {
  private readonly known = new Map<Entry, Type>();
  /** The structs and classes that some file defines, by their full names and by their own. */
  private readonly defined = new Map<string, Entry>();
  private readonly pairs = new Map<string, Entry>();

  constructor(
    roots: Entry[],
    private readonly isOwn: (entry: Entry) => boolean,
  ) {
    for (const entry of roots.flatMap(({ file }) => [...file.entries.values()])) {
      const isRecord = RECORDS.includes(entry.tag);
      if ((!isRecord && entry.tag !== Tag.Typedef) || entry.own.has(At.Declaration) || !entry.name) continue;
      if (entry.name.startsWith("pair<")) this.pairs.set(entry.fullName, entry);
      // In `typedef struct node node`, the struct keeps the name.
      if (isOwn(entry) && (isRecord || (!this.defined.has(entry.fullName) && entry.type?.name !== entry.name)))
        this.defined.set(entry.fullName, entry);
    }
  }

  /** A type of the program's, as its source would write it. */
  named(written: string): Type | undefined {
    const name = written.replace(/\b(?:const|volatile|struct|class|union)\b/g, "").trim();
    return this.defined.has(name) ? this.of(this.defined.get(name)) : undefined;
  }

  /** By its name in the debug information. */
  pairNamed(name: string): Type | undefined {
    return this.pairs.has(name) ? this.of(this.pairs.get(name)) : undefined;
  }

  of(entry: Entry | undefined): Type {
    if (!entry) return VOID;
    if (!this.known.has(entry)) this.known.set(entry, this.read(entry));
    return this.known.get(entry)!;
  }

  private nameOf(entry: Entry | undefined): string {
    if (!entry) return "void";
    if (TRANSPARENT.includes(entry.tag)) return this.nameOf(entry.type);
    if (entry.tag === Tag.Pointer) return `${this.nameOf(entry.type)}*`;
    if (entry.tag === Tag.Reference || entry.tag === Tag.RvalueReference) return `${this.nameOf(entry.type)}&`;
    if (entry.tag === Tag.Array) return this.of(entry).name;
    if (entry.tag === Tag.Subroutine) return "function";
    if (entry.name && !entry.name.startsWith("<lambda")) return tidy(entry.fullName);
    const alias = entry.parent?.all(Tag.Typedef).find((each) => each.type === entry)?.fullName;
    if (alias) return alias;
    if (entry.all(Tag.Function).some(({ name }) => /^operator\(\)|<lambda/.test(name ?? ""))) return "lambda";
    return entry.tag === Tag.Enumeration ? "enum" : entry.tag === Tag.Union ? "union" : "struct";
  }

  private read(entry: Entry): Type {
    if (TRANSPARENT.includes(entry.tag)) return this.of(entry.type);
    if (entry.tag === Tag.Array) return this.array(entry);
    const name = this.nameOf(entry);
    const size = entry.number(At.ByteSize) ?? 0;
    switch (entry.tag) {
      case Tag.Base: {
        const encoding = name === "char" ? "char" : ENCODINGS[entry.number(At.Encoding)!];
        const isReadable = encoding && (encoding !== "float" || /^(?:float|double|long double)$/.test(name));
        return isReadable ? { kind: "scalar", name, size, encoding } : { kind: "opaque", name, size };
      }
      case Tag.Enumeration: {
        const names = new Map(entry.all(Tag.Enumerator).map((each) => [each.number(At.Constant)!, each.name!]));
        const base = this.of(entry.type);
        const isUnsigned = base.kind === "scalar" && base.encoding === "unsigned";
        return { kind: "scalar", name, size, encoding: isUnsigned ? "unsigned" : "signed", names };
      }
      case Tag.Pointer:
      case Tag.Reference:
      case Tag.RvalueReference:
        return {
          kind: "pointer",
          name,
          size: WORD_BYTES,
          target: () => this.of(entry.type),
          isReference: entry.tag !== Tag.Pointer,
        };
      case Tag.Subroutine:
        return { kind: "function", name, size: 0 };
    }
    if (!RECORDS.includes(entry.tag)) return { kind: "opaque", name, size };
    if (entry.own.has(At.Declaration)) {
      const definition = this.defined.get(entry.fullName);
      return definition && RECORDS.includes(definition.tag) ? this.of(definition) : this.library(entry, name, size);
    }
    const isLibrary = /^(?:std::|__|_IO_)/.test(name) && !/^std::pair</.test(name);
    return isLibrary ? this.library(entry, name, size) : this.struct(entry, name, size);
  }

  private array(entry: Entry): Type {
    return entry.all(Tag.Subrange).reduceRight((element: Type, range) => {
      const bound = range.get(At.UpperBound);
      if (bound instanceof Buffer) return { ...arrayOf(element, 0), bound };
      const count = range.number(At.Count) ?? (typeof bound === "number" ? bound + 1 : 0);
      return arrayOf(element, count > Number.MAX_SAFE_INTEGER ? 0 : count);
    }, this.of(entry.type));
  }

  private library(entry: Entry, name: string, size: number): Type {
    return standardType(entry, name, size, this) ?? { kind: "opaque", name, size };
  }

  /** Inherited fields come first, as if they were its own. A virtual base has no fixed place and is left out. */
  private struct(entry: Entry, name: string, size: number): Type {
    const fields: Field[] = [];
    const bases: Base[] = [];
    let isPlain = !entry.all(Tag.Function).some((method) => this.isSpecial(method, entry));
    for (const member of entry.all(Tag.Inheritance, Tag.Member)) {
      if (member.own.has(At.Declaration)) continue;
      if (member.name?.startsWith("_vptr.") || member.get(At.MemberOffset) instanceof Buffer) {
        isPlain = false;
        continue;
      }
      const type = this.of(member.type);
      const offset = member.number(At.MemberOffset) ?? 0;
      isPlain &&= isTrivial(type);
      if (member.name) {
        const own = name === "lambda" ? member.name.replace(/^__/, "") : member.name;
        for (const hidden of fields) if (hidden.name === own) hidden.name = `${bases[0]?.name}::${own}`;
        fields.push({ name: own, type, ...layoutOf(member, offset, type) });
        continue;
      }
      if (type.kind === "struct") {
        const isTaken = (own: string): boolean => fields.some((field) => field.name === own);
        for (const field of type.fields) {
          const own = isTaken(field.name) ? `${type.name}::${field.name}` : field.name;
          fields.push({ ...field, name: own, offset: offset + field.offset });
        }
        bases.push(
          ...[{ name: type.name, offset: 0 }, ...type.bases].map((base) => ({ ...base, offset: offset + base.offset })),
        );
      } else if (type.size > 1) fields.push({ name: `(${type.name})`, type, offset });
    }
    const methods = new Set(entry.all(Tag.Function).map((method) => method.name ?? ""));
    return { kind: "struct", name, size, fields, bases, methods, isUnion: entry.tag === Tag.Union, isTrivial: isPlain };
  }

  /** Whether a method is a destructor, or a copy or move constructor, that the program wrote. */
  private isSpecial(method: Entry, owner: Entry): boolean {
    if (method.get(At.Artificial) || method.get(At.Defaulted) === 1 || !this.isOwn(owner)) return false;
    if (method.name?.startsWith("~")) return true;
    const parameter = method.all(Tag.Parameter)[1]?.type;
    return method.name === owner.name?.replace(/<.*/s, "") && this.nameOf(parameter) === `${this.nameOf(owner)}&`;
  }
}

function layoutOf(member: Entry, offset: number, type: Type): Pick<Field, "offset" | "bits"> {
  const count = member.number(At.BitSize);
  if (count === undefined) return { offset };
  const fromTop = member.number(At.BitOffset) ?? 0;
  const first = member.number(At.DataBitOffset) ?? BYTE_BITS * (offset + type.size) - fromTop - count;
  return { offset: Math.floor(first / BYTE_BITS), bits: { start: first & (BYTE_BITS - 1), count } };
}
