// Text to bytes and back, by the platform's own tables, so that it works in the page too.

const REPLACEMENT = "\ufffd";

/** The upper halves of the DOS code pages that the platform lacks. */
const DOS = new Map([
  [
    "cp437",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  ],
  [
    "cp850",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
  ],
]);

/** Whether `decode` and `encode` take this name: a WHATWG label, where `ascii` and `latin1` mean exactly that. */
export function isEncoding(encoding: string): boolean {
  if (DOS.has(encoding)) return true;
  try {
    new TextDecoder(encoding);
    return true;
  } catch {
    return false;
  }
}

/** With `lenient`, bytes that mean nothing become U+FFFD. Without it, they make the result undefined. */
export function decode(bytes: Uint8Array, encoding: string, lenient = false): string | undefined {
  const upper = DOS.get(encoding);
  if (upper) return Array.from(bytes, (byte) => upper[byte - 128] ?? String.fromCharCode(byte)).join("");
  // TextDecoder takes both of these names for windows-1252.
  if (encoding === "latin1" || encoding === "ascii") {
    const last = encoding === "ascii" ? 0x7f : 0xff;
    const text = Array.from(bytes, (byte) => (byte > last ? REPLACEMENT : String.fromCharCode(byte))).join("");
    return lenient || !text.includes(REPLACEMENT) ? text : undefined;
  }
  const decoder = new TextDecoder(encoding, { fatal: !lenient, ignoreBOM: true });
  try {
    // Streaming avoids a shortcut in some Node releases that reads windows-1252 as Latin-1.
    return encoding === "utf-8" ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Undefined if the encoding lacks one of the characters. */
export function encode(text: string, encoding: string): Uint8Array | undefined {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding === "utf-16le" || encoding === "utf-16be") {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === "utf-16le");
    return new Uint8Array(view.buffer);
  }
  const table = reverseTable(encoding);
  const bytes: number[] = [];
  for (const character of text) {
    const sequence = table.get(character);
    if (!sequence) return undefined;
    bytes.push(...sequence);
  }
  return Uint8Array.from(bytes);
}

/** The platform only decodes legacy encodings, so the way back is found by decoding each sequence of one or two bytes. */
function reverseTable(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const add = (...sequence: number[]): boolean => {
    const character = decode(Uint8Array.from(sequence), encoding, true)!;
    if (character.includes(REPLACEMENT)) return false;
    if (!table.has(character)) table.set(character, sequence);
    return true;
  };
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  for (const lead of bytes.filter((byte) => !add(byte))) for (const trail of bytes) add(lead, trail);
  return table;
}
