// Nearly every step tests, returns or moves an arrow. This picks the few that are asked about, from the run so far
// alone, so that a line of input brings no new question about what lies behind the reader.
import { hasThreads } from "../explain/threads.ts";
import type { Trace } from "../trace/trace.ts";
import { isAmongLinks, whereItLeads } from "./arrow.ts";
import { whichBranch } from "./branch.ts";
import type { Moment, Question } from "./question.ts";
import { whatIsReturned } from "./returns.ts";

/** Of each kind in one run, so that a long first loop leaves room for the others. */
const MOST_OF_A_KIND = 6;
const KINDS = ["branch", "returns", "arrow"] as const;
type Kind = (typeof KINDS)[number];

/** How often one place in the code is asked about, and how many of its runs pass between two such questions. */
const PACE = {
  branch: { most: 3, gap: 4 },
  returns: { most: 2, gap: 2 },
  arrow: { most: 2, gap: 3 },
};
/** A loop's test is asked about once for each outcome. */
const LOOP_PACE = { most: 2, gap: Infinity };

interface Tally {
  kind: Kind;
  asked: number;
  runsSince: number;
  /** Of a test: the outcomes that have been asked about. */
  outcomes: Set<boolean>;
}

interface Chance {
  tally: Tally;
  outcome?: boolean;
  /** In a linked structure, where an arrow leads says more than any question about names. */
  comesFirst?: boolean;
  ask(): Question | undefined;
}

export class Pacer {
  private readonly tallies = new Map<string, Tally>();
  private readonly asked: Record<Kind, number> = { branch: 0, returns: 0, arrow: 0 };

  constructor(private readonly trace: Trace) {}

  /** With threads, another may get in first, so nothing can be foreseen. */
  get wantsMore(): boolean {
    return KINDS.some((kind) => this.asked[kind] < MOST_OF_A_KIND) && !hasThreads(this.trace);
  }

  /** The question for a step. `rival` is the one about names that it has, if any. */
  choose(moments: Moment[], rival: Question | undefined): Question | undefined {
    const chances = this.wantsMore ? moments.flatMap((moment) => this.chanceOf(moment) ?? []) : [];
    for (const { tally, outcome, comesFirst, ask } of chances) {
      const question = rival && !comesFirst ? undefined : ask();
      if (!question) continue;
      this.asked[tally.kind]++;
      tally.asked++;
      tally.runsSince = 0;
      if (outcome !== undefined) tally.outcomes.add(outcome);
      return question;
    }
    return rival;
  }

  private chanceOf({ scene, ...rest }: Moment): Chance | undefined {
    if (scene.is("condition")) {
      const outcome = scene.event.isTrue === true;
      const tally = this.due("branch", scene.event.site, outcome);
      return tally && { tally, outcome, ask: () => whichBranch({ scene, ...rest }) };
    }
    if (scene.is("return")) {
      const tally = this.due("returns", scene.event.site);
      return tally && { tally, ask: () => whatIsReturned({ scene, ...rest }) };
    }
    if (!scene.is("bind") && !scene.is("mutate")) return undefined;
    const tally = this.due("arrow", scene.event.site);
    const moment = { scene, ...rest };
    return tally && { tally, comesFirst: isAmongLinks(moment), ask: () => whereItLeads(moment) };
  }

  /** Counts a run of a site, and gives its tally if it may be asked about. A test's other outcome need not wait. */
  private due(kind: Kind, site: number, outcome?: boolean): Tally | undefined {
    if (this.asked[kind] >= MOST_OF_A_KIND) return undefined;
    const key = `${kind} ${site}`;
    const tally = this.tallies.get(key) ?? { kind, asked: 0, runsSince: 0, outcomes: new Set() };
    this.tallies.set(key, tally);
    tally.runsSince++;
    const { most, gap } = kind === "branch" && this.trace.testAt(site)?.purpose === "loop" ? LOOP_PACE : PACE[kind];
    if (outcome !== undefined && !tally.outcomes.has(outcome)) return tally;
    // A question is kept for the outcome that has yet to come.
    const kept = tally.outcomes.size === 1 ? 1 : 0;
    return tally.asked === 0 || (tally.asked + kept < most && tally.runsSince >= gap) ? tally : undefined;
  }
}
