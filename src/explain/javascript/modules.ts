// What a file's being a module, or only being written as one, has to do with an event.
import type { Note } from "../../trace/ops.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, listOf, prose, say, type Sentence } from "../sentence.ts";
import { didYouMean } from "../spelling.ts";
import { variableIn } from "./names.ts";

/** Follows something that only sloppy code does, in a file whose reader would take it for a strict module. */
export function sloppyRemark({ trace, block }: Scene): Sentence | undefined {
  const { path, source } = trace.file(block.file);
  if (!/\.(?:c?ts|tsx)$/.test(path) || !/^(?:im|ex)port\b/m.test(source)) return undefined;
  return say`This file runs as CommonJS, and so is strict only if tsconfig.json sets ${code("strict")}.`;
}

function hintForExport(scene: Scene<Note>, wanted: string, path: string, names: string[]): Sentence | undefined {
  const { trace, site } = scene;
  const local = site.name ?? wanted;
  if (wanted === "default" && names.includes(local)) return say`Write ${code(`import { ${local} }`)}, with braces.`;
  const module = trace.tape.heap.modules
    .map((scope) => trace.blockOf(scope))
    .find(({ file }) => trace.file(file).path === path);
  const declared = module && variableIn(module, wanted === "default" ? local : wanted);
  if (declared && declared.role !== "import" && !names.includes(declared.name))
    return say`${scene.line(declared.line, module.file)} declares ${code(declared.name)}, but does not export it by that name.`;
  return (
    didYouMean(wanted, names) ??
    (names.length > 0 ? say`It exports ${listOf(names.map((name) => code(name)))}.` : undefined)
  );
}

export function tellNoExport(scene: Scene<Note>, [wanted = "", module = "", path = "", ...names]: string[]): Telling {
  const what = wanted === "default" ? say`default export` : say`export ${code(wanted)}`;
  const cause = say`${code(module)} has no ${what}, and as CommonJS that gives ${code("undefined")} and no error.`;
  return { sentence: prose(cause, hintForExport(scene, wanted, path, names)), weight: "surprise" };
}
