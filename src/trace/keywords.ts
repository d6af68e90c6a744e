// The keywords that recorders write and sentences read. Each language lists its own in keywords/, with their meanings.
//
// In a trace's bytes a keyword is a word like any other, so a later version can add some and an older reader still opens
// the trace. The records' types say so: a field holds a `Keyword`, which is one of the lists' or else `Unfamiliar`.
import type { C_KEYWORDS } from "./keywords/c.ts";
import type { COMMON_KEYWORDS, Field } from "./keywords/common.ts";
import type { JAVASCRIPT_KEYWORDS } from "./keywords/javascript.ts";
import type { PYTHON_KEYWORDS } from "./keywords/python.ts";

/** A new language adds its vocabulary here. */
type AnyVocabulary = typeof COMMON_KEYWORDS | typeof PYTHON_KEYWORDS | typeof JAVASCRIPT_KEYWORDS | typeof C_KEYWORDS;

declare const UNFAMILIAR: unique symbol;

/**
 * Stands for every word that this version does not know; at run time it is that word. No code can make one, so a recorder
 * writes only listed keywords. No `case` or key can match one, so a reader needs a default for it. It is not a `string`
 * to the compiler, which would then let a misspelt keyword pass.
 */
export type Unfamiliar = "(unfamiliar)" & { readonly [UNFAMILIAR]: true };

/** The keywords of a field, in any language. */
export type Known<F extends Field> = AnyVocabulary[F][number];

/** What a field of a record may hold. */
export type Keyword<F extends Field> = Known<F> | Unfamiliar;

/** A link's name is a keyword alone (`class`), or one that is followed by a name or a number (`base 0`). */
export type LinkName = Keyword<"link"> | `${Known<"linkPrefix">} ${string}`;

/** Narrows a word to one language's keywords, which a `switch` or a `Record` can then exhaust. */
export function isAmong<Word extends string>(keywords: readonly Word[], word: string | undefined): word is Word {
  return keywords.includes(word as Word);
}
