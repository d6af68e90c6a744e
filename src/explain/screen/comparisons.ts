// Whether a test could mislead, going by the kinds of value that its operands have had so far.
import type { Term } from "../../trace/condition-ops.ts";
import type { Trace } from "../../trace/trace.ts";
import { type Tree, treeOf } from "../conditions/course.ts";
import type { Screening } from "../dialect.ts";
import { sourceAt } from "../source.ts";
import type { Memory } from "./memory.ts";

const EQUALITY = /^(?:[=!]==?|is|is not)$/;

const treesIn = (tree: Tree): Tree[] => [tree, ...tree.parts.flatMap(treesIn)];

/** The judges of all tests, by their sites. They are made at the start, so that the memory follows their operands. */
export function judgeTests(trace: Trace, memory: Memory, screening: Screening): Map<number, () => boolean> {
  const follow = ({ site, from, value }: Term): (() => Set<string>) => {
    const pasts = [memory.at(site), memory.at(from ?? site)];
    const sets = pasts.map((past) => (past.kinds ??= new Set()));
    if (value) memory.see(pasts[0]!, value);
    if (/^[[{]/.test(sourceAt(trace, site))) sets[0]!.add("display");
    return () => new Set(sets.flatMap((kinds) => [...kinds]));
  };

  const judgeOf = (root: Tree): (() => boolean) => {
    const trees = treesIn(root);
    const hasBareConstant = ({ term, parts }: Tree): boolean =>
      term.form !== "comparison" && parts.some((part) => part.term.form === "constant");
    if (trees.some(hasBareConstant)) return () => true;
    // The subject of a `switch` is compared with each of the other parts.
    const comparisons = trees.flatMap(({ term, parts: [first, ...others] }) => {
      const [operator = ""] = term.operators;
      if (!EQUALITY.test(operator)) return [];
      return others.map((other) => ({ operator, left: follow(first!.term), right: follow(other.term) }));
    });
    let judgedAt = -1;
    let verdict = false;
    return () => {
      if (judgedAt === memory.kindCount) return verdict;
      judgedAt = memory.kindCount;
      return (verdict = comparisons.some(({ operator, left, right }) =>
        screening.mayMislead(operator, left(), right()),
      ));
    };
  };

  const judges = new Map<number, () => boolean>();
  for (const [site, test] of trace.tape.tests) {
    const root = treeOf(test);
    if (root) judges.set(site, judgeOf(root));
  }
  return judges;
}

/** What misleads under any equality: a value that is not equal to itself, two objects, or a text that looks like the other. */
export function mayDiffer(left: ReadonlySet<string>, right: ReadonlySet<string>, textType: string): boolean {
  const looksLike = (one: ReadonlySet<string>, other: ReadonlySet<string>): boolean =>
    one.has("lookalike") && [...other].some((kind) => kind !== "lookalike" && kind !== textType);
  if (left.has("odd") || right.has("odd") || (left.has("object") && right.has("object"))) return true;
  return looksLike(left, right) || looksLike(right, left);
}
