import { RecordError } from "../../recorder.ts";
import { Cursor } from "./cursor.ts";

const [MAGIC, X86_64] = [0x464c457f, 62];
const [WRITABLE, LOADED] = [1, 2];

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
    const read = (at: number, size: number): number => new Cursor(file, at).unsigned(size);
    if (read(0, 4) !== MAGIC || read(18, 2) !== X86_64) {
      throw new RecordError("C and C++ can be recorded only with a compiler for Linux on x86-64");
    }
    this.entry = read(24, 8);
    const headers = Array.from({ length: read(60, 2) }, (_, index) => read(40, 8) + index * read(58, 2));
    const names = read(headers[read(62, 2)]! + 24, 8);
    this.sections = headers.map((at) => ({
      name: new Cursor(file, names + read(at, 4)).string(),
      flags: read(at + 8, 8),
      address: read(at + 16, 8),
      bytes: new Cursor(file, read(at + 24, 8)).take(read(at + 32, 8)),
    }));
  }

  section(name: string): Buffer {
    return this.sections.find((section) => section.name === name)?.bytes ?? Buffer.alloc(0);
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
