// The types of libstdc++ whose insides are shown. Its binary interface fixes their layouts.
import { WORD_BYTES } from "../abi.ts";
import { At, type Entry, Tag } from "./entries.ts";
import type { Field, Layout, Type } from "./types.ts";

const STRING_BYTES = 32;
const VECTOR_BYTES = 24;
const BIT_VECTOR_BYTES = 40;
const BOOL: Type = { kind: "scalar", name: "bool", size: 1, encoding: "bool" };
const SIZE: Type = { kind: "scalar", name: "size_t", size: WORD_BYTES, encoding: "unsigned" };

/** A `shared_ptr` holds the address of its counts after that of its object, and the count of owners is the first. */
export const COUNTS_AT = WORD_BYTES;
export const OWNERS_AT = WORD_BYTES;

/** Where a node keeps its element, after its links. */
export const ELEMENT_AT = { tree: 32, list: 16, chain: 8, table: 8 };

/** By the template's name, without `std::`. */
const LAYOUTS: Record<string, Layout> = {
  map: "tree",
  multimap: "tree",
  set: "tree",
  multiset: "tree",
  unordered_map: "table",
  unordered_multimap: "table",
  unordered_set: "table",
  unordered_multiset: "table",
  list: "list",
  forward_list: "chain",
  deque: "deque",
  optional: "optional",
  function: "function",
};

/** How far the element lies from the address that an iterator holds. */
const ITERATORS: [RegExp, number][] = [
  [/^_Rb_tree_(?:const_)?iterator$/, ELEMENT_AT.tree],
  [/^_List_(?:const_)?iterator$/, ELEMENT_AT.list],
  [/^_Fwd_list_(?:const_)?iterator$/, ELEMENT_AT.chain],
  [/^__detail::_Node_(?:const_)?iterator$/, ELEMENT_AT.table],
  [/^_Deque_iterator$/, 0],
];

/** What this needs of types.ts. */
interface Reader {
  of(entry: Entry | undefined): Type;
  pairNamed(name: string): Type | undefined;
}

const pointerTo = (target: Type): Type => ({
  kind: "pointer",
  name: `${target.name}*`,
  size: WORD_BYTES,
  target: () => target,
});

const structOf = (name: string, size: number, fields: Field[]): Type & { kind: "struct" } => ({
  kind: "struct",
  name,
  size,
  fields,
  bases: [],
  isUnion: false,
  isTrivial: true,
});

/** Each element of a tuple is the one member of a base class, whose name has its index. */
function elementsOf(entry: Entry, offset: number, types: Reader): Field[] {
  const index = /^_Head_base<(\d+)/.exec(entry.name ?? "")?.[1];
  const [member] = entry.all(Tag.Member);
  if (index && member) return [{ name: `[${index}]`, offset, type: types.of(member.type) }];
  return entry
    .all(Tag.Inheritance)
    .flatMap((base) => (base.type ? elementsOf(base.type, offset + (base.number(At.MemberOffset) ?? 0), types) : []));
}

/** The first parameter of a template. Where GCC has left that out, a typedef may name the same type. */
const parameterOf = (entry: Entry): Entry | undefined =>
  entry.all(Tag.TypeParameter)[0] ??
  entry.all(Tag.Typedef).find(({ name }) => /^(?:value|element)_type$/.test(name ?? ""));

function containerOf(entry: Entry, name: string, size: number, template: string, types: Reader): Type | undefined {
  const layout = LAYOUTS[template]!;
  const parameters = entry.all(Tag.TypeParameter);
  const isMap = template.endsWith("map");
  const parameter = parameterOf(entry);
  if (isMap ? parameters.length === 0 : !parameter && layout !== "function") return undefined;
  // These are aligned further than a node of one link would put them.
  if ((layout === "chain" || layout === "table") && /long double|__int128/.test(name)) return undefined;
  // A map's elements are the pairs that its allocator, the last parameter, is for.
  const pair = parameters.at(-1)?.type?.name?.replace(/^[^<]*<(.*?) ?>$/s, "$1") ?? "";
  const element = (): Type => (isMap ? (types.pairNamed(pair) ?? types.of(undefined)) : types.of(parameter?.type));
  return { kind: "container", name, size, layout, isMap, element };
}

/** Gives nothing for a type that is not decoded. */
export function standardType(entry: Entry, name: string, size: number, types: Reader): Type | undefined {
  const template = name.replace(/<.*/s, "").replace(/^std::/, "");
  const parameter = parameterOf(entry);
  const argument = (): Type => types.of(parameter?.type);
  const member = (wanted: string): Entry | undefined => entry.all(Tag.Member).find((each) => each.name === wanted);
  if (name === "std::string")
    return entry.fullName.includes("__cxx11") ? { kind: "string", name, size: STRING_BYTES } : undefined;
  if (entry.own.has(At.Declaration) || /__debug::|pmr::/.test(name)) return undefined;
  if (Object.hasOwn(LAYOUTS, template)) return containerOf(entry, name, size, template, types);

  const [, nodeOffset] = ITERATORS.find(([pattern]) => pattern.test(template)) ?? [];
  const star = entry.all(Tag.Function).find((each) => each.name === "operator*");
  if (nodeOffset !== undefined && star) {
    const target = (): Type => {
      const reference = types.of(star.type);
      return reference.kind === "pointer" ? reference.target() : reference;
    };
    return { kind: "pointer", name: "iterator", size, target, nodeOffset };
  }
  switch (template) {
    case "vector":
      if (name === "std::vector<bool>" && size === BIT_VECTOR_BYTES)
        return { kind: "container", name, size, layout: "bits", isMap: false, element: () => BOOL };
      return size === VECTOR_BYTES && parameter ? { kind: "vector", name, size, element: argument } : undefined;
    case "array":
      return member("_M_elems") && { ...types.of(member("_M_elems")!.type), name };
    case "__gnu_cxx::__normal_iterator":
      return member("_M_current") && { ...types.of(member("_M_current")!.type), name: "iterator" };
    case "stack":
    case "queue":
    case "priority_queue":
      return member("c") && { ...types.of(member("c")!.type), name, size };
    case "tuple": {
      const fields = elementsOf(entry, 0, types).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
      return fields.length > 0 ? { ...structOf(name, size, fields), isTrivial: false } : undefined;
    }
    case "span": {
      const data = { name: "data", offset: 0, type: pointerTo(argument()) };
      // One whose length is in its type stores none.
      const length = size > WORD_BYTES ? [{ name: "size", offset: WORD_BYTES, type: SIZE }] : [];
      return parameter && { ...structOf(name, size, [data, ...length]), isView: true };
    }
    case "string_view": {
      const fields: Field[] = [
        { name: "data", offset: WORD_BYTES, type: types.of(member("_M_str")?.type) },
        { name: "size", offset: 0, type: SIZE },
        { name: "text", offset: 0, type: { kind: "string", name, size, isView: true } },
      ];
      return { ...structOf(name, size, fields), isView: true };
    }
    case "unique_ptr":
    case "weak_ptr":
    case "shared_ptr": {
      const isWeak = template === "weak_ptr";
      const isShared = template === "shared_ptr";
      const target = (): Type => {
        const type = argument();
        return type.kind === "array" ? type.element : type;
      };
      if (!parameter || (!isShared && !isWeak && size !== WORD_BYTES)) return undefined;
      return { kind: "pointer", name, size, target, isSmart: true, isShared, isWeak };
    }
  }
  return undefined;
}
