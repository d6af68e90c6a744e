// The library's use of a pointer that dangles, or of characters that no zero ends, as far as the cells show it.
import { fateOf } from "../model/bounds.ts";
import type { Fault } from "../model/deeds.ts";
import type { Operand } from "../model/operands.ts";
import type { CallExpression, Expression } from "../syntax/expressions.ts";
import { FOLLOWS_ALL, printedBy, PRINTERS, READS_TEXT } from "./functions.ts";

export type Misuse = Pick<Fault, "kind" | "details"> & { subject: Expression };

/** Why the characters at an address are no text, if that is certain. */
export function flawOfText({ target, isCast }: Operand): Pick<Fault, "kind" | "details"> | undefined {
  const { cell, index = -1 } = target ?? {};
  const isOwn = cell?.region.kind === "variable" || cell?.region.kind === "block";
  if (!isOwn || isCast || cell.type.kind !== "array" || cell.element!.name !== "char") return undefined;
  if (index < 0 || index >= cell.length || cell.length > cell.parts.length) return undefined;
  const end = cell.parts.slice(index).find(({ known }) => !known.number);
  if (!end) return { kind: "unterminated" };
  if (end.value.kind !== "unknown" || end.value.reason !== "uninitialised") return undefined;
  // One such byte may be data that looks like the filling.
  const isAllBlank = cell.parts.slice(Number(end.key)).every(({ known }) => known.isGarbage);
  return isAllBlank ? { kind: end.key === index ? "uninitialised" : "unterminated" } : undefined;
}

/** `isFresh` says that no other call has run since the cells were read. */
export function misusesBy(call: CallExpression, args: Operand[], isFresh: boolean): Misuse[] {
  const { name, callee } = call;
  if (callee?.kind !== "name") return [];
  const start = Object.hasOwn(PRINTERS, name) ? PRINTERS[name]! : undefined;
  const format = start === undefined ? undefined : call.args[start];
  const printed = format?.kind === "text" ? printedBy(format.text) : [];
  return args.flatMap((operand, index): Misuse[] => {
    const subject = call.args[index]!;
    const use = start === undefined ? undefined : index === start ? "whole" : printed[index - start - 1];
    const isFollowed = use !== undefined || FOLLOWS_ALL.test(name) || (start !== undefined && index < start);
    if (isFollowed && operand.isDangling) return [{ kind: "dangling", subject, details: fateOf(operand.target) }];
    const isWhole = use === "whole" || (Object.hasOwn(READS_TEXT, name) && READS_TEXT[name]!.includes(index));
    const flaw = isWhole && isFresh && flawOfText(operand);
    return flaw ? [{ ...flaw, subject }] : [];
  });
}
