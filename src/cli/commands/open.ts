import { spawn } from "node:child_process";
import { Failure } from "../../disk/failure.ts";
import { loadDialect } from "../../explain/dialects.ts";
import { enginesIn } from "../../source/engine-flags.ts";
import { entryOf, languageOfPath } from "../../source/language.ts";
import { packTrace } from "../../trace/file.ts";
import type { Trace } from "../../trace/trace.ts";
import { warn } from "../failure.ts";
import { loadRun } from "../load.ts";
import type { RecordingOptions } from "../recording-options.ts";
import { PageServer } from "../server.ts";

interface Options extends RecordingOptions {
  port?: number;
  browser: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

function openBrowser(address: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ["xdg-open"];
  spawn(program!, [...args, address], { stdio: "ignore", detached: true })
    .on("error", () => warn("could not start a browser: open the address in one"))
    .unref();
}

/**
 * On the user's own tools the program talks to the terminal, through standard error since the address comes first on
 * standard output. Otherwise it gets no input, and if it wants some, the page runs it again and asks.
 */
async function traceOf(path: string, options: RecordingOptions): Promise<Trace> {
  const language = options.language ?? languageOfPath(path);
  const isBeyondPage = language !== undefined && entryOf(language).page.engine === undefined;
  const streams =
    isBeyondPage || options.module || Object.keys(enginesIn(options)).length > 0
      ? { onOutput: (_: string, output: Uint8Array) => void process.stderr.write(output) }
      : { onOutput: () => {}, input: "" };
  return (await loadRun(path, { ...options, ...streams })).trace;
}

export async function run(path: string | undefined, args: string[], options: Options): Promise<void> {
  const [flag] = Object.keys(enginesIn(options));
  if (path === undefined && flag) throw new Failure(`--${flag} needs a program to record`);
  const server = new PageServer();
  await server.listen(options.port);
  try {
    if (path !== undefined) {
      const trace = await traceOf(path, { ...options, args });
      await loadDialect(trace);
      server.show(packTrace(trace));
    }
  } catch (error) {
    server.close();
    throw error;
  }
  process.stdout.write(`${server.address}\n`);
  warn("serving the page; Ctrl-C stops it");
  if (options.browser) openBrowser(server.address);
}
