// The records of waiting work: promises, callbacks that wait for their turn, and tasks. None is an event, and none starts a step.
import type { Value } from "./values.ts";

/** A `promise` is any result that may come later, such as a future. A `callback` may be the rest of a paused function. */
export const WORK_KINDS = ["promise", "callback", "task"] as const;

export const WORK_STATES = [
  "pending", // a promise has no result yet
  "fulfilled", // a promise or task has ended with a value
  "rejected", // a promise or task has ended with an error
  "cancelled", // it will never run, or never have a result
  "unknown", // the recorder cannot tell
  "waiting", // a callback or task waits for a promise, or for something that the trace lacks
  "ready", // it is in the queue that runs as soon as the running code has finished
  "timed", // it waits for a time to come
  "running", // a task is running, until its next record
  "started", // a callback has left its queue to run
] as const;

export type WorkState = (typeof WORK_STATES)[number];

/** Defines a piece of work. They count from 1 in the order of these records. */
export interface Work {
  op: "work";
  kind: (typeof WORK_KINDS)[number];
  /** What made it, as the program calls that: `then`, `await`, `setTimeout`. For a task, its coroutine. */
  by: string;
  /** The callback's or task's own name. */
  name?: string;
  site?: number;
  /** For a timer, with its unit: `100 ms`. */
  delay?: string;
}

/** What a piece of work is from some step on. */
export interface Progress {
  op: "progress";
  work: number;
  state: WorkState;
  /**
   * The first step after which this holds. It is the next one for what happens between two steps, and an earlier one for
   * what was learnt late. That replaces whatever was said of later steps.
   */
  step: number;
  /** The work that it waits for. */
  on?: number[];
  /** The unrecorded function in which it waits, or the type of the error that ended it. */
  by?: string;
  /** The object or paused scope that it is. It holds for the whole run. */
  node?: number;
  /** The result or the error. It is no reference, and keeps nothing alive. */
  value?: Value;
}

/** Waiting work is not followed beyond this step. */
export interface WorkCut {
  op: "workCut";
}
