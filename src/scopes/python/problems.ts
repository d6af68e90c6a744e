// The declarations and bindings that Python's compiler refuses.
import type { Span } from "../../source/positions.ts";
import { scopeTitle } from "../lookup.ts";
import type { Definition, Problem } from "../model.ts";
import type { Collector } from "./collect.ts";
import { misplacement } from "./placement.ts";
import type { Node } from "./syntax/ast.ts";
import type { Block, Entry, Occurrence } from "./table.ts";

type Code =
  | "nonlocal-at-module"
  | "nonlocal-without-binding"
  | "nonlocal-type-parameter"
  | "global-and-nonlocal"
  | "declared-parameter"
  | "declared-too-late"
  | "declared-and-annotated"
  | "duplicate-parameter"
  | "wildcard-not-at-module"
  | "misplaced-assignment-expression"
  | "misplaced-keyword";
type Report = (code: Code, at: Span, message: string, related?: Span) => void;

/** Call it after `resolve`. */
export function findProblems({ blocks, walruses, wildcards, placements }: Collector): Problem[] {
  const problems: Problem[] = [];
  const report: Report = (code, { start, end }, message, related) => {
    problems.push({ code, start, end, message, related: related && { start: related.start, end: related.end } });
  };
  for (const block of blocks) {
    for (const entry of block.entries.values()) {
      if (entry.redirect && entry.redirect.to !== "outward") checkDeclaration(block, entry, report);
      checkDuplicates(entry, report);
    }
  }
  for (const { target, inIterable } of walruses) checkWalrus(target, inIterable, report);
  for (const { node, block } of wildcards) {
    if (!block.parent) continue;
    report(
      "wildcard-not-at-module",
      node,
      "`import *` is only allowed at the top level of a module. Name what you need.",
    );
  }
  for (const placement of placements) {
    const message = misplacement(placement);
    if (message) report("misplaced-keyword", placement.node, message);
  }
  return problems;
}

function checkDeclaration(block: Block, { occurrences, redirect }: Entry, report: Report): void {
  const { to, by } = redirect!;
  const name = `\`${by.node.id}\``;
  const declaration = `\`${to} ${by.node.id}\``;
  const last = occurrences.findLast(({ access, definition }) => access === "declare" && !definition)!;
  const parameter = occurrences.find(({ definition }) => definition?.kind === "parameter");
  const uses = by.name === "__class__" && block.superUse ? [block.superUse, ...occurrences] : occurrences;
  // Python lets an import come before the declaration.
  const early = uses.find(
    ({ start, access, definition }) =>
      start < last.start && (definition ? definition.kind !== "import" : access === "read"),
  );
  const annotated = occurrences.find(
    ({ definition }) => definition?.node.type === "AnnAssign" && definition.node.simple,
  );
  const { place, cause, crossed } = by.resolution;
  const nearest = nearestDefinition(block.parent, by.name);

  if (parameter) {
    report(
      "declared-parameter",
      by,
      `${name} is a parameter of ${scopeTitle(block)}, so it cannot also be ${to}.`,
      parameter,
    );
  } else if (early) {
    const message = `${name} is ${early.definition ? "assigned" : "used"} before ${declaration}. Move the declaration to the top of ${scopeTitle(block)}.`;
    report("declared-too-late", last, message, early);
  } else if (annotated && block.parent) {
    report("declared-and-annotated", annotated, `${name} is declared ${to}, so it cannot be annotated here.`, by);
  } else if (redirect!.contradiction) {
    report("global-and-nonlocal", redirect!.contradiction, `${name} cannot be both global and nonlocal.`, by);
  } else if (to === "global") {
    return;
  } else if (!block.parent) {
    report("nonlocal-at-module", by, `${declaration} only works inside a function that is inside another.`);
  } else if (place !== "enclosing") {
    const inClass = crossed.find(({ why, passed }) => why === "class-body" && passed);
    const hint =
      place === "global"
        ? ` For the module's ${name}, write \`global ${by.node.id}\`.`
        : inClass
          ? " A class body does not count."
          : "";
    const message = `${declaration} needs a variable ${name} in a function around ${scopeTitle(block)}, and there is none.${hint}`;
    report("nonlocal-without-binding", by, message, (cause ?? inClass?.passed?.definitions[0])?.reference);
  } else if (nearest?.kind === "type-parameter") {
    report(
      "nonlocal-type-parameter",
      by,
      `${name} is a type parameter, which \`nonlocal\` cannot rebind.`,
      nearest.reference,
    );
  }
}

/** For this one check the compiler counts class bodies too. */
function nearestDefinition(block: Block | undefined, name: string): Definition<Node> | undefined {
  return block && (block.variables.get(name)?.cause ?? nearestDefinition(block.parent, name));
}

function checkDuplicates({ occurrences }: Entry, report: Report): void {
  const first = occurrences[0];
  const kind = first?.definition?.kind;
  if (kind !== "parameter" && kind !== "type-parameter") return;
  for (const other of occurrences) {
    if (other === first || other.definition?.kind !== kind) continue;
    report(
      "duplicate-parameter",
      other,
      `There is already a ${kind.replace("-", " ")} named \`${other.node.id}\`.`,
      first,
    );
  }
}

function checkWalrus(target: Occurrence, inIterable: boolean, report: Report): void {
  const refuse = (what: string, related?: Span): void =>
    report("misplaced-assignment-expression", target, `\`:=\` cannot ${what}.`, related);
  if (inIterable) return refuse("be used in the iterable of a comprehension");
  let { scope } = target;
  for (; scope.kind === "comprehension"; scope = scope.parent!) {
    const loop = scope.entries.get(target.name)?.occurrences.find(({ definition }) => definition?.kind === "loop");
    // An outer comprehension's variable conflicts only if its `for` is already in force.
    if (loop && (scope === target.scope || loop.start < target.start || target.start < firstClause(scope))) {
      return refuse(`assign \`${target.node.id}\`, which is a loop variable of the comprehension`, loop);
    }
  }
  if (scope !== target.scope) scope = scope.outsideComprehensions();
  if (scope.kind === "annotation") refuse("be used in an annotation, a type alias or the header of a generic");
  else if (scope.kind === "class" && scope !== target.scope) refuse("be used in a comprehension in a class body");
}

function firstClause({ node }: Block): number {
  return "generators" in node ? node.generators[0]!.start : node.start;
}
