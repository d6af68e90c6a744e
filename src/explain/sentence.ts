// Sentences are data, so that each host can colour and link them and a user's text is never taken for markup.
import { figure } from "../source/figure.ts";
import type { Place } from "../trace/trace.ts";

export type Part =
  | { kind: "text"; text: string }
  | { kind: "code"; text: string }
  /** `place` is seen from the code that the sentence is about. A built-in or a missing name has no `scope`. */
  | { kind: "variable"; text: string; place: Place; scope?: number; name: string };

export type Sentence = Part[];

/** What can stand in a sentence. A string is prose, and a false or missing phrase is left out. */
export type Phrase = Part | Sentence | string | number | false | undefined;

export const code = (text: string): Part => ({ kind: "code", text });

function append(parts: Sentence, phrase: Phrase): void {
  if (phrase === false || phrase === undefined || phrase === "") return;
  if (typeof phrase !== "object") parts.push({ kind: "text", text: String(phrase) });
  else if (Array.isArray(phrase)) for (const part of phrase) parts.push(part);
  else parts.push(phrase);
}

/** The tag for a template of prose and phrases. */
export function say(prose: TemplateStringsArray, ...phrases: Phrase[]): Sentence {
  const parts: Sentence = [];
  for (let index = 0; index < prose.length; index++) {
    append(parts, prose[index]);
    append(parts, phrases[index]);
  }
  return parts;
}

/** Joins whole sentences, each of which gets a capital unless it starts with code. */
export function prose(...sentences: Phrase[]): Sentence {
  const parts: Sentence = [];
  for (const sentence of sentences) {
    if (!sentence || (Array.isArray(sentence) && sentence.length === 0)) continue;
    if (parts.length > 0) append(parts, " ");
    const start = parts.length;
    append(parts, sentence);
    const { kind, text } = parts[start]!;
    if (kind === "text") parts[start] = { kind, text: text.charAt(0).toUpperCase() + text.slice(1) };
  }
  return parts;
}

/** `a, b and c`; past `most`, `a, b and 5 more`. */
export function listOf(phrases: Phrase[], most = 4): Sentence {
  const shown = phrases.length > most ? [...phrases.slice(0, most - 1), `${phrases.length - most + 1} more`] : phrases;
  const parts: Sentence = [];
  shown.forEach((phrase, index) => {
    if (index > 0) append(parts, index === shown.length - 1 ? " and " : ", ");
    append(parts, phrase);
  });
  return parts;
}

/** As `listOf`, where the phrases may be only the first of many, so that a count would be wrong. */
export const someOf = (phrases: Phrase[], most = 4): Sentence =>
  listOf(phrases.length > most ? [...phrases.slice(0, most - 1), "others"] : phrases, most);

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${figure(count)} ${count === 1 ? noun : plural}`;

/** `a list`, `an OrderedDict`. */
export const withArticle = (noun: Sentence): Sentence =>
  say`${/^(?:[aeio]|un(?!i))/i.test(noun[0]?.text ?? "") ? "an" : "a"} ${noun}`;

/** A text on one line, and cut with `…` if it is longer than `width`. */
export function shorten(text: string, width: number): string {
  return cut(text.includes("\n") ? text.replace(/\s*\n\s*/g, " ") : text, width);
}

/** At most `width` code units, the last being `…` if any were left out. No character is split. */
export function cut(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, Math.max(0, width - 1)).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Plain text, with code between backticks. */
export function toText(sentence: Sentence): string {
  let text = "";
  for (const part of sentence) text += part.kind === "text" ? part.text : `\`${part.text}\``;
  return text;
}

const escape = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** An HTML fragment. A variable is `<code class="variable PLACE">`. */
export function toHtml(sentence: Sentence): string {
  return sentence
    .map((part) => {
      if (part.kind === "text") return escape(part.text);
      return `<code${part.kind === "variable" ? ` class="variable ${part.place}"` : ""}>${escape(part.text)}</code>`;
    })
    .join("");
}
