// For `--only`: a function keeps its plain body, and starts with a test that leads to a copy with hooks.
import type { Function as FunctionNode } from "acorn";
import type { JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { boundNames } from "../../../scopes/javascript/syntax.ts";
import { isNamedBy } from "../../../source/function-names.ts";
import { GATE, HOOKS } from "../plan.ts";
import { directivesEnd } from "./bodies.ts";
import { marker, rewriteWithHooks } from "./functions.ts";
import { isCaptured, readersOf, withHandles } from "./handles.ts";
import { lowerBlock } from "./lower/plain.ts";
import { hook, type Rewriter } from "./rewriter.ts";

type Fn = Node & FunctionNode;

/** Each level of copies doubles the code. A function that recorded code makes deeper than this is always recorded. */
const MOST_COPIES = 4;
/** What a function inside the original could not stand in for. */
const TIED_TO_FRAME = /\b(?:super|arguments|eval|new\s*\.\s*target)\b/;
const NEW_TARGET = `${HOOKS}t`;

/** The scopes around a function that have variables for it, and whose code has no hooks: outermost first. */
function plainScopesAround(rewriter: Rewriter, { parent }: JavaScriptScope): JavaScriptScope[] {
  if (!parent || rewriter.isOpen(parent)) return [];
  return [...plainScopesAround(rewriter, parent), ...(isCaptured(rewriter, parent) ? [parent] : [])];
}

/** Rewrites the body with hooks. These first give the probe the scopes that it has not seen begin. */
function record(rewriter: Rewriter, node: Fn, isDerived: boolean, newTarget?: string): void {
  const scope = rewriter.analysis.scopeOf(node)!;
  const { captures } = rewriter.blocks.planOf(scope);
  const readers = [...new Set(captures.map(({ block }) => block))].map((block) => {
    const names = captures.filter((each) => each.block === block).map(({ name }) => name);
    return `${hook(rewriter.moduleSite)}.uses(${HOOKS}${block},${readersOf(names)});`;
  });
  const open = ([outer, ...inner]: JavaScriptScope[], prelude: string): void => {
    if (!outer) return rewriteWithHooks(rewriter, node, isDerived, { prelude: prelude + readers.join(""), newTarget });
    const name = rewriter.nameOf(outer);
    const site = rewriter.site("scope", "block", outer, { block: rewriter.blocks.numberOf(outer) });
    const target = rewriter.handles.has(outer) ? `${name}??=` : `const ${name}=`;
    const made = `${target}${hook(site)}.around(${rewriter.here});`;
    rewriter.inside(outer, () => open(inner, prelude + made));
  };
  rewriter.recording(true, () => open(plainScopesAround(rewriter, scope), ""));
}

/**
 * The code around the copy. V8 only inlines a short function, so where it can, the copy is a function of its own. That
 * is handed the parameters, since closing over them would cost every plain call.
 */
function wrapping(rewriter: Rewriter, node: Fn): { call: string; start: string; end: string; newTarget?: string } {
  const isTied = node.async || node.generator || TIED_TO_FRAME.test(rewriter.edits.slice(node));
  if (isTied) return { call: "", start: "{", end: ";return}" };
  const names = node.params.flatMap(boundNames).flatMap(({ name }) => (name === "this" ? [] : name));
  const call = `return ${HOOKS}.relay(`;
  if (node.type === "ArrowFunctionExpression")
    return { call, start: `(${names.join()})=>{`, end: `},0,[${names.join()}]);` };
  const start = `function(${[NEW_TARGET, ...names].join()}){`;
  return { call, start, end: `},this,[${["new.target", ...names].join()}]);`, newTarget: NEW_TARGET };
}

export function rewriteTwins(rewriter: Rewriter, node: Fn, isDerived = false): void {
  const { edits, analysis, unit } = rewriter;
  const scope = analysis.scopeOf(node)!;
  const { params, body } = node;
  // Both bodies share the default values.
  for (const parameter of params) rewriter.unrecorded(parameter);
  const isChosen = rewriter.only!.some((name) => isNamedBy(name, scope, unit.path));
  if (isChosen || (rewriter.isRecorded && rewriter.copies >= MOST_COPIES)) return record(rewriter, node, isDerived);

  const isBlock = body.type === "BlockStatement";
  const at = isBlock
    ? (directivesEnd(body.body) ?? body.start + 1)
    : edits.find("=>", params.at(-1)?.end ?? node.start) + "=>".length;
  const span = { start: at, end: isBlock ? node.end - 1 : node.end };
  const { call, start, end, newTarget } = wrapping(rewriter, node);
  rewriter.copies++;
  const copy = edits.copy(span, () => {
    record(rewriter, node, isDerived, newTarget);
    rewriter.qualifyMerged(span);
  });
  rewriter.copies--;
  edits.insert(at, `${isBlock ? ";" : "{"}if(${GATE}.isOpen===true)`);
  edits.insert(at, call, [{ from: 0, to: call.length, source: at, kind: "relay" }]);
  edits.insert(at, start);
  edits.insert(at, copy.text, copy.stretches);
  edits.insert(at, end);
  const lowerBody = (): void => {
    if (isBlock) return lowerBlock(rewriter, body, body.body, node);
    rewriter.around(span, "return(", () => rewriter.unrecorded(body), ")");
  };
  rewriter.recording(false, () => withHandles(rewriter, scope, at, lowerBody));
  edits.insert(span.end, `${marker(rewriter, scope)}${isBlock ? "" : "}"}`);
}
