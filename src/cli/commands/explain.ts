import { type CaseMark, hasGoneWrong, outcomeSentence } from "../../explain/cases.ts";
import { say, type Sentence } from "../../explain/sentence.ts";
import { sourceLines } from "../../explain/source.ts";
import { type Heading, type Passage, story, type StoryOptions } from "../../explain/story.ts";
import type { Told } from "../../explain/tell.ts";
import { threadName } from "../../explain/threads.ts";
import { isPartial } from "../../trace/only.ts";
import type { Trace } from "../../trace/trace.ts";
import { Painter } from "../paint.ts";
import { chooseStep, openRun } from "../reading.ts";
import type { RecordingOptions } from "../recording-options.ts";
import { visible, writeLines } from "../terminal.ts";

/** Calls nest by indentation up to this depth. */
const DEEPEST = 8;
/** Of one step's output, without `--all`. */
const MOST_OUTPUT_LINES = 20;

/** Lays a story out in three columns: step, line, and the source with its sentences beneath. */
class Page {
  private readonly stepWidth: number;
  private readonly lineWidth: number;
  private indent = "";
  private file: string;
  private cell?: number;
  private thread = 0;

  constructor(
    private readonly trace: Trace,
    private readonly painter: Painter,
    private readonly options: StoryOptions,
  ) {
    this.stepWidth = Math.max("step".length, String(trace.stepCount).length);
    const longest = Math.max(...trace.files.map((file) => sourceLines(file).length));
    this.lineWidth = Math.max("line".length, String(longest).length);
    this.file = trace.file(1).path;
  }

  private margin(step: number | string = "", line: number | string = ""): string {
    return `${String(step).padStart(this.stepWidth)} ${String(line).padStart(this.lineWidth)}  `;
  }

  title(): string {
    return this.painter.colours.dim(this.margin("step", "line") + visible(this.file));
  }

  *lines(passage: Passage): Generator<string> {
    const { dim } = this.painter.colours;
    if (passage.kind === "line") yield* this.heading(passage);
    else if (passage.kind === "event") yield* this.event(passage);
    else if (passage.kind === "case") yield* this.test(passage);
    else if (passage.kind === "tests")
      yield* ["", ...passage.sentences.flatMap((each) => this.painter.wrapped(each, 0))];
    else if (passage.kind === "outside") {
      this.indent = "";
      const watched = isPartial(this.trace) ? "what was recorded" : "the program's own code";
      yield dim(`${this.margin(passage.step)}outside ${watched}:`);
    } else if (passage.kind === "more")
      yield dim(`${this.margin()}${this.indent}  … ${passage.count} more like these; --all tells them`);
    else if (passage.kind === "end") yield* ["", ...this.painter.wrapped(passage.sentence, 0)];
    else {
      const hint = `--steps ${passage.first}:${passage.last} tells them.`;
      yield* this.sentence(this.margin(), dim("…"), say`${passage.sentence} ${hint}`);
    }
  }

  private *test({ isEnd, test }: CaseMark): Generator<string> {
    const { bold, red } = this.painter.colours;
    this.indent = "";
    if (isEnd) yield* this.sentence(this.margin(), hasGoneWrong(test) ? red("x") : "=", outcomeSentence(test));
    else yield* ["", `${this.margin()}${bold(`test ${visible(test.name)}`)}`];
  }

  private *heading({ step, line, cell, file, site, depth, isResumed, thread = 0 }: Heading): Generator<string> {
    const { dim } = this.painter.colours;
    this.indent = "  ".repeat(Math.max(0, Math.min(depth, DEEPEST) - 1));
    if (thread !== this.thread) yield dim(`${this.margin()}${this.indent}in ${threadName((this.thread = thread))}`);
    const places = [cell && `cell ${cell}`, file !== this.file && visible(file)].filter(Boolean);
    if (file !== this.file || cell !== this.cell) yield dim(`${this.margin()}${this.indent}in ${places.join(" of ")}`);
    this.file = file;
    this.cell = cell;
    const source = this.painter.source(this.trace, site);
    yield `${dim(this.margin(step, line))}${this.indent}${isResumed ? dim("back in: ") : ""}${source}`;
  }

  private *event({ event, weight, sentence }: Told): Generator<string> {
    const { dim, red, yellow } = this.painter.colours;
    const start = `${this.margin()}${this.indent}  `;
    if (event.op !== "output") {
      return yield* this.sentence(
        start,
        weight === "error" ? red("x") : weight === "surprise" ? yellow("!") : " ",
        sentence,
      );
    }
    const lines = event.text.replace(/\r?\n$/, "").split(/\r?\n/);
    const shown = this.options.all ? lines : lines.slice(0, MOST_OUTPUT_LINES);
    for (const line of shown) yield `${start}${(event.stream === "stderr" ? red : dim)(">")} ${visible(line)}`;
    if (shown.length < lines.length)
      yield `${start}${dim(`… ${lines.length - shown.length} more printed; --all shows it all`)}`;
  }

  private *sentence(start: string, mark: string, sentence: Sentence): Generator<string> {
    const lines = this.painter.wrapped(sentence, start.length + 2);
    for (const [index, line] of lines.entries()) yield `${start}${index === 0 ? mark : " "} ${line}`;
  }
}

export function* storyLines(trace: Trace, options: StoryOptions, painter: Painter): Generator<string> {
  const page = new Page(trace, painter, options);
  let isEmpty = true;
  for (const passage of story(trace, options)) {
    if (isEmpty) yield page.title();
    isEmpty = false;
    yield* page.lines(passage);
  }
  if (!isEmpty) return;
  const steps = options.steps ? "of these steps " : "";
  yield options.name === undefined
    ? "The program has no statements to run."
    : `No event ${steps}involves the name ${visible(options.name)}.`;
}

export async function run(path: string, args: string[], options: RecordingOptions & StoryOptions): Promise<void> {
  const trace = await openRun(path, args, options);
  if (options.steps) chooseStep(trace, options.steps.first);
  await writeLines(storyLines(trace, options, new Painter()));
}
