// Where a program calls the functions of shared libraries. Each call goes to a stub, which jumps through a table.
import { CALL_BYTES } from "../abi.ts";
import { Cursor } from "./cursor.ts";
import type { Executable } from "./elf.ts";

/** The first bytes of `call` with a distance, and of `jmp` through an address at a distance. */
const CALL = 0xe8;
const JUMP_THROUGH = Buffer.of(0xff, 0x25);
const JUMP_BYTES = 6;

const RELOCATION = { bytes: 24, symbolAt: 12 };
const SYMBOL_BYTES = 24;
/** The sections of stubs. */
const STUBS = [".plt", ".plt.sec", ".plt.got"];
/** A stub starts at a multiple of this, with its jump or with a few bytes before that. */
const STUB_ALIGNMENT = 8;

/** The symbol whose address goes into each entry of the table, by the entry's address. */
function tableOf(executable: Executable): Map<number, string> {
  const symbols = executable.section(".dynsym");
  const names = executable.section(".dynstr");
  const table = new Map<number, string>();
  for (const bytes of [executable.section(".rela.plt"), executable.section(".rela.dyn")]) {
    for (let at = 0; at < bytes.length; at += RELOCATION.bytes) {
      const name = symbols.readUInt32LE(bytes.readUInt32LE(at + RELOCATION.symbolAt) * SYMBOL_BYTES);
      table.set(Number(bytes.readBigUInt64LE(at)), new Cursor(names, name).string());
    }
  }
  return table;
}

/** Each address that an instruction of this form would lead to, by the address just after the instruction. */
function* leaps(executable: Executable, section: string, start: Buffer, size: number): Generator<[number, number]> {
  const code = executable.section(section);
  const address = executable.startOf(section);
  for (let at = -1; (at = code.indexOf(start, at + 1)) >= 0 && at + size <= code.length;)
    yield [address + at + size, address + at + size + code.readInt32LE(at + start.length)];
}

/** The symbol that each call goes to, by its return address. Other bytes could pass for one only by hitting a stub exactly. */
export function libraryCallsIn(executable: Executable): Map<number, string> {
  const table = tableOf(executable);
  const stubs = new Map<number, string>();
  for (const [after, entry] of STUBS.flatMap((section) => [...leaps(executable, section, JUMP_THROUGH, JUMP_BYTES)])) {
    const jump = after - JUMP_BYTES;
    if (table.has(entry)) stubs.set(jump - (jump % STUB_ALIGNMENT), table.get(entry)!);
  }
  const calls = new Map<number, string>();
  for (const [returnTo, target] of leaps(executable, ".text", Buffer.of(CALL), CALL_BYTES))
    if (stubs.has(target)) calls.set(returnTo, stubs.get(target)!);
  return calls;
}
