import { RecordError } from "../../recorder.ts";
import { Cursor } from "./cursor.ts";

/** `\x7fELF`, read as a number. */
const MAGIC = 0x464c457f;
const X86_64 = 62;

// A section's flags.
const WRITABLE = 1;
const LOADED = 2;

/** Where a number lies in a header, in bytes. */
interface HeaderField {
  at: number;
  size: number;
}

const FILE_HEADER = {
  magic: { at: 0, size: 4 },
  machine: { at: 18, size: 2 },
  entry: { at: 24, size: 8 },
  sectionHeaders: { at: 40, size: 8 },
  sectionHeaderSize: { at: 58, size: 2 },
  sectionCount: { at: 60, size: 2 },
  sectionOfNames: { at: 62, size: 2 },
};

const SECTION_HEADER = {
  name: { at: 0, size: 4 },
  flags: { at: 8, size: 8 },
  address: { at: 16, size: 8 },
  offset: { at: 24, size: 8 },
  size: { at: 32, size: 8 },
};

interface Section {
  name: string;
  flags: number;
  address: number;
  bytes: Buffer;
}

/** A program file that is linked at fixed addresses. */
export class Executable {
  readonly entry: number;
  private readonly sections: Section[];

  constructor(file: Buffer) {
    const read = ({ at, size }: HeaderField, header = 0): number => new Cursor(file, header + at).unsigned(size);
    if (read(FILE_HEADER.magic) !== MAGIC || read(FILE_HEADER.machine) !== X86_64) {
      throw new RecordError("C and C++ can be recorded only with a compiler for Linux on x86-64");
    }
    this.entry = read(FILE_HEADER.entry);
    const headers = Array.from(
      { length: read(FILE_HEADER.sectionCount) },
      (_, index) => read(FILE_HEADER.sectionHeaders) + index * read(FILE_HEADER.sectionHeaderSize),
    );
    const names = read(SECTION_HEADER.offset, headers[read(FILE_HEADER.sectionOfNames)]);
    this.sections = headers.map((header) => ({
      name: new Cursor(file, names + read(SECTION_HEADER.name, header)).string(),
      flags: read(SECTION_HEADER.flags, header),
      address: read(SECTION_HEADER.address, header),
      bytes: new Cursor(file, read(SECTION_HEADER.offset, header)).take(read(SECTION_HEADER.size, header)),
    }));
  }

  section(name: string): Buffer {
    return this.sections.find((section) => section.name === name)?.bytes ?? Buffer.alloc(0);
  }

  startOf(name: string): number {
    return this.sections.find((section) => section.name === name)?.address ?? 0;
  }

  /** The byte of code or constant data at an address, if there is one. */
  constantAt(address: number): number | undefined {
    for (const { flags, address: start, bytes } of this.sections) {
      const isConstant = (flags & (WRITABLE | LOADED)) === LOADED;
      if (isConstant && address >= start && address < start + bytes.length) return bytes[address - start];
    }
    return undefined;
  }
}
