#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../../package.json";

const program = new Command("scopewalk")
  .description("Which variable does this name mean, and who else shares this object?")
  .version(version);

await program.parseAsync();
