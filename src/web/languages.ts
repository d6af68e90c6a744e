// The page's languages. To add one: an entry here, a folder beside python/, and its engine in scripts/build-web.ts.
import type { Extension } from "@codemirror/state";
import type { Sentence } from "../explain/sentence.ts";
import type { Analysis } from "../scopes/model.ts";
import type { Language, SourceText } from "../source/read.ts";
import type { Trace } from "../trace/trace.ts";

/** The part of a language that is loaded when a file of it is first shown. */
export interface LanguageSupport {
  /** Syntax colours and indentation. */
  editor: Extension;
  analyse(source: SourceText): Analysis;
  /** What to tell the user if a run failed for being in the page. `entry` is the path of the program. */
  advise?(trace: Trace, entry: string): Sentence | undefined;
  /** Whether a run that was recorded elsewhere found no input, so that it is better run again here. */
  lackedInput?(trace: Trace): boolean;
}

export interface PageLanguage {
  title: string;
  /** The name of a new program's file. */
  mainFile: string;
  /** Its key in `ENGINES` of scripts/build-web.ts. Languages may share one. */
  engine: string;
  load(): Promise<LanguageSupport>;
}

export const PAGE_LANGUAGES: Partial<Record<Language, PageLanguage>> = {
  python: {
    title: "Python",
    mainFile: "main.py",
    engine: "python",
    load: async () => (await import("./python/support.ts")).python,
  },
  javascript: {
    title: "JavaScript",
    mainFile: "main.js",
    engine: "javascript",
    load: async () => (await import("./javascript/support.ts")).javascript,
  },
  typescript: {
    title: "TypeScript",
    mainFile: "main.ts",
    engine: "javascript",
    load: async () => (await import("./javascript/support.ts")).typescript,
  },
  html: {
    title: "HTML",
    mainFile: "index.html",
    engine: "javascript",
    load: async () => (await import("./javascript/html-support.ts")).html,
  },
};

/** The languages whose runs the page shows but cannot make. */
export const COMPILED_TITLES: Partial<Record<Language, string>> = { c: "C", cpp: "C++" };

export const compiledEditor = async (): Promise<Extension> => (await import("@codemirror/lang-cpp")).cpp();
