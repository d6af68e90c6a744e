// The code and the sentence of a step, each drawn on a card that can be read on any background.
import type { Part, Theme } from "../diagram/index.ts";
import { Pen } from "../diagram/pen.ts";
import { codeWidth, fit, NOTE_SIZE, sentenceWidth } from "../diagram/text.ts";
import { CORNERS } from "../diagram/theme.ts";
import { counted, prose, say, type Sentence } from "../explain/sentence.ts";
import { sourceLines } from "../explain/source.ts";
import { caption } from "../explain/spotlight.ts";
import { endingOf } from "../explain/step.ts";
import type { Trace } from "../trace/trace.ts";

export interface Card {
  width: number;
  height: number;
  parts: Part[];
}

const PAD = 12;
const ROW = 21;
/** Of a longer file, this many lines around the step's are shown. */
const MOST_LINES = 30;
/** A longer line goes on in the next row, for so many rows. */
const COLUMNS = 72;
const MOST_ROWS = 4;
const TAB = "    ";
/** The bar at the left of the marked line, which shows without colour too. */
const BAR = 4;
const SENTENCE_SIZE = 15;
const SENTENCE_ROW = 23;
const MOST_SENTENCES = 6;

function rowsOf(line: string): string[] {
  const characters = [
    ...line
      .slice(0, 2 * COLUMNS * MOST_ROWS)
      .replaceAll("\t", TAB)
      .trimEnd(),
  ];
  const rows: string[] = [];
  do rows.push(characters.splice(0, rows.length < MOST_ROWS - 1 ? COLUMNS : Infinity).join(""));
  while (characters.length > 0);
  // Only the last can be too long. A wide letter takes two columns.
  return rows.map((row) => fit(row, [...row].length > COLUMNS ? COLUMNS : 2 * COLUMNS));
}

function paintCard(pen: Pen, width: number, height: number): void {
  pen.rect({ x: 0, y: 0, width, height }, CORNERS.box, { fill: "box", stroke: "border" });
}

/** The step's file, with its line marked. Step 0 has the main file, and no mark. */
export function codeCard(trace: Trace, step: number, theme: Theme): Card {
  const site = step > 0 ? trace.siteAt(step) : 0;
  const file = site ? trace.fileOf(site) : trace.file(1);
  const marked = site ? trace.site(site).line : 0;
  const all = sourceLines(file);
  const count = Math.max(marked, all.findLastIndex((line) => line.trim() !== "") + 1);
  const first = Math.max(1, Math.min(marked - MOST_LINES / 2, count - MOST_LINES + 1));
  const last = Math.min(count, first + MOST_LINES - 1);
  const rows = all
    .slice(first - 1, last)
    .flatMap((line, index) => rowsOf(line).map((text, part) => ({ text, line: first + index, isStart: part === 0 })));
  const title = fit(file.path, COLUMNS) + (last - first + 1 < count ? `, lines ${first} to ${last} of ${count}` : "");
  const gutter = PAD + codeWidth(String(last), NOTE_SIZE);
  const widest = Math.max(...rows.map(({ text }) => gutter + PAD + codeWidth(text)), PAD + codeWidth(title, NOTE_SIZE));
  const width = Math.ceil(widest + PAD);
  const height = (rows.length + 1) * ROW + PAD;

  const pen = new Pen(theme);
  pen.part(() => {
    paintCard(pen, width, height);
    pen.text(title, PAD, (PAD + ROW) / 2 - 1, { size: NOTE_SIZE, colour: "muted" });
    rows.forEach(({ text, line, isStart }, index) => {
      const y = PAD / 2 + (index + 1) * ROW;
      pen.group({ "data-line": line, "data-marked": line === marked && "" }, () => {
        if (line === marked) {
          pen.rect({ x: 1, y, width: width - 2, height: ROW }, 0, { fill: "mutatedFill" });
          pen.rect({ x: 0, y, width: BAR, height: ROW }, 0, { fill: "mutated" });
        }
        if (isStart) pen.text(String(line), gutter, y + ROW / 2, { size: NOTE_SIZE, colour: "muted", anchor: "end" });
        pen.text(text, gutter + PAD, y + ROW / 2);
      });
    });
  });
  return { width, height, parts: pen.parts };
}

/** Breaks a sentence into rows: at spaces, and inside code only if it is longer than a row. */
function wrap(sentence: Sentence, width: number): Sentence[] {
  const columns = Math.floor(width / codeWidth("m", SENTENCE_SIZE));
  const pieces = sentence.flatMap(({ kind, text }): Sentence => {
    const isLong = codeWidth(text, SENTENCE_SIZE) > width;
    const words = kind === "text" || isLong ? text.split(/(?<= )/) : [text];
    return words.map((word) => ({ kind: kind === "text" ? kind : "code", text: fit(word, columns) }));
  });
  const rows: Sentence[] = [[]];
  for (const piece of pieces) {
    const row = rows.at(-1)!;
    // A full stop or a comma stays with the code that it follows, in the room that the padding leaves.
    const isAttached = piece.kind === "text" && /^[.,:;)]* ?$/.test(piece.text);
    if (row.length > 0 && !isAttached && sentenceWidth([...row, piece], SENTENCE_SIZE) > width) rows.push([piece]);
    else if (row.at(-1)?.kind === piece.kind) row.at(-1)!.text += piece.text;
    else row.push(piece);
  }
  return rows;
}

/** The step's headline and sentences, as the page tells them. */
export function sentenceCard(trace: Trace, step: number, theme: Theme, width: number): Card {
  const { headline, sentences, omitted } = caption(trace, step);
  const untold = omitted + Math.max(0, sentences.length - MOST_SENTENCES);
  const told = [
    ...sentences.slice(0, MOST_SENTENCES).map(({ sentence }) => sentence),
    prose(untold > 0 && say`And ${counted(untold, "more event")}.`),
    prose(step === trace.stepCount && endingOf(trace)),
  ].filter((sentence) => sentence.length > 0);
  const heading = wrap(headline, width - 3 * PAD);
  const rows = [...heading, ...told.flatMap((sentence) => wrap(sentence, width - 3 * PAD))];
  const height = rows.length * SENTENCE_ROW + 2 * PAD;

  const pen = new Pen(theme);
  pen.part(() => {
    paintCard(pen, width, height);
    rows.forEach((row, index) => {
      const type = { size: SENTENCE_SIZE, isBold: index < heading.length };
      pen.text(row, PAD, PAD + (index + 1 / 2) * SENTENCE_ROW, type);
    });
  });
  return { width, height, parts: pen.parts };
}
