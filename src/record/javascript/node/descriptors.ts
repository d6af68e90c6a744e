// Blocking reads and writes, with copies of Node's functions that the program cannot replace.
import fs from "node:fs";
import { patiently } from "../../patiently.ts";
import { uncurry } from "../probe/safe.ts";
import { HEAD } from "./channel.ts";

const { readSync, writeSync } = fs;
const Bytes = Uint8Array;
const copyInto = uncurry<Uint8Array, [Uint8Array, number], unknown>(Uint8Array.prototype.set);
export const encode = TextEncoder.prototype.encode.bind(new TextEncoder());
export const decode = TextDecoder.prototype.decode.bind(new TextDecoder());

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;)
    done += patiently(() => writeSync(descriptor, bytes, done, bytes.length - done));
}

export function writeFrame(descriptor: number, kind: number, body: Uint8Array): void {
  const frame = new Bytes(HEAD + body.length);
  frame[0] = kind;
  for (let index = 0; index < 4; index++) frame[1 + index] = body.length >>> (8 * index);
  copyInto(frame, body, HEAD);
  writeAll(descriptor, frame);
}

/** Waits for the host's reply, which channel.ts lays out. */
export function readReply(descriptor: number): string {
  const take = (length: number): Uint8Array => {
    const bytes = new Bytes(length);
    for (let done = 0, count = 1; done < length && count > 0; done += count)
      count = patiently(() => readSync(descriptor, bytes, done, length - done, null));
    return bytes;
  };
  const head = take(4);
  return decode(take(head[0]! | (head[1]! << 8) | (head[2]! << 16) | (head[3]! << 24)));
}

/** Reads a byte at a time, so that what follows the line is left for the program. */
export function readLine(): string | null {
  const line: number[] = [];
  const byte = new Bytes(1);
  for (;;) {
    const isEnd = patiently(() => readSync(0, byte, 0, 1, null)) === 0;
    if (isEnd && line.length === 0) return null;
    if (isEnd || byte[0] === 10) return decode(new Bytes(line));
    if (byte[0] !== 13) line[line.length] = byte[0]!;
  }
}
