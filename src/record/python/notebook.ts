// What the probe needs to run a notebook (probe/notebooks.py).
import type { Cell, Notebook } from "../../source/cells.ts";

/** `%time` before a statement or an assigned value, which IPython runs among the notebook's globals. */
const TIMED = /^(\s*)([\w\s,.*()[\]"']+=\s*)?(%time\s+)(?![\s-]|(?:for|while|if|with|try)\b)(.*[^\\])$/;

/** A cell's code with a `0` for each thing that is passed over, so that it gets a step and a note. */
function runnable({ code, passedOver, start, end }: Cell, typed: string): string {
  const typedLines = typed.slice(start, end).split("\n");
  const lines = code.split("\n");
  if (passedOver.size > 0 && !code.trim()) {
    const head = typedLines.findIndex((line) => line.trim());
    lines[head] = "0".padEnd(lines[head]!.length);
  } else {
    for (const index of passedOver) {
      const [, indent = "", target, magic, rest] = TIMED.exec(typedLines[index]!) ?? [];
      if (!magic || !lines[index]!.trim()) continue;
      lines[index] =
        lines[index]!.slice(0, indent.length) + (target ?? "") + (target ? "" : "0;").padEnd(magic.length) + rest;
    }
  }
  return lines.join("\n");
}

/** A line with the first line of each cell, one with the lines that are passed over, and then the code. */
export function notebookReply({ typed, cells }: Notebook): { reply: string; code: string } {
  let code = "";
  for (const cell of cells) code += typed.slice(code.length, cell.start) + runnable(cell, typed);
  const magics = cells.flatMap(({ passedOver, firstLine }) => [...passedOver].map((index) => firstLine + index));
  // A notebook without code has one empty cell, so that the probe still knows it for a notebook.
  const firstLines = cells.map(({ firstLine }) => firstLine).join(" ") || "1";
  return { reply: `${firstLines}\n${magics.join(" ")}\n${code}`, code };
}
