// What IPython adds to Python in a notebook's cell: magics, shell lines, requests for help and a few globals.
import type { CellReading, CellRules } from "../cells.ts";
import { skeleton, statementStarts } from "./paste.ts";

/** The cell magics whose body is Python that runs among the notebook's globals. */
const RUNS_BODY = /^%%(?:time|capture|prun|debug)(?!\w)/;
/** The magics after which any global may exist. */
const DEFINES_ANYTHING = /^(?:%(?:run|pylab|load|macro|edit|autoimport)(?!\w)|%store\s+-r\s*$|%%cython)/;
/** These hand their text to something else, and see a variable only as `$name` or `{name}`. */
const IS_SHELL = /^(?:!|%(?:pip|conda|mamba|uv|cd|ls|cat|env|sx|system|matplotlib|load_ext)(?!\w))/;
/** These make no global, whatever names they hold. */
const ONLY_READS = /^%%?(?:timeit|writefile|file|html|HTML|markdown|latex|javascript|js|svg)(?!\w)/;

const ESCAPED = /^(\s*)([%!?].*|[\w.*[\]]+\?\??\s*)$/;
const ASSIGNED = /^([\w\s,.*()[\]"']+=\s*)(!.*|%[A-Za-z].*)$/;
/** A cell of one line may leave out the `%`. */
const AUTOMAGIC =
  /^(\s*)((?:pip|conda|cd|ls|ll|pwd|cat|mkdir|rmdir|rm|cp|mv|env|run|time|timeit|who|whos|history|matplotlib|load_ext)(?:\s*|\s+(?:[\w"'~$]|[-./]+(?![\s=])|\.\.?$).*))$/;

const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/gu;

function readCell(typed: string): CellReading {
  const lines = typed.split("\n");
  const first = lines.findIndex((line) => line.trim() !== "");
  const reading = { passedOver: new Set<number>(), reads: [] as string[], binds: [] as string[], bindsAnything: false };
  const note = (magic: string): void => {
    const isShell = IS_SHELL.test(magic);
    const words = (isShell ? (magic.match(/\$\w+|\{.*?\}/g) ?? []).join(" ") : magic).match(WORD) ?? [];
    for (const word of words) reading.reads.push(word);
    if (!isShell && !ONLY_READS.test(magic)) for (const word of words) reading.binds.push(word);
    reading.bindsAnything ||= DEFINES_ANYTHING.test(magic);
  };
  const head = lines[first]?.trimStart() ?? "";
  if (head.startsWith("%%") && !RUNS_BODY.test(head)) {
    note(/^%%(?:bash|sh|script|!)/.test(head) ? head : typed.trimStart());
    return { ...reading, code: typed.replace(/[^\n]/g, " "), passedOver: new Set(lines.keys()) };
  }

  const isOneLine = !typed.trim().includes("\n");
  let statementStart = 0;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const automatic = isOneLine ? AUTOMAGIC.exec(line) : null;
    const [, lead = "", magic] = ESCAPED.exec(line) ?? ASSIGNED.exec(line) ?? automatic ?? [];
    if (magic === undefined || !skeleton(`${lead}!`).endsWith("!")) continue;
    // Inside brackets or a string, `%` and `!=` are Python's own.
    const before = lines.slice(statementStart, index);
    if (!statementStarts([...before, ""].join("\n")).has(before.length)) continue;
    let whole = automatic ? `%${magic}` : magic;
    // A block needs a statement, and an assignment a value of which nothing is known.
    lines[index] = (lead + (lead.trim() ? "_" : "0")).padEnd(line.length);
    reading.passedOver.add(index);
    while (whole.endsWith("\\") && index + 1 < lines.length) {
      whole += lines[++index]!;
      lines[index] = " ".repeat(lines[index]!.length);
      reading.passedOver.add(index);
    }
    note(whole);
    statementStart = index + 1;
  }

  // IPython takes the first line's indentation off every line. Python counts it afresh after a form feed.
  const indent = /^[ \t]*/.exec(lines[first] ?? "")![0];
  if (!indent) return { ...reading, code: lines.join("\n") };
  const margin = `${" ".repeat(indent.length - 1)}\f`;
  const code = lines.map((line) => (line.startsWith(indent) ? margin + line.slice(indent.length) : line)).join("\n");
  return { ...reading, code, hasMargin: true };
}

export const IPYTHON: CellRules = {
  kernel: /^i?python/i,
  globals: /^(?:display|get_ipython|In|Out|_{1,3}|_i{1,3}|_i?\d+|_[iod]h|_exit_code)$/,
  divider: "# %% cell",
  readCell,
};
