// Parses with Acorn, and salvages what it can of a file that has a syntax error.
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { type Options, Parser, type Program } from "acorn";
import jsx from "acorn-jsx";
import { parse as parseLoosely } from "acorn-loose";
import type { Problem } from "../model.ts";
import { decoratorsAfterTypes } from "./decorators.ts";
import { defaultFrom } from "./default-from.ts";
import { genericsBesideJsx } from "./generics.ts";
import { indexLongScopes } from "./long-scopes.ts";

export interface Mistake {
  readonly message: string;
  readonly start: number;
}

export interface Parsed {
  readonly program: Program;
  readonly isModule: boolean;
  /** Names declared twice. The parser goes on past these. */
  readonly problems: readonly Problem[];
  readonly mistake: Mistake | undefined;
}

const REDECLARED = /^Identifier '(.+)' has already been declared/;
/** How many broken lines are set aside before types and JSX are given up on. */
const MAX_REPAIRS = 8;

/** In `typescript`, `<T>x` is a cast. */
const EXTENSIONS = {
  javascript: () => Parser,
  jsx: () => Parser.extend(jsx(), defaultFrom),
  typescript: () => Parser.extend(tsPlugin(), decoratorsAfterTypes),
  tsx: () => Parser.extend(tsPlugin({ jsx: true }), genericsBesideJsx, decoratorsAfterTypes),
};
export type Dialect = keyof typeof EXTENSIONS;
export const hasTypes = (dialect: Dialect): boolean => dialect === "typescript" || dialect === "tsx";
const parsers: Partial<Record<Dialect, typeof Parser>> = {};

/**
 * Without `isModule`, the text is a script unless it only parses as a module, which is how Node decides.
 * A text that `isPiece` of a file may export what another piece declares.
 */
export function parse(text: string, dialect: Dialect, isModule: boolean | undefined, isPiece = false): Parsed {
  const mistakes: (Mistake & { isModule: boolean })[] = [];
  for (const asModule of isModule === undefined ? [false, true] : [isModule]) {
    const result = attempt(text, dialect, asModule, isPiece);
    if (!("program" in result)) mistakes.push({ ...result, isModule: asModule });
    // The TypeScript parser lets a script import and export.
    else if (asModule || isModule === false || !result.program.body.some(({ type }) => /^(Im|Ex)port/.test(type)))
      return isModule === undefined && isCommonJs(result.program) ? { ...result, isModule: false } : result;
  }
  const mistake = mistakes.reduce((best, next) => (next.start > best.start ? next : best));
  return { ...salvage(text, dialect, mistake, mistake.isModule), mistake };
}

/** TypeScript's `import x = require()` and `export =` parse only as a module, but stand for CommonJS. */
function isCommonJs({ body }: Program): boolean {
  const has = (pattern: RegExp): boolean => body.some(({ type }) => pattern.test(type));
  return has(/^TS(ImportEquals|ExportAssignment)/) && !has(/^(Im|Ex)port/);
}

function options(isModule: boolean): Options {
  const sourceType = isModule ? "module" : "commonjs";
  return { ecmaVersion: "latest", sourceType, allowHashBang: true };
}

export function attempt(text: string, dialect: Dialect, isModule: boolean, isPiece = false): Parsed | Mistake {
  const problems: Problem[] = [];
  const Base = (parsers[dialect] ??= EXTENSIONS[dialect]()) as unknown as new (
    options: Options,
    text: string,
  ) => Parser;
  const parser = new Base({ ...options(isModule), locations: hasTypes(dialect) }, text);
  indexLongScopes(parser);
  const raising = parser as unknown as Record<"raise" | "raiseRecoverable", (at: number, message: string) => void>;
  const { raiseRecoverable } = raising;
  raising.raiseRecoverable = (start, message) => {
    if (isPiece && /^Export '.+' is not defined/.test(message)) return;
    const name = REDECLARED.exec(message)?.[1];
    if (name === undefined) return raiseRecoverable.call(parser, start, message);
    const problem = { code: "redeclared", message: `\`${name}\` is already declared in this scope.` };
    problems.push({ ...problem, start, end: start + name.length, related: undefined });
  };
  try {
    return { program: parser.parse(), isModule, problems, mistake: undefined };
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const { message, pos } = error as Error & { pos?: number };
    if (message.startsWith("Not enough stack space")) throw new RangeError(message, { cause: error });
    return { message: message.replace(/\.? \(\d+:\d+\)$/, ""), start: pos ?? 0 };
  }
}

/** The loose parser knows neither types nor JSX, so such code is first tried without the lines that it stumbles on. */
function salvage(text: string, dialect: Dialect, first: Mistake, isModule: boolean): Parsed {
  let mended = text;
  let mistake = first;
  const isBeyondLoose = hasTypes(dialect) || (dialect === "jsx" && /<\/\w*>|\/>/.test(text));
  for (let repairs = 0; isBeyondLoose && repairs < MAX_REPAIRS; repairs++) {
    const candidates = [mistake.start, mended.slice(0, mistake.start).trimEnd().length - 1].map((at) =>
      blankLine(mended, at),
    );
    const results = [...candidates, `${mended}\n}`].map((candidate) => attempt(candidate, dialect, isModule));
    const whole = results.find((result) => "program" in result);
    if (whole) return whole;
    const best = (results[1] as Mistake).start > (results[0] as Mistake).start ? 1 : 0;
    mended = candidates[best]!;
    mistake = results[best] as Mistake;
  }
  return { program: parseLoosely(text, options(isModule)), isModule, problems: [], mistake: undefined };
}

function blankLine(text: string, at: number): string {
  const start = text.lastIndexOf("\n", at - 1) + 1;
  const end = (text + "\n").indexOf("\n", at);
  return text.slice(0, start) + " ".repeat(Math.max(0, end - start)) + text.slice(end);
}
