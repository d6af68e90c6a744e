// Finds an assignment to a name that was never declared.
import { BROWSER_GLOBALS } from "../../../scopes/javascript/builtins.ts";
import { partOf } from "../../../scopes/javascript/model.ts";
import { isFunction } from "../../../scopes/javascript/syntax.ts";
import { countBelow, remembered, startOf, within } from "../../lookup.ts";
import { contains, type Fix, insert, label, type Report, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import {
  isFromNeighbours,
  isUnprovided,
  isWantedElsewhere,
  skippedMember,
  variablesByName,
  worldOf,
} from "../missing.ts";
import { nearName } from "../spelling.ts";
import { assignedValue, frameOf, isCaught, isLoop, type Node, notes, outwards, parentOf, type Use } from "../tree.ts";

export const implicitGlobal: Rule<ScriptFile> = {
  name: "implicit-global",
  summary: "A name that nothing declares is assigned.",
  reason:
    "Without `let`, `const` or `var`, an assignment makes a global, which every call and every file then shares. In a " +
    "module, a class or strict mode it throws.",
  spares:
    "A name that the file lists in a `/* global */` comment, tests with `typeof` or sets on `globalThis`, " +
    "one like `global_cache` at the top level, a setting or function that only scripts out of sight can want, " +
    "a stand-in that a `catch` makes for a missing global, and one that another script of its page declares, or needs from its top level.",
  bad: `
function count(items) {
  for (i = 0; i < items.length; i++) {}
}
count([1, 2]);
console.log(globalThis.i);`,
  good: `
function count(items) {
  for (let i = 0; i < items.length; i++) {}
}
count([1, 2]);
console.log(globalThis.i);`,
  *check(file) {
    const byName = new Map<string, Use[]>();
    for (const use of file.analysis.references) {
      const { place, variable } = use.resolution;
      if ((place !== "nowhere" && variable?.keyword !== "undeclared") || !notes(use.node)) continue;
      if (!byName.get(use.name)?.push(use)) byName.set(use.name, [use]);
    }
    for (const uses of byName.values()) {
      // Each function that leaves out the declaration is a cause of its own, until the top level has done so.
      const reported = new Set<Node>();
      for (const use of uses) {
        const frame = frameOf(use.node);
        if (use.access !== "write" || reported.has(frame) || file.isSilenced("implicit-global", use)) continue;
        if (isFallback(use, uses) || isGlobalOnPurpose(file, use, uses)) break;
        // At the top of a script, it does what a `var` would, and other scripts count on that.
        const isMeant = !use.scope.strict && !use.scope.parent && isWantedElsewhere(file, use.name);
        if (!isMeant && isUnprovided(file, use) && !(use.scope.strict && isFromNeighbours(file, use.name, true))) {
          reported.add(frame);
          yield describe(file, use, uses);
        }
        if (!use.scope.parent) break;
      }
    }
  },
};

/** Whether a classic script is plainly making a global: by its name, as a function for others, or as a setting for them. */
function isGlobalOnPurpose(file: ScriptFile, use: Use, uses: readonly Use[]): boolean {
  const { name, node, scope } = use;
  const value = assignedValue(node);
  if (scope.strict || !value) return false;
  if (!scope.parent && /^(?:global|g_)/i.test(name)) return true;
  const isForOthers =
    uses.every(({ access }) => access === "write") && (scope.parent ? value.type === "Literal" : isFunction(value));
  const isSlip = (): boolean =>
    nearName(use) !== undefined ||
    !!variablesByName(file)
      .get(name)
      ?.some(({ keyword }) => keyword !== "undeclared") ||
    !!skippedMember(use);
  return isForOthers && worldOf(file) === "open" && !isSlip();
}

/** Whether a `catch` stands in for a global that its `try` has only read, and may have found missing. */
function isFallback({ node, scope }: Use, uses: readonly Use[]): boolean {
  return (
    !scope.strict &&
    [...outwards(node)].some(([parent, child]) => {
      const tried = parent.type === "TryStatement" && parent.handler === child ? within(uses, parent.block) : [];
      return tried.length > 0 && tried.every(({ access }) => access === "read");
    })
  );
}

function describe(file: ScriptFile, use: Use, uses: readonly Use[]): Report {
  const { name, scope, resolution } = use;
  // Where sloppy code of the same file makes the global, strict code may find it there.
  const throws = scope.strict && !resolution.variable && worldOf(file) === "closed" && !BROWSER_GLOBALS.has(name);
  const outcome = !scope.strict
    ? "makes a global that all code shares"
    : `throws \`ReferenceError\`${throws ? "" : ", unless other code has made such a global"}`;
  const elsewhere = [uses[0]!, uses.at(-1)!].find((other) => !contains(scope, other));
  const isWider = isNeededOutside(use, uses);
  return {
    at: use,
    severity: throws ? "error" : "warning",
    message: `Nothing declares \`${name}\`, so this ${outcome}.`,
    label: "not declared",
    related: [label(elsewhere, "this is the same global")],
    help: isWider
      ? `Declare it further out, where all its uses can see it: \`let ${name};\`.`
      : `Declare it: \`let ${name}\`.`,
    fix: isWider ? undefined : declare(file, use, uses, throws),
  };
}

/** Whether some function, or the top level, reads the name though neither it nor one around it assigns it. */
const hasMereReader = remembered((uses: readonly Use[]): boolean => {
  const writers = new Set(uses.flatMap(({ access, node }) => (access === "write" ? frameOf(node) : [])));
  const isServed = (frame: Node): boolean =>
    writers.has(frame) || (frameOf(frame) !== frame && isServed(frameOf(frame)));
  return uses.some(({ node }) => !isServed(frameOf(node)));
});

/** Whether a `let` at this assignment would leave another use with no variable. */
function isNeededOutside(use: Use, uses: readonly Use[]): boolean {
  if (hasMereReader(uses)) return true;
  const by = use.definition!.node;
  const holder = isLoop(by) ? by : parentOf(by);
  if (!isLoop(holder) && holder.type !== "ExpressionStatement") return false;
  const extent = isLoop(holder) ? holder : parentOf(holder);
  const next = uses[countBelow(uses, extent.end, startOf)];
  if (!next || !contains(frameOf(use.node), next)) return false;
  // A later loop that starts the name afresh needs nothing of this one.
  const restart = next.access === "write" ? next.definition!.node : undefined;
  return !restart || !(isLoop(restart) || isLoop(parentOf(restart)));
}

function declare(file: ScriptFile, use: Use, uses: readonly Use[], throws: boolean): Fix | undefined {
  const by = use.definition!.node;
  const holder = by.type === "AssignmentExpression" ? parentOf(by) : by;
  if ((by as { left?: unknown }).left !== use.node) return undefined;
  const extent = holder.type === "ExpressionStatement" ? parentOf(holder) : holder;
  const fits =
    holder.type === "ExpressionStatement"
      ? (extent.type === "BlockStatement" || extent.type === "Program") && holder.start === by.start
      : holder === by || (holder.type === "ForStatement" && holder.init === by);
  // A name in brackets cannot be declared, and nor can one in a component's markup.
  const isPlain = /^[^(]*$/.test(file.text({ start: holder.start, end: use.start }).replace(/^for[^(]*\(/, ""));
  if (!fits || !isPlain || partOf(frameOf(use.node))?.title === "markup") return undefined;
  const ready = "right" in by ? by.right.end : use.end;
  // A name that is never mentioned again, or is much like a variable's or a field's, is more likely a slip.
  const isMeant =
    uses.length > 1 && nearName(use) === undefined && !skippedMember(use) && !variablesByName(file).has(use.name);
  const isKeptInside = uses[0] === use && isMeant && uses[1]!.start >= ready && contains(extent, uses.at(-1)!);
  return {
    title: "Declare it with `let`",
    edits: [insert(use.start, "let ")],
    // An assignment that works makes a global, and any code at all may count on that.
    safe: throws && isKeptInside && !isCaught(use.node),
    caveat: "Code outside this block, and other scripts, no longer see the variable, and each call gets its own.",
  };
}
