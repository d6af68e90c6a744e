// What C++ does that no value shows: a move, slicing, the choice of a member function, and the count of a shared_ptr.
import type { Span } from "../../source/positions.ts";
import type { CKeyword } from "../../trace/keywords/c.ts";
import { keyOf, type Value } from "../../trace/values.ts";
import { INT_BYTES } from "./abi.ts";
import { COUNTS_AT, OWNERS_AT } from "./debug/standard.ts";
import type { Type } from "./debug/types.ts";
import { nameSpan } from "./definitions.ts";
import type { Frame } from "./frame.ts";
import { type Allocation, type Cell, cellAt, pointerTo } from "./model/cells.ts";
import type { Invocation } from "./model/deeds.ts";
import type { Operand } from "./model/operands.ts";
import type { Variable } from "./plan.ts";
import type { Run } from "./run.ts";
import { bareName, type Expression } from "./syntax/expressions.ts";

/** More owners than this are only counted. */
const MOST_OWNERS = 4;

const derives = (type: Type | undefined, base: Type): type is Type & { kind: "struct" } =>
  type?.kind === "struct" && type.bases.some(({ name }) => name === base.name);

/** All that a cell holds, as text. There is none if a part of it is not recorded. */
function contentsOf(cell: Cell): string | undefined {
  const cells = [...cell.all()];
  const isKnown = cells.every(
    ({ type, length, parts, node }) => type.kind !== "opaque" && (!node || length <= parts.length),
  );
  return isKnown ? cells.map(({ value }) => keyOf(value)).join("\n") : undefined;
}

/** Whether a cell holds something that a move would take from it: elements, characters or an address. */
const isFull = ({ type, length, known, isDead }: Cell): boolean =>
  !isDead && (type.kind === "pointer" ? known.number !== 0 : type.kind !== "array" && length > 0);

/** What a statement gives to `std::move`, with all that it held before, and those of its cells that were full. */
interface Move {
  call: Expression;
  source: Expression;
  cell: Cell;
  held?: string;
  full: Cell[];
}

export class Lessons {
  /** Those of each call's running statement. */
  private readonly moves = new WeakMap<Frame, Move[]>();
  /** The last count that was told, by the block that holds it. */
  private readonly counts = new WeakMap<Allocation, number>();

  /** What each `weak_ptr` was last said to lead to. */
  private readonly watched = new WeakMap<Cell, Cell>();

  constructor(private readonly run: Run) {}

  /** A statement's step has begun. */
  begin(frame: Frame): void {
    const moves = frame.effects!.calls.flatMap(({ name, args: [moved, other], expression: call }) => {
      const isMove = name === "move" && call.kind === "call" && call.callee?.kind === "name" && !other;
      if (!isMove || !moved?.cell || moved.isPart) return [];
      return [
        {
          call,
          source: call.args[0]!,
          cell: moved.cell,
          held: contentsOf(moved.cell),
          full: [...moved.cell.all()].filter(isFull),
        },
      ];
    });
    const isOwn = moves.length > 0 && this.run.plan.procedures.some(({ name }) => bareName(name) === "move");
    this.moves.set(frame, isOwn ? moves.filter(({ call }) => call.text.startsWith("std::")) : moves);
  }

  /** The running statement has finished, and its changes are recorded. */
  finish(frame: Frame): void {
    const { declared, writes, calls } = frame.effects!;
    for (const { call, source, cell, held, full } of this.moves.get(frame) ?? []) {
      if (cell.isDead) continue;
      const isEmptied = full.some((part) => !part.isDead && !isFull(part));
      if (isEmptied) this.note(frame, call, "moved", [source.text, "emptied"], [cell.value]);
      else if (held !== undefined && held === contentsOf(cell)) this.note(frame, call, "moved", [source.text, "kept"]);
    }
    this.moves.delete(frame);
    if (this.run.plan.variant === "c") return;
    for (const local of frame.procedure.locals) {
      const { expression, value } = declared.get(local.at) ?? {};
      if (expression?.value) this.sliced(frame, nameSpan(local), local.name, local.type, value!, expression.value);
    }
    for (const { expression, target, cell, value, isPart } of writes) {
      if (expression.kind === "assign" && !expression.operator && !isPart)
        this.sliced(frame, target, target.text, cell.type, value, expression.value);
    }
    for (const { name, receiver, args, expression } of calls) {
      const type = receiver?.cell?.type;
      if (expression.kind !== "call" || args.length !== 1 || !/^(?:push|emplace)(?:_back|_front)?$/.test(name))
        continue;
      if (type?.kind === "vector" || type?.kind === "container")
        this.sliced(frame, expression, "", type.element(), args[0]!, expression.args[0]!);
    }
  }

  /** A call has started, and its parameters are bound. */
  called(frame: Frame, caller: Frame, invocation: Invocation): void {
    const { expression, args } = invocation;
    if (expression.kind !== "call") return;
    const isGiven = ({ name }: Variable): boolean => name !== "this" && !name.startsWith("(");
    frame.procedure.parameters.filter(isGiven).forEach((parameter, index) => {
      const source = expression.args[index];
      if (source && parameter.name)
        this.sliced(frame, nameSpan(parameter), parameter.name, parameter.type, args[index]!, source);
    });
    this.dispatched(frame, caller, invocation);
  }

  /** Tells each count of owners that differs from the last one told, and each new `weak_ptr`, which leaves one as it is. */
  countOwners(frame: Frame): void {
    const { shared, weak, memory, atlas } = this.run.store;
    for (const cell of weak) {
      const { target } = cell.known;
      if (!target || target.cell.isDead || this.watched.get(cell) === target.cell) continue;
      this.watched.set(cell, target.cell);
      this.note(frame, frame.span, "weak", [], [{ cell }, target].map(pointerTo));
    }
    const ending = frame.closing && frame.scopes.find(({ scope }) => scope.end - 1 === frame.closing!.at)?.node;
    for (const { address, known } of shared) {
      const block = known.target && !known.target.cell.isDead && atlas.allocationAt(memory.word(address + COUNTS_AT));
      const count = block ? memory.read(block.address + OWNERS_AT, INT_BYTES)?.readInt32LE() : undefined;
      if (!block || count === undefined || count === this.counts.get(block)) continue;
      const details = [count, this.counts.get(block) ?? 0].map(String);
      const isOwner = (cell: Cell): boolean =>
        memory.word(cell.address + COUNTS_AT) === block.address && cell.region.root.holder !== ending;
      const owners = count > MOST_OWNERS ? [] : [...shared].filter(isOwner);
      // A temporary may be an owner too, and has no cell, so they are named only if they add up.
      const named = owners.length === count ? owners.map((cell) => ({ cell })) : [];
      this.note(frame, frame.span, "owners", details, [known.target!, ...named].map(pointerTo));
      this.counts.set(block, count);
    }
  }

  private sliced(frame: Frame, span: Span, name: string, type: Type, value: Operand, source: Expression): void {
    if (type.kind !== "struct") return;
    const inner =
      source.kind === "call" && source.made === "object" && source.args.length === 1 ? source.args[0]! : source;
    const whole =
      value.source?.type ??
      value.original?.type ??
      (inner.kind === "call" ? this.run.plan.types.named(inner.name) : undefined);
    if (!derives(whole, type)) return;
    const { offset } = whole.bases.find((base) => base.name === type.name)!;
    const isKept = (at: number): boolean => type.fields.some((field) => offset + field.offset === at);
    const lost = whole.fields.filter((field) => !isKept(field.offset)).map((field) => field.name);
    this.note(frame, span, "sliced", [name, type.name, inner.text, whole.name, ...lost]);
  }

  /** For a member function that is called through a pointer or a reference to a base class of its object. */
  private dispatched(frame: Frame, caller: Frame, { expression, name, receiver }: Invocation): void {
    const { member } = frame.procedure;
    const callee = expression.kind === "call" ? expression.callee : undefined;
    if (!member || !callee || /::[^.>]*$/.test(callee.text)) return;
    const self = callee.kind === "name" ? caller.lookUp("this")?.type : undefined;
    const declared = self?.kind === "pointer" ? self.target() : receiver?.declared;
    const target = frame.scopes[0]!.cells.get("this")?.known.target;
    const seen = target && cellAt(target)?.type;
    if (!declared) return;
    // While a base class is being made or destroyed, the object counts as one of that class.
    if (self && caller.procedure.kind !== "function") return;
    const actual = derives(seen, declared) && !derives(member.owner, seen) ? seen : member.owner;
    if (!derives(actual, declared)) return;
    const hider = [actual, ...actual.bases.map((base) => this.run.plan.types.named(base.name))].find(
      (type) => derives(type, declared) && type.methods?.has(name),
    );
    if (!hider) return;
    const details = [frame.procedure.name, declared.name, actual.name, hider.name];
    this.note(frame, frame.procedure.routine.head, member.isVirtual ? "virtual" : "not virtual", details);
  }

  private note(frame: Frame, span: Span, topic: CKeyword<"topic">, details: string[], values?: Value[]): void {
    this.run.writer.write({ op: "note", site: frame.site(span, "use"), topic, details, values });
  }
}
