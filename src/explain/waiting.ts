// Waiting work after a step, in words: the queues in the order in which they will run, and who waits for what.
import type { Piece, Stage, Standing } from "../trace/agenda.ts";
import type { Trace } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import type { WorkState } from "../trace/work-ops.ts";
import type { WorkWords } from "./dialect.ts";
import { dialectOf } from "./dialects.ts";
import { counted, cut } from "./sentence.ts";
import { lineNumberIn, lineNumberOf } from "./source.ts";

const MOST_NAME = 30;
/** How many of the things that one waits for are named. */
const MOST_AWAITED = 3;
/** How many of a promise's variables are looked at for its name. */
const MOST_HOLDERS = 8;
const ENDS = new Set<WorkState>(["fulfilled", "rejected", "cancelled"]);

/** One fact. Its `label` may hold the program's own text. */
export interface WorkLine {
  label: string;
  remark?: string;
  value?: Value;
  /** It came about in this step. */
  isNew?: boolean;
}

export interface WorkList {
  key: string;
  title: string;
  note?: string;
  /** What left the queue to run in this step. */
  left?: string;
  lines: WorkLine[];
  /** How many lines were left out. */
  omitted: number;
}

export class Waiting {
  private readonly words: WorkWords;
  private readonly standings = new Map<number, Standing>();
  /** By the number of what they wait for. */
  private readonly waiters = new Map<number, Standing[]>();
  private readonly isCut: boolean;

  /** `titleOf` names a paused scope. `most` bounds the lines of each list. */
  constructor(
    private readonly trace: Trace,
    private readonly step: number,
    private readonly titleOf: (scope: number) => string,
    private readonly most: number,
  ) {
    const { agenda } = trace;
    this.words = dialectOf(trace).workWords;
    this.isCut = step >= agenda.cutAt;
    // What the runtime did after the last step has no later one to be seen at.
    const until = trace.end && step === trace.stepCount ? Infinity : step;
    for (const piece of this.isCut ? [] : agenda.pieces) {
      if (piece.kind === "callback" && isOverBefore(piece, step)) continue;
      const standing = agenda.standingOf(piece, until);
      if (!standing) continue;
      this.standings.set(piece.number, standing);
      for (const awaited of awaitedBy(standing.stage))
        if (!this.waiters.get(awaited)?.push(standing)) this.waiters.set(awaited, [standing]);
    }
  }

  /** The state of an object that is a promise or task, and who waits for it. */
  linesOf(node: number): WorkLine[] | undefined {
    const piece = this.trace.agenda.ofNode(node);
    if (piece && this.isCut) return [{ label: "state", remark: "unknown" }];
    const standing = piece && this.standings.get(piece.number);
    if (!standing) return undefined;
    const { stage } = standing;
    const waiters = ENDS.has(stage.state) ? [] : (this.waiters.get(piece.number) ?? []);
    const lines: WorkLine[] = piece.kind === "task" ? [{ label: this.nameOf(piece) }] : [];
    lines.push({ ...this.stateLine(standing), isNew: this.isNew(standing) });
    for (const waiter of waiters.slice(0, this.most)) lines.push(this.waiterLine(waiter.piece));
    if (waiters.length > this.most) lines.push({ label: "…", remark: `${waiters.length - this.most} more wait` });
    return lines;
  }

  /** `isListed` says whether an object is shown elsewhere, with its `linesOf`. */
  lists(isListed: (node: number) => boolean): WorkList[] {
    if (this.isCut) {
      const note = `not followed from step ${this.trace.agenda.cutAt} on`;
      return [{ key: "cut", title: "Queues", note, lines: [], omitted: 0 }];
    }
    if (this.step < this.trace.agenda.firstStep) return [];
    const all = [...this.standings.values()];
    const queues = (["ready", "timed"] as const).filter((state) => this.trace.agenda.states.has(state));
    const isElsewhere = (number: number): boolean => isListed(this.trace.agenda.numbered(number).node ?? 0);
    const parked = all.filter(
      ({ piece, stage }) => piece.kind === "callback" && stage.state === "waiting" && !stage.on?.some(isElsewhere),
    );
    const tasks = all.filter(({ piece }) => piece.kind === "task");
    const others = [
      this.list("tasks", "Tasks", this.liveliest(tasks), (task) => this.taskLine(task), tasks.length),
      this.list("waiting", "Waiting", parked, (job) => this.parkedLine(job)),
    ];
    return [...queues.map((state) => this.queue(state, all)), ...others.filter(({ lines }) => lines.length > 0)];
  }

  private list(
    key: string,
    title: string,
    members: Standing[],
    lineOf: (member: Standing, index: number) => WorkLine,
    count = members.length,
  ): WorkList {
    const lines = members.slice(0, this.most).map(lineOf);
    return { key, title, lines, omitted: count - lines.length };
  }

  private queue(state: "ready" | "timed", all: Standing[]): WorkList {
    const { words, step } = this;
    const turns = new Map(all.filter(({ stage }) => stage.state === state).map((each) => [each, turnOf(each)]));
    const members = [...turns.keys()].sort((a, b) => turns.get(a)! - turns.get(b)! || 0);
    const list = this.list(state, words[state], members, (member, index) => {
      const hasTurn = turns.get(member) !== Infinity;
      const origin = this.originOf(member.piece) || (state === "timed" && member.stage.by);
      const remark = [origin, hasTurn ? "" : this.fateOf(member)].filter(Boolean).join(", ");
      const label = `${hasTurn ? `${index + 1}.` : "-"} ${this.nameOf(member.piece)}`;
      return { label, remark: remark || undefined, isNew: member.stage.step === step };
    });
    const hasJustLeft = ({ piece, stage, next }: Standing): boolean =>
      stage.state === "started" && stage.step === step && piece.stages[next - 2]?.state === state;
    const last = all.filter(hasJustLeft).sort((a, b) => b.stage.order - a.stage.order)[0];
    if (last) list.left = this.nameOf(last.piece);
    if (state === "ready" && all.some((each) => this.mayBeReady(each))) list.note = "may hold some that are waiting";
    return list;
  }

  /** Nothing tells whether what it waits for has come. */
  private mayBeReady({ piece, stage, next }: Standing): boolean {
    if (piece.kind !== "callback" || stage.state !== "waiting") return false;
    const awaited = this.standings.get(stage.on?.[0] ?? 0);
    const hasRun = piece.stages[next]?.state === "ready";
    return !hasRun && awaited?.stage.state !== "pending" && this.trace.end?.reason !== "finished";
  }

  /** Of one that leaves its queue without running, or not at all. */
  private fateOf({ piece }: Standing): string {
    if (piece.stages.at(-1)!.state === "cancelled") return "will be cancelled";
    const isWhole = this.trace.end?.reason === "finished" && this.trace.agenda.cutAt === Infinity;
    return isWhole ? "never runs" : "turn unknown";
  }

  /** Where there are too many, those that have ended give way, the oldest first. */
  private liveliest(tasks: Standing[]): Standing[] {
    const rank = ({ stage }: Standing): number =>
      stage.state === "running" ? -Infinity : ENDS.has(stage.state) ? 1 / stage.order : 0;
    const kept = new Set(tasks.toSorted((a, b) => rank(a) - rank(b) || 0).slice(0, this.most));
    return tasks.filter((task) => kept.has(task));
  }

  private taskLine(task: Standing): WorkLine {
    const { piece, stage } = task;
    const result = stage.value?.kind === "plain" ? `: ${cut(stage.value.text, MOST_NAME)}` : "";
    return { label: this.nameOf(piece), remark: this.stateOf(task) + result, isNew: this.isNew(task) };
  }

  private parkedLine({ piece, stage }: Standing): WorkLine {
    const awaited = this.standings.get(stage.on?.[0] ?? 0);
    const state = awaited && awaited.stage.state !== "pending" ? ` (${this.stateOf(awaited)})` : "";
    const what = awaited && `after ${this.briefNameOf(awaited.piece)}${state}`;
    const remark = [this.originOf(piece), what].filter(Boolean).join(" · ");
    return { label: this.nameOf(piece), remark, isNew: stage.step === this.step };
  }

  /** The text of a function without a name would make its promise's box twice as wide. */
  private waiterLine(piece: Piece): WorkLine {
    if (this.namelessLineOf(piece)) return { label: this.originOf(piece), remark: "waits for it" };
    return { label: this.nameOf(piece), remark: `waits for it${this.originOf(piece, " · ")}` };
  }

  private isNew({ piece, stage, next }: Standing): boolean {
    if (stage.step < this.step) return false;
    const before = piece.stages.slice(0, next).findLast(({ step }) => step < this.step);
    return before !== undefined && before.state !== stage.state;
  }

  private stateOf({ stage }: Standing): string {
    const { state, by, on } = stage;
    if (state === "fulfilled") return this.words.fulfilled;
    if (state === "rejected") return this.words.rejected + (by ? ` with ${by}` : "");
    if (state === "timed") return "sleeping";
    if (state !== "waiting") return state;
    return `waits${by ? ` in ${by}` : ""}${on?.length ? ` for ${this.namesOf(on)}` : ""}`;
  }

  /** A state shares its line with the result, or with what a promise still waits for. */
  private stateLine(standing: Standing): WorkLine {
    const { piece, stage } = standing;
    if (stage.state === "fulfilled" || stage.state === "rejected") return this.resultOf(standing);
    const awaited = awaitedBy(stage).filter(
      (number) => !ENDS.has(this.standings.get(number)?.stage.state ?? "unknown"),
    );
    if (piece.kind !== "promise" || awaited.length === 0) return { label: "state", remark: this.stateOf(standing) };
    const label = stage.state === "unknown" ? "state unknown" : this.stateOf(standing);
    return { label, remark: `waits for ${this.namesOf(awaited)}` };
  }

  private resultOf(standing: Standing): WorkLine {
    const { value } = standing.stage;
    const label = this.stateOf(standing);
    const node = nodeOf(value);
    if (!value) return { label, remark: "result not recorded" };
    if (!node || this.trace.stateAt(this.step).exists(node)) return { label, value };
    const object = this.trace.node(node);
    return { label, remark: object.op === "object" ? `${object.type}, not seen here` : "not seen here" };
  }

  private namesOf(numbers: number[]): string {
    const names = numbers.slice(0, MOST_AWAITED).map((number) => this.briefNameOf(this.trace.agenda.numbered(number)));
    const rest = numbers.length - names.length;
    return names.join(", ") + (rest > 0 ? ` and ${counted(rest, "more", "more")}` : "");
  }

  /** For what is waited for. A promise goes by a variable that holds it, or else by where it was made. */
  private briefNameOf(piece: Piece): string {
    const { trace } = this;
    const { kind, name, node, site } = piece;
    if (kind === "task") return name ? cut(name, MOST_NAME) : this.nameOf(piece);
    const state = node ? trace.stateAt(this.step) : undefined;
    const [variable] = node && state?.exists(node) ? state.variablesHolding(node, MOST_HOLDERS) : [];
    if (variable) return cut(variable.name, MOST_NAME);
    const source = this.sourceOf(piece);
    const line = source && this.namelessLineOf(source);
    if (line) return `line ${line}'s ${piece.by}`;
    return site && !name ? `line ${lineNumberOf(trace, site)}'s ${this.nameOf(piece)}` : this.nameOf(piece);
  }

  /** The callback whose result a promise gets. Only the promise that it waits for can be defined between the two. */
  private sourceOf({ number, site, by }: Piece): Piece | undefined {
    const before = this.trace.agenda.pieces.slice(Math.max(0, number - 3), number - 1);
    return before.findLast((each) => each.kind === "callback" && each.site === site && each.by === by);
  }

  /** The line of a callback that is a recorded function without a name. */
  private namelessLineOf({ kind, node }: Piece): number | string | undefined {
    const { trace } = this;
    const object = kind === "callback" && node ? trace.node(node) : undefined;
    const block = object?.op === "object" && !object.name && object.block && trace.block(object.block);
    return block ? lineNumberIn(trace, block, block.line) : undefined;
  }

  private nameOf(piece: Piece): string {
    const { kind, by, node } = piece;
    const name = piece.name && cut(piece.name.replace(/\s+/g, " "), MOST_NAME);
    if (kind === "task") return `${name ?? ""} ${by}`.trim();
    if (kind === "callback") return node && this.trace.isScope(node) ? this.titleOf(node) : (name ?? "callback");
    const awaited = piece.stages[0]?.on;
    const isOfTasks = awaited?.length && awaited.every((number) => this.trace.agenda.numbered(number).kind === "task");
    if (by && isOfTasks) return `${by}(${this.namesOf(awaited)})`;
    return name ? `${by}(${name})` : by || this.words.promise;
  }

  /** What queued a callback, and its line. A function without a name goes by its own line, since all the calls of a chain start on one. */
  private originOf(piece: Piece, before = ""): string {
    const { kind, by, delay, site } = piece;
    const line = this.namelessLineOf(piece) ?? (site && lineNumberOf(this.trace, site));
    const how = kind === "callback" && (delay ? `${by} ${delay}` : by);
    const text = [how, line && `line ${line}`].filter(Boolean).join(", ");
    return text && before + text;
  }
}

function isOverBefore({ stages }: Piece, step: number): boolean {
  const last = stages.at(-1);
  return !last || (last.step < step && (last.state === "started" || last.state === "cancelled"));
}

const awaitedBy = ({ state, on }: Stage): number[] =>
  on && (state === "waiting" || state === "pending" || state === "unknown") ? on : [];

/** When it leaves its queue, among all others. It is infinite for one that is not seen to get its turn. */
function turnOf({ piece, stage, next }: Standing): number {
  for (let index = next; index < piece.stages.length; index++) {
    const { state, order } = piece.stages[index]!;
    if (state === "started" || state === "running" || (state === "ready" && stage.state === "timed")) return order;
    if (state !== stage.state) break;
  }
  return Infinity;
}
