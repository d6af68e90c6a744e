// Works out from a statement's syntax, before it runs, which cells it will write and pass on. Memory still decides
// every value. This adds what memory cannot show: a write of the same value, a name for the write, where a pointer came
// from, and the use of something that has no value.
import { flawOfText, misusesBy } from "../checks/texts.ts";
import { isTrivial, type Type } from "../debug/types.ts";
import type { CallExpression, Expression } from "../syntax/expressions.ts";
import { endTaken, entryFor, isMap, isOptional, partGot } from "./access.ts";
import { type Excess, excessOfBytes, excessOfField, excessOfIndex, excessOfStruct, fateOf, outside } from "./bounds.ts";
import { addressOf, type Cell, cellAt, type Known, type Target } from "./cells.ts";
import type { Fault, Invocation, Write } from "./deeds.ts";
import { addressFor, combine, isRetyped, type Operand } from "./operands.ts";
import { viewAs } from "./places.ts";
import { compare, fromTruth, truthIn } from "./truths.ts";

export class Effects {
  readonly writes: Write[] = [];
  readonly faults: Fault[] = [];
  readonly calls: Invocation[] = [];
  /** The value given to each variable that is declared, by the offset of its name. */
  readonly declared = new Map<number, { expression: Expression & { kind: "declare" }; value: Known }>();
  /** The addresses that are cast to point at a struct which has no cell there. */
  readonly casts: { target: Target; type: Type }[] = [];
  readonly result: Known;
  /** The cell that the whole expression stands for. */
  readonly cell: Cell | undefined;
  private isCertain = true;
  /** The same, where what the cells hold may also decide a choice. */
  private isReached = true;
  /** After a call, memory may no longer be as the cells have it. */
  private isStale = false;
  /** A lambda in the statement may change any variable. */
  private readonly hasCaptures: boolean;

  constructor(
    expression: Expression,
    private readonly lookUp: (name: string) => Cell | undefined,
    returnsReference = false,
    private readonly typeNamed?: (name: string) => Type | undefined,
  ) {
    this.hasCaptures = /\[[^\]]*&/.test(expression.text);
    const operand = this.evaluate(expression);
    this.cell = operand.isPart || operand.isEntry ? undefined : operand.cell;
    this.result = returnsReference ? addressFor(operand) : this.load(operand, expression);
  }

  private fault(kind: Fault["kind"], expression: Expression, subject = expression, details?: string[]): void {
    this.faults.push({ kind, expression, subject: subject.text, isCertain: this.isReached, details });
  }

  private exceed(excess: Excess | undefined, expression: Expression, subject: Expression): boolean {
    if (excess) this.fault(excess.kind, expression, subject, excess.details);
    return excess !== undefined;
  }

  /** Whether a cell is a pointer that dangles, and that no call of the statement can have given another address. */
  private dangles(cell: Cell): boolean {
    const { type, value, known, region } = cell;
    const isLost = known.target ? known.target.cell.isDead : value.kind === "unknown" && value.reason === "dangling";
    if (type.kind !== "pointer" || !isLost || this.writes.some((write) => cell.isWithin(write.cell))) return false;
    if (!this.isStale || type.isReference) return true;
    const isGiven = (each: Operand | undefined): boolean =>
      each?.cell?.region === region || each?.target?.cell.region === region;
    const isPassed = this.calls.some(({ args, receiver }) => isGiven(receiver) || args.some(isGiven));
    return region.isLocal && region.pointers.size === 0 && !isPassed && !this.hasCaptures;
  }

  private value(expression: Expression): Operand {
    return this.load(this.evaluate(expression), expression);
  }

  /** What a cell holds. Without `expression`, it may be only passed on, which is no fault. */
  private load(operand: Operand, expression?: Expression): Operand {
    const { cell } = operand;
    if (!cell) return operand.place ? { isGarbage: operand.isGarbage } : operand;
    if (cell.type.kind === "array") return { target: { cell, index: 0 }, isArray: true, original: cell };
    if (operand.isPart || operand.isEntry) return {};
    const declared = cell.type.kind === "pointer" ? cell.type.target() : undefined;
    const isDangling = this.dangles(cell.type.kind === "struct" && cell.type.isView ? cell.parts[0]! : cell);
    // No call can bind a reference anew.
    const isFixed = cell.type.kind === "pointer" && cell.type.isReference;
    if ((this.isStale && !isFixed) || this.writes.some((write) => cell.isWithin(write.cell)))
      return { declared, isDangling, source: cell.type.kind === "struct" ? cell : undefined };
    if (expression) this.exceed(excessOfStruct(cell), expression, expression);
    if (cell.type.kind === "struct") return { original: cell, isDangling };
    const isUnset = cell.value.kind === "unknown" && cell.value.reason === "uninitialised";
    if (isUnset && expression && cell.known.isGarbage) this.fault("uninitialised", expression);
    return { ...cell.known, declared, isDangling, isGarbage: cell.known.isGarbage && (this.isCertain || !expression) };
  }

  private follow(pointer: Operand, expression: Expression, subject: Expression, via: Operand["via"]): Operand {
    const { target, declared } = pointer;
    if (pointer.number === 0 || pointer.isGarbage) this.fault(pointer.isGarbage ? "wild" : "null", expression, subject);
    if (pointer.isEnd) this.fault("absent", expression, subject);
    if (pointer.isDangling || target?.cell.isDead) {
      this.fault("dangling", expression, subject, fateOf(target));
      return { place: pointer.isCast ? undefined : target, isGarbage: this.isCertain };
    }
    if (target && pointer.isCast && declared) this.exceed(excessOfBytes(target, declared, 0), expression, subject);
    if (!target || pointer.isCast) return { declared, overlay: declared && target };
    const isOutside = this.exceed(excessOfIndex(target, pointer.isArray === true), expression, subject);
    const cell = cellAt(target);
    return cell
      ? { cell, via, declared, isEntry: target.isEntry }
      : { place: target, isGarbage: this.isCertain && isOutside };
  }

  /** What `*` and `->` lead to. */
  private through(operand: Operand, expression: Expression, subject: Expression): Operand {
    if (!isOptional(operand.cell) || operand.isPart)
      return this.follow(this.pointer(operand), expression, subject, "pointer");
    return this.element(operand, 0, expression, subject);
  }

  /** An element of a container, which a call may have changed by now. */
  private element({ cell, via }: Operand, index: number, expression: Expression, subject: Expression): Operand {
    if (this.isStale || cell!.value.kind !== "inline" || this.writes.some((write) => cell!.isWithin(write.cell)))
      return {};
    if (cell!.length === 0) this.fault("absent", expression, subject);
    else if (index < 0 || index >= cell!.length) this.exceed(outside(index, cell!.length, cell), expression, subject);
    return { cell: cell!.parts[index], via };
  }

  private member(object: Operand, expression: Expression & { kind: "member" }): Operand {
    const { cell, via, isGarbage, isEntry, isPart, overlay, declared } = object;
    if (overlay) this.exceed(excessOfField(overlay, declared!, expression.name), expression, expression.object);
    if (!cell) return { isGarbage };
    if (isPart) return object;
    if (isEntry) return expression.name === "second" ? this.named(cell, expression, via) : {};
    this.exceed(excessOfStruct(cell, expression.name), expression, expression.object);
    const part = cell.parts.find(({ key }) => key === expression.name);
    return this.named(part, expression, via);
  }

  private cast(expression: Expression & { kind: "cast" }): Operand {
    // `(void) x` reads nothing.
    const read = expression.type.trim() === "void" ? undefined : expression.operand;
    const { target, isGarbage, isDangling } = this.load(this.evaluate(expression.operand), read);
    const name = /^([^*]*)\*[^*]*$/.exec(expression.type)?.[1];
    const type = name === undefined ? undefined : this.typeNamed?.(name);
    const found = target && type && !target.cell.isDead && viewAs(target.cell, addressOf(target), type);
    if (found) return { target: found, declared: type };
    if (target && type?.kind === "struct" && this.isCertain) this.casts.push({ target, type });
    return { target, isGarbage, isDangling, isCast: true, declared: type };
  }

  /** The value of a pointer that is about to be followed. */
  private pointer(operand: Operand): Operand {
    const value = this.load(operand);
    const type = operand.cell?.type;
    if (type?.kind !== "pointer") return type && type.kind !== "array" ? {} : value;
    return { ...value, isCast: isRetyped(value.target, operand.cell!) };
  }

  /** A reference stands for what it is bound to. */
  private named(cell: Cell | undefined, expression: Expression, via?: Operand["via"]): Operand {
    if (cell?.type.kind !== "pointer" || !cell.type.isReference) return { cell, via };
    return this.follow(this.pointer({ cell }), expression, expression, "reference");
  }

  private target(expression: Expression): Operand {
    const count = this.calls.length;
    const place = this.evaluate(expression);
    for (const call of this.calls.slice(count)) call.isInTarget = true;
    return place;
  }

  private write(expression: Expression, target: Expression, { cell, via, isPart }: Operand, value: Known): void {
    const isPlain =
      cell && !isPart && (isTrivial(cell.type) || cell.type.kind === "pointer" || cell.type.kind === "string");
    if (!cell) return;
    this.exceed(excessOfStruct(cell), target, target);
    this.writes.push({ cell, expression, target, via, value, isPart, isCertain: this.isCertain && isPlain === true });
  }

  private evaluate(expression: Expression): Operand {
    switch (expression.kind) {
      case "name":
        return this.named(this.lookUp(expression.name), expression);
      case "number":
        return { number: expression.value };
      case "text":
        return { isArray: true };
      case "member": {
        const object = this.evaluate(expression.object);
        return this.member(
          expression.isArrow ? this.through(object, expression, expression.object) : object,
          expression,
        );
      }
      case "index":
        return this.index(this.evaluate(expression.object), expression.object, expression.index, expression);
      case "follow":
        return this.through(this.evaluate(expression.operand), expression, expression.operand);
      case "address": {
        // `&a[n]` only computes an address.
        const count = this.faults.length;
        const operand = this.evaluate(expression.operand);
        this.faults.length = count;
        return addressFor(operand);
      }
      case "cast":
        return this.cast(expression);
      case "assign": {
        const { target, operator } = expression;
        const place = this.target(target);
        const old = operator ? this.load(place, target) : undefined;
        const given = this.initial(expression.value);
        this.write(expression, target, place, old ? combine(old, operator, given) : given);
        return old ? {} : { target: given.target, isCast: true };
      }
      case "update": {
        const { target, delta, isPrefix } = expression;
        const place = this.target(target);
        const old = { ...this.load(place, target), isCast: isRetyped(place.cell?.known.target, place.cell) };
        const value = combine(old, "+", { number: delta });
        this.write(expression, target, place, value);
        return isPrefix ? value : old;
      }
      case "binary":
        return this.binary(expression);
      case "choice":
        return this.choice(expression);
      case "call":
        return this.call(expression);
      case "declare": {
        const given = expression.value;
        const isReference = given && /^&/.test(expression.text);
        const value = isReference ? addressFor(this.evaluate(given)) : given ? this.initial(given) : {};
        this.declared.set(expression.at, { expression, value });
        return {};
      }
      case "list":
        for (const part of expression.parts) this.evaluate(part);
        return {};
      case "other": {
        const isUse = expression.parts.length === 1;
        const values = expression.parts.map((part) => (isUse ? this.value(part) : this.evaluate(part)));
        const truth = isUse && expression.text.startsWith("!") ? truthIn(values[0]!) : undefined;
        if (truth !== undefined) return fromTruth(!truth);
        return { isGarbage: isUse && /^[-+~!]/.test(expression.text) && values[0]!.isGarbage };
      }
    }
  }

  private choice({ operator, test, parts }: Expression & { kind: "choice" }): Operand {
    const truth = truthIn(this.value(test));
    const { isCertain, isReached } = this;
    const values = parts.map((part, index) => {
      this.isCertain = false;
      this.isReached = isReached && truth === (operator !== "or" && index === 0);
      return this.value(part);
    });
    this.isCertain = isCertain;
    this.isReached = isReached;
    if (operator === "?" || truth === undefined) return {};
    return fromTruth(truth === (operator === "and") ? truthIn(values[0]!) : truth);
  }

  /** A value to be stored. `int n(m)` and `: n(m)` look like a constructor's call. */
  private initial(expression: Expression): Operand {
    const operand = this.evaluate(expression);
    const isDirect = expression.kind === "call" && expression.made === "object" && expression.args.length === 1;
    const given = isDirect ? this.calls.at(-1)!.args[0]! : undefined;
    if (given) return { ...given, cell: undefined, original: undefined, source: given.original };
    return { ...this.load(operand, expression), isCast: isRetyped(operand.cell?.known.target, operand.cell) };
  }

  private index(object: Operand, subject: Expression, position: Expression, whole: Expression): Operand {
    const { cell, isPart } = object;
    if (cell && !isPart && isMap(cell)) return this.entry(object, position, whole);
    const isInPlace = cell?.type.kind === "array" || (cell?.type.kind === "vector" && !this.isStale);
    const isView = cell?.type.kind === "struct" && cell.type.isView;
    const start: Operand = isInPlace
      ? { target: { cell, index: 0 } }
      : this.pointer(isView ? { cell: cell.parts[0] } : object);
    const index = this.value(position);
    const { number } = index;
    if (isPart) return object;
    if (cell?.type.kind === "container")
      return number === undefined ? { ...object, isPart: true } : this.element(object, number, whole, subject);
    // A string has its zero after its last character.
    const length = isView
      ? cell.parts[1]?.known.number
      : cell?.type.kind === "string" && cell.value.kind === "plain"
        ? cell.length
        : undefined;
    const isPast = number !== undefined && length !== undefined && (number < 0 || number >= length + (isView ? 0 : 1));
    if (
      isPast &&
      !this.isStale &&
      this.writes.length === 0 &&
      this.exceed(outside(number, length, cell), whole, subject)
    )
      return {};
    if (cell?.type.kind === "string") return { ...object, isPart: true };
    if (start.number === 0 || start.isGarbage || start.isDangling)
      return this.follow({ ...start, isCast: true }, whole, subject, "pointer");
    const isLoose = start.target && (start.isCast || start.target.index === undefined);
    if (isLoose && start.declared && number)
      this.exceed(excessOfBytes(start.target!, start.declared, number), whole, subject);
    const moved = { ...combine(start, "+", index), isGarbage: false, isArray: isInPlace };
    return this.follow(moved, whole, subject, isInPlace ? object.via : "pointer");
  }

  /** `map[key]`, which adds the key if it is missing. */
  private entry(map: Operand, position: Expression, whole: Expression): Operand {
    const given = this.evaluate(position);
    const key = { ...given, ...this.load(given, position) };
    const cell = this.isStale || this.writes.length > 0 ? undefined : entryFor(map.cell!, key, position);
    if (cell) return { cell, via: map.via };
    this.calls.push({ expression: whole, name: "operator[]", args: [], receiver: map });
    return { ...map, isPart: true };
  }

  private binary(expression: Expression & { kind: "binary" }): Operand {
    const { left, operator, right } = expression;
    const first = this.evaluate(left);
    const isStream = operator === ">>" && first.cell?.type.kind !== "scalar" && first.number === undefined;
    if (isStream) {
      this.calls.push({ expression, name: operator, args: [this.evaluate(right)] });
      this.isStale = true;
      return {};
    }
    const a = { ...this.load(first, left), isCast: first.isCast || isRetyped(first.cell?.known.target, first.cell) };
    const b = this.value(right);
    const isText =
      b.declared?.name === "char" || b.isArray || (b.original ?? b.source)?.type.name === "std::string_view";
    if (operator === "<<" && isText && /^(?:std::)?c(?:out|err|log)\b/.test(left.text)) {
      const flaw = b.isDangling ? "dangling" : !this.isStale && flawOfText(b)?.kind;
      if (flaw) this.fault(flaw, right);
    }
    return compare(expression, a, b) ?? combine(a, operator, b);
  }

  private call(expression: CallExpression): Operand {
    const { callee, name, made } = expression;
    let receiver: Operand | undefined;
    if (callee?.kind === "member") {
      receiver = this.evaluate(callee.object);
      if (callee.isArrow) receiver = this.through(receiver, callee, callee.object);
      const { cell, isPart } = receiver;
      const [position] = expression.args;
      if (name === "at" && position && !isPart && (cell?.element || cell?.type.kind === "container")) {
        // It throws where `[]` would go wrong or add a key.
        const faults = this.faults.length;
        const element = this.index(receiver, callee.object, position, expression);
        this.faults.length = faults;
        if (this.calls.at(-1)?.expression === expression) this.calls.pop();
        return element;
      }
      const end = cell && !isPart && !receiver.isEntry ? endTaken(expression, cell) : undefined;
      if (end !== undefined) return this.element(receiver, end, expression, callee.object);
    }
    const args = expression.args.map((each) => {
      const operand = this.evaluate(each);
      return { ...operand, ...this.load(operand, /printf$/.test(name) ? each : undefined) };
    });
    const part = args.length === 1 && !args[0]!.isPart && !args[0]!.isEntry && partGot(expression, args[0]!.cell);
    if (part) return this.named(part, expression, args[0]!.via);
    const isFresh = !this.isStale && this.writes.length === 0;
    for (const { kind, subject, details } of misusesBy(expression, args, isFresh))
      this.fault(kind, expression, subject, details);
    const field = receiver?.cell?.parts.find(({ key }) => key === name);
    this.calls.push({
      expression,
      name,
      args,
      receiver,
      callee: callee?.kind === "name" ? this.lookUp(callee.name) : field,
    });
    this.isStale ||= made !== "object" || args.length !== 1;
    return {};
  }
}
