import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { View } from "../../diagram/index.ts";
import { Failure } from "../../disk/failure.ts";
import { type Picture, svgFile } from "../../export/picture.ts";
import { playerFor, runPage } from "../../export/run-page.ts";
import { slideOf, type SlideOptions } from "../../export/slide.ts";
import { installedFile } from "../../record/installed.ts";
import type { Trace } from "../../trace/trace.ts";
import { warn } from "../failure.ts";
import { writeOutputFile } from "../output-file.ts";
import { chooseStep, openRun, warnIfUnfinished } from "../reading.ts";
import type { RecordingOptions } from "../recording-options.ts";

/** How many of the characters that a font lacks are named. */
const MOST_MISSING = 8;

interface Options extends RecordingOptions, Omit<SlideOptions, "view"> {
  output: string;
  step?: number;
  boxes?: boolean;
}

const pageFile = (name: string): string => readFileSync(installedFile(`web/${name}`), "utf8");

const viewOf = ({ boxes }: Options): View | undefined => (boxes ? { shapes: "boxes" } : undefined);

const pictureFor = (trace: Trace, options: Options): Picture =>
  slideOf(trace, chooseStep(trace, options.step), { ...options, view: viewOf(options) });

const FORMATS: Record<string, (trace: Trace, options: Options) => Promise<string | Uint8Array>> = {
  ".svg": async (trace, options) => svgFile(pictureFor(trace, options), pageFile("fonts.css")),

  async ".png"(trace, options) {
    const { renderPng } = await import("../png.ts");
    const { png, missing } = await renderPng(pictureFor(trace, options));
    if (missing.length > 0) {
      warn(
        `the PNG's fonts lack ${missing.slice(0, MOST_MISSING).join(" ")}. An SVG, or a PNG from the page, uses the system's too`,
      );
    }
    return png;
  },

  async ".html"(trace, options) {
    const { step = 1, theme } = options;
    return runPage(pageFile(playerFor(trace)), trace, { step: chooseStep(trace, step), theme, view: viewOf(options) });
  },
};

/** Before the program runs, since that may take long or ask for input. */
function checkFlags({ output, theme, code, sentence, background }: Options): void {
  if (background === "white" && theme === "dark")
    throw new Failure("--background white goes with the light theme only");
  if (extname(output).toLowerCase() === ".html" && (code || sentence || background)) {
    throw new Failure(
      "--code, --sentence and --background are for .svg and .png: a page always has the code and the sentences",
    );
  }
}

export async function run(path: string, args: string[], options: Options): Promise<void> {
  const { output } = options;
  const make = FORMATS[extname(output).toLowerCase()];
  if (!make) throw new Failure(`cannot tell the format of ${output}: end its name with .svg, .png or .html`);
  if (resolve(output) === resolve(path)) throw new Failure(`the export would replace ${path}`);
  checkFlags(options);
  await writeOutputFile(output, async (write) => {
    const trace = await openRun(path, args, options);
    if (trace.stepCount === 0) throw new Failure(`${path} has no steps, so there is nothing to draw`);
    write(Buffer.from(await make(trace, options)));
    if (options.step === undefined) warnIfUnfinished(trace);
  });
}
