// A whole run as one HTML file: the player, which the build makes, with a trace put into it.
import type { Theme, View } from "../diagram/index.ts";
import { dialectFolderOf } from "../explain/dialects.ts";
import { packTrace } from "../trace/file.ts";
import type { Trace } from "../trace/trace.ts";
import { toBase64 } from "./base64.ts";

/** How the file opens. */
export interface Opening {
  step: number;
  view?: View;
  theme?: Theme;
  predict?: boolean;
}

/** What the player finds in its `#run` element. */
export interface StoredRun extends Opening {
  /** A trace file, in base64. */
  trace: string;
}

/** The page's file that plays a trace. There is one for each dialect, which keeps an export small. */
export const playerFor = (trace: Trace): string => `player-${dialectFolderOf(trace)}.html`;

/** `player` is the text of that file. */
export function runPage(player: string, trace: Trace, opening: Opening): string {
  const run: StoredRun = { ...opening, trace: toBase64(packTrace(trace)) };
  // A view names variables and files, and no such name may end the element.
  const json = JSON.stringify(run).replaceAll("<", "\\u003c");
  return player.replace("<!-- run -->", () => `<script type="application/json" id="run">${json}</script>`);
}
