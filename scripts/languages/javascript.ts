import type { LanguageBuild } from "../language-builds.ts";

export default {
  // Node loads these into the recorded program's own process.
  standalone: {
    "javascript-preload": "src/record/javascript/node/preload.ts",
    "javascript-compiler": "src/record/javascript/compile/compile.ts",
    "javascript-project": "src/record/javascript/node/project.ts",
    "javascript-loader": "src/record/javascript/node/loader.ts",
    "javascript-html": "node_modules/parse5/dist/index.js",
  },
  aliases: { parse5: "./src/record/javascript/node/html-parser.ts" },
  engine: { worker: "src/web/javascript/worker.ts" },
} satisfies LanguageBuild;
