// The size of text, worked out without a DOM so that the page and every export agree.
import { eastAsianWidth } from "get-east-asian-width";
import type { Sentence } from "../explain/sentence.ts";

export const CODE_SIZE = 14;
export const NOTE_SIZE = 12;
export const TAG_SIZE = 11.5;

/** Widths in ems: of any character of code, and of the letters of prose. */
const ADVANCE = 0.602;
const NARROW_LETTER = 0.35;
const USUAL_LETTER = 0.62;
const WIDE_LETTER = 0.88;
const MOST_UNITS_PER_COLUMN = 4;
/** What XML cannot hold, and what would break a line or reorder the text around it. */
const UNSHOWABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const FIRST_PRINTABLE = 0x20;
const LAST_PRINTABLE = 0x7e;
const HARMLESS = /^[\w .,:#()-]*$/;

const showable = (text: string): string => text.replace(UNSHOWABLE, "\ufffd");

/** Most texts are a few characters, for which a loop is quicker than a regular expression. */
function isPlainAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < FIRST_PRINTABLE || unit > LAST_PRINTABLE) return false;
  }
  return true;
}

function columnsOf(character: string): number {
  if (/[\p{Mn}\p{Me}\u200b-\u200d]/u.test(character)) return 0;
  return /\p{Extended_Pictographic}/u.test(character) ? 2 : eastAsianWidth(character.codePointAt(0)!);
}

function columns(text: string): number {
  if (isPlainAscii(text)) return text.length;
  let count = 0;
  for (const character of text) count += columnsOf(character);
  return count;
}

/** A text that is fit to show, cut with `…` to at most `most` columns. */
export function fit(text: string, most: number): string {
  if (text.length <= most && isPlainAscii(text)) return text;
  // Marks take no room, so a text's length needs a bound of its own.
  const start = showable(text.slice(0, most * MOST_UNITS_PER_COLUMN));
  if (start.length === text.length && columns(start) <= most) return start;
  let kept = "";
  let count = 0;
  for (const character of start) {
    if ((count += columnsOf(character)) >= most) break;
    kept += character;
  }
  return `${kept}…`;
}

export const codeWidth = (text: string, size = CODE_SIZE): number => columns(text) * ADVANCE * size;

function emsOf(letter: string): number {
  if (" ·.,:'fijlrt".includes(letter)) return NARROW_LETTER;
  return /[mwA-Z…]/.test(letter) ? WIDE_LETTER : USUAL_LETTER;
}

const ASCII_EMS = Array.from({ length: LAST_PRINTABLE + 1 }, (_, unit) => emsOf(String.fromCharCode(unit)));

/** A little more than the width of the diagram's own words. A program's text is always set as code. */
export function proseWidth(text: string, size = NOTE_SIZE): number {
  let ems = 0;
  if (isPlainAscii(text)) for (let index = 0; index < text.length; index++) ems += ASCII_EMS[text.charCodeAt(index)]!;
  else for (const letter of text) ems += emsOf(letter);
  return ems * size;
}

export const sentenceWidth = (sentence: Sentence, size = NOTE_SIZE): number =>
  sentence.reduce((sum, { kind, text }) => sum + (kind === "text" ? proseWidth : codeWidth)(text, size), 0);

export const wordsOf = (sentence: Sentence): string => sentence.map(({ text }) => text).join("");

/** For an element's content or a quoted attribute. */
export const escape = (text: string): string =>
  HARMLESS.test(text) ? text : showable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
