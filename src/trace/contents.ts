import { countBelow } from "./columns.ts";
import type { Change } from "./ops.ts";
import { keyOf, type Value } from "./values.ts";

/** A key of a mapping with its value, or a member of a set. */
export interface Entry {
  key: Value;
  value?: Value;
}

/** `splice`, for more values than a call can take as arguments. Returns what was removed. */
export function replaceRange<T>(items: T[], start: number, remove: number, values: readonly T[]): T[] {
  if (values.length < 1000) return items.splice(start, remove, ...values);
  const tail = items.splice(start);
  for (const value of values) items.push(value);
  for (let index = remove; index < tail.length; index++) items.push(tail[index]!);
  return tail.slice(0, remove);
}

/** What one node holds at one moment. Parts that it does not use are not allocated. */
export class Contents {
  fields?: Map<string, Value>;
  links?: Map<string, Value>;
  items?: Value[];
  entries?: Map<string, Entry>;
  summary?: string;
  omitted = 0;
  bytes?: number;

  get size(): number {
    return (this.fields?.size ?? 0) + (this.items?.length ?? 0) + (this.entries?.size ?? 0);
  }

  apply(change: Change): void {
    switch (change.kind) {
      case "field":
      case "link": {
        const named = change.kind === "field" ? (this.fields ??= new Map()) : (this.links ??= new Map());
        if (change.value) named.set(change.name, change.value);
        else named.delete(change.name);
        break;
      }
      case "splice":
        replaceRange((this.items ??= []), change.start, change.remove, change.values);
        break;
      case "put":
        (this.entries ??= new Map()).set(keyOf(change.key), { key: change.key, value: change.value });
        break;
      case "drop":
        this.entries?.delete(keyOf(change.key));
        break;
      case "clear":
        this.entries = undefined;
        break;
      case "summary":
        this.summary = change.text;
        break;
      case "omitted":
        this.omitted = change.count;
        break;
      case "size":
        this.bytes = change.bytes;
    }
  }

  copy(): Contents {
    const copy = new Contents();
    copy.fields = this.fields && new Map(this.fields);
    copy.links = this.links && new Map(this.links);
    copy.items = this.items?.slice();
    copy.entries = this.entries && new Map(this.entries);
    copy.summary = this.summary;
    copy.omitted = this.omitted;
    copy.bytes = this.bytes;
    return copy;
  }
}

const MIN_REPLAY = 256;

/**
 * One node's contents over time. It replays the node's edits, and leaves a checkpoint whenever it has replayed about
 * half of the node's size, so checkpoints take room in proportion to the edits and a seek costs about one copy.
 */
export class History {
  /** The node's edits, as rows of the heap's index. */
  readonly rows: number[] = [];
  private readonly checkpoints: { applied: number; contents: Contents }[] = [];
  private contents = new Contents();
  private applied = 0;
  private sinceCheckpoint = 0;

  constructor(private readonly changesOf: (row: number) => Change[]) {}

  /** Whether it would be costly to build again. */
  get isWorthKeeping(): boolean {
    return this.checkpoints.length > 0;
  }

  /** The contents after the first `count` edits. The result is only good until the next call. */
  after(count: number): Contents {
    if (count === this.applied) return this.contents;
    const { checkpoints } = this;
    const nearest = checkpoints[countBelow(checkpoints.length, (index) => checkpoints[index]!.applied, count + 1) - 1];
    if (count < this.applied || (nearest && nearest.applied > this.applied + MIN_REPLAY)) {
      this.contents = nearest?.contents.copy() ?? new Contents();
      this.applied = nearest?.applied ?? 0;
      this.sinceCheckpoint = 0;
    }
    while (this.applied < count) {
      for (const change of this.changesOf(this.rows[this.applied++]!)) {
        this.contents.apply(change);
        this.sinceCheckpoint += change.kind === "splice" ? change.values.length + 1 : 1;
      }
      if (this.applied <= (checkpoints.at(-1)?.applied ?? 0)) this.sinceCheckpoint = 0;
      else if (this.sinceCheckpoint >= Math.max(MIN_REPLAY, this.contents.size / 2)) {
        checkpoints.push({ applied: this.applied, contents: this.contents.copy() });
        this.sinceCheckpoint = 0;
      }
    }
    return this.contents;
  }
}
