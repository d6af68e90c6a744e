// A class's fields and static blocks. Each runs as a function of its own.
import type { PropertyDefinition } from "acorn";
import type { Node } from "../../../scopes/javascript/model.ts";
import { keyName } from "../../../scopes/javascript/syntax.ts";
import { frame, isAnonymous } from "./functions.ts";
import { hook, type Rewriter } from "./rewriter.ts";

/** Code to put around a field's value. */
export interface Around {
  before: string;
  after: string;
}

export function initializer(rewriter: Rewriter, member: Node, rewrite: (site: number, start: string) => void): void {
  const scope = rewriter.analysis.scopeOf(member)!;
  const parent = rewriter.here;
  rewriter.inside(scope, () => {
    const next = rewriter.blocks.usesThis(scope)
      ? rewriter.site("name", "parameter", member, { name: "this" })
      : undefined;
    const site = rewriter.site("scope", "initializer", member, { next });
    rewrite(site, `${hook(site)}.initialize(${parent},this)`);
  });
}

/** The hook that reports a value which is about to be defined under `name`. */
export function defining(rewriter: Rewriter, member: Node, name: string | undefined, isPrivate: boolean): Around {
  if (!rewriter.isRecorded) return { before: "", after: "" };
  const site = rewriter.site("member", isPrivate ? "private-field" : "field", member, { name, subject: "this" });
  return { before: `${hook(site)}.field(this,`, after: ")" };
}

/** Rewrites the value that a field has. `storing` is called inside its scope. */
export function rewriteValue(rewriter: Rewriter, member: PropertyDefinition, storing: () => Around): void {
  const value = member.value!;
  const rewrite = (opening: string, closing: string): void => {
    const { before, after } = storing();
    const name = keyName(member.key, member.computed);
    // The hooks give a function its name, and without them a key must.
    const key = !rewriter.isRecorded && name !== undefined && isAnonymous(value) && `[${JSON.stringify(name)}]`;
    const start = `${opening}${before}(${key ? `{${key}:` : ""}`;
    rewriter.around(value, start, () => rewriter.expression(value, name), `${key ? `}${key}` : ""})${after}${closing}`);
  };
  if (!rewriter.isRecorded) return rewrite("", "");
  initializer(rewriter, member, (site, start) => {
    const [opening, closing] = frame(rewriter, site, start);
    const step = `${hook(rewriter.site("flow", "statement", member))}.step(${rewriter.here});`;
    rewrite(`(()=>{${opening}${step}return `, `${closing}})()`);
  });
}

/** Where code may be added to the end of a field, ahead of its semicolon. */
export const endOf = (rewriter: Rewriter, { end }: Node): number =>
  rewriter.analysis.source.text[end - 1] === ";" ? end - 1 : end;

export function rewriteField(rewriter: Rewriter, member: PropertyDefinition): void {
  const { value, computed, key } = member;
  const name = keyName(key, computed);
  const storing = (): Around => defining(rewriter, member, name, key.type === "PrivateIdentifier");
  const end = endOf(rewriter, member);
  if (!value) {
    const { before, after } = storing();
    return rewriter.insert(end, `=${before}void 0${after};`);
  }
  // Only the engine can name a function after a computed key, and only if nothing is around it.
  if (name === undefined && isAnonymous(value)) {
    rewriter.unrecorded(value);
    return rewriter.insert(end, ";");
  }
  rewriteValue(rewriter, member, storing);
  if (end === member.end) rewriter.insert(end, ";");
}
