// Finds a name that nothing in reach defines.
import { BROWSER_GLOBALS } from "../../../scopes/javascript/builtins.ts";
import { ANONYMOUS } from "../../../scopes/javascript/collect.ts";
import { kindOf } from "../../../scopes/javascript/jsx.ts";
import { functionOf, partOf } from "../../../scopes/javascript/model.ts";
import { contains, label, type Report, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import { globalsOf } from "../globals.ts";
import {
  isKnownProgram,
  isUnprovided,
  isWantedElsewhere,
  looksGlobal,
  skippedMember,
  variablesByName,
  worldOf,
} from "../missing.ts";
import { nearName, respell } from "../spelling.ts";
import {
  assignedValue,
  builtinName,
  callOf,
  frameOf,
  isAssigned,
  isExportOnly,
  memberAround,
  memberOn,
  type Node,
  notes,
  parentOf,
  receivingCall,
  type Slot,
  type Use,
} from "../tree.ts";
import { absentProperties, unlinkedNames } from "../unexported.ts";

export const undefinedName: Rule<ScriptFile> = {
  name: "undefined-name",
  summary: "A name is used that nothing in sight defines.",
  reason:
    "A `let` or `const` exists only inside its block, and a `var` or parameter only inside its function. Outside, the " +
    "name is sought among the globals, and reading it throws. Another file's variable can be imported only if that " +
    "file exports it, and `export *` hands on neither a default export nor a name that two files give.",
  spares:
    "A name that the file tests with `typeof` or lists in a `/* global */` comment, the globals of test runners, " +
    "code that cannot run, what the page around a piece of markup may load, and what another script of its page, `window.name = …`, a declaration file or a tool's settings provide. Where " +
    "scripts that are not in sight may add globals, it is a warning, and needs a sign of a slip: the file declares " +
    "the name elsewhere or one much like it, or other files import it. Imports from packages are spared, as are " +
    "TypeScript's imports of types, and a property of a whole module that the file tests for.",
  bad: `
for (let turn = 0; turn < 2; turn++) {}
console.log(turn);`,
  good: `
let turn = 0;
for (; turn < 2; turn++) {}
console.log(turn);`,
  *check(file) {
    const byName = new Map<string, Use[]>();
    for (const use of file.analysis.references) {
      if (use.resolution.place !== "nowhere" || !notes(use.node)) continue;
      if (!byName.get(use.name)?.push(use)) byName.set(use.name, [use]);
    }
    for (const uses of byName.values()) {
      // A name that is also assigned is for implicit-global to report.
      if (uses.some(({ access }) => access === "write")) continue;
      const use = uses.find(
        (each) =>
          each.access !== "delete" &&
          !isExportOnly(each.node) &&
          !file.isSilenced("undefined-name", each) &&
          !skippedMember(each) &&
          isUnprovided(file, each),
      );
      const report = use && judge(file, use, uses);
      if (report) yield report;
    }
    yield* unlinkedNames(file);
    yield* absentProperties(file);
  },
};

type Clue = Pick<Report, "related" | "help" | "fix">;

/** A slip is seldom made the same way more often than this. */
const MOST_SLIPS = 2;

function judge(file: ScriptFile, use: Use, uses: readonly Use[]): Report | undefined {
  const { name } = use;
  const namesakes = variablesByName(file).get(name) ?? [];
  // TypeScript merges namespaces of one name, and each sees what the others export.
  if (namesakes.some(({ scope }) => scope.node.type.startsWith("TS"))) return undefined;
  const isSure = isKnownProgram(file) || (worldOf(file) === "closed" && !looksGlobal(name));
  // Code that wraps a global takes it as a parameter of the same name.
  const own = isSure
    ? namesakes
    : namesakes.filter((each) => each.keyword !== "parameter" || !(looksGlobal(name) || isWantedElsewhere(file, name)));
  const slip = propertyClue(file, use) ?? namesakeClue(use, own);
  const clue = slip ?? (isSure || uses.length <= MOST_SLIPS ? spellingClue(use, isSure) : undefined);
  if (!isSure && !(clue ? !(looksGlobal(name) && isWantedElsewhere(file, name)) : isUnlikelyGlobal(file, use, uses)))
    return undefined;
  // A file with no sign of where it runs may be one of several that are joined, or loaded by a page out of sight.
  const isShared = !isKnownProgram(file) && !clue && isWantedElsewhere(file, name);
  if (isShared && (!isSure || memberOn(use.node))) return undefined;
  // A host may give even a whole program a global, and other files that count on the same one show that it does.
  const mayBeHosts = isKnownProgram(file)
    ? looksGlobal(name) && isWantedElsewhere(file, name)
    : BROWSER_GLOBALS.has(name) ||
      !!memberOn(use.node) ||
      new Set(uses.map(({ node }) => frameOf(node))).size > MOST_SLIPS;
  const isCertain = isSure && !isShared && (!!clue || !mayBeHosts);
  return {
    at: use,
    severity: isCertain ? "error" : "warning",
    message: `\`${name}\` is not defined here, so ${outcomeOf(file, name, isCertain)}.`,
    label: "not found in any scope",
    help: `Declare or import \`${name}\` before this line.`,
    ...clue,
  };
}

function outcomeOf(file: ScriptFile, name: string, isCertain: boolean): string {
  if (BROWSER_GLOBALS.has(name) && globalsOf(file).host !== "node" && !isCertain)
    return `in a page this gets \`window.${name}\`, and elsewhere it throws \`ReferenceError\``;
  return `this throws \`ReferenceError\`${isCertain ? "" : ", unless a script that is not in sight defines it"}`;
}

/** With no clue to a slip, and globals that are not all known: whether a missing import or declaration is likelier. */
function isUnlikelyGlobal(file: ScriptFile, { name, node, scope }: Use, uses: readonly Use[]): boolean {
  const { neighbours } = file.modules;
  const world = worldOf(file);
  if (kindOf(parentOf(memberOn(node) ?? node)) === "JSXOpeningElement" && world !== "open") return true;
  if (
    world === "open" ||
    file.analysis.root.open ||
    file.outsiders("eval").length > 0 ||
    neighbours.importsByItself(file)
  )
    return false;
  // Code that adds to a namespace counts on its being there.
  if (uses.some((each) => memberOn(each.node) && isAssigned(memberOn(each.node)!))) return false;
  // A build step puts a value in the place of such a name.
  if (/^[A-Z\d_]+$|\$/.test(name)) return neighbours.isImported(file, name) || (world === "closed" && isPrinted(node));
  if (world === "closed") return globalsOf(file).format === "module" || file.outsiders("console").length > 0;
  if (neighbours.isImported(file, name) || partOf(functionOf(scope).node)?.title === "markup") return true;
  // The types of any installed package can declare a global function.
  return !looksGlobal(name) && !memberOn(node) && !(file.analysis.isTyped && callOf(node));
}

const isPrinted = (node: Node): boolean => !!builtinName(receivingCall(node)?.callee ?? node)?.startsWith("console.");

function propertyClue(file: ScriptFile, use: Use): Clue | undefined {
  const { name } = use;
  const field =
    memberAround(use.node) &&
    file
      .members(name)
      .find((each) => each.object.type === "ThisExpression" && assignedValue(each) && !contains(parentOf(each), use));
  if (!field) return undefined;
  const edit = respell(use, `this.${name}`);
  const caveat = "`this` depends on how the function is called.";
  return {
    related: [label(field, "this is a property")],
    help: `A property needs its object: \`this.${name}\`.`,
    fix: edit && { title: `Write \`this.${name}\``, edits: edit, safe: false, caveat },
  };
}

function namesakeClue({ name, start }: Use, namesakes: readonly Slot[]): Clue | undefined {
  const other = namesakes.findLast(({ scope }) => scope.start < start) ?? namesakes[0];
  if (!other) return undefined;
  const isBlock = other.scope.kind === "block";
  const extent = isBlock ? "its block" : other.scope.name === ANONYMOUS ? "its function" : `\`${other.scope.name}\``;
  return {
    related: [label(other.declaration?.reference, `this \`${name}\` exists only inside ${extent}`)],
    help: isBlock
      ? "Declare it before the block, and assign to it inside."
      : "Pass the value as an argument, or return it and keep the result.",
  };
}

function spellingClue(use: Use, isSure: boolean): Clue | undefined {
  const near = nearName(use);
  // In `const stats = new Stats()` the likeness is no accident.
  const isKin = near !== undefined && looksGlobal(use.name) && (!looksGlobal(near) || near.includes(use.name));
  if (near === undefined || (isKin && !isSure)) return undefined;
  const edits = respell(use, near);
  return {
    help: `Did you mean \`${near}\`?`,
    fix: edits && {
      title: `Change to \`${near}\``,
      edits,
      safe: false,
      caveat: "The name is a guess from its spelling.",
    },
  };
}
