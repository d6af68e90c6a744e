// The shape of the course. scripts/course.ts reads it from examples/, and docs/teaching.md says how to add to it.
import type { Language } from "../source/language.ts";

/** An example in one language. In its texts, code stands between backticks. */
export interface Version {
  question: string;
  answer: string;
  /** The first is the one that runs. */
  files: { path: string; text: string }[];
  /** Of an example that is compared: the trace file of its run, in base64. */
  trace?: string;
}

export interface Example {
  /** Its folder in examples/. Links name it, so it never changes. */
  id: string;
  title: string;
  /** Its languages are also shown side by side, from the runs that scripts/comparison.ts records. */
  isCompared?: boolean;
  languages: Partial<Record<Language, Version>>;
}

export interface Chapter {
  title: string;
  examples: Example[];
}
