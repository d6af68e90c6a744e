import type { LanguageEntry } from "../entry.ts";
import { commentsInC } from "./comments.ts";

export const c: LanguageEntry = {
  title: "C",
  folders: { recorder: "c", dialect: "c", page: "c" },
  endings: ["c", "h"],
  inertParts: commentsInC,
  page: {
    advice:
      "The page shows C and C++ runs, but cannot compile. Record this one on Linux, with gcc, g++ and gdb installed:",
  },
  // Each step is a stop in a debugger.
  maxSteps: 20_000,
  ownsCrashes: true,
  selectsFiles: true,
  isCompiled: true,
};
