import { Failure } from "../../disk/failure.ts";
import { readSourceFile, shownPath } from "../../disk/input.ts";
import { analyse, analysers } from "../../scopes/analyse.ts";
import { lineNumberOf } from "../../scopes/lookup.ts";
import type { Analysis, Place, Reference, Scope } from "../../scopes/model.ts";
import { outline } from "../../scopes/outline.ts";
import { errorInCell } from "../../source/notebook.ts";
import { type Language, SourceError } from "../../source/read.ts";
import { FAILED, warn } from "../failure.ts";
import { coloursFor, jsonLine, visible, writeLines, type Colours } from "../terminal.ts";

const INVALID = 1;
/** One long name does not push every reason to the right. */
const MAX_NAME_WIDTH = 20;

const COLOURS = {
  local: "green",
  class: "yellow",
  enclosing: "magenta",
  global: "blue",
  builtin: "dim",
  nowhere: "red",
  unknown: "dim",
} as const satisfies Record<Place, keyof Colours>;

/** A file that cannot be analysed is reported, and the others still are. */
export async function run(
  paths: string[],
  { format, language }: { format: "text" | "json"; language?: Language },
): Promise<number> {
  let status = 0;
  let gap: string[] = [];
  for (const path of paths) {
    try {
      const source = readSourceFile(path, language);
      await analysers.load(source.language);
      const analysis = analyse(source);
      if (analysis.syntaxError) throw errorInCell(source, analysis.syntaxError);
      if (format === "json") await writeLines([jsonLine({ file: shownPath(path), scope: outline(analysis) })]);
      else await writeLines([...gap, ...describe(analysis, coloursFor(process.stdout))]);
      gap = [""];
      for (const { start, message } of analysis.problems) {
        const error = new SourceError(shownPath(path), message, analysis.lines.position(start));
        warn(errorInCell(source, error).message);
        status ||= INVALID;
      }
    } catch (error) {
      if (!(error instanceof SourceError || error instanceof Failure)) throw error;
      warn(error.message);
      status = FAILED;
    }
  }
  return status;
}

/** The scopes as a tree, each with its names in the order in which they first appear. */
function* describe(analysis: Analysis, colours: Colours): Generator<string> {
  const firstUses = new Map(analysis.scopes.map((scope) => [scope, new Map<string, Reference>()]));
  for (const reference of analysis.references) {
    const uses = firstUses.get(reference.scope)!;
    if (!uses.has(reference.name)) uses.set(reference.name, reference);
  }

  function* tree(scope: Scope, indent: string): Generator<string> {
    yield indent + colours.bold(visible(heading(analysis, scope)));
    const uses = [...firstUses.get(scope)!.values()];
    const width = Math.min(
      uses.reduce((most, { name }) => Math.max(most, name.length), 0),
      MAX_NAME_WIDTH,
    );
    for (const use of uses) {
      const { place } = use.resolution;
      const label = colours[COLOURS[place]](place.padEnd("enclosing".length));
      yield `${indent}  ${visible(use.name).padEnd(width)}  ${label}  ${visible(analysis.explain(use))}`;
    }
    for (const child of scope.children.toSorted((a, b) => a.start - b.start)) {
      yield "";
      yield* tree(child, `${indent}  `);
    }
  }
  yield* tree(analysis.root, "");
}

function heading(analysis: Analysis, scope: Scope): string {
  const { kind, name } = scope;
  if (kind === "module") return `module ${analysis.source.path}`;
  const title = kind === "function" || kind === "class" ? `${kind} ${name}` : kind;
  return `${title}, line ${lineNumberOf(analysis, scope)}${scope.evaluated ? "" : ", never evaluated"}`;
}
