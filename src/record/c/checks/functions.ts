// What the C library's functions do with the memory that the program gives them.
import type { Family } from "../model/cells.ts";

/** A call, as its arguments and its result show it. */
export interface Call {
  args: number[];
  /** The length of the text at an address. */
  strlen(address: number): number;
  /** An `int`. It is there only once the call has returned. */
  result: number;
}

/** The use of so many bytes from the address in the argument `at`. A text must also fit the array that it is put in. */
export interface Access {
  at: number;
  bytes: number;
  isRead?: boolean;
  isText?: boolean;
}

type Accesses = (call: Call) => Access[];

const text = (bytes: number): Access[] => [{ at: 0, bytes, isText: true }];
const copiesText: Accesses = ({ args, strlen }) => text(strlen(args[1]!) + 1);
const copiesBytes: Accesses = ({ args }) => [
  { at: 0, bytes: args[2]! },
  { at: 1, bytes: args[2]!, isRead: true },
];
const readsLine: Accesses = ({ args, strlen, result }) => (result === 0 ? [] : text(strlen(args[0]!) + 1));

/** For these, the arguments tell. */
export const BEFORE: Record<string, Accesses> = {
  strcpy: copiesText,
  stpcpy: copiesText,
  strncpy: ({ args }) => text(args[2]!),
  strcat: ({ args, strlen }) => text(strlen(args[0]!) + strlen(args[1]!) + 1),
  strncat: ({ args, strlen }) => text(strlen(args[0]!) + Math.min(strlen(args[1]!), args[2]!) + 1),
  memcpy: copiesBytes,
  memmove: copiesBytes,
  memset: ({ args }) => [{ at: 0, bytes: args[2]! }],
};

/** For these, only the result does. */
export const AFTER: Record<string, Accesses> = {
  sprintf: ({ result }) => text(result + 1),
  snprintf: ({ args, result }) => text(Math.min(args[1]!, result + 1)),
  gets: readsLine,
  fgets: readsLine,
  fread: ({ args, result }) => [{ at: 0, bytes: result * args[1]! }],
  read: ({ result }) => [{ at: 1, bytes: result }],
};

/** The compiler would put code of its own in place of a call, and there would be no call to check. */
export const NOT_INLINED = [...Object.keys(BEFORE), "sprintf", "snprintf"];

/** Which argument is the format. */
export const SCANNERS: Record<string, number> = { scanf: 0, fscanf: 1, sscanf: 1 };
export const PRINTERS: Record<string, number> = { printf: 0, fprintf: 1, dprintf: 1, sprintf: 1, snprintf: 2 };

/** The arguments that are read up to their zero. */
export const READS_TEXT: Record<string, number[]> = {
  ...Object.fromEntries("puts fputs strlen strdup atoi atol atof sscanf".split(" ").map((name) => [name, [0]])),
  strcpy: [1],
  stpcpy: [1],
  strcat: [0, 1],
};

/** These follow each pointer that they are given. */
export const FOLLOWS_ALL =
  /^(?:str(?:n?(?:cpy|cat|cmp|casecmp|dup)|len|r?chr|str|c?spn|tok|to[dl])|mem(?:cpy|move|set|cmp|chr)|f?(?:puts|gets)|[fs]?scanf|ato[ilf]|fread|fwrite|qsort)$/;

/** By the names that the linker knows. */
export function familyOf(symbol: string | undefined = ""): Family | undefined {
  if (/^_Z(?:nw|dl)/.test(symbol)) return "new";
  if (/^_Z(?:na|da)/.test(symbol)) return "new[]";
  return /^(?:malloc|calloc|realloc|free|strn?dup)$/.test(symbol) ? "malloc" : undefined;
}

/** The form of `delete` that is told the size of its object. */
export const SIZED_DELETE = "_ZdlPvm";

/** For each argument that a format of `printf` takes: whether it is a text, and if so whether all of it is printed. */
export function printedBy(format: string): ("whole" | "start" | undefined)[] {
  if (/%\d+\$/.test(format)) return [];
  return [...format.matchAll(/%([-+ #0-9.*']*)([hlLjzt]*[a-zA-Z%])/g)].flatMap(([, flags = "", letter]) => {
    const widths = [...flags].filter((each) => each === "*").map(() => undefined);
    if (letter === "%" || letter === "m") return widths;
    return [...widths, letter === "s" ? (flags.includes(".") ? "start" : "whole") : undefined];
  });
}

/** For each argument that a format of `scanf` takes: whether it counts in the result, and whether it gets a text. */
export function scannedBy(format: string): { counts: boolean; isText: boolean }[] {
  if (/%\d+\$/.test(format)) return [];
  return [...format.matchAll(/%(\*?)\d*([mhlLjztq]*)(\[\^?\]?[^\]]*\]|[a-zA-Z%])/g)]
    .filter(([, skipped, , letter]) => !skipped && letter !== "%")
    .map(([, , size, letter = ""]) => ({ counts: letter !== "n", isText: !size && /^[s[]/.test(letter) }));
}
