// The hooks for ES modules where Node runs them on a thread of their own. The program's thread does the rewriting.
import { readFile } from "node:fs/promises";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { loadProjects } from "./bundles.ts";
import { isForeign, isOwnAddress, isStandIn, loadedAs, type Program, spellingsOf } from "./module-rules.ts";
import type { DiskProject } from "./project.ts";

export interface Resolution {
  parent: string;
  specifier: string;
  url: string;
}

export interface LoadQuestion {
  url: string;
  source: string;
  /** Node has decided so. Otherwise the ending and the syntax do. */
  isModule: boolean;
}

export interface ThreadData {
  program: Program;
  /** Takes a `LoadQuestion`, and answers with the rewritten code. */
  loads: MessagePort;
  /** Takes a `Resolution`, and never answers. */
  resolutions: MessagePort;
}

let data: ThreadData;
/** Answers come in the order of the questions. */
const waiting: ((answer: string | undefined) => void)[] = [];

let known: DiskProject | undefined;
/** The program's thread tells of a tsconfig.json that cannot be read. */
const project = (): DiskProject => (known ??= new (loadProjects().DiskProject)(data.program.start, () => {}));

function ask(question: LoadQuestion): Promise<string | undefined> {
  data.loads.postMessage(question);
  return new Promise((resolve) => waiting.push(resolve));
}

/** The stack is written on this thread, out of reach of stacks.ts. */
function withoutOwnFrames(error: unknown): unknown {
  if (error instanceof Error && error.stack) {
    const lines = error.stack.split("\n");
    error.stack = lines.filter((line) => !line.includes(__filename)).join("\n");
  }
  return error;
}

export const initialize: InitializeHook<ThreadData> = (given) => {
  data = given;
  data.loads.on("message", (answer: string | undefined) => waiting.shift()!(answer));
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL: parent } = context;
  if (isStandIn(data.program, specifier)) return { url: specifier, shortCircuit: true };
  if (!parent) return next(specifier, context);
  const spellings = spellingsOf(data.program, project, specifier, parent);
  const result = await Promise.resolve(next(spellings.preferred[0] ?? specifier, context)).catch((error: unknown) => {
    const other = spellings.fallback(error);
    if (other === undefined) throw withoutOwnFrames(error);
    return next(other, context);
  });
  data.resolutions.postMessage({ parent, specifier, url: result.url } satisfies Resolution);
  return result;
};

export const load: LoadHook = async (url, context, next) => {
  const { program } = data;
  if (!(isOwnAddress(program, url) || isForeign(program, url))) return next(url, context);
  const loaded = isForeign(program, url) ? undefined : await next(url, context);
  if (loaded && loaded.format !== "module") return loaded;
  const source = isStandIn(program, url) ? "" : await readFile(new URL(url), "utf8");
  return loadedAs(await ask({ url, source, isModule: loaded !== undefined }));
};
