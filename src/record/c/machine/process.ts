// The program under GDB, on x86-64 Linux with the GNU C library.
import type { End } from "../../../trace/ops.ts";
import { bySignal } from "../../child.ts";
import { RecordError } from "../../recorder.ts";
import { BYTE_BITS, INT_BYTES, MOST_RETURNED_BYTES, WORD_BYTES } from "../abi.ts";
import { isTrivial, tidy, type Type } from "../debug/types.ts";
import { fieldOf, type Gdb, quote } from "./gdb.ts";
import { Memory, SCRATCH } from "./memory.ts";
import type { Streams } from "./streams.ts";

/** GDB writes an exit status in octal. */
const EXIT_CODE_RADIX = 8;

/** GDB's numbers for the registers that are read. */
const REGISTERS = { rax: 0, rcx: 2, rdx: 3, rsi: 4, rdi: 5, rbp: 6, rsp: 7, r8: 8, r9: 9 };
export type Registers = Record<keyof typeof REGISTERS, number>;

const FATAL = ["SIGSEGV", "SIGBUS", "SIGFPE", "SIGILL", "SIGABRT"];
const SETTINGS = [
  "breakpoint always-inserted on",
  "displaced-stepping off",
  "confirm off",
  "trust-readonly-sections on",
  "print frame-arguments none",
];

/** Why the program is not running: it is at a breakpoint, it has a fatal signal coming, or it has ended. */
export type Halt = { address: number; signal?: string } | End;

export class Process {
  memory!: Memory;
  /** Why the program was told to stop for good. */
  verdict?: End;
  private isRunning = false;
  private readonly breakpoints = new Set<number>();

  constructor(
    readonly gdb: Gdb,
    private readonly streams: Streams,
  ) {}

  /** Runs to the program's first instruction, by when its libraries are loaded. */
  async start(entry: number): Promise<void> {
    const { gdb, streams } = this;
    const commands = [...SETTINGS.map((setting) => `set ${setting}`), `set exec-wrapper ${streams.launcher}`];
    commands.push(
      "handle all nostop noprint pass",
      "handle SIGINT nostop noprint pass",
      `handle ${FATAL.join(" ")} stop print`,
    );
    await Promise.all(commands.map((command) => gdb.send(`-interpreter-exec console ${quote(command)}`)));
    await this.breakAt(entry);
    if (!(await gdb.run("-exec-run")).includes("breakpoint-hit"))
      throw new RecordError("GDB could not start the program");
    this.memory = new Memory(gdb.pid);
    const [stdin, stdout] = await Promise.all(["stdin", "stdout"].map((name) => this.addressOf(`_IO_2_1_${name}_`)));
    if (!stdin || !stdout) throw new RecordError("C and C++ can be recorded only with the GNU C library");
    streams.attach(this.memory, stdin, stdout);
  }

  /** Of a library's function or variable, or 0 if there is none. */
  addressOf(symbol: string): Promise<number> {
    return this.evaluate(`(unsigned long) &${symbol}`).then(Number, () => 0);
  }

  async breakAt(address: number): Promise<void> {
    if (this.breakpoints.has(address)) return;
    this.breakpoints.add(address);
    await this.gdb.send(`-break-insert *${address}`);
  }

  async resume(): Promise<Halt> {
    if (this.verdict) return this.verdict;
    this.isRunning = true;
    const record = await this.gdb
      .run("-exec-continue")
      .catch((error: unknown) => (this.verdict ? "" : Promise.reject(error)));
    this.isRunning = false;
    if (this.verdict) return this.verdict;
    this.memory.forget();
    const reason = fieldOf(record, "reason") ?? "";
    const signal = fieldOf(record, "signal-name");
    if (!reason.startsWith("exited")) return { address: Number(fieldOf(record, "addr")), signal };
    if (!signal)
      return { op: "end", reason: "finished", status: parseInt(fieldOf(record, "exit-code") ?? "0", EXIT_CODE_RADIX) };
    return bySignal(signal as NodeJS.Signals);
  }

  /** Ends the run at its next stop, or at once if it is on its way there. */
  stop(verdict: End): void {
    this.verdict ??= verdict;
    if (this.isRunning) this.gdb.signal("SIGKILL");
  }

  async close(): Promise<void> {
    await this.gdb.close();
    this.memory?.close();
  }

  /** Lets the program run to its end unwatched. */
  async release(): Promise<End> {
    await this.gdb.send("-break-delete");
    for (;;) {
      const halt = await this.resume();
      if ("op" in halt) return halt;
    }
  }

  async registers(): Promise<Registers> {
    const values = await this.exact(Object.values(REGISTERS));
    return Object.fromEntries(Object.keys(REGISTERS).map((name, index) => [name, Number(values[index])])) as Registers;
  }

  /** Just after a call: the `int` that it returned. */
  async integerResult(): Promise<number> {
    const [value] = await this.exact([REGISTERS.rax]);
    return Number(BigInt.asIntN(INT_BYTES * BYTE_BITS, value!));
  }

  /** At the start of `__cxa_throw`. */
  async thrownType(): Promise<string> {
    return tidy(
      /<typeinfo for (.*?)(?:@.*)?>$/.exec(await this.evaluate("(void*) $rsi", "c++"))?.[1] ?? "an exception",
    );
  }

  /** The address that a segmentation fault was about. */
  faultAddress(): Promise<number | undefined> {
    return this.evaluate("(unsigned long) $_siginfo._sifields._sigfault.si_addr").then(Number, () => undefined);
  }

  /** At a function's `ret`: where its result can be read, by the System V calling convention. */
  async result(type: Type): Promise<number | undefined> {
    if (type.kind === "void" || type.kind === "opaque" || type.name.includes("long double")) return undefined;
    const integers = await this.exact([REGISTERS.rax, REGISTERS.rdx]);
    if (type.size > MOST_RETURNED_BYTES || !isTrivial(type)) return Number(integers[0]);
    const bytes = Buffer.alloc(MOST_RETURNED_BYTES);
    for (let offset = 0, floats = 0; offset < type.size; offset += WORD_BYTES) {
      const isFloat = scalarsOf(type, 0).every(([at, each]) => at < offset || at >= offset + WORD_BYTES || each);
      const word = isFloat ? BigInt(await this.evaluate(`$xmm${floats++}.v2_int64[0]`)) : integers.shift()!;
      bytes.writeBigUInt64LE(BigInt.asUintN(WORD_BYTES * BYTE_BITS, word), offset);
    }
    this.memory.scratch = bytes;
    return SCRATCH;
  }

  private async exact(numbers: number[]): Promise<bigint[]> {
    const record = await this.gdb.send(`-data-list-register-values x ${numbers.join(" ")}`);
    return [...record.matchAll(/value="(\w+)"/g)].map(([, value]) => BigInt(value!));
  }

  private async evaluate(expression: string, language = "c"): Promise<string> {
    return fieldOf(
      await this.gdb.send(`-data-evaluate-expression --language ${language} ${quote(expression)}`),
      "value",
    )!;
  }
}

/** The offset of each scalar in a type, and whether it is a floating-point number. */
function scalarsOf(type: Type, offset: number): [number, boolean][] {
  if (type.kind === "struct") return type.fields.flatMap((field) => scalarsOf(field.type, offset + field.offset));
  if (type.kind === "container") return [...scalarsOf(type.element(), offset), [offset + type.element().size, false]];
  if (type.kind !== "array") return [[offset, type.kind === "scalar" && type.encoding === "float"]];
  return Array.from({ length: type.count }, (_, index) =>
    scalarsOf(type.element, offset + index * type.element.size),
  ).flat();
}
