import { SourceError } from "../source/error.ts";
import type { Language, SourceText } from "../source/read.ts";
import { analyseJavaScript } from "./javascript/analyse.ts";
import { analyseHtml } from "./javascript/html.ts";
import type { Analysis } from "./model.ts";
import { analysePython } from "./python/analyse.ts";

const ANALYSERS: Partial<Record<Language, (source: SourceText) => Analysis>> = {
  python: analysePython,
  javascript: analyseJavaScript,
  typescript: analyseJavaScript,
  html: analyseHtml,
};

/**
 * Finds the scopes of a file and resolves each name in it. Broken code is analysed too: see `syntaxError` and `problems`.
 * @throws SourceError if the language has no analyser, or the code is nested too deeply to walk.
 */
export function analyse(source: SourceText): Analysis {
  const analyser = ANALYSERS[source.language];
  if (!analyser) throw new SourceError(source.path, `scopes cannot be analysed in ${source.language} files.`);
  return analyser(source);
}
