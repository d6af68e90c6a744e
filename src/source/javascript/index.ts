import type { LanguageEntry } from "../entry.ts";
import { commentsInScript } from "./comments.ts";
import { JAVASCRIPT } from "./mishaps.ts";

export const javascript: LanguageEntry = {
  title: "JavaScript",
  folders: {
    recorder: "javascript",
    dialect: "javascript",
    page: "javascript",
    analyser: "javascript",
    checker: "javascript",
  },
  endings: ["js", "mjs", "cjs"],
  shebang: /[\s/!](?:node|nodejs)(?:\s|$)/,
  fenceTags: ["javascript", "node"],
  inertParts: commentsInScript,
  habits: JAVASCRIPT,
  foreign: { folders: ["node_modules"], files: /\.min\.[cm]?js$/, inPage: ["node_modules"] },
  selectsFiles: true,
  selectsFunctions: true,
  page: { engine: "javascript", mainFile: "main.js" },
};
