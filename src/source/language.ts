export const LANGUAGES = ["python", "javascript", "typescript", "html", "c", "cpp"] as const;
export type Language = (typeof LANGUAGES)[number];

/** Such a program runs only on the command line, under the user's own compiler and debugger. */
export const isCompiled = (language: Language | undefined): boolean => language === "c" || language === "cpp";

const ENDINGS: Record<Language, readonly string[]> = {
  python: ["py", "pyw", "pyi"],
  javascript: ["js", "mjs", "cjs"],
  typescript: ["ts", "mts", "cts"],
  html: ["html", "htm"],
  c: ["c", "h"],
  cpp: ["cpp", "cc", "cxx", "c++", "hpp", "hh", "hxx"],
};

const INTERPRETERS: readonly (readonly [Language, RegExp])[] = [
  ["python", /[\s/!](?:(?:python|pypy)[\d.]*[tw]?|uv run)(?:\s|$)/],
  ["typescript", /[\s/!](?:tsx|ts-node|deno|bun)(?:\s|$)/],
  ["javascript", /[\s/!](?:node|nodejs)(?:\s|$)/],
];

/** The language that a file's ending stands for, in either case. */
export function languageOfPath(path: string): Language | undefined {
  const ending = /\.([^./\\]+)$/.exec(path)?.[1]?.toLowerCase();
  return LANGUAGES.find((language) => ending !== undefined && ENDINGS[language].includes(ending));
}

/** The language of the interpreter that the text's `#!` line names. */
export function languageOfShebang(text: string): Language | undefined {
  const line = /^#![^\r\n]*/.exec(text)?.[0];
  return line === undefined ? undefined : INTERPRETERS.find(([, pattern]) => pattern.test(line))?.[0];
}
