// A module that is run by its name, in place of a program's file.
import { DEFAULT_LANGUAGE, type Language } from "./language.ts";
import { sourceFromText, type SourceText } from "./read.ts";

/** Only the engine can find a module's text, so this has none. */
export function moduleSource(name: string, language: Language = DEFAULT_LANGUAGE): SourceText {
  return sourceFromText("", name, language);
}
