#!/usr/bin/env node
// Declares the commands. What each does is in commands/, which nothing here may import eagerly.
import { Command } from "commander";
import { version } from "../../package.json";
import { FAILURE_STATUS } from "../record/recorder.ts";
import { declareCheckingCommands } from "./checking-commands.ts";
import { declare, formatOption, languageOption, portNumber } from "./declare.ts";
import { FAILED } from "./failure.ts";
import { declareReadingCommands } from "./reading-commands.ts";
import { addRecordingOptions } from "./recording-options.ts";

// A failed write is handled where it is made; a closed pipe must not also end the process with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const program = new Command("scopewalk")
  .description("Which variable does this name mean, and who else shares this object?")
  .version(version)
  .showHelpAfterError("Add --help for usage and examples.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : FAILED));

// Each command is `declare(program, NAME, { ..., load: () => import("./commands/NAME.ts") })`, from ./declare.ts.

declareReadingCommands(program);

addRecordingOptions(
  declare(program, "record", {
    summary: "run a program as usual, and write its trace",
    description:
      "Runs a program with your rights, as its interpreter would: the same input, output and exit status. " +
      "The status is 124 if the program was stopped at a limit, and 125 if scopewalk itself failed.",
    examples: [
      "record cart.py -o cart.trace",
      "record -m pytest -o tests.trace -- -q",
      "record plot.py -o plot.trace --python python3 -- data.csv",
    ],
    failureStatus: FAILURE_STATUS,
    load: () => import("./commands/record.ts"),
  })
    .argument("<program>", "the file or notebook to run, or - for standard input")
    .argument("[args...]", "the program's own arguments, after --")
    .requiredOption("-o, --output <trace>", "the file to write"),
);

declare(program, "scopes", {
  summary: "say which variable each name means, without running anything",
  description: "Lists the scopes of each file, and says where each name in them resolves and why. Nothing is run.",
  examples: ["scopes cart.py", "scopes cart.py stock.py --format json"],
  load: () => import("./commands/scopes.ts"),
})
  .argument("<file...>", "source files, or - for standard input")
  .addOption(languageOption())
  .addOption(formatOption());

addRecordingOptions(
  declare(program, "open", {
    summary: "step through a program in the browser",
    description:
      "Serves the page on 127.0.0.1 and prints its address. A program is recorded first, with your rights; " +
      "what you then edit in the page runs in the page's sandbox, and your files stay as they are.",
    examples: ["open", "open cart.py", "open plot.py --python python3", "open cart.trace --port 8000 --no-browser"],
    load: () => import("./commands/open.ts"),
  })
    .argument("[program]", "a program or a trace")
    .argument("[args...]", "the program's own arguments, after --")
    .option("--port <n>", "the port to listen on, or 0 for any free one (default: 7420 if it is free)", portNumber)
    .option("--no-browser", "only print the address"),
);

declare(program, "site", {
  summary: "write the page to a folder, for GitHub Pages or any static host",
  description:
    "Writes the page as static files that work at any path of any web host. Run it again to bring the folder up to " +
    "this release. It never replaces or removes a file that you added or changed.",
  examples: ["site docs", "site public_html/scopewalk"],
  load: () => import("./commands/site.ts"),
}).argument("<folder>", "a new or empty folder, or one that this command wrote before");

declareCheckingCommands(program);

await program.parseAsync();
