// Turns what changed in memory into events, each credited to the part of the statement that did it.
import type { CKeyword } from "../../trace/keywords/c.ts";
import type { Change } from "../../trace/ops.ts";
import { nameSpan } from "./definitions.ts";
import { expect, type Frame } from "./frame.ts";
import { type Cell, changeOf, type Edit } from "./model/cells.ts";
import type { Invocation, Write } from "./model/deeds.ts";
import { reordering } from "./model/elements.ts";
import type { Run } from "./run.ts";
import { bareName } from "./syntax/expressions.ts";

interface Cause {
  site: number;
  /** `direct`, `pointer`, `reference`, `call`, `stranded`, `orphaned` or `unseen`. */
  how: CKeyword<"mutateHow">;
  by?: string;
  order: number;
}

/** The calls of the running statement whose code is not recorded. */
export function libraryCalls({ plan }: Run, frame: Frame): Invocation[] {
  const isOwn = ({ name, receiver }: Invocation): boolean =>
    !["vector", "container", "string"].includes(receiver?.cell?.type.kind ?? "") &&
    plan.procedures.some((each) => bareName(each.name) === name);
  // `std::move` only casts.
  const acts = ({ expression, name }: Invocation): boolean =>
    !(expression.kind === "call" && expression.made) && name !== "move" && name !== "forward";
  return frame.effects?.calls.filter((call) => !isOwn(call) && acts(call)) ?? [];
}

/** Whether a call was given a way to the cell. `v.begin()` as an argument gives a way to `v`. */
function reaches(call: Invocation, cell: Cell, all: Invocation[]): boolean {
  const inner = all.filter(
    ({ expression }) => expression.start >= call.expression.start && expression.end <= call.expression.end,
  );
  const operands = [...call.args, ...inner.flatMap(({ receiver }) => receiver ?? [])];
  return operands.some(
    (each) => (each.target && cell.isWithin(each.target.cell)) || (each.cell && cell.isWithin(each.cell)),
  );
}

function causeOf(
  run: Run,
  frame: Frame | undefined,
  { cell, changes, loss }: Edit,
  used: Set<Write>,
): Cause | undefined {
  if (!frame) {
    const [variable] = [...run.globals].find(([, global]) => cell.isWithin(global)) ?? [];
    return (
      variable && {
        site: run.definitions.site(variable.source, nameSpan(variable), "statement"),
        how: "unseen",
        order: 0,
      }
    );
  }
  const writes = frame.effects?.writes ?? [];
  const write = loss ? undefined : writes.findLast((each) => cell.isWithin(each.cell));
  if (write) {
    used.add(write);
    const { expression, target, via } = write;
    const isPlain = expression.kind === "assign" && !expression.operator;
    const isItself = cell === write.cell || (write.isPart && !write.cell.element);
    const role = !isItself ? "whole" : isPlain ? "assignment" : "augmented";
    // Of a struct inside the one that is assigned, the statement has no name.
    const subject = isItself || (cell.parent === write.cell && !changes) ? target.text : undefined;
    const name =
      target.kind === "name" && !via && write.cell.key === target.name && !write.cell.parent ? target.name : undefined;
    return {
      site: frame.site(target, role, { name, subject }),
      how: via ?? "direct",
      order: writes.indexOf(write),
    };
  }
  const calls = libraryCalls(run, frame);
  const able = loss ? [] : calls.filter((call) => reaches(call, cell, calls));
  // In `*v.begin() = 1` and `tie(a, b) = pair`, it is the assignment that writes.
  const call = !changes && able.some(({ isInTarget }) => isInTarget) ? undefined : able.at(-1);
  const isAlone =
    call &&
    able.every(({ expression }) => expression.start >= call.expression.start && expression.end <= call.expression.end);
  if (!isAlone) return { site: frame.site(frame.span, "statement"), how: loss ?? "unseen", order: Infinity };
  return { site: frame.site(call.expression, "call"), how: "call", by: call.name, order: -1 };
}

/** With `isFinished`, the frame's statement has run to its end, so each of its certain writes has happened. */
export function recordChanges(run: Run, frame: Frame | undefined, isFinished: boolean): void {
  const { store, writer } = run;
  const writes = frame?.effects?.writes ?? [];
  const marked = writes.filter(({ cell }) => !cell.isDead);
  for (const { cell, value, isCertain } of marked) {
    // Of two writes to one cell, either may be the one that shows.
    const isOnly = !writes.some((other) => other.cell === cell && other.value !== value);
    expect(cell, isOnly ? value : {}, isCertain && isFinished);
    if (isCertain && isFinished) for (const part of cell.all()) store.atlas.touch(part);
  }
  const edits = store.refresh();
  for (const { cell } of marked) for (const part of cell.all()) part.expected = undefined;

  const used = new Set<Write>();
  const groups = new Map<string, { cause?: Cause; cell: Cell; node: number; changes: Change[] }>();
  for (const edit of edits) {
    const { cell } = edit;
    const node = edit.changes ? cell.node : cell.holder;
    if (!node || cell.isDead || edit.changes?.length === 0) continue;
    // A pointer that has only been given a better target did not change.
    const isDangling =
      cell.type.kind === "pointer" && cell.value.kind === "unknown" && cell.value.reason === "dangling";
    const cause = edit.loss && !isDangling ? undefined : causeOf(run, frame, edit, used);
    const isVariable = !edit.changes && !cell.parent;
    const key = `${node} ${cause?.site} ${cause?.how} ${isVariable ? cell.key : ""}`;
    if (!groups.has(key)) groups.set(key, { cause, cell, node, changes: [] });
    groups.get(key)!.changes.push(...(edit.changes ?? [changeOf(cell)]));
  }
  // A write that has shown already does not happen again when the statement ends.
  for (const write of used) write.isCertain = false;

  for (const { cause, cell, node, changes } of [...groups.values()].sort(
    (a, b) => (a.cause?.order ?? Infinity) - (b.cause?.order ?? Infinity) || 0,
  )) {
    if (!cause) {
      writer.write({ op: "fill", node, changes });
      continue;
    }
    const { site, how, by } = cause;
    if (cell.parent || node === cell.node) writer.write({ op: "mutate", site, node, how, by, changes });
    else {
      const isNamed =
        how === "direct" && [...used].some((write) => write.cell === cell && write.target.text === cell.key);
      writer.write({
        op: "bind",
        site,
        scope: node,
        value: cell.value,
        name: isNamed ? undefined : String(cell.key),
        how,
        source: by,
      });
    }
  }
  for (const { cell, misplaced } of edits)
    if (misplaced?.length && !cell.isDead)
      writer.write({ op: "fill", node: cell.node, changes: reordering(misplaced) });
}
