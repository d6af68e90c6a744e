// Puts rewritten code in the place of the program's own ES modules, in whichever way this Node allows.
import { readFileSync } from "node:fs";
import Module, { type LoadFnOutput, type LoadHookContext, type ResolveFnOutput } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import {
  isForeign,
  isOwnAddress,
  isStandIn,
  loadedAs,
  type Program,
  type Spellings,
  spellingsOf,
} from "./module-rules.ts";
import type { LoadQuestion, Resolution, ThreadData } from "./loader.ts";
import type { DiskProject } from "./project.ts";

/** What the hooks need from the recorder. */
export interface ModuleClient {
  project(): DiskProject;
  resolved(resolution: Resolution): void;
  /** The code to run in the module's place, or nothing if it turns out to be CommonJS. */
  rewrite(question: LoadQuestion): string | undefined;
}

/** Hands on any resolutions that the client has not heard of yet. */
export type CatchUp = () => void;

interface HookContext extends Omit<LoadHookContext, "conditions"> {
  conditions: Iterable<string>;
  parentURL?: string;
}

/** `module.registerHooks`, which the types of Node 20 lack. */
type RegisterHooks = (hooks: {
  resolve(specifier: string, context: HookContext, next: (specifier: string) => ResolveFnOutput): ResolveFnOutput;
  load(url: string, context: HookContext, next: (url: string) => LoadFnOutput): LoadFnOutput;
}) => void;

/**
 * For each major version before 26, the minor one from which `registerHooks` is used. Earlier ones that have it give
 * an imported CommonJS file a lesser `require`. From 24.12 and 25.2 there is no choice: the program's thread is blocked
 * while a hook on another thread runs, and so could never answer it.
 */
const IN_PLACE_FROM: Record<number, number> = { 22: 24, 24: 12, 25: 2 };
const ALWAYS_IN_PLACE_FROM = 26;

function hasSoundHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major >= ALWAYS_IN_PLACE_FROM || minor >= (IN_PLACE_FROM[major] ?? Infinity);
}

const registerHooks = hasSoundHooks() ? (Module as { registerHooks?: RegisterHooks }).registerHooks : undefined;

export function hookModules(program: Program, client: ModuleClient): CatchUp {
  if (!registerHooks) return hookFromThread(program, client);
  hookInPlace(registerHooks, program, client);
  return () => {};
}

/** These hooks see `require` too, which files.ts has in hand. Only an `import` has attributes, if empty ones. */
const isRequire = ({ importAttributes }: HookContext): boolean => importAttributes === undefined;

function hookInPlace(register: RegisterHooks, program: Program, client: ModuleClient): void {
  register({
    resolve(specifier, context, next) {
      const parent = context.parentURL;
      if (isStandIn(program, specifier)) return { url: specifier, shortCircuit: true };
      if (isRequire(context) || !parent) return next(specifier);
      const spellings = spellingsOf(program, () => client.project(), specifier, parent);
      const result = resolveAny(specifier, spellings, next);
      client.resolved({ parent, specifier, url: result.url });
      return result;
    },
    load(url, context, next) {
      if (isRequire(context) || !(isOwnAddress(program, url) || isForeign(program, url))) return next(url);
      const loaded = isForeign(program, url) ? undefined : next(url);
      if (loaded && loaded.format !== "module") return loaded;
      const source = isStandIn(program, url) ? "" : readFileSync(fileURLToPath(url), "utf8");
      return loadedAs(client.rewrite({ url, source, isModule: loaded !== undefined }));
    },
  });
}

/** If no spelling is found, the error is that of the one which the program wrote. */
function resolveAny(
  specifier: string,
  spellings: Spellings,
  next: (specifier: string) => ResolveFnOutput,
): ResolveFnOutput {
  try {
    return next(spellings.preferred[0] ?? specifier);
  } catch (error) {
    const other = spellings.fallback(error);
    if (other === undefined) throw error;
    return next(other);
  }
}

/**
 * Without `registerHooks`, hooks run on a thread of their own. This thread is blocked during `import.meta.resolve`, so
 * resolutions are only posted, and are collected when they are needed.
 */
function hookFromThread(program: Program, client: ModuleClient): CatchUp {
  const loads = new MessageChannel();
  const resolutions = new MessageChannel();
  loads.port1.on("message", (question: LoadQuestion) => loads.port1.postMessage(client.rewrite(question))).unref();
  const data: ThreadData = { program, loads: loads.port2, resolutions: resolutions.port2 };
  Module.register(pathToFileURL(join(__dirname, "javascript-loader.cjs")), {
    data,
    transferList: [loads.port2, resolutions.port2],
  });
  return () => {
    for (let next; (next = receiveMessageOnPort(resolutions.port1));) client.resolved(next.message as Resolution);
  };
}
