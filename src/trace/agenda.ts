// The index of a run's waiting work: what each piece was after each step, and what became of it next.
import { damaged } from "./bytes.ts";
import { countBelow } from "./columns.ts";
import { requireWithin } from "./limits.ts";
import type { Progress, Work, WorkCut, WorkState } from "./work-ops.ts";

/** A `progress` record, and its place among all of them. */
export type Stage = Progress & { order: number };

export interface Piece extends Work {
  number: number;
  /** The object or paused scope that it is, if the trace has that. */
  node?: number;
  /** In the order of their steps. */
  stages: Stage[];
}

/** A piece of work after one step. */
export interface Standing {
  piece: Piece;
  stage: Stage;
  /** The later stages start at this index of the piece's. */
  next: number;
}

export class Agenda {
  readonly pieces: Piece[] = [];
  /** The first step of which the waiting work is not known. */
  cutAt = Infinity;
  /** The first step that has a callback or a task. */
  firstStep = Infinity;
  /** The states that any piece is ever in. */
  readonly states = new Set<WorkState>();
  private readonly byNode = new Map<number, Piece>();
  private count = 0;

  /** `steps` is the number of steps that have started. */
  take(op: Work | Progress | WorkCut, steps: number): void {
    requireWithin("records of waiting work", ++this.count);
    if (op.op === "workCut") this.cutAt = Math.min(this.cutAt, steps);
    else if (op.op === "work") this.pieces.push({ ...op, number: this.pieces.length + 1, stages: [] });
    else this.advance(op);
  }

  /** The promise or task that an object is. */
  ofNode(node: number): Piece | undefined {
    return this.byNode.get(node);
  }

  numbered(number: number): Piece {
    return this.pieces[number - 1] ?? damaged("a record names waiting work that has not been defined");
  }

  /** Nothing if it does not exist yet. */
  standingOf(piece: Piece, step: number): Standing | undefined {
    const { stages } = piece;
    const next = countBelow(stages.length, (index) => stages[index]!.step, step + 1);
    return next > 0 ? { piece, stage: stages[next - 1]!, next } : undefined;
  }

  private advance(op: Progress): void {
    const piece = this.numbered(op.work);
    for (const number of op.on ?? []) this.numbered(number);
    const { stages } = piece;
    while (stages.length > 0 && stages.at(-1)!.step > op.step) stages.pop();
    stages.push({ ...op, order: this.count });
    if (piece.kind !== "promise") this.firstStep = Math.min(this.firstStep, op.step);
    this.states.add(op.state);
    piece.node ??= op.node;
    if (op.node && piece.kind !== "callback") this.byNode.set(op.node, piece);
  }
}
