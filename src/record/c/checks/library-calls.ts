// Stops where the program's own code calls `strcpy`, `scanf` and their kin, and holds each to the room that it is given.
// The registers have the arguments, whatever macros and arithmetic made them.
import type { CKeyword } from "../../../trace/keywords/c.ts";
import { CALL_BYTES, WORD_BYTES } from "../abi.ts";
import { isWithin, placeBefore, type SourceCall, sourceCalls } from "../calls.ts";
import type { Frame } from "../frame.ts";
import { PAGE } from "../machine/memory.ts";
import type { Process } from "../machine/process.ts";
import { addressOf, type Target } from "../model/cells.ts";
import { expectBytes } from "../model/fillings.ts";
import { covers } from "../plan.ts";
import type { Run } from "../run.ts";
import { type Access, AFTER, BEFORE, type Call, scannedBy, SCANNERS } from "./functions.ts";

/** How many arguments past those in registers are read. */
const MOST_ON_STACK = 10;

/** The C library has one `scanf` for each standard. */
const plainName = (symbol: string): string => symbol.replace(/^__isoc\d+_/, "");

export class LibraryCalls {
  /** The function that is called at each address. */
  private readonly sites = new Map<number, string>();
  private pending?: { name: string; args: number[]; returnTo: number };

  /** `sync` records what the running statement has changed so far. */
  constructor(
    private readonly run: Run,
    private readonly process: Process,
    private readonly sync: () => void,
  ) {}

  async watch(): Promise<void> {
    const { plan } = this.run;
    const stops: number[] = [];
    for (const [returnTo, symbol] of plan.libraryCalls) {
      const name = plainName(symbol);
      const isJudgedAfter = Object.hasOwn(AFTER, name) || Object.hasOwn(SCANNERS, name);
      if (!isJudgedAfter && !Object.hasOwn(BEFORE, name)) continue;
      if (!plan.procedures.some((procedure) => isWithin(procedure, returnTo))) continue;
      this.sites.set(returnTo - CALL_BYTES, name);
      stops.push(returnTo - CALL_BYTES, ...(isJudgedAfter ? [returnTo] : []));
    }
    await Promise.all(stops.map((address) => this.process.breakAt(address)));
  }

  /** To be called at every breakpoint, before a statement that starts there begins. */
  async returnedTo(address: number, frame: Frame | undefined): Promise<void> {
    if (!frame || this.pending?.returnTo !== address) return;
    const { name, args } = this.pending;
    this.pending = undefined;
    const call = this.callOf(args, await this.process.integerResult());
    if (Object.hasOwn(SCANNERS, name)) this.judgeScan(frame, name, address, call);
    else this.judge(frame, name, address, call, AFTER[name]!(call));
  }

  /** The same, after that. */
  async reached(address: number, frame: Frame | undefined): Promise<void> {
    const name = this.sites.get(address);
    if (!name || !frame) return;
    const { rdi, rsi, rdx, rcx, r8, r9, rsp } = await this.process.registers();
    const { word } = this.run.store.memory;
    const rest = Array.from({ length: MOST_ON_STACK }, (_, index) => word(rsp + index * WORD_BYTES));
    const call = this.callOf([rdi, rsi, rdx, rcx, r8, r9, ...rest]);
    const returnTo = address + CALL_BYTES;
    if (Object.hasOwn(BEFORE, name)) this.judge(frame, name, returnTo, call, BEFORE[name]!(call));
    else this.pending = { name, args: call.args, returnTo };
  }

  private callOf(args: number[], result = NaN): Call {
    const strlen = (address: number): number => {
      for (let at = address, bytes; (bytes = this.run.store.memory.read(at, PAGE - (at % PAGE))); at += bytes.length)
        if (bytes.includes(0)) return at - address + bytes.indexOf(0);
      return NaN;
    };
    return { args, result, strlen };
  }

  /** The call as it is written, unless a macro hides it. */
  private written(frame: Frame, name: string, returnTo: number): SourceCall | undefined {
    const named = sourceCalls(frame).filter((call) => call.name === name);
    const at = placeBefore(frame.procedure, returnTo);
    return named.length === 1 ? named[0] : named.find(({ expression }) => covers(expression, at));
  }

  /** How many bytes there are from an address to the end of its block or variable, or of the field that `array` is. */
  private roomAt(address: number, array: Target | undefined): number | undefined {
    const { atlas } = this.run.store;
    const field = array?.cell.type.kind === "array" && addressOf(array) === address ? array.cell : undefined;
    const around = field?.parent?.type;
    // The last field may be meant to run on, into the rest of a larger block.
    const isBounded = around?.kind === "struct" && !around.isUnion && field!.parent!.parts.at(-1) !== field;
    if (isBounded) return field!.address + field!.type.size - address;
    const block = atlas.allocationAt(address);
    if (block) return block.address + block.size - address;
    const variable = atlas.cellsAt(address).find(({ region }) => region.kind === "variable");
    return variable?.type.size ? variable.address + variable.type.size - address : undefined;
  }

  private judge(frame: Frame, name: string, returnTo: number, { args }: Call, accesses: Access[]): void {
    const call = this.written(frame, name, returnTo);
    const source = accesses.find(({ isRead }) => isRead);
    for (const { at, bytes, isRead, isText } of accesses) {
      if (!isRead && !isText) expectBytes(this.run.store.atlas, args[at] ?? 0, bytes, source && args[source.at]);
      const room = this.roomAt(args[at] ?? 0, isText ? call?.args[at]?.target : undefined);
      if (room === undefined || !(bytes > room)) continue;
      const use = isRead ? "read" : isText && name !== "strncpy" ? "text" : "write";
      this.note(frame, call, "overrun", [name, String(bytes), String(room), use], call?.expression.args[at]?.text);
    }
  }

  private judgeScan(frame: Frame, name: string, returnTo: number, call: Call): void {
    const { args, result, strlen } = call;
    const at = SCANNERS[name]!;
    const format = this.run.store.memory.read(args[at]!, strlen(args[at]!) || 0)?.toString("latin1") ?? "";
    const counted = scannedBy(format)
      .map((each, index) => ({ ...each, at: at + 1 + index }))
      .filter(({ counts }) => counts);
    const filled = counted.slice(0, Math.max(0, result));
    const texts = filled.filter(({ isText, at }) => isText && at < args.length);
    const accesses = texts.map(({ at }) => ({ at, bytes: strlen(args[at]!) + 1, isText: true }));
    this.judge(frame, name, returnTo, call, accesses);
    if (filled.length === counted.length) return;
    const written = this.written(frame, name, returnTo);
    const left = counted.slice(filled.length).flatMap(({ at }) => written?.expression.args[at]?.text ?? []);
    const isIgnored = written !== undefined && frame.statement?.kind === "plain" && !frame.statement.fork;
    const use = isIgnored && frame.statement!.expression === written.expression ? "ignored" : "used";
    this.sync();
    const names = left.map((text) => text.replace(/^&\s*/, ""));
    this.note(frame, written, "unread", [name, String(result), String(counted.length), use, ...names]);
  }

  private note(
    frame: Frame,
    call: SourceCall | undefined,
    topic: CKeyword<"topic">,
    details: string[],
    subject?: string,
  ): void {
    this.run.writer.write({
      op: "note",
      site: frame.site(call?.expression ?? frame.span, "use", { subject }),
      topic,
      details,
    });
  }
}
