// The visitor's own program, as the browser keeps it. This is a stored format: see docs/sharing.md.
import { keep, recall } from "./storage.ts";
import { isProgram, type Program } from "./workspace.ts";

const VERSION = 1;

export const keepDraft = ({ files, entry }: Program): boolean =>
  keep("always", "draft", { version: VERSION, files, entry });

/** A draft that cannot be read, such as a later release's, is copied aside so that the next edit does not destroy it. */
export function recallDraft(): Program | undefined {
  const draft = recall("always", "draft");
  if (draft === null) return undefined;
  const { version = VERSION } = draft as { version?: unknown };
  if (version === VERSION && isProgram(draft)) return { files: draft.files, entry: draft.entry };
  keep("always", "unread-draft", draft);
  return undefined;
}
