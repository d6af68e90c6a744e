import type { LanguageEntry } from "../entry.ts";
import { javascript } from "../javascript/index.ts";

/** It has no `habits`, since markup is full of what in plain code is a sign of damage. */
export const tsx: LanguageEntry = {
  title: "TSX",
  folders: { ...javascript.folders, page: "tsx" },
  endings: ["tsx"],
  inertParts: javascript.inertParts,
  selectsFiles: true,
  selectsFunctions: true,
  page: { engine: "javascript", mainFile: "main.tsx" },
};
