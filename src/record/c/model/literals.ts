// Numbers, characters and strings, written as C source would have them.
import { isUtf8 } from "node:buffer";
import type { Plain } from "../../../trace/values.ts";
import type { Field, Type } from "../debug/types.ts";

/** How many bytes of a string are recorded. */
export const MOST_TEXT = 1000;
const ESCAPES: Record<string, string> = { "\0": "\\0", "\n": "\\n", "\t": "\\t", "\r": "\\r", "\\": "\\\\" };

export const plain = (type: string, text: string): Plain => ({ kind: "plain", type, text });

function quoted(bytes: Buffer, mark: string): string {
  const isText = isUtf8(bytes);
  const escape = (character: string): string => {
    const code = character.codePointAt(0)!;
    if (character === mark) return `\\${mark}`;
    const isVisible = code >= 0x20 && (code < 0x7f || (isText && code >= 0xa0));
    return ESCAPES[character] ?? (isVisible ? character : `\\${code.toString(8).padStart(3, "0")}`);
  };
  return mark + [...bytes.toString(isText ? "utf8" : "latin1")].map(escape).join("") + mark;
}

/** `bytes` are the first of `length`. */
export function stringValue(type: string, bytes: Buffer, length = bytes.length): Plain {
  const text = quoted(bytes, '"');
  return length > bytes.length ? { ...plain(type, text.slice(0, -1)), length } : plain(type, text);
}

export function integerOf(bytes: Buffer, isSigned: boolean, bits?: Field["bits"]): bigint {
  const whole = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n) >> BigInt(bits?.start ?? 0);
  return (isSigned ? BigInt.asIntN : BigInt.asUintN)(bits?.count ?? 8 * bytes.length, whole);
}

/** The x87 format. It is shown with the precision and range of a `double`. */
function longDouble(bytes: Buffer): number {
  const [fraction, top] = [Number(bytes.readBigUInt64LE()) / 2 ** 63, bytes.readUInt16LE(8)];
  const exponent = top & 0x7fff;
  const size = exponent === 0x7fff ? (fraction === 1 ? Infinity : NaN) : fraction * 2 ** (exponent - 16383);
  return top & 0x8000 ? -size : size;
}

/** The shortest text that reads back as the same number. */
function floatText(bytes: Buffer): string {
  let value = bytes.length === 4 ? bytes.readFloatLE() : bytes.length === 8 ? bytes.readDoubleLE() : longDouble(bytes);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0.0";
  for (let digits = 1; bytes.length === 4 && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) !== value) continue;
    value = short;
    break;
  }
  return String(value).replace(/^-?\d+$/, "$&.0");
}

/** A scalar's value, and its number if it is an integer. */
export function scalarValue(type: Type & { kind: "scalar" }, bytes: Buffer, bits?: Field["bits"]): [Plain, number?] {
  const { name, encoding, names } = type;
  if (encoding === "float") return [plain(name, floatText(bytes))];
  const integer = integerOf(bytes, encoding === "signed" || encoding === "char", bits);
  const number = Number(integer);
  const word =
    encoding === "bool"
      ? ["false", "true"][number]
      : encoding === "char" && !bits
        ? quoted(bytes, "'")
        : names?.get(number);
  return [plain(name, word ?? String(integer)), Number.isSafeInteger(number) ? number : undefined];
}
