import type { Span } from "../../../source/positions.ts";

/**
 * `kind` is the text of a keyword or an operator, or one of NAME, NUMBER, STRING, NEWLINE, INDENT, DEDENT, END and
 * ERROR. An f-string or t-string is FSTART, the tokens of each field within its braces, and FEND.
 */
export interface Token extends Span {
  readonly kind: string;
  /** A NAME's identifier, the lower-case prefix of a STRING or FSTART, or an ERROR's message. */
  readonly value: string;
}

/** A syntax error. It is thrown often while trying alternatives, so it is no `Error`, which would capture a stack. */
export class Mistake implements Span {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number,
  ) {}
}

/** These can only start a statement, so inside brackets they show that a bracket was left open. */
export const STATEMENT_KEYWORDS = new Set(
  "assert break class continue def del elif except finally global import nonlocal pass raise return try while with".split(
    " ",
  ),
);

const OTHER_KEYWORDS = "False None True and as async await else for from if in is lambda not or yield".split(" ");

/** Maps each keyword to one shared string, which makes comparing kinds quick. */
export const KEYWORDS = new Map([...STATEMENT_KEYWORDS, ...OTHER_KEYWORDS].map((word) => [word, word]));

export const AUGMENTED = new Set("+= -= *= /= //= %= @= &= |= ^= <<= >>= **=".split(" "));

/** The operators by the code of their first character, longest first. */
export const OPERATORS: string[][] = Array.from({ length: 128 }, () => []);
for (const operator of [
  ...AUGMENTED,
  ..."... ** // << >> <= >= == != -> :=".split(" "),
  ..."+-*/%@&|^~<>()[]{},:.;=!",
]) {
  OPERATORS[operator.charCodeAt(0)]!.push(operator);
}
for (const operators of OPERATORS) operators.sort((a, b) => b.length - a.length);

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

export const STRING_PREFIX = /^(?:[rubft]|r[bft]|[bft]r)$/i;
export const IDENTIFIER = /[\p{XID_Start}_]\p{XID_Continue}*/uy;

const DIGITS = String.raw`\d(?:_?\d)*`;
export const NUMBER = new RegExp(
  String.raw`0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:e[-+]?${DIGITS})?j?`,
  "iy",
);
/** A letter may not follow a number, except for these keywords: `1if x else 2` is valid. */
export const BAD_NUMBER_END = /(?!and|else|for|if|in|is|not|or)\w+/y;
