// One running call: its scopes, its variables and the statement that it is at.
import type { Span } from "../../source/positions.ts";
import type { CKeyword } from "../../trace/keywords/c.ts";
import type { Site } from "../../trace/ops.ts";
import { INT_BYTES } from "./abi.ts";
import { Cursors } from "./cursors.ts";
import { isIndirect, locate } from "./debug/entries.ts";
import { arrayOf, isElastic, type Type } from "./debug/types.ts";
import { nameSpan } from "./definitions.ts";
import { FILLING } from "./machine/memory.ts";
import { type Birth, type Allocation, type Cell, cellAt, type Known, type Region } from "./model/cells.ts";
import { Effects } from "./model/effects.ts";
import { CLOSURE, covers, type Local, type Procedure, type Variable } from "./plan.ts";
import type { Run } from "./run.ts";
import type { Expression } from "./syntax/expressions.ts";
import type { Scope, Statement } from "./syntax/outline.ts";

/** An array's last index from here up is no real one: it is the -1 of an empty array, or has not been set. */
const BOUND_END = 2 ** 32;

interface OpenScope {
  scope: Scope;
  node: number;
  cells: Map<string, Cell>;
  /** Its turn of a range `for` has ended, and its memory is being used for the next. */
  isOver?: boolean;
}

/** Tells the cells what is about to be stored in them. */
export function expect(cell: Cell, value: Known, isCertain: boolean): void {
  const original = value.original?.type.name === cell.type.name ? value.original : undefined;
  if (isElastic(cell.type) || (cell.type.kind === "string" && cell.parent && !original && !isCertain)) return;
  if (!cell.node) cell.expected = { ...value, isCertain };
  cell.parts.forEach((part, index) => {
    const from = original?.parts[index];
    // What the copy's original does not say, its bytes must: a filling stays a filling.
    expect(
      part,
      from ? { ...from.known, original: from } : {},
      isCertain && (from !== undefined || part.type.size >= INT_BYTES || part.node !== 0),
    );
  });
}

export class Frame {
  statement?: Statement;
  /** Those of the statement, until it has finished. */
  effects?: Effects;
  /** What the last statement gave, if it was a `return`. */
  result?: Known;
  /** The offset of the closing brace that it has reached, and whether that has had a step. */
  closing?: { at: number; hasStep: boolean };
  /** The blocks that the statement has made or been given, and may not have stored yet. */
  inFlight: Allocation[] = [];
  /** The temporaries that the statement has passed by reference, which end with it. */
  passed: Region[] = [];
  readonly scopes: OpenScope[];
  /** The living variables that no statement of the source declares. */
  private readonly implicit = new Set<Local>();
  private readonly cursors: Cursors;

  /** `address` is the one that its variables' locations count from, and `call` the expression that made it. */
  constructor(
    private readonly run: Run,
    readonly procedure: Procedure,
    readonly address: number,
    readonly returnTo: number,
    readonly call?: Expression,
  ) {
    this.cursors = new Cursors(run.store, procedure, address);
    const scope = procedure.routine.scopes[0]!;
    const block = run.definitions.blockOf({ procedure, scope });
    this.scopes = [{ scope, node: run.writer.define({ op: "scope", block, parent: run.module }), cells: new Map() }];
  }

  /** A site in the code that is running. */
  site(
    span: Span,
    role: CKeyword<"siteRole">,
    more?: Pick<Site, "name" | "subject">,
    scope = this.scopes.at(-1)!.scope,
  ): number {
    return this.run.definitions.site({ procedure: this.procedure, scope }, span, role, more);
  }

  /** Where it is at. */
  get span(): Span {
    const at = this.closing?.at;
    return at === undefined ? (this.statement ?? this.procedure.routine.head) : { start: at, end: at + 1 };
  }

  step(span: Span, role: CKeyword<"siteRole">, scope?: Scope): void {
    this.run.countStep();
    this.run.writer.write({ op: "step", site: this.site(span, role, {}, scope) });
  }

  /** A closing brace is a step only if something happens there. */
  stepAtBrace(): void {
    if (this.closing?.hasStep !== false) return;
    this.closing.hasStep = true;
    this.step(this.span, "statement");
  }

  /** Starts the step of a statement whose code is at `address`. */
  begin(statement: Statement, address: number): void {
    const wanted: Scope[] = [];
    for (let scope: Scope | undefined = statement.scope; scope; scope = scope.parent) {
      if (this.run.definitions.hasVariables(this.procedure, scope)) wanted.unshift(scope);
    }
    const last = this.statement;
    const isBack = last && statement.start <= last.start && last.kind !== "goto";
    const loop = isBack ? statement.loops.findLast((each) => last.loops.includes(each)) : undefined;
    let kept = 1;
    for (const { scope, isOver } of this.scopes.slice(1)) {
      if (scope !== wanted[kept] || isOver || (loop && scope.start > loop.start)) break;
      kept++;
    }
    this.statement = statement;
    this.closing = undefined;
    this.result = undefined;
    this.inFlight = [];

    const turn = wanted.findLastIndex((scope, index) => index >= kept && scope.header);
    if (statement.kind === "range") this.cursors.start(loopsAround(statement.scope));
    if (turn >= 0) {
      const scope = wanted[turn]!;
      this.step(scope.header!, "turn", scope);
      if (this.cursors.turn(loopsAround(scope.parent), address)) {
        const site = this.site(scope.header!, "use", {}, scope);
        this.run.writer.write({ op: "note", site, topic: "invalidated", details: [] });
      }
      this.rearrange(kept, wanted.slice(kept, turn + 1), address);
      kept = turn + 1;
    }
    this.step(statement, statement.kind === "condition" ? "turn" : "statement", statement.scope);
    this.rearrange(kept, wanted.slice(kept), address);
    this.foresee();
  }

  /** Works out what the statement is about to do. */
  foresee(): void {
    const { result } = this.procedure;
    const { kind, expression } = this.statement!;
    const isReference = kind === "range" || (kind === "return" && result.kind === "pointer" && result.isReference);
    const { types } = this.run.plan;
    this.effects = new Effects(
      expression,
      (name) => this.lookUp(name),
      isReference,
      (name) => types.named(name),
    );
  }

  endTurn(header: Statement): void {
    const first = this.scopes.findIndex(({ scope }) => scope.header?.start === header.start);
    for (const open of first < 0 ? [] : this.scopes.slice(first)) {
      open.isOver = true;
      for (const { region } of open.cells.values()) this.run.store.atlas.remove(region);
    }
  }

  /** The variables that the running statement declares, and which have no cell yet. */
  get unborn(): Local[] {
    const { effects, statement, procedure } = this;
    const isDeclared = ({ at }: Local): boolean =>
      procedure.routine.isByLines ? covers(statement!, at) : effects!.declared.has(at);
    return effects ? procedure.locals.filter((local) => isDeclared(local) && !this.cellOf(local)) : [];
  }

  /** The same for the names of a structured binding, whose places are known only once it has run. */
  get unpacked(): Local[] {
    const bindings = [...(this.effects?.declared.values() ?? [])]
      .filter(({ expression }) => expression.name.startsWith("["))
      .map(({ expression: { at, name } }) => ({ start: at, end: at + name.length }));
    return bindings.flatMap((span) =>
      this.procedure.locals.filter((each) => covers(span, each.at) && !this.cellOf(each)),
    );
  }

  /** Shows a variable before its declaration has finished, because something already points at it. */
  wake(address: number, isConstructed = false): boolean {
    const local = this.unborn.find((each) => {
      const start = isSized(each.type) ? this.addressOf(each) : undefined;
      return start !== undefined && address >= start && address < start + each.type.size;
    });
    // An object that is built in its caller's memory, to be returned, gets no filling.
    if (local)
      this.declare([local], isIndirect(local.location) ? "unseen" : "fresh", isConstructed ? "early" : undefined);
    return local !== undefined;
  }

  declare(locals: Local[], given?: Birth, how?: CKeyword<"bindHow">): void {
    const { store, writer } = this.run;
    const cells = locals.map((local) =>
      this.create(
        local,
        this.scopes.find(({ scope }) => scope === local.scope),
      ),
    );
    locals.forEach((local, index) => {
      const cell = cells[index];
      const declared = this.effects?.declared.get(local.at);
      if (!cell) return;
      if (!declared && given !== "unseen") this.implicit.add(local);
      const initial = declared?.expression.value;
      // In `int a[2], *end = a + 2;` the first variable had no cell yet when the statement began.
      if (declared && index > 0 && this.effects!.calls.length + this.effects!.writes.length === 0) {
        declared.value = new Effects(declared.expression, (name) => this.lookUp(name)).declared.get(local.at)!.value;
      }
      const birth = given ?? birthOf(initial);
      // GCC fills a `bool` with `false`, which would hide a store of `false`.
      if (declared && !given && !initial && cell.type.kind === "scalar" && cell.type.encoding === "bool") {
        store.memory.write(cell.address, Buffer.of(FILLING));
      }
      if (initial && !given && (!cell.node || declared.value.original)) expect(cell, declared.value, true);
      const value = store.populate(
        cell,
        birth,
        initial && !declared.value.target && initial.kind !== "call" ? "passed" : "stored",
      );
      const site = this.site(nameSpan(local), local.scope.header ? "loop" : "declaration", {
        name: local.name,
        subject: initial?.text,
      });
      const isLiteral = initial?.kind === "text" && (cell.element?.name === "char" || cell.type.name === "char*");
      // A reference to a map's key is recorded as that key.
      const isKey = cell.type.kind === "pointer" && cell.type.isReference && value.kind === "plain";
      const way = how ?? (isLiteral ? "literal" : isKey ? "reference" : undefined);
      writer.write({ op: "bind", site, scope: cell.holder, value, how: way });
      // These give back one of their arguments, so a temporary among them does not live on in the reference.
      const region = cell.known.target?.cell.region;
      const isPicked =
        initial?.kind === "call" && /^std::(?:min|max|clamp)\b|^(?:min|max|clamp)$/.test(initial.callee?.text ?? "");
      const isOwn = isPicked && this.effects!.calls.some((call) => call.expression === initial && call.hasRun);
      if (isPicked && !isOwn && region?.kind === "temporary" && region.pointers.size === 1) this.passed.push(region);
    });
  }

  create(variable: Variable, open: OpenScope | undefined): Cell | undefined {
    const address = this.addressOf(variable);
    if (!open || address === undefined || !variable.name || open.cells.has(variable.name)) return undefined;
    const cell = this.run.store.createVariable(this.sized(variable.type), address, open.node, variable.name);
    open.cells.set(variable.name, cell);
    cell.region.isLocal = true;
    return cell;
  }

  /** Keeps the blocks that a value leads to from counting as leaked before the statement has finished with it. */
  carry(value: Cell): void {
    for (const { known } of value.all()) {
      const allocation = known.target?.cell.region.allocation;
      if (allocation?.origin ?? allocation?.caption) this.inFlight.push(allocation);
    }
  }

  /** Ends the scopes from that one on. */
  release(first = 0): void {
    for (const { cells } of this.scopes.splice(first)) {
      for (const { region } of cells.values()) {
        region.hasReturned = first === 0;
        this.run.store.release(region);
      }
    }
  }

  cellOf(local: Local): Cell | undefined {
    return this.scopes.find(({ scope }) => scope === local.scope)?.cells.get(local.name);
  }

  private rearrange(kept: number, added: Scope[], address: number): void {
    const { writer, store, definitions } = this.run;
    const { procedure, statement } = this;
    if (kept < this.scopes.length) writer.write({ op: "leave", scope: this.scopes[kept]!.node });
    this.release(kept);
    store.sweep();
    for (const scope of added) {
      const block = definitions.blockOf({ procedure, scope });
      const parent = this.scopes.at(-1)!.node;
      this.scopes.push({ scope, node: writer.define({ op: "scope", block, parent }), cells: new Map() });
      writer.write({ op: "enter", scope: this.scopes.at(-1)!.node });
    }
    const isKnown = ({ ranges }: Local): boolean => ranges.some(([start, end]) => address >= start && address < end);
    // A macro can hide a block, and then only the compiler knows where its variables end.
    for (const local of this.implicit) {
      const cell = this.cellOf(local);
      if (cell && isKnown(local)) continue;
      this.implicit.delete(local);
      if (!cell) continue;
      writer.write({
        op: "unbind",
        site: this.site(nameSpan(local), "declaration"),
        scope: cell.holder,
        name: local.name,
      });
      this.scopes.find(({ scope }) => scope === local.scope)!.cells.delete(local.name);
      store.release(cell.region);
    }
    // These have no declaration that ran: the variable of a range `for`, a `catch` or a macro, or one that a jump passed.
    for (const local of procedure.locals) {
      if (local.at >= statement!.start || !this.scopes.some(({ scope }) => scope === local.scope) || this.cellOf(local))
        continue;
      if (!isKnown(local)) continue;
      const home = procedure.routine.statements.find((each) => each.kind !== "range" && covers(each, local.at));
      const isSkipped = home && isDeclaredIn(home.expression, local.at);
      this.declare([local], isSkipped ? "unseen" : "copied");
    }
  }

  private addressOf({ location }: Variable): number | undefined {
    return locate(location, this.address, this.run.store.memory.word);
  }

  /** Gives an array of variable length the length that it has now. */
  private sized(type: Type): Type {
    if (type.kind !== "array" || isSized(type)) return type;
    const last = type.bound && locate(type.bound, this.address, this.run.store.memory.word);
    return arrayOf(this.sized(type.element), last === undefined ? type.count : last < BOUND_END ? last + 1 : 0);
  }

  lookUp(name: string): Cell | undefined {
    const { procedure, statement, run } = this;
    const isVisible = (local: Local): boolean => local.at < statement!.end && covers(local.scope, statement!.start);
    const local = procedure.locals.findLast((each) => each.name === name && isVisible(each));
    const kept = procedure.statics.findLast((each) => each.own === name && isVisible(each));
    if (kept && (!local || kept.at > local.at)) return run.globals.get(kept);
    if (local) return this.cellOf(local);
    const { cells } = this.scopes[0]!;
    const fieldOf = (pointer: Cell | undefined, key: string): Cell | undefined =>
      pointer?.known.target && cellAt(pointer.known.target)?.parts.find((part) => part.key === key);
    const self = cells.get("this") ?? fieldOf(cells.get(CLOSURE), "this");
    const member =
      name === "this" ? self : (cells.get(name) ?? fieldOf(cells.get(CLOSURE), name) ?? fieldOf(self, name));
    if (member || (self && !self.known.target)) return member;
    for (let prefix = name.startsWith("::") ? "" : procedure.name; ;) {
      prefix = prefix.slice(0, Math.max(0, prefix.lastIndexOf("::")));
      const full = `${prefix}::${name}`.replace(/^:+/, "");
      const found = run.plan.globals.filter((each) => each.name.replace(/#\d+$/, "") === full);
      if (found.length > 0 || !prefix)
        return run.globals.get(found.find(({ source }) => source === procedure.source) ?? found[0]!);
    }
  }
}

/** How many range loops a scope lies in. */
const loopsAround = (scope: Scope | undefined): number =>
  scope ? Number(scope.header !== undefined) + loopsAround(scope.parent) : 0;

const isSized = (type: Type): boolean => type.kind !== "array" || (!type.bound && isSized(type.element));

const isDeclaredIn = (expression: Expression, at: number): boolean =>
  expression.kind === "other"
    ? expression.parts.some((part) => isDeclaredIn(part, at))
    : expression.kind === "declare" && expression.at === at;

const isConstant = (expression: Expression): boolean =>
  expression.kind === "list"
    ? expression.parts.every(isConstant)
    : expression.kind === "number" || expression.kind === "text";

function birthOf(initial: Expression | undefined): Birth {
  if (!initial) return "fresh";
  return isConstant(initial) && !(initial.kind === "list" && initial.parts.length === 0) ? "set" : "copied";
}
