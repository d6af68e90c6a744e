// `using` and `await using`, for engines that lack them:
//
//     { using file = open(); read(file); }
//     { const d=$sw·.disposal(); try { const file = d.use(…, open()); read(file); } catch(e) { d.fail(e) } finally { d.next() } }
import type { VariableDeclaration } from "acorn";
import type { Node } from "../../../../scopes/javascript/model.ts";
import { HOOKS } from "../../plan.ts";
import { hook, type Rewriter } from "../rewriter.ts";
import { unexport } from "./exports.ts";

/** A block's own hides that of any block around it. */
const DISPOSAL = `${HOOKS}u`;
const ERROR = `${HOOKS}e`;
const START = `const ${DISPOSAL}=${HOOKS}.disposal();`;

export const isUsing = (node: Node | null | undefined): node is VariableDeclaration =>
  node?.type === "VariableDeclaration" && node.kind.endsWith("using");

const usingsIn = (rewriter: Rewriter, body: (Node | null | undefined)[]): VariableDeclaration[] =>
  rewriter.lowersUsing ? body.filter(isUsing) : [];

function catching(rewriter: Rewriter, first: Node): string {
  const site = rewriter.isRecorded && hook(rewriter.site("flow", "try", first));
  return `catch(${ERROR}){${DISPOSAL}.fail(${site ? `${site}.passing(${rewriter.here},${ERROR})` : ERROR});`;
}

/** The statement that disposes of all, and then throws if anything has. */
function disposing(rewriter: Rewriter, usings: VariableDeclaration[]): string {
  const waiting = usings.find(({ kind }) => kind === "await using");
  if (!waiting) return `${DISPOSAL}.next();`;
  let wait = `await ${DISPOSAL}.awaited`;
  if (rewriter.isRecorded) {
    const { here } = rewriter;
    const subject = `${rewriter.text(waiting.declarations[0]!.id).replace(/:.*/s, "")}[Symbol.asyncDispose]()`;
    const isAlone = usings.flatMap(({ kind, declarations }) => (kind === "using" ? [] : declarations)).length === 1;
    const site = hook(rewriter.site("flow", "await", waiting, { subject: isAlone ? subject : "await using" }));
    wait = `${site}.resume(${here},await${site}.pause(${here},${DISPOSAL}.awaited))`;
  }
  return `while(${DISPOSAL}.next())try{${wait}}${catching(rewriter, waiting)}}`;
}

/** The code to put before and after a list of statements, which is none unless one of them is a `using`. */
export function disposalAround(rewriter: Rewriter, body: (Node | null | undefined)[]): [start: string, end: string] {
  const usings = usingsIn(rewriter, body);
  if (usings.length === 0) return ["", ""];
  return [`${START}try{`, `}${catching(rewriter, usings[0]!)}}finally{${disposing(rewriter, usings)}}`];
}

/** The code that takes a resource on, up to the argument for its value. */
export function acquiring(rewriter: Rewriter, node: VariableDeclaration, id: Node): string {
  const waits = node.kind === "await using";
  const subject = id.type === "Identifier" ? id.name : undefined;
  const site = rewriter.isRecorded && hook(rewriter.site("call", "dispose", node, { subject, sources: [] }));
  const caller = site ? `(method,self)=>${site}.invoke(${rewriter.here},method,self,[])` : "void 0";
  return ` ${DISPOSAL}.use(${waits},${caller},`;
}

/** Turns the declaration into one of constants, unless `looseTopLevel` has made it a `var`. */
export function blankUsing(rewriter: Rewriter, node: VariableDeclaration): void {
  if (rewriter.loosened.has(node)) return;
  rewriter.edits.overwrite({ start: node.start, end: node.declarations[0]!.start }, "const");
}

/** For `for (using x of xs)`: the code to put before and after each turn's body. */
export function disposalOfTurn(rewriter: Rewriter, left: Node): [start: string, end: string] {
  const [start, end] = disposalAround(rewriter, [left]);
  if (!start || !isUsing(left)) return ["", ""];
  const { id } = left.declarations[0]!;
  blankUsing(rewriter, left);
  return [`${start}${acquiring(rewriter, left, id)}${(id as { name: string }).name});`, end];
}

/** For `for (using x = …;;)`: the code to put around the statement, with any labels that it has. */
export function disposalOfLoop(rewriter: Rewriter, statement: Node): [start: string, end: string] {
  if (statement.type === "LabeledStatement") return disposalOfLoop(rewriter, statement.body);
  const [start, end] = disposalAround(rewriter, statement.type === "ForStatement" ? [statement.init] : []);
  return start ? [`{${start}`, `${end}}`] : ["", ""];
}

/**
 * No `try` can hold an ES module's imports and exports, or give its constants to its functions. So from the first
 * `using` on, each statement gets a `try` of its own, and variables become `var`s, as under esbuild.
 */
export function rewriteTopLevel(rewriter: Rewriter, body: Node[]): void {
  const usings = usingsIn(rewriter, body);
  if (usings.length === 0) return rewriter.statements(body);
  const first = body.indexOf(usings[0]!);
  rewriter.statements(body.slice(0, first));
  rewriter.insert(usings[0]!.start, `;${START}`);
  for (const statement of body.slice(first)) {
    const inner = (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
    const isVariable = inner.type === "VariableDeclaration";
    if (!isVariable && /Declaration$/.test(inner.type)) {
      rewriter.statements([statement]);
      continue;
    }
    if (isVariable) {
      rewriter.edits.overwrite({ start: inner.start, end: inner.declarations[0]!.start }, "var");
      rewriter.loosened.add(inner);
    }
    const end = `}${catching(rewriter, usings[0]!)}${disposing(rewriter, usings)}}`;
    rewriter.around(statement, ";try{", () => rewriter.statements([statement]), end);
    if (inner !== statement) rewriter.insert(statement.end, unexport(rewriter, statement));
  }
  rewriter.insert(body.at(-1)!.end, `;${disposing(rewriter, usings)}`);
}
