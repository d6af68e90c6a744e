// The rules see a notebook as one file. This takes back what they could not know of its kernel and its cells.
import { entryOf } from "../source/language.ts";
import { cellAt } from "../source/notebook.ts";
import { Lines } from "../source/positions.ts";
import type { SourceText } from "../source/read.ts";
import type { Edit } from "../source/write.ts";
import type { NamedReport } from "./language.ts";

export function fitToCells(source: SourceText, reports: readonly NamedReport[]): NamedReport[] {
  const notebook = source.notebook!;
  const { cells } = notebook;
  const lines = new Lines(source.text);
  const reads = new Set(cells.flatMap((cell) => cell.reads));
  const binds = new Set(cells.flatMap((cell) => cell.binds));
  const bindsAnything = cells.some((cell) => cell.bindsAnything);
  const cellOf = (offset: number): (typeof cells)[number] => cellAt(notebook, lines.position(offset).line);
  const isPassedOver = (offset: number): boolean => {
    const { passedOver, firstLine } = cellOf(offset);
    return passedOver.has(lines.position(offset).line - firstLine);
  };

  const holds = ({ rule, at, related = [] }: NamedReport): boolean => {
    const name = source.text.slice(at.start, at.end);
    if (isPassedOver(at.start)) return false;
    switch (rule) {
      case "undefined-name":
        return !bindsAnything && !binds.has(name) && !entryOf(source.language).cells!.globals.test(name);
      case "unbound-local":
        return !binds.has(name);
      case "lost-assignment":
      case "lost-parameter-rebind":
        return !reads.has(name);
      case "overwritten-import":
        return related.every((other) => !other || !isPassedOver(other.at.start)) && !reads.has(name);
      default:
        return true;
    }
  };
  const fits = ({ start, end, text }: Edit): boolean => {
    const cell = cellOf(start);
    if (cell.hasMargin || end > cell.end || isPassedOver(start) || isPassedOver(end)) return false;
    // An edit may copy code, which must then be the user's own.
    return source.text.slice(start, end) === notebook.typed.slice(start, end) && !text.includes("\f");
  };
  return reports.filter(holds).map((report) => {
    const { fix, at } = report;
    const isRight = fix?.edits.every(fits) && !(fix.edits.length > 1 && reads.has(source.text.slice(at.start, at.end)));
    return isRight ? report : { ...report, fix: undefined };
  });
}
