// Rules out, without wording them, the events that cannot be the first surprise or a new error at their place.
//
// The first event of each outline at a site always passes, which covers all that rests on the source and the record alone.
// The judges cover what rests on the state. They may pass too much, but never too little: test/support/screen.ts holds
// them to that, on the programs of the other tests.
import type { EventOp, Op } from "../../trace/ops.ts";
import { isEvent, type Trace, type TraceEvent } from "../../trace/trace.ts";
import type { Dialect, Doubts } from "../dialect.ts";
import { dialectOf } from "../dialects.ts";
import { Scene } from "../scene.ts";
import { tellUnwatched } from "../unwatched.ts";
import { judgeTests } from "./comparisons.ts";
import { Memory } from "./memory.ts";
import { Outlines } from "./outlines.ts";
import { type Judge, judgeBindings, judgeChanges, type Means } from "./stores.ts";

/** A place that has had its surprise may have one at every turn. So many more are passed, for any that differ. */
const SECOND_LOOKS = 100;

/** The events of one kind at one site. */
interface Post {
  op: EventOp["op"];
  next: Post | undefined;
  outlines: Outlines;
  judge: Judge<never> | undefined;
  doubts: Doubts[];
  /** The last write to the variable, as of the last read. */
  written: number;
  hasSurprised: boolean;
  looksLeft: number;
}

export class Screen {
  private readonly dialect: Dialect;
  private readonly memory?: Memory;
  private readonly tests?: Map<number, () => boolean>;
  private readonly posts: (Post | undefined)[] = [];
  /** The memory has all records before this moment. */
  private position = 0;

  constructor(private readonly trace: Trace) {
    this.dialect = dialectOf(trace);
    this.posts.length = trace.tape.sites.length + 1;
    const { screening } = this.dialect;
    if (!screening) return;
    this.memory = new Memory(trace, screening);
    this.tests = judgeTests(trace, this.memory, screening);
  }

  /** An event's place has had a surprise told. */
  settle(event: EventOp): void {
    if ("site" in event) this.postOf(event.op, event.site).hasSurprised = true;
  }

  /** Whether a record is an event that must be put into words. Records come in order, and some may be left out. */
  passes(op: Op, at: number, after: number, step: number): boolean {
    const { memory } = this;
    if (!memory) return isEvent(op);
    if (this.position < at) this.catchUp(memory, at);
    this.position = after;
    if (op.op === "step") return false;
    const verdict = this.judge(memory, op, at, after, step);
    memory.take(op, at);
    return verdict;
  }

  private catchUp(memory: Memory, moment: number): void {
    const { tape } = this.trace;
    while (this.position < moment) {
      const at = this.position;
      const op = tape.opAt(at);
      this.position = tape.afterOp;
      memory.take(op, at);
    }
  }

  private judge(memory: Memory, op: Op, at: number, after: number, step: number): boolean {
    const kind = op.op;
    switch (kind) {
      case "unbind":
      case "import":
      case "note":
        return true;
      case "read":
      case "bind":
      case "attribute":
      case "mutate":
      case "call":
      case "return":
      case "yield":
      case "resume":
      case "condition":
      case "raise":
        break;
      default:
        return false;
    }
    const post = this.postOf(kind, op.site);
    const isNew = post.outlines.add(this.trace, memory, op, at);
    if (post.hasSurprised && post.looksLeft <= 0)
      return isNew && (!post.outlines.isFull || op.op === "raise" || ("found" in op && op.found === "nowhere"));
    if (isNew && !post.outlines.isFull) this.prepare(post, memory, this.sceneOf(op, at, after, step));
    const isDoubtful = post.judge?.(op as never, at, step) || isNew || this.doubts(post, memory, op, at, after, step);
    if (post.hasSurprised && (isDoubtful || post.doubts.length > 0)) post.looksLeft--;
    return isDoubtful;
  }

  /** Whether one of the language's own surprises is possible. */
  private doubts(post: Post, memory: Memory, op: EventOp, at: number, after: number, step: number): boolean {
    for (const { restsOnValue, test } of post.doubts) {
      const written = restsOnValue && "site" in op ? memory.at(op.site).at : post.written;
      if (written !== post.written) return Boolean((post.written = written));
      if (test?.(this.sceneOf(op, at, after, step))) return true;
    }
    return false;
  }

  /** Learns from the first event of an outline what the later ones rest on. */
  private prepare(post: Post, memory: Memory, first: Scene): void {
    const { trace } = this;
    const doubts = this.dialect.screening!.doubtsAbout(first);
    if (doubts) post.doubts.push(doubts);
    if (post.judge) return;
    const means: Means = { trace, memory, sceneOf: (op, at, step) => this.sceneAt(op, at, step) };
    const { captures } = trace.tape.heap;
    if (first.is("bind")) post.judge = judgeBindings(means, first);
    else if (first.is("mutate")) post.judge = judgeChanges(means, first);
    else if (first.is("condition")) post.judge = this.tests!.get(first.event.site);
    else if (first.is("attribute") && tellUnwatched(first)) post.judge = () => true;
    else if (first.is("return")) post.judge = ({ scope }: { scope: number }, at) => captures.count(scope, at, 1) > 0;
  }

  private sceneAt<T extends EventOp>(op: T, at: number, step: number): Scene<T> {
    const { tape } = this.trace;
    tape.opAt(at);
    return this.sceneOf(op, at, tape.afterOp, step);
  }

  private sceneOf<T extends EventOp>(op: T, at: number, after: number, step: number): Scene<T> {
    return new Scene(this.trace, this.dialect, Object.assign(op, { step, at, after }) as TraceEvent<T>);
  }

  private postOf(op: EventOp["op"], site: number): Post {
    let post = this.posts[site];
    while (post && post.op !== op) post = post.next;
    return (
      post ??
      (this.posts[site] = {
        op,
        next: this.posts[site],
        outlines: new Outlines(),
        judge: undefined,
        doubts: [],
        written: 0,
        hasSurprised: false,
        looksLeft: SECOND_LOOKS,
      })
    );
  }
}
