// NameError and UnboundLocalError, by cause and with the fix.
import type { PythonKeyword } from "../../trace/keywords/python.ts";
import type { Block, Read } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import { nodeOf } from "../../trace/values.ts";
import { readName } from "../events/world.ts";
import type { Scene } from "../scene.ts";
import { code, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { lineNumberIn, sourceLine } from "../source.ts";
import { wordingOf } from "../wording.ts";
import { BUILTINS, COMMON_IMPORTS, COMMON_MODULES, FOREIGN_NAMES } from "./builtins.ts";
import { classesOf } from "./classes.ts";
import { blockName, blocksAround, declarationIn, moduleOf, outerScope, runOf, variableIn } from "./names.ts";
import { didYouMean } from "../spelling.ts";
import { lostWithIPython } from "./passed-over.ts";

const VERBS: Record<PythonKeyword<"variableRole">, string> = {
  assignment: "assigns",
  augmented: "assigns",
  annotation: "assigns",
  walrus: "assigns",
  parameter: "assigns",
  loop: "loops with",
  function: "defines",
  class: "defines",
  import: "imports",
  catch: "binds",
  with: "binds",
  pattern: "binds",
  del: "deletes",
};

/** "line 4 assigns it". */
const binding = (scene: Scene, { line, role }: Block["variables"][number], block: Block): string =>
  `${scene.line(line, block.file)} ${wordingOf(VERBS, role) ?? "binds"} it`;

/** That the variable had a value and lost it. */
function removal(scene: Scene<Read>, variable: Variable): Sentence | undefined {
  const last = scene.recentWrite(variable);
  if (last?.op !== "unbind") return undefined;
  const name = readName(scene);
  if (scene.trace.site(last.site).role !== "catch") {
    return say`${name} no longer exists: ${scene.lineOf(last.site)} deleted it. Assign it again before using it.`;
  }
  return prose(
    say`${name} no longer exists: Python removes the name of a caught exception when its ${code("except")} block ends.`,
    say`To keep the exception, assign it to another name inside that block.`,
  );
}

export function explainUnbound(scene: Scene<Read>): Sentence {
  const { trace, event } = scene;
  const key = trace.variableOf(event);
  const name = readName(scene);
  const scope = event.scope ?? scene.resolve(scene.site.name)?.scope ?? scene.scope;
  const removed = removal(scene, { scope, name: key });
  if (removed) return removed;
  const block = trace.blockOf(scope);
  const variable = variableIn(block, key);
  const start = say`${name} has no value yet.`;
  if (!variable) return start;
  const owner = blockName(block);
  const cause = binding(scene, variable, block);
  if (block !== scene.block) {
    return prose(
      start,
      say`It belongs to ${owner}, where ${cause}, but that has not happened. Assign it before this runs.`,
    );
  }
  const local = say`${cause}, which makes it local in all of ${owner}`;
  const outer = scene.resolve(key, outerScope(trace, scope));
  const outerBlock = outer && trace.blockOf(outer.scope);
  const hidden = outerBlock && variableIn(outerBlock, key);
  if (outerBlock && (hidden || scene.valueOf(outer))) {
    const isGlobal = outerBlock.kind === "module";
    const which = isGlobal ? "the global" : say`the variable of ${blockName(outerBlock)}`;
    const declaration = code(`${isGlobal ? "global" : "nonlocal"} ${name.text}`);
    const fix =
      block.kind === "function" ? say`To change that one, add ${declaration}.` : "Give one of them another name.";
    return prose(start, say`${local}, so ${which}${hidden && ` on ${scene.line(hidden.line)}`} is hidden.`, fix);
  }
  if (BUILTINS.has(key))
    return prose(start, say`${local}, so the built-in is hidden.`, "Give the variable another name.");
  if (variable.role === "annotation")
    return prose(
      start,
      `Line ${lineNumberIn(scene.trace, scene.block, variable.line)} only annotates it. Assign it a value.`,
    );
  if (variable.line === scene.site.line)
    return prose(start, "This line needs an earlier value, so assign one before it.");
  const fix =
    variable.line > scene.site.line ? "Assign it before this line." : "Give it a value on every path to this line.";
  return prose(start, say`${cause}, but that has not happened in this call of ${owner}.`, fix);
}

/** That a class body, since it binds a name itself, passes over the variable of the function around it. */
export function skippedFunction(scene: Scene<Read>, key: string): Sentence | undefined {
  const { trace, block } = scene;
  const own = block.kind === "class" && variableIn(block, key);
  const outer = own && blocksAround(trace, block).find((each) => each.kind === "function" && variableIn(each, key));
  if (!own || !outer) return undefined;
  const theirs = say`the ${code(key)} of ${blockName(outer)} (${scene.line(variableIn(outer, key)!.line)})`;
  return prose(
    say`It skips ${theirs}: ${binding(scene, own, block)} in the class body, and such a name is sought only there and in the globals.`,
    "Give one of them another name.",
  );
}

/** The name is an attribute, of the class around this code or of the object that the method was called on. */
function asAttribute(scene: Scene<Read>, key: string): Sentence | undefined {
  const { trace, before, block } = scene;
  const name = readName(scene);
  const blocks = [block, ...blocksAround(trace, block)];
  const position = blocks.findIndex(({ kind }, index) => index > 0 && kind === "class");
  if (position < 0) return undefined;
  const method = blocks[position - 1]!;
  const owner = blocks[position]!;
  const scope = method.kind === "function" ? runOf(trace, scene.scope, method) : 0;
  const [first] = scope ? scene.arrivals(scope) : [];
  const node = nodeOf(first?.value);
  const isSelf = first?.how === "self" || (node !== 0 && first !== undefined && trace.variableOf(first) === "self");
  const fixed = code(`${isSelf ? trace.variableOf(first!) : owner.name}.${name.text}`);
  if (variableIn(owner, key)) {
    const cause = say`${name} belongs to ${blockName(owner)}, and ${blockName(method)} cannot see the class body around it.`;
    const isRunning = method.kind === "comprehension";
    return prose(cause, isRunning ? say`Use a ${code("for")} statement, or pass it in.` : say`Write ${fixed}.`);
  }
  if (isSelf && node && [node, ...classesOf(before, node)].some((each) => before.field(each, key))) {
    return say`${name} is an attribute, not a variable. Write ${fixed}.`;
  }
  return name.text === "self" ? say`${blockName(method)} has no parameter ${name}. Make it the first one.` : undefined;
}

/** The name is a global whose assignment has not run. */
function asLaterGlobal(scene: Scene<Read>, key: string, module: Block, blocks: Block[]): Sentence | undefined {
  const name = readName(scene);
  const setter = blocks.find((block) => declarationIn(block, key)?.keyword === "global" && block !== scene.block);
  const variable = (scene.block.kind === "class" && variableIn(scene.block, key)) || variableIn(module, key);
  if (variable && variable.line !== scene.site.line) {
    const fix =
      variable.line > scene.site.line
        ? "That must run before this line."
        : "Give it a value on every path to this line.";
    return say`${name} does not exist yet: ${binding(scene, variable, module)}, but that has not happened. ${fix}`;
  }
  if (variable || declarationIn(scene.block, key))
    return say`The global ${name} does not exist yet. Assign it before this line runs.`;
  return setter && say`${blockName(setter)} declares ${name} global, but nothing has assigned it yet.`;
}

/** The name is a variable of a scope that this code is not inside. */
function asForeignLocal(scene: Scene<Read>, key: string, blocks: Block[]): Sentence | undefined {
  const name = readName(scene);
  const owners = blocks.filter(
    (block) => block.kind !== "module" && block.kind !== "annotation" && variableIn(block, key),
  );
  const caller = scene.caller ? scene.trace.blockOf(scene.caller) : undefined;
  const owner =
    owners.find((block) => block === caller) ?? owners.findLast(({ line }) => line <= scene.site.line) ?? owners[0];
  if (!owner) return undefined;
  const where = say`${blockName(owner)} (${scene.line(variableIn(owner, key)!.line)})`;
  if (owner.kind === "class") return say`${name} belongs to ${where}. Write ${code(`${owner.name}.${name.text}`)}.`;
  if (owner.kind !== "function") return say`${name} exists only inside ${where}.`;
  if (owner === caller) {
    return say`${name} is local to ${where}, and a function cannot see its caller's variables. Pass it as an argument.`;
  }
  return say`${name} is local to ${where}, and does not exist outside it. Return the value, and assign the result.`;
}

function asImport(scene: Scene<Read>, key: string, module: number): Phrase {
  for (const [alias, value] of scene.before.fields(module)) {
    const node = nodeOf(value);
    if (node && scene.trace.isScope(node) && scene.before.field(node, key)) {
      return say`It is a global of ${scene.scopeName(node)}, and each file has its own. Write ${code(`${alias}.${key}`)}.`;
    }
  }
  if (COMMON_MODULES.has(key)) return say`If you mean the module, add ${code(`import ${key}`)}.`;
  const home = COMMON_IMPORTS.get(key);
  return home && say`If you mean the one in ${code(home)}, add ${code(`from ${home} import ${key}`)}.`;
}

const lettersOf = (word: string): string => [...new Set(word.toLowerCase())].sort().join("");

/** Nearly all built-ins are called, or are errors. Any other name is a slip for one only if it has just its letters. */
function visibleNames({ trace, before, event, site, scope: start }: Scene<Read>): string[] {
  const isCalled = /^\s*\(/.test(sourceLine(trace.fileOf(event.site), site.endLine).slice(site.endColumn - 1));
  const builtins = [...BUILTINS].filter(
    (name) => isCalled || /^[A-Z]/.test(name) || lettersOf(name) === lettersOf(site.name ?? ""),
  );
  const names: string[] = [];
  for (let scope = start; scope; scope = trace.parentOf(scope)) {
    if (scope === start || trace.blockOf(scope).kind !== "class")
      names.push(...before.fields(scope).map(([name]) => name));
  }
  return [...names, ...builtins];
}

export function explainNowhere(scene: Scene<Read>): Sentence {
  const { trace, event, block } = scene;
  const key = trace.variableOf(event);
  const name = readName(scene);
  const missing = say`No scope that this line can see has ${name}.`;
  if (!scene.scope) return missing;
  const module = moduleOf(trace, scene.scope);
  const blocks = trace.blocks.filter(({ file }) => file === block.file);
  const skipped = skippedFunction(scene, key);
  if (skipped) return prose(say`${blockName(block)} has no ${name} yet, and there is no such global.`, skipped);
  const cause =
    removal(scene, { scope: module, name: key }) ??
    asAttribute(scene, key) ??
    asLaterGlobal(scene, key, trace.blockOf(module), blocks) ??
    asForeignLocal(scene, key, blocks);
  if (cause) return prose(cause);
  const native = FOREIGN_NAMES.get(key);
  const hint = native
    ? say`Python writes ${code(native)}.`
    : (lostWithIPython(scene, key) ?? asImport(scene, key, module) ?? didYouMean(key, visibleNames(scene)));
  return prose(missing, hint ?? "Assign it first, or put it in quotes if you mean the text.");
}
