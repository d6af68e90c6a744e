import { eventLines } from "../../src/cli/commands/events.ts";
import { storyLines } from "../../src/cli/commands/explain.ts";
import { Painter } from "../../src/cli/paint.ts";
import type { Trace } from "../../src/trace/trace.ts";

export const eventsOf = (trace: Trace) => [...eventLines(trace)].map((line) => JSON.parse(line));

export const storyOf = (trace: Trace, options = {}) => [...storyLines(trace, options, new Painter({}))].join("\n");

/** All but the routine sentences of one line. */
export const saidOn = (trace: Trace, file: string, line: number) =>
  eventsOf(trace)
    .filter((event) => event.file === file && event.line === line && event.weight !== "routine")
    .map(({ text }) => text)
    .join(" ");

export const casesOf = ({ suite }: Trace) =>
  suite.cases.map(({ name, outcome, detail }) => [name, outcome, detail].filter(Boolean).join(" "));

export const notebookOf = (...cells: string[]) =>
  JSON.stringify({
    nbformat: 4,
    cells: cells.flatMap((source) => [
      { cell_type: "markdown", source: "Words" },
      { cell_type: "code", source },
    ]),
  });
