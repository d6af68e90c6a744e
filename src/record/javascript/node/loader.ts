// Node's hooks for ES modules. They run on a thread of their own, and ask the program's thread to do the rewriting.
import { readFile } from "node:fs/promises";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { isOwnFile, isTypeScript, typeScriptSpellings } from "../own-files.ts";

export type Question =
  | { type: "resolved"; parent: string; specifier: string; url: string }
  | { type: "load"; url: string; source: string; isModule: boolean };

let port: MessagePort;
/** The address of the main file, if there is nothing to read there. */
let standIn: string | undefined;
const isStandIn = (url: string): boolean => url.split("?")[0] === standIn;
let folder: string;
/** Answers come in the order of the questions. */
const waiting: ((answer: string | undefined) => void)[] = [];

function ask(question: Question): Promise<string | undefined> {
  port.postMessage(question);
  return new Promise((resolve) => waiting.push(resolve));
}

export const initialize: InitializeHook<{ port: MessagePort; folder: string; standIn?: string }> = (given) => {
  ({ port, folder, standIn } = given);
  port.on("message", (answer: string | undefined) => waiting.shift()!(answer));
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL: parent } = context;
  if (isStandIn(specifier)) return { url: specifier, shortCircuit: true };
  if (!parent || !isOwnFile(parent, folder)) return next(specifier, context);
  const result = await Promise.resolve(next(specifier, context)).catch(async (error: unknown) => {
    for (const spelling of isTypeScript(parent) ? typeScriptSpellings(specifier) : []) {
      const found = await Promise.resolve(next(spelling, context)).catch(() => undefined);
      if (found) return found;
    }
    throw error;
  });
  await ask({ type: "resolved", parent, specifier, url: result.url });
  return result;
};

export const load: LoadHook = async (url, context, next) => {
  if (!isOwnFile(url, folder)) return next(url, context);
  const isForeign = isStandIn(url) || isTypeScript(url) || /\.html?(?:\?|$)/i.test(url);
  const loaded = isForeign ? undefined : await next(url, context);
  if (loaded && loaded.format !== "module") return loaded;
  const text = isStandIn(url) ? "" : await readFile(new URL(url), "utf8");
  const source = await ask({ type: "load", url, source: text, isModule: !isForeign });
  // Without an answer it is CommonJS, which the other loader takes.
  return source === undefined
    ? { format: "commonjs", shortCircuit: true }
    : { format: "module", source, shortCircuit: true };
};
