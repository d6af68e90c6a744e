// Watches the C library's allocator, which `new`, `strdup` and the containers use too.
import type { CKeyword } from "../../trace/keywords/c.ts";
import { isWithin, placeBefore, sourceCalls } from "./calls.ts";
import { familyOf, SIZED_DELETE } from "./checks/functions.ts";
import type { Frame } from "./frame.ts";
import { FILLING } from "./machine/memory.ts";
import type { Process, Registers } from "./machine/process.ts";
import type { Allocation, Family } from "./model/cells.ts";
import { covers } from "./plan.ts";
import type { Run } from "./run.ts";

const FUNCTIONS = ["malloc", "calloc", "realloc", "memalign", "posix_memalign", "free"] as const;
/** The functions that call `malloc` on the program's behalf. `operator new[]` jumps to `operator new`. */
const WRAPPERS = {
  _Znwm: "new",
  _ZnwmRKSt9nothrow_t: "new",
  _ZnamRKSt9nothrow_t: "new",
  __strdup: "strdup",
  __strndup: "strndup",
};
const RELEASES: Record<Family, string> = { malloc: "free", new: "delete", "new[]": "delete[]" };
/** How much of a new block gets the filling. It covers all that is given cells, unless they lie far apart. */
const MOST_FILLED = 1 << 24;

/** Who asked for a block. */
type Asker = Pick<Allocation, "origin" | "typeName" | "family">;

/** A request that has not returned yet. */
interface Request {
  kind: (typeof FUNCTIONS)[number];
  size: number;
  old: number;
  returnTo: number;
  asker: Asker;
  /** Where `posix_memalign` puts the address. */
  out?: number;
}

export class Allocator {
  private readonly hooks = new Map<number, Request["kind"]>();
  private readonly wrappers = new Map<number, string>();
  /** How many blocks each line has made. */
  private readonly counts = new Map<string, number>();
  private request?: Request;
  /** Who makes the next request, if a wrapper has just been called. */
  private wrapped?: Asker;

  constructor(
    private readonly run: Run,
    private readonly process: Process,
  ) {}

  async watch(): Promise<void> {
    for (const name of FUNCTIONS) {
      const address = await this.process.addressOf(name === "posix_memalign" ? name : `__libc_${name}`);
      this.hooks.set(address, name);
      await this.process.breakAt(address);
    }
    for (const [symbol, name] of Object.entries(WRAPPERS)) {
      const address = await this.process.addressOf(symbol);
      if (!address) continue;
      this.wrappers.set(address, name);
      await this.process.breakAt(address);
    }
  }

  /** To be called at every breakpoint. */
  async stoppedAt(address: number, frame: Frame | undefined): Promise<void> {
    // One of these functions may call another.
    if (this.request) return address === this.request.returnTo ? this.finish(this.request, frame) : undefined;
    const kind = this.hooks.get(address);
    const wrapper = this.wrappers.get(address);
    if (!kind && !wrapper) return;
    const registers = await this.process.registers();
    const { rdi, rsi, rdx, rsp } = registers;
    const returnTo = this.run.store.memory.word(rsp);
    // Each form of `delete` jumps to `free`, so the return address tells which was called.
    const symbol = this.run.plan.libraryCalls.get(returnTo);
    if (kind === "free") return this.free(registers, symbol, frame);
    const asker = this.wrapped ?? {
      family: familyOf(symbol),
      ...(frame && this.askerOf(kind ?? wrapper!, returnTo, frame)),
    };
    this.wrapped = kind ? undefined : asker;
    if (!kind) return;
    const out = kind === "posix_memalign" ? rdi : undefined;
    const size = kind === "malloc" ? rdi : kind === "calloc" ? rdi * rsi : out ? rdx : rsi;
    this.request = { kind, size, old: kind === "realloc" ? rdi : 0, returnTo, asker, out };
    await this.process.breakAt(returnTo);
  }

  private askerOf(by: string, returnTo: number, frame: Frame): Asker | undefined {
    const { procedure } = frame;
    if (!isWithin(procedure, returnTo)) return undefined;
    const at = placeBefore(procedure, returnTo);
    const where = this.number(frame, at);
    const makers = sourceCalls(frame).filter(({ expression, name }) =>
      by === "new" ? expression.made?.startsWith("new") : name === by,
    );
    const maker = makers.length === 1 ? makers[0] : makers.find(({ expression }) => covers(expression, at));
    if (by === "new") return { origin: { by: maker?.expression.made ?? "operator new", where }, typeName: maker?.name };
    const sizes = maker?.expression.args.map(({ text }) => /^sizeof\s*\(([^()]*)\)$/.exec(text)?.[1]);
    return { origin: { by, where }, typeName: sizes?.find(Boolean) };
  }

  /** `line 4`, and for that line's later blocks `line 4 (#2)`. */
  private number({ procedure }: Frame, at: number): string {
    const line = this.run.definitions.where(procedure.source, at);
    const count = (this.counts.get(line) ?? 0) + 1;
    this.counts.set(line, count);
    return count > 1 ? `${line} (#${count})` : line;
  }

  private async finish({ kind, size, old, asker, out }: Request, frame: Frame | undefined): Promise<void> {
    const { store } = this.run;
    const { origin } = asker;
    const { rax } = await this.process.registers();
    const address = out ? (rax === 0 ? store.memory.word(out) : 0) : rax;
    this.request = undefined;
    if (address === 0 && size > 0) return;
    const replaced = old ? store.atlas.deallocate(old) : undefined;
    if (replaced && address !== old) store.retire(replaced);
    for (const region of replaced?.regions ?? []) {
      for (const pointer of region.pointers) pointer.leadsInto = undefined;
      store.replace(region);
    }
    if (address === 0) return;
    const kept = Math.min(size, old ? (replaced?.size ?? size) : 0);
    if (origin && kind !== "calloc" && !origin.by.endsWith("dup")) {
      store.memory.write(address + kept, Buffer.alloc(Math.min(size - kept, MOST_FILLED), FILLING));
    }
    const allocation: Allocation = { ...asker, address, size, isZeroed: kind === "calloc", regions: new Set() };
    const makers =
      frame && !origin ? sourceCalls(frame).filter(({ name }) => /^make_(?:unique|shared)$/.test(name)) : [];
    const [maker] = makers;
    if (makers.length === 1) allocation.typeName = /<(.*)>$/s.exec(maker!.expression.callee?.text ?? "")?.[1];
    if (maker) allocation.caption = () => `${maker.name}, ${this.number(frame!, maker.expression.start)}`;
    store.atlas.allocate(allocation);
    if (origin) frame?.inFlight.push(allocation);
  }

  /** `symbol` is the function that the program called. */
  private free({ rdi: address, rsi }: Registers, symbol: string | undefined, frame: Frame | undefined): void {
    const { store, writer } = this.run;
    const note = (topic: CKeyword<"topic">, ...details: string[]): void => {
      if (frame) writer.write({ op: "note", site: frame.site(frame.span, "statement"), topic, details });
    };
    const around = store.atlas.allocationAt(address);
    const allocation = store.atlas.deallocate(address);
    if (allocation?.regions.size) frame?.stepAtBrace();
    const family = familyOf(symbol);
    // `new[]` may put a count before the objects, and then `delete` is given an address inside the block.
    const maker = (allocation ?? (around?.family === "new[]" ? around : undefined))?.family;
    const isMismatch = family !== undefined && maker !== undefined && family !== maker;
    const isPartial = symbol === SIZED_DELETE && allocation && maker === "new" && rsi < allocation.size;
    const [region] = allocation?.regions ?? [];
    if (isMismatch) note("mismatch", maker, RELEASES[family], RELEASES[maker]);
    else if (isPartial && region?.root.type.kind === "struct" && region.root.type.bases.length > 0)
      note("partly destroyed", region.root.type.name);
    if (allocation) store.retire(allocation);
    store.sweep();
    if (allocation || !address || isMismatch) return;
    if (store.atlas.isFreed(address) || (!around && store.atlas.endedAt(address)?.region.allocation))
      note("freed twice");
    else if (store.atlas.cellsAt(address).length > 0) note("not a block");
  }
}
