// Strings and bytes between their contents and their `repr`.
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", a: "\x07", b: "\b", f: "\f", v: "\v" };

function hexEscape(character: string): string {
  const point = character.codePointAt(0)!;
  const [letter, digits] = point < 0x100 ? ["x", 2] : point < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${point.toString(16).padStart(digits, "0")}`;
}

const quoteFor = (text: string): string => (text.includes("'") && !text.includes('"') ? '"' : "'");

const escaped = (text: string, unprintable: RegExp): string =>
  text.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character]!).replace(unprintable, hexEscape);

export function stringLiteral(text: string): string {
  const quote = quoteFor(text);
  return quote + escaped(text, /(?! )[\p{C}\p{Z}]/gu).replaceAll(quote, `\\${quote}`) + quote;
}

/** As inside `bytearray(...)`, where CPython escapes a single quote even between double ones. */
export function bytearrayLiteral(bytes: number[]): string {
  const text = bytes.map((byte) => String.fromCharCode(byte)).join("");
  return `b${quoteFor(text)}${escaped(text, /[^ -~]/g).replaceAll("'", "\\'")}${quoteFor(text)}`;
}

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
