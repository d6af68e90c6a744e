// Strings and bytes between their contents and their `repr`.
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", a: "\x07", b: "\b", f: "\f", v: "\v" };

function hexEscape(character: string): string {
  const point = character.codePointAt(0)!;
  const [letter, digits] = point < 0x100 ? ["x", 2] : point < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${point.toString(16).padStart(digits, "0")}`;
}

function quoted(text: string, unprintable: RegExp): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character]!).replace(unprintable, hexEscape);
  return quote + body.replaceAll(quote, `\\${quote}`) + quote;
}

export const stringLiteral = (text: string): string => quoted(text, /(?! )[\p{C}\p{Z}]/gu);

export const bytesLiteral = (bytes: number[]): string =>
  `b${quoted(bytes.map((byte) => String.fromCharCode(byte)).join(""), /[^ -~]/g)}`;

/** The contents of a string literal, given what stands between its quotes. */
export function unescape(body: string): string {
  return body.replace(
    /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|U(00(?:0\p{AHex}|10)\p{AHex}{4})|([0-7]{1,3})|(.))/gsu,
    (all, ...groups) => {
      const [byte, short, long, octal, other] = groups as (string | undefined)[];
      if (other !== undefined) return UNESCAPES[other] ?? (`\\'"`.includes(other) ? other : all);
      return String.fromCodePoint(octal ? parseInt(octal, 8) : parseInt((byte ?? short ?? long)!, 16));
    },
  );
}
