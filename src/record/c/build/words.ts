// Shell commands, as far as finding a compiler's arguments in them needs.
import { run } from "../toolchain.ts";

/** A word keeps its quotes, so that the shell can still expand it. */
const WORD = /(?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\([^()]*\)|[^\s\\'"`;&|()<>])+/s;
const TOKEN = new RegExp(String.raw`\d*[<>]+&?\s*${WORD.source}|${WORD.source}|[;&|()]`, "gs");
const QUOTED = /\\(.)|'([^']*)'|"((?:\\.|[^"\\])*)"/gs;

/** The simple commands of a line, each as its words and without its redirections. A parenthesis stands alone. */
export function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const [token] of line.matchAll(TOKEN)) {
    if (/^[()]$/.test(token)) commands.push([token], []);
    else if (/^[;&|]$/.test(token)) commands.push([]);
    else if (!/^\d*[<>]/.test(token)) commands.at(-1)!.push(token);
  }
  return commands.filter((words) => words.length > 0);
}

export const unquote = (word: string): string =>
  word.replace(
    QUOTED,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? double!.replace(/\\(["\\$`])/g, "$1"),
  );

/** Splits a text at the spaces outside its quotes, and expands nothing. There are no words if a quote is left open. */
export function wordsOf(text: string): string[] | undefined {
  if (/['"]/.test(text.replace(QUOTED, ""))) return undefined;
  return (text.match(new RegExp(String.raw`(?:${QUOTED.source}|\S)+`, "gs")) ?? []).map(unquote);
}

/** What a command gets for its words. Recipes often hold `*.c`, or `pkg-config` between backticks. */
export async function expand(words: string[], cwd: string): Promise<string[]> {
  if (!words.some((word) => /[*?`$~]/.test(word))) return words.map(unquote);
  const { stdout } = await run("/bin/sh", ["-c", String.raw`printf '%s\0' ${words.join(" ")}`], { cwd });
  return stdout.split("\0").slice(0, -1);
}
