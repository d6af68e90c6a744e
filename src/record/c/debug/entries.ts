// The tree of DWARF 4 entries: every type, function and variable that the compiler describes.
import { RecordError } from "../../recorder.ts";
import { FRAME_POINTER_BELOW } from "../abi.ts";
import { BYTES, Cursor } from "./cursor.ts";
import type { Executable } from "./elf.ts";
import { type LineTable, readLines } from "./lines.ts";

const DWARF_VERSION = 4;

export enum Tag {
  Array = 0x01,
  Class = 0x02,
  Enumeration = 0x04,
  Parameter = 0x05,
  Block = 0x0b,
  Member = 0x0d,
  Pointer = 0x0f,
  Reference = 0x10,
  Struct = 0x13,
  Subroutine = 0x15,
  Typedef = 0x16,
  Union = 0x17,
  Inheritance = 0x1c,
  Subrange = 0x21,
  Base = 0x24,
  Const = 0x26,
  Enumerator = 0x28,
  Function = 0x2e,
  TypeParameter = 0x2f,
  Variable = 0x34,
  Volatile = 0x35,
  Restrict = 0x37,
  Namespace = 0x39,
  RvalueReference = 0x42,
  Atomic = 0x47,
  ParameterPack = 0x4108,
}

export enum At {
  Location = 0x02,
  Name = 0x03,
  ByteSize = 0x0b,
  BitOffset = 0x0c,
  BitSize = 0x0d,
  LineTable = 0x10,
  Low = 0x11,
  High = 0x12,
  Folder = 0x1b,
  Constant = 0x1c,
  UpperBound = 0x2f,
  Origin = 0x31,
  Artificial = 0x34,
  Count = 0x37,
  MemberOffset = 0x38,
  Column = 0x39,
  File = 0x3a,
  Line = 0x3b,
  Declaration = 0x3c,
  Encoding = 0x3e,
  Specification = 0x47,
  Type = 0x49,
  Virtuality = 0x4c,
  Ranges = 0x55,
  DataBitOffset = 0x6b,
  LinkageName = 0x6e,
  Defaulted = 0x8b,
}

type Attribute = number | string | Buffer;

export interface CompiledFile {
  entries: Map<number, Entry>;
  lines: LineTable;
  /** The address that range lists count from. */
  base: number;
}

export class Entry {
  readonly children: Entry[] = [];
  readonly own = new Map<At, Attribute>();

  constructor(
    readonly tag: Tag,
    readonly parent: Entry | undefined,
    readonly file: CompiledFile,
  ) {}

  /** The earlier entry that this one completes, and from which it takes the attributes that it lacks. */
  get origin(): Entry | undefined {
    return this.file.entries.get((this.own.get(At.Origin) ?? this.own.get(At.Specification)) as number);
  }

  get name(): string | undefined {
    return this.get(At.Name) as string | undefined;
  }

  get type(): Entry | undefined {
    return this.file.entries.get(this.get(At.Type) as number);
  }

  /** The namespace, class or function in which it was declared. */
  get owner(): Entry | undefined {
    return this.origin?.owner ?? this.parent;
  }

  /** With its namespaces and classes. */
  get fullName(): string {
    const { owner, name = "" } = this;
    const outer = owner && [Tag.Namespace, Tag.Struct, Tag.Class].includes(owner.tag) ? owner.fullName : "";
    return outer && name ? `${outer}::${name}` : name;
  }

  get(key: At): Attribute | undefined {
    return this.own.get(key) ?? this.origin?.get(key);
  }

  number(key: At): number | undefined {
    const value = this.get(key);
    return typeof value === "number" ? value : undefined;
  }

  all(...tags: Tag[]): Entry[] {
    return this.children.filter(({ tag }) => tags.includes(tag));
  }
}

/** The forms that are a number of fixed size: addresses, constants, flags, references and offsets. */
const SIZES: Record<number, number> = { 1: 8, 5: 2, 6: 4, 7: 8, 11: 1, 12: 1, 17: 1, 18: 2, 19: 4, 20: 8, 23: 4 };
/** The forms that are bytes, with the size of their length. */
const BLOCKS: Record<number, number> = { 3: 2, 4: 4, 10: 1 };
const FORM = { string: 8, block: 9, signed: 13, stringOffset: 14, unsigned: 15, expression: 24, present: 25 };

function readForm(cursor: Cursor, form: number, strings: Buffer): Attribute {
  if (SIZES[form]) return cursor.unsigned(SIZES[form]);
  if (BLOCKS[form]) return cursor.take(cursor.unsigned(BLOCKS[form]));
  if (form === FORM.stringOffset) return new Cursor(strings, cursor.unsigned(BYTES.offset)).string();
  if (form === FORM.string) return cursor.string();
  if (form === FORM.present) return 1;
  if (form === FORM.signed || form === FORM.unsigned) return cursor.leb(form === FORM.signed);
  if (form === FORM.block || form === FORM.expression) return cursor.take(cursor.leb());
  throw new RecordError(`the compiler wrote debug information in a form (${form}) that scopewalk cannot read`);
}

interface Abbreviation {
  tag: Tag;
  hasChildren: boolean;
  forms: [At, number][];
}

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code; (code = cursor.leb());) {
    const each: Abbreviation = { tag: cursor.leb(), hasChildren: cursor.unsigned(1) === 1, forms: [] };
    for (let pair: [At, number]; (pair = [cursor.leb(), cursor.leb()])[1];) each.forms.push(pair);
    table.set(code, each);
  }
  return table;
}

/** The root entry of each compiled file. Start-up code that came with another version of DWARF is left out. */
export function readEntries(executable: Executable): Entry[] {
  const cursor = new Cursor(executable.section(".debug_info"));
  const strings = executable.section(".debug_str");
  const roots: Entry[] = [];
  for (let start = 0, end; !cursor.isDone; cursor.at = start = end) {
    end = cursor.unsigned(BYTES.offset) + cursor.at;
    if (cursor.unsigned(BYTES.half) !== DWARF_VERSION) continue;
    const table = readAbbreviations(new Cursor(executable.section(".debug_abbrev"), cursor.unsigned(BYTES.offset)));
    // The size of an address.
    cursor.take(1);
    const file: CompiledFile = { entries: new Map(), lines: { paths: [], rows: [] }, base: 0 };
    for (let parent: Entry | undefined; cursor.at < end;) {
      const offset = cursor.at - start;
      const abbreviation = table.get(cursor.leb());
      if (!abbreviation) {
        parent = parent?.parent;
        continue;
      }
      const entry = new Entry(abbreviation.tag, parent, file);
      for (const [key, form] of abbreviation.forms) entry.own.set(key, readForm(cursor, form, strings));
      file.entries.set(offset, entry);
      (parent?.children ?? roots).push(entry);
      if (abbreviation.hasChildren) parent = entry;
    }
    const root = roots.at(-1)!;
    file.base = root.number(At.Low) ?? 0;
    file.lines = readLines(executable.section(".debug_line"), root.number(At.LineTable)!, String(root.get(At.Folder)));
  }
  return roots;
}

export type Range = [start: number, end: number];

/** The code of a function or block. */
export function rangesOf(entry: Entry, executable: Executable): Range[] {
  const low = entry.number(At.Low);
  const list = entry.number(At.Ranges);
  if (low !== undefined) return [[low, low + entry.number(At.High)!]];
  if (list === undefined) return [];
  const cursor = new Cursor(executable.section(".debug_ranges"), list);
  const { base } = entry.file;
  const ranges: Range[] = [];
  for (let range: Range; (range = [cursor.unsigned(BYTES.address), cursor.unsigned(BYTES.address)])[1];) {
    ranges.push([base + range[0], base + range[1]]);
  }
  return ranges;
}

const OP = { address: 0x03, load: 0x06, add: 0x23, framePointer: 0x76, frame: 0x91 };

/** Evaluates a location or an array's bound, as GCC writes them without optimisation. */
export function locate(expression: Buffer, frame: number, load: (at: number) => number): number | undefined {
  const cursor = new Cursor(expression);
  let value = 0;
  while (!cursor.isDone) {
    const op = cursor.unsigned(1);
    if (op === OP.address) value = cursor.unsigned(BYTES.address);
    else if (op === OP.frame) value = frame + cursor.leb(true);
    else if (op === OP.framePointer) value = frame - FRAME_POINTER_BELOW + cursor.leb(true);
    else if (op === OP.load) value = load(value);
    else if (op === OP.add) value += cursor.leb();
    else return undefined;
  }
  return value;
}

/** The location of what the pointer at a location leads to. */
export const followed = (location: Buffer): Buffer => Buffer.concat([location, Buffer.of(OP.load)]);

export const isStatic = (location: Buffer): boolean => location[0] === OP.address;

/** Whether the frame holds only the variable's address. */
export function isIndirect(location: Buffer): boolean {
  let isLoaded = false;
  locate(location, 0, () => Number((isLoaded = true)));
  return isLoaded;
}
