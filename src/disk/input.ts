// Reads what the user named: a file, a pipe or standard input.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { patiently } from "../record/patiently.ts";
import { MEGABYTE } from "../source/figure.ts";
import { requireReadableSize } from "../source/limits.ts";
import { isNotebook, readNotebook } from "../source/notebook.ts";
import { type Language, readSource, type SourceText } from "../source/read.ts";
import { SourceError } from "../source/error.ts";
import { Failure, fileFailure } from "./failure.ts";

const CHUNK_BYTES = 1 << 16;

export const isStandardInput = (path: string): boolean => path === "-";

/** The name under which messages speak of a path. */
export const shownPath = (path: string): string => (isStandardInput(path) ? "<stdin>" : path);

/** `vet` sees the first bytes and the size so far, and throws to refuse them, so an endless input is never read whole. */
export function readInput(path: string, vet: (head: Uint8Array, size: number) => void): Uint8Array {
  let descriptor = 0;
  try {
    if (!isStandardInput(path)) descriptor = openSync(path, "r");
    const stated = fstatSync(descriptor).size;
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const parts: Buffer[] = [];
    for (let size = 0, count; (count = patiently(() => readSync(descriptor, buffer))) > 0;) {
      parts.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
      vet(parts[0]!, Math.max(size, stated));
    }
    return Buffer.concat(parts);
  } catch (error) {
    throw error instanceof SourceError || error instanceof Failure
      ? error
      : fileFailure("read", shownPath(path), error);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

/** A source file, or a notebook's code cells. @throws SourceError or Failure. */
export function readSourceFile(path: string, language?: Language): SourceText {
  return codeOf(readCodeBytes(path), path, language);
}

/** A notebook holds its outputs too, and pictures among them. */
const MAX_NOTEBOOK_BYTES = 300 * MEGABYTE;

export function requireCodeSize(size: number, path: string): void {
  if (!isNotebook(path)) requireReadableSize(size, shownPath(path));
  else if (size > MAX_NOTEBOOK_BYTES) {
    throw new SourceError(path, `the notebook is larger than ${MAX_NOTEBOOK_BYTES / MEGABYTE} MB. Clear its outputs.`);
  }
}

/** The bytes of a source file or a notebook. @throws SourceError or Failure. */
export function readCodeBytes(path: string): Uint8Array {
  return readInput(path, (_, size) => requireCodeSize(size, path));
}

/** As `readSource`, and for a notebook its code cells. */
export function codeOf(bytes: Uint8Array, path: string, language?: Language): SourceText {
  return isNotebook(path) ? readNotebook(bytes, path) : readSource(bytes, shownPath(path), language);
}
