// The checker as hosts see it.
import { entryOf, LANGUAGES } from "../source/language.ts";
import { errorInCell } from "../source/notebook.ts";
import { Lines, type Position, type Span } from "../source/positions.ts";
import { type Language, SourceError, type SourceText } from "../source/read.ts";
import type { Edit } from "../source/write.ts";
import { fitToCells } from "./cells.ts";
import { checkers } from "./checkers.ts";
import type { Checker, Wanted } from "./language.ts";
import type { Project } from "./project.ts";
import type { Fix, RuleText, Severity } from "./rule.ts";

export interface Mark extends Span {
  readonly from: Position;
  readonly to: Position;
  readonly label: string;
}

export interface Finding extends Mark {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly Mark[];
  readonly help: string;
  readonly fix: Fix | undefined;
  /** The code whose running shows the bug. */
  readonly bites: Mark;
  readonly bitesAgain?: boolean;
}

export function isCheckable(language: Language | undefined): boolean {
  return language !== undefined && entryOf(language).folders.checker !== undefined;
}

/** Each rule by name, with its text for each language that has it. All `checkers` must be loaded. */
export function catalogue(): Map<string, (RuleText & { language: Language; title: string })[]> {
  const rules: ReturnType<typeof catalogue> = new Map();
  for (const language of LANGUAGES.filter(isCheckable)) {
    const { title, rules: texts } = checkers.of(language)!;
    for (const text of texts) {
      const known = rules.get(text.name) ?? [];
      if (!known.some((each) => each.title === title)) rules.set(text.name, [...known, { ...text, language, title }]);
    }
  }
  return rules;
}

/**
 * Gives a function that checks the project's files. It remembers the files that others import, so make a new one after
 * any of them changes. It throws SourceError for a file that does not parse, or is in a language that has no rules.
 * The file's language must be loaded in `checkers`.
 */
export function checkerFor(project: Project): (source: SourceText, wanted?: Wanted) => Finding[] {
  const opened = new Map<Checker, ReturnType<Checker["open"]>>();
  return (source, wanted = { uses: () => true }) => {
    const checker = checkers.of(source.language);
    if (!checker) throw new SourceError(source.path, `there are no rules for ${source.language} files.`);
    if (!opened.has(checker)) opened.set(checker, checker.open(project));
    const made = guarded(source, () => opened.get(checker)!(source, wanted));
    const reports = source.notebook ? fitToCells(source, made) : made;
    if (reports.length === 0) return [];
    const lines = new Lines(source.text);
    const mark = ({ start, end }: Span, label: string): Mark => ({
      start,
      end,
      from: lines.position(start),
      to: lines.position(end),
      label,
    });
    return reports
      .map(({ at, label, related = [], bites = at, fix, ...rest }) => ({
        ...rest,
        ...mark(at, label),
        related: related.flatMap((each) => (each ? [mark(each.at, each.message)] : [])),
        bites: mark(bites, ""),
        // A new line would need the prompt or the margin of its neighbours.
        fix:
          source.paste?.margins.some(isMargin) && fix?.edits.some(({ text }) => text.includes("\n")) ? undefined : fix,
      }))
      .sort((a, b) => a.start - b.start);
  };
}

const isMargin = (width: number): boolean => width > 0 && width < Infinity;

function guarded<Result>(source: SourceText, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) throw errorInCell(source, error);
    // A full stack is a RangeError, or in Firefox an InternalError.
    const overflow = error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
    throw overflow ? new SourceError(source.path, "the code is nested too deeply to check.") : error;
  }
}

/** The edits of the fixes that `accepts` takes. A fix that touches another's text is left for the next round. */
export function editsOf(
  findings: readonly Finding[],
  accepts: (fix: Fix) => boolean,
): { edits: Edit[]; mended: Finding[] } {
  const edits: Edit[] = [];
  const mended: Finding[] = [];
  for (const finding of findings) {
    const { fix } = finding;
    if (!fix || !accepts(fix) || fix.edits.some((a) => edits.some((b) => a.start <= b.end && b.start <= a.end)))
      continue;
    edits.push(...fix.edits);
    mended.push(finding);
  }
  return { edits, mended };
}

export const isSafe = ({ safe }: Fix): boolean => safe;

/** What may change if the fix is applied. A safe one has nothing to say. */
export const caveatOf = (fix: Fix | undefined): string | undefined => (fix?.safe ? undefined : fix?.caveat);
