#!/usr/bin/env node
// Declares the commands. What each does is in commands/, which nothing here may import eagerly.
import { Command } from "commander";
import { version } from "../../package.json";
import { declare, formatOption } from "./declare.ts";
import { FAILED } from "./failure.ts";

// A failed write is handled where it is made; a closed pipe must not also end the process with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const program = new Command("scopewalk")
  .description("Which variable does this name mean, and who else shares this object?")
  .version(version)
  .showHelpAfterError("Add --help for usage and examples.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : FAILED));

// Each command is `declare(program, NAME, { ..., load: () => import("./commands/NAME.ts") })`, from ./declare.ts.

declare(program, "scopes", {
  summary: "say which variable each name means, without running anything",
  description: "Lists the scopes of each file, and says where each name in them resolves and why. Nothing is run.",
  examples: ["scopes cart.py", "scopes cart.py stock.py --format json"],
  load: () => import("./commands/scopes.ts"),
})
  .argument("<file...>", "source files")
  .addOption(formatOption());

await program.parseAsync();
