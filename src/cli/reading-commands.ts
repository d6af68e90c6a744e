// Declares the commands that read a trace, or record a program and read that.
import { type Command, InvalidArgumentError, Option } from "commander";
import { declare, formatOption, positiveInteger } from "./declare.ts";
import { addRecordingOptions } from "./recording-options.ts";

const RUN = ["<trace>", "a trace, or a program to record first"] as const;
const ARGS = ["[args...]", "the program's own arguments, after --"] as const;
const STEP = ["--step <n>", "just after this step (default: the end)", positiveInteger] as const;

/** `A:B`, `A:`, `:B` or `A`. */
function stepRange(text: string): { first: number; last: number } {
  const [, from, colon, to] = /^(\d*)(:?)(\d*)$/.exec(text) ?? [];
  const first = from ? Number(from) : 1;
  const last = to ? Number(to) : colon ? Infinity : first;
  if ((from || to) && first >= 1 && first <= last) return { first, last };
  throw new InvalidArgumentError("Give the first and last step, as in 10:25. Steps start at 1.");
}

export function declareReadingCommands(program: Command): void {
  const explain = declare(program, "explain", {
    summary: "tell a run as a story: each line, what it changed and why",
    description:
      "Tells a run as a story: each line that ran, what it changed and why. A surprise is marked with !, an error " +
      "with x and output with >. Obvious reads are left out, and long loops are folded.",
    examples: ["explain cart.py", "explain cart.py --name basket", "explain run.trace --steps 40:60 --all"],
    load: () => import("./commands/explain.ts"),
  })
    .argument(...RUN)
    .argument(...ARGS)
    .option("--all", "tell every read too, and fold nothing")
    .option("--name <name>", "tell only what involves this variable or attribute")
    .option("--steps <a:b>", "tell only these steps, unfolded", stepRange);

  const why = declare(program, "why", {
    summary: "say how a variable came to have its value",
    description: "Prints the value of an expression, and the bindings and mutations that made it so, oldest first.",
    examples: ["why cart.py basket", "why run.trace 'order.items[0]' --step 12 --format json"],
    load: () => import("./commands/why.ts"),
  })
    .argument(...RUN)
    .argument("<expression>", "a variable, with any attributes and constant indexes")
    .argument(...ARGS)
    .option(...STEP)
    .option("--all", "leave nothing out of a long answer")
    .addOption(formatOption());

  const show = declare(program, "show", {
    summary: "print the scopes and objects at one step",
    description: "Prints the scopes and objects after one step, and says who shares each object.",
    examples: ["show cart.py --step 7", "show cart.py --sizes"],
    load: () => import("./commands/show.ts"),
  })
    .argument(...RUN)
    .argument(...ARGS)
    .option(...STEP)
    .option("--all", "leave nothing out of a large state");

  const events = declare(program, "events", {
    summary: "list every event of a run as JSON, for scripts",
    description: "Prints one JSON object a line for each read, binding, mutation, call and so on, with its sentence.",
    examples: ["events run.trace", `events cart.py | grep '"kind":"mutate"'`],
    load: () => import("./commands/events.ts"),
  })
    .argument(...RUN)
    .argument(...ARGS);

  const exporting = declare(program, "export", {
    summary: "save a step as a picture, or a whole run as a page",
    description:
      "Saves a step as SVG or PNG, just as the page draws it, or a whole run as one HTML file that steps offline. " +
      "The file's ending picks the format.",
    examples: [
      "export cart.py -o cart.svg --step 8",
      "export cart.py -o cart.png --theme dark",
      "export cart.py -o slide.png --step 8 --code --sentence --background white",
      "export run.trace -o run.html",
    ],
    load: () => import("./commands/export.ts"),
  })
    .argument(...RUN)
    .argument(...ARGS)
    .requiredOption("-o, --output <file>", "the file to write: .svg, .png or .html")
    .option(
      "--step <n>",
      "the step to draw (default: the last), or at which a page opens (default: 1)",
      positiveInteger,
    )
    .addOption(
      new Option("--theme <theme>", "default: light, and for a page the reader's own").choices(["light", "dark"]),
    )
    .option("--code", "put the code beside the picture, with the step's line marked")
    .option("--sentence", "put what the step did beneath the picture")
    .addOption(new Option("--background <colour>", "default: that of the theme").choices(["white", "none"]))
    .option("--boxes", "draw plain boxes, with no chains, trees or tables");

  for (const command of [explain, why, show, events, exporting]) addRecordingOptions(command);
}
