// A call's start: where it came from, and how each argument travelled.
import type { CKeyword } from "../../trace/keywords/c.ts";
import { RETURN_ADDRESS_BELOW } from "./abi.ts";
import { libraryCalls } from "./changes.ts";
import { locate } from "./debug/entries.ts";
import type { Type } from "./debug/types.ts";
import { nameSpan } from "./definitions.ts";
import { expect, Frame } from "./frame.ts";
import type { Known } from "./model/cells.ts";
import type { Invocation } from "./model/deeds.ts";
import { addressFor, type Operand } from "./model/operands.ts";
import { CLOSURE, covers, type Procedure } from "./plan.ts";
import type { Run } from "./run.ts";
import { bareName, type CallExpression, type Expression } from "./syntax/expressions.ts";

export type SourceCall = Invocation & { expression: CallExpression };

/** The place in the source of the code just before an address. */
export const placeBefore = ({ places }: Procedure, address: number): number =>
  places.findLast((place) => place.address < address)?.at ?? -1;

export const isWithin = ({ range }: Procedure, address: number): boolean => address > range[0] && address <= range[1];

export const sourceCalls = (frame: Frame): SourceCall[] =>
  frame.effects?.calls.filter((call): call is SourceCall => call.expression.kind === "call") ?? [];

/**
 * The calls that the code at a place may be, in the order in which they run. A call that is an argument has the place
 * of the call around it, and GCC works out arguments from right to left.
 */
function candidatesAt(calls: SourceCall[], at: number): SourceCall[] {
  const within = (expression: Expression | undefined): SourceCall[] => {
    if (expression?.kind === "binary") return [expression.left, expression.right].flatMap(within);
    if (expression?.kind === "cast") return within(expression.operand);
    if (expression?.kind !== "call") return [];
    return [...expression.args.toReversed().flatMap(within), ...calls.filter((call) => call.expression === expression)];
  };
  return within(calls.find(({ expression }) => covers(expression, at))?.expression);
}

/** The expression that made a call, if that is certain. Operators, conversions and copies have none. */
function invocationOf(caller: Frame, callee: Procedure, returnTo: number): SourceCall | undefined {
  if (!isWithin(caller.procedure, returnTo)) return undefined;
  const calls = sourceCalls(caller);
  const name = bareName(callee.name);
  const count = callee.parameters.filter(({ name }) => name !== "this" && name !== CLOSURE).length;
  // An argument that is passed by value is made by a constructor that the source does not name.
  const isNamed = (call: SourceCall): boolean =>
    bareName(call.name) === name && (callee.kind !== "constructor" || call.args.length === count);
  const named = calls.filter(isNamed);
  if (named.length === 1) return named[0];
  // Or it is called through a variable. Any other name is a macro's, whose arguments need not be the function's.
  const isHeld = (call: SourceCall): boolean =>
    call.callee !== undefined && call.args.length === count && (callee.kind === "function" || callee.kind === "lambda");
  const candidates = candidatesAt(calls, placeBefore(caller.procedure, returnTo));
  return candidates.find((call) => !call.hasRun && (named.length > 0 ? isNamed(call) : isHeld(call)));
}

function passage(type: Type, operand: Operand | undefined, source: Expression | undefined): CKeyword<"bindHow"> {
  if (type.kind === "pointer" && type.isReference) return "reference";
  if (source?.kind === "call" && source.name === "move") return "move";
  if (type.kind !== "pointer" || type.isSmart) return "copy";
  return operand?.isArray ? "decay" : "address";
}

/** Whether an expression makes a value, and does not name a place that may have no cell. */
const isValue = ({ kind }: Expression): boolean => ["number", "text", "binary", "call", "list"].includes(kind);

/** The library function that calls back, if the statement leaves no doubt. */
function libraryOf(run: Run, caller: Frame): string | undefined {
  const calls = libraryCalls(run, caller);
  const outer = calls.at(-1);
  return calls.every(({ expression }) => covers(outer!.expression, expression.start)) ? outer?.name : undefined;
}

export function startCall(run: Run, procedure: Procedure, address: number, caller: Frame | undefined): Frame {
  const { store, writer } = run;
  const returnTo = store.memory.word(address - RETURN_ADDRESS_BELOW);
  const invocation = caller && invocationOf(caller, procedure, returnTo);
  if (invocation) invocation.hasRun = true;
  const isDirect = caller !== undefined && isWithin(caller.procedure, returnTo);
  const subject = invocation && (invocation.expression.callee?.text ?? invocation.name);
  const from = isDirect ? caller.site(invocation?.expression ?? caller.span, "call", { subject }) : undefined;

  // A variable that is being constructed appears in the caller's step, ahead of its constructor's.
  const [first] = procedure.parameters;
  if (first?.name === "this") {
    const self = store.memory.word(locate(first.location, address, store.memory.word) ?? 0);
    caller?.wake(self, procedure.kind === "constructor");
  }
  run.countStep();
  const frame = new Frame(run, procedure, address, returnTo, invocation?.expression);
  const [scope] = frame.scopes;
  const by = caller && !isDirect && procedure.kind !== "destructor" ? libraryOf(run, caller) : undefined;
  writer.write({ op: "call", site: frame.site(procedure.routine.head, procedure.kind), scope: scope!.node, from, by });

  const cells = procedure.parameters.map((parameter) => frame.create(parameter, scope));
  let position = 0;
  procedure.parameters.forEach((parameter, index) => {
    const { name, type } = parameter;
    const isSelf = name === "this" || name === CLOSURE;
    const operand = isSelf ? invocation?.receiver : invocation?.args[position];
    const source = isSelf ? undefined : invocation?.expression.args[position++];
    const cell = cells[index];
    if (!cell) return;
    const how = isSelf ? "self" : passage(type, operand, source);
    if (operand)
      expect(cell, how === "reference" || isSelf ? addressFor(operand) : operand, cell.type.kind === "scalar");
    const value = store.populate(cell, "copied", isSelf && procedure.kind === "constructor" ? "constructed" : "passed");
    const region = cell.known.target?.cell.region;
    const isNew = region?.kind === "temporary" && region.pointers.size === 1 && !region.allocation;
    if (isNew && how === "reference" && source && !operand?.cell && isValue(source)) caller!.passed.push(region);
    const site = frame.site(isSelf ? procedure.routine.head : nameSpan(parameter), "parameter", { name });
    writer.write({ op: "bind", site, scope: scope!.node, value, how, source: source?.text });
  });
  if (invocation) run.lessons.called(frame, caller, invocation);
  return frame;
}

/** Tells the statement that made a call what it returned, for the cells that the result goes to. */
export function passOn({ effects, statement }: Frame, call: Expression, result: Known): void {
  const feeds = (value: Expression | undefined): boolean =>
    value === call ||
    (value?.kind === "binary" && (feeds(value.left) || feeds(value.right))) ||
    (value?.kind === "cast" && feeds(value.operand));
  const uses = [
    ...(effects?.writes ?? []).map(({ expression, value }) => ({ expression, value })),
    ...(effects?.declared.values() ?? []),
  ].map(({ expression, value }): [Expression | undefined, Known] => [
    expression.kind === "assign" || expression.kind === "declare" ? expression.value : undefined,
    value,
  ]);
  if (effects) uses.push([statement!.expression, effects.result]);
  for (const [expression, value] of uses) {
    if (expression === call) value.target = result.target;
    if (result.isGarbage && feeds(expression)) value.isGarbage = true;
  }
}
