#!/usr/bin/env node
// Declares the commands. What each does is in commands/, which nothing here may import eagerly.
import { Command } from "commander";
import { version } from "../../package.json";
import { FAILED } from "./failure.ts";

// A failed write is handled where it is made; a closed pipe must not also end the process with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const program = new Command("scopewalk")
  .description("Which variable does this name mean, and who else shares this object?")
  .version(version)
  .showHelpAfterError("Add --help for usage and examples.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : FAILED));

// Each command is `declare(program, NAME, { ..., load: () => import("./commands/NAME.ts") })`, from ./declare.ts.

await program.parseAsync();
