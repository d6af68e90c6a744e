import { isLanguage, type Language } from "../source/language.ts";
import { Parts } from "../source/parts.ts";
import { TraceError } from "../trace/bytes.ts";
import type { Trace } from "../trace/trace.ts";
import type { Dialect } from "./dialect.ts";

export const dialects = new Parts<Dialect>("dialect", (folder) => import(`./${folder}/index.ts`));

function languageOf({ header: { language } }: Trace): Language {
  if (isLanguage(language)) return language;
  throw new TraceError(`the trace's language is ${language}, which this scopewalk cannot explain: upgrade it`);
}

/** A host awaits this before it explains or draws a trace. It rejects if the trace's language is unknown. */
export async function loadDialect(trace: Trace): Promise<void> {
  await dialects.load(languageOf(trace));
}

export function dialectOf(trace: Trace): Dialect {
  return dialects.of(languageOf(trace))!;
}

export const dialectFolderOf = (trace: Trace): string => dialects.folderOf(languageOf(trace))!;
