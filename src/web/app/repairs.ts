// Finds and applies the repair for a file that copying has damaged.
import type { Repair, SourceError } from "../../source/error.ts";
import { sourceFromScript } from "../../source/notebook-script.ts";
import { PAGE_LANGUAGES, supports } from "../languages.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";
import { languageOf, type Workspace } from "./workspace.ts";

/** The file's first syntax error. Undefined too if it cannot be analysed, since the engine's own message is shown. */
export async function mishapIn(file: ProgramFile): Promise<SourceError | undefined> {
  const language = languageOf(file);
  try {
    const support = language && (await supports.load(language));
    return language && support?.analyse?.(sourceFromScript(file.text, file.path, language)).syntaxError;
  } catch {
    return undefined;
  }
}

/** A repair is a guess, so it can be undone. */
export function applyRepair(workspace: Workspace, { path, repair }: { path: string; repair: Repair }): void {
  const { files, entry } = workspace.program.value;
  const ending = repair.language && /\.\w+$/.exec(PAGE_LANGUAGES[repair.language]!.mainFile)![0];
  let next = ending ? path.replace(/\.\w+$/, "") + ending : path;
  while (next !== path && workspace.file(next)) next = next.replace(/\.\w+$/, "_$&");
  const program = {
    files: files.map((file) => (file.path === path ? { path: next, text: repair.text } : file)),
    entry: entry === path ? next : entry,
  };
  workspace.replace(
    program,
    next === path ? `Changed ${path}. Check that it is what you meant.` : `${path} is now ${next}.`,
  );
}
