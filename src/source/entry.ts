// What describes a language. Each has one entry, in the index.ts of its folder here, and is listed in language.ts.
import type { CellRules } from "./cells.ts";
import type { Habits } from "./mishaps.ts";
import type { Margins } from "./paste.ts";
import type { InertParts } from "./stray-bytes.ts";

/** The folders that serve a language in each layer. Languages may share one; parts.ts says how they are loaded. */
export interface Folders {
  /** In record/. Without one the language is never run, and its `page.advice` says why. */
  readonly recorder?: string;
  /** In explain/. */
  readonly dialect: string;
  /** In web/. */
  readonly page: string;
  /** In scopes/. */
  readonly analyser?: string;
  /** In check/. */
  readonly checker?: string;
}

export interface DeclaredEncoding {
  readonly written: string;
  /** The name that `decode` takes. */
  readonly encoding: string;
}

/** A language that runs in the page. */
export interface InPage {
  /** Its engine's name in scripts/languages/. Languages may share one. */
  readonly engine: string;
  /** The name of a new program's file. */
  readonly mainFile: string;
}

/** A language whose runs the page shows but cannot make. */
export interface NotInPage {
  readonly engine?: undefined;
  /** Says why not, and what it takes. If it has a recorder, the commands to type follow. */
  readonly advice: string;
}

/** What a project holds besides its own code. */
export interface Foreign {
  /** The names of folders that `check` does not enter. */
  readonly folders?: readonly string[];
  /** Nor does it enter a folder that holds one of these names. */
  readonly markers?: readonly string[];
  /** Matches the names of files that it passes over. */
  readonly files?: RegExp;
  /** The names that the page leaves out of a folder that it opens. It goes by names alone. */
  readonly inPage?: readonly string[];
}

/** Every host loads every entry, so one holds only data and the few short functions that reading a file needs. */
export interface LanguageEntry {
  readonly title: string;
  readonly folders: Folders;

  // How to recognise it.
  /** In lower case, without the dot. */
  readonly endings: readonly string[];
  /** Matches a `#!` line that names one of its interpreters. */
  readonly shebang?: RegExp;
  /** The language that it extends, and wins over where a `#!` line names an interpreter of each. */
  readonly supersetOf?: string;
  /** What a Markdown fence calls it, besides its endings. */
  readonly fenceTags?: readonly string[];
  /** What editors call it, if not by its own name. */
  readonly editorId?: string;
  /** Matches the first line of a paste from its prompt. */
  readonly prompt?: RegExp;

  // How to read it.
  /** The encoding that the start of a file declares. */
  readonly declaredEncoding?: (head: string) => DeclaredEncoding | undefined;
  /** Where bytes that are no UTF-8 change nothing, if its engine takes such bytes at all. */
  readonly inertParts?: InertParts;
  /** Widens the margins of a paste's `lines`, which have lost theirs so far. Returns whether they are a transcript. */
  readonly unwrap?: (lines: readonly string[], margins: Margins) => boolean;
  /** What it takes to name the damage that copying did. A language with an analyser of its own syntax needs it. */
  readonly habits?: Habits;
  /** How to read its notebooks. */
  readonly cells?: CellRules;
  readonly foreign?: Foreign;

  // How it runs.
  readonly page: InPage | NotInPage;
  /** Its recorder can run a module by name, for `-m`. */
  readonly runsModules?: boolean;
  /** Its recorder obeys `--include` and `--exclude`. */
  readonly selectsFiles?: boolean;
  /** Its recorder obeys `--only`. */
  readonly selectsFunctions?: boolean;
  /** Its recorder obeys `--with` and `--cflags`. */
  readonly isCompiled?: boolean;
  /** A lower default step limit, where steps are slow. */
  readonly maxSteps?: number;
  /** No engine stands between the program and the machine, so a crash is the program's own. */
  readonly ownsCrashes?: boolean;
  /** `--NAME <exe>` runs it on the user's own engine. The recorder gets the value as its option `NAME`. */
  readonly engineFlag?: { readonly name: string; readonly help: string };
}
