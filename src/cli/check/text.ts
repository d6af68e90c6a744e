// A finding for people: the headline, the lines concerned with each mark under its code, and the help.
import type { Finding, Mark } from "../../check/check.ts";
import type { Lines } from "../../source/positions.ts";
import { type Colours, visible } from "../terminal.ts";

const WIDEST = 140;
const LEAD = 40;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

const shown = (text: string): string => visible(text).replaceAll("\t", "    ");

/** How many cells of a terminal the text takes. */
function widthOf(text: string): number {
  return [...shown(text)].reduce(
    (sum, character) => sum + (/\p{M}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1),
    0,
  );
}

export function* findingLines(path: string, lines: Lines, finding: Finding, colours: Colours): Generator<string> {
  const { severity, rule, message, from, related, help, fix } = finding;
  const tint = severity === "error" ? colours.red : colours.yellow;
  const marks: Mark[] = [finding, ...related].sort((a, b) => a.start - b.start);
  const digits = String(marks.at(-1)!.from.line).length;
  const gutter = (text = ""): string => colours.blue(`${text.padStart(digits)} |`);
  yield colours.bold(`${tint(`${severity}[${rule}]`)}: ${visible(message)}`);
  yield `${" ".repeat(digits)}${colours.blue("-->")} ${visible(path)}:${from.line}:${from.column}`;
  yield gutter();
  let previous = { line: 0, cut: 0 };
  for (const mark of marks) {
    const { line, column } = mark.from;
    const whole = lines.text(line);
    const cut = column > WIDEST - LEAD ? column - LEAD : 0;
    const text = `${cut ? "…" : ""}${whole.slice(cut, cut + WIDEST)}${whole.length > cut + WIDEST ? "…" : ""}`;
    if (previous.line && line === previous.line + 2)
      yield `${gutter(String(line - 1))} ${shown(lines.text(line - 1).slice(0, WIDEST))}`.trimEnd();
    else if (previous.line && line > previous.line + 2) yield colours.blue("...");
    if (line !== previous.line || cut !== previous.cut) yield `${gutter(String(line))} ${shown(text)}`;
    previous = { line, cut };
    const start = column - 1 - cut + Number(cut > 0);
    const under = text.slice(start, start + mark.end - mark.start);
    const stroke = `${(mark === finding ? "^" : "-").repeat(Math.max(1, widthOf(under)))} ${visible(mark.label)}`;
    yield `${gutter()} ${" ".repeat(widthOf(text.slice(0, start)))}${mark === finding ? tint(stroke) : colours.blue(stroke)}`;
  }
  yield `${" ".repeat(digits)} ${colours.blue("=")} ${colours.bold("help")}: ${visible(help)}${fix?.safe ? " (--fix does this)" : ""}`;
  yield "";
}
