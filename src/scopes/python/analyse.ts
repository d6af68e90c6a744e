// The scopes of a Python file: parses it, collects its names, then resolves them.
import { SourceError } from "../../source/error.ts";
import { syntaxErrorIn } from "../../source/mishaps.ts";
import { Lines } from "../../source/positions.ts";
import type { SourceText } from "../../source/read.ts";
import type { Analysis } from "../model.ts";
import { isFineInCell } from "./cells.ts";
import { Collector } from "./collect.ts";
import { readFutures } from "./future.ts";
import { findProblems } from "./problems.ts";
import { explain } from "./reasons.ts";
import { resolve } from "./resolve.ts";
import type { ImportFrom, Module, Node } from "./syntax/ast.ts";
import { parse } from "./syntax/parse.ts";

export interface PythonAnalysis extends Analysis<Node> {
  readonly module: Module;
  /** Each `from m import *`. Any of them may rebind any global or hide any built-in. */
  readonly wildcards: readonly ImportFrom[];
}

export interface PythonOptions {
  /** Follow Python 3.13 and earlier, where annotations have no scope of their own and are evaluated where they stand. */
  readonly eagerAnnotations?: boolean;
}

/** @throws SourceError only if the code is nested too deeply to walk. */
export function analysePython(source: SourceText, { eagerAnnotations }: PythonOptions = {}): PythonAnalysis {
  try {
    const { module, mistake } = parse(source.text);
    const futures = readFutures(module);
    const annotations = futures.quotesAnnotations ? "never" : eagerAnnotations ? "eager" : "deferred";
    const collected = new Collector(module, annotations);
    resolve(collected);
    const lines = new Lines(source.text);
    const analysis: PythonAnalysis = {
      source,
      lines,
      module,
      root: collected.blocks[0]!,
      scopes: collected.blocks,
      references: collected.occurrences,
      wildcards: collected.wildcards.map(({ node }) => node),
      problems: [...futures.problems, ...findProblems(collected)]
        .filter((problem) => !source.notebook || !isFineInCell(problem, source.notebook, lines, collected.blocks))
        .sort((a, b) => a.start - b.start),
      syntaxError: mistake && syntaxErrorIn(source, mistake.message, mistake.start),
      explain: (reference) => explain(analysis, reference),
    };
    return analysis;
  } catch (error) {
    // A full stack is a RangeError, or in Firefox an InternalError.
    const overflow = error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
    throw overflow ? new SourceError(source.path, "the code is nested too deeply to analyse.") : error;
  }
}
