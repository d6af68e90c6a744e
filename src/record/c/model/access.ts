// Which element of a standard container an expression picks, where that shows without running anything.
import type { CallExpression, Expression } from "../syntax/expressions.ts";
import type { Cell } from "./cells.ts";
import type { Operand } from "./operands.ts";

export const isMap = (cell: Cell | undefined): boolean => cell?.type.kind === "container" && cell.type.isMap;

export const isOptional = (cell: Cell | undefined): boolean =>
  cell?.type.kind === "container" && cell.type.layout === "optional";

/** The entry of a map for a key that is a literal or lies in a cell. A conversion could make any other match too. */
export function entryFor(map: Cell, key: Operand, { text }: Expression): Cell | undefined {
  const held = key.cell?.value.kind === "plain" && !key.isPart ? key.cell.value : undefined;
  const wanted = held?.text ?? (key.number === undefined ? text : String(key.number));
  const isLiteral = key.number !== undefined || /^["']/.test(text);
  return held || isLiteral ? map.parts.find((part) => part.key === `[${wanted}]`) : undefined;
}

/** The index that `front()`, `back()`, `top()` or `value()` takes from a container. */
export function endTaken({ name, args }: CallExpression, cell: Cell): number | undefined {
  const isSequence = cell.element !== undefined || (cell.type.kind === "container" && !cell.type.isMap);
  if (!isSequence || args.length > 0 || cell.value.kind !== "inline") return undefined;
  if (name === "back" || (name === "top" && cell.type.name.startsWith("std::stack"))) return cell.length - 1;
  return name === "front" || name === "top" || (name === "value" && cell.length > 0) ? 0 : undefined;
}

/** The part that `std::get<1>` takes from a tuple, a pair or an array. */
export function partGot({ callee }: CallExpression, cell: Cell | undefined): Cell | undefined {
  const index = /^(?:std::)?get<(\d+)>$/.exec(callee?.text ?? "")?.[1];
  return index && cell && /^std::(?:tuple|pair|array)</.test(cell.type.name) ? cell.parts[Number(index)] : undefined;
}
