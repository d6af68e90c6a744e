// Reads what the user opens or drops: source files, a folder of them, or a trace.
import { MEGABYTE } from "../../source/figure.ts";
import { ENTRIES } from "../../source/language.ts";
import { scriptOf } from "../../source/notebook-script.ts";
import { isNotebook, readNotebook } from "../../source/notebook.ts";
import { readSource, typedText } from "../../source/read.ts";
import { languageOfPath } from "../../source/language.ts";
import { openTrace } from "../../trace/file.ts";
import { isTraceFile } from "../../trace/first-line.ts";
import { requireWithin } from "../../trace/limits.ts";
import type { Trace } from "../../trace/trace.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";
import { languageOf, type Program } from "./workspace.ts";

const MOST_FILES = 200;
const MOST_BYTES = 5_000_000;
/** A notebook may be this many times as large. */
const NOTEBOOK_ALLOWANCE = 20;
/** What a project's folder holds besides the project. */
const FOREIGN = new Set(ENTRIES.flatMap(({ foreign }) => foreign?.inPage ?? []));
/** Enough to tell a trace file. */
const HEAD_BYTES = 32;
/** The file of the lowest rank is the program. */
const RANK = { main: 0, notImported: 1, imported: 2, perFolder: 10 };

const isIgnored = (name: string): boolean => name.startsWith(".") || FOREIGN.has(name);

export interface Picked {
  path: string;
  file: File;
}

export const pickedFrom = (files: FileList): Picked[] =>
  [...files]
    .map((file) => ({ path: file.webkitRelativePath || file.name, file }))
    .filter(({ path }) => !path.includes("/") || !path.split("/").some((part, depth) => depth && isIgnored(part)));

async function walk(entry: FileSystemEntry, found: Picked[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    found.push({ path: entry.fullPath.slice(1), file });
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  while (found.length <= MOST_FILES) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return;
    for (const each of some) if (!isIgnored(each.name)) await walk(each, found);
  }
}

export async function droppedFrom({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return pickedFrom(files);
  const found: Picked[] = [];
  for (const entry of entries) await walk(entry, found);
  return found;
}

/** A file that is not source is data for the program to read, if it is text at all. */
function decode(bytes: Uint8Array, path: string): string | undefined {
  if (isNotebook(path)) return scriptOf(readNotebook(bytes, path));
  if (languageOfPath(path)) return typedText(readSource(bytes, path));
  try {
    return bytes.includes(0)
      ? undefined
      : new TextDecoder("utf-8", { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    return undefined;
  }
}

/** Of the source files nearest the top: one called `main`, or else one that no other seems to import. */
function entryOf(files: ProgramFile[]): ProgramFile | undefined {
  const rank = ({ path }: ProgramFile): number => {
    const stem = path.replace(/^.*\/|\.\w+$/g, "");
    const isNamed = files.some((other) => other.path !== path && other.text.includes(stem));
    return (
      RANK.perFolder * path.split("/").length +
      (/^_*main_*$/.test(stem) ? RANK.main : isNamed ? RANK.imported : RANK.notImported)
    );
  };
  return files.filter(languageOf).sort((a, b) => rank(a) - rank(b))[0];
}

/** Throws an error whose message is fit to show. `skipped` has the paths of files that are not text. */
export async function readPicked(
  picked: Picked[],
  repaired: ReadonlyMap<string, string>,
): Promise<{ trace: Trace } | { program: Program; skipped: string[] }> {
  const [first] = picked;
  if (!first) throw new Error("there are no files in it.");
  const head = new Uint8Array(await first.file.slice(0, HEAD_BYTES).arrayBuffer());
  if (picked.length === 1 && (isTraceFile(head) || first.path.toLowerCase().endsWith(".trace"))) {
    requireWithin("bytes", first.file.size);
    return { trace: openTrace(new Uint8Array(await first.file.arrayBuffer())) };
  }
  if (picked.length > MOST_FILES) throw new Error(`the page takes at most ${MOST_FILES} files.`);
  // Most of a notebook is its outputs, which the page does not keep.
  const sizes = picked.map(({ path, file }) => (isNotebook(path) ? file.size / NOTEBOOK_ALLOWANCE : file.size));
  if (sizes.reduce((sum, size) => sum + size, 0) > MOST_BYTES) {
    throw new Error(`the page takes at most ${MOST_BYTES / MEGABYTE} MB of files.`);
  }
  // A single folder is the program's own, and no part of its paths.
  const folder = first.path.slice(0, first.path.indexOf("/") + 1);
  const skip = picked.every(({ path }) => path.startsWith(folder)) ? folder.length : 0;
  const files = [];
  const skipped = [];
  for (const { path: whole, file } of picked) {
    const path = whole.slice(skip);
    const text = repaired.get(path) ?? decode(new Uint8Array(await file.arrayBuffer()), path);
    if (text === undefined) skipped.push(path);
    else files.push({ path, text });
  }
  const entry = entryOf(files);
  if (!entry) throw new Error("no file is a program or a trace. A program's name has an ending such as .py.");
  return { program: { files: [entry, ...files.filter((file) => file !== entry)], entry: entry.path }, skipped };
}
