import { Sink } from "./codec.ts";
import type { Block, ObjectNode, Op, ScopeNode, Site, SourceFile } from "./ops.ts";
import { OP } from "./schema.ts";

const CHUNK = 1 << 16;

/** Turns records into the bytes that `Trace.append` reads and `TracePacker` stores. It needs no built-in to stay as it is. */
export class TraceWriter {
  private readonly sink = new Sink();
  private readonly counts = { file: 0, block: 0, site: 0, node: 0 };

  /** `emit` owns each chunk that it gets. Chunks end between records. */
  constructor(private readonly emit: (chunk: Uint8Array) => void) {}

  /** Writes a definition and returns its number. */
  define(op: SourceFile | Block | Site | ScopeNode | ObjectNode): number {
    this.put(op);
    return ++this.counts[op.op === "scope" || op.op === "object" ? "node" : op.op];
  }

  write(op: Exclude<Op, SourceFile | Block | Site | ScopeNode | ObjectNode>): void {
    this.put(op);
  }

  flush(): void {
    if (this.sink.length > 0) this.emit(this.sink.take());
  }

  private put(op: Op): void {
    OP.write(this.sink, op);
    if (this.sink.length >= CHUNK) this.flush();
  }
}
