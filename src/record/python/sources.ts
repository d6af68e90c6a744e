// Answers the probe when it asks for a file's code (probe/sources.py), so that src/source alone decides what that is.
import type { Paste } from "../../source/paste.ts";
import { readSource, SourceError, type SourceText } from "../../source/read.ts";
import type { Block, Site, SourceFile } from "../../trace/ops.ts";
import { notebookReply } from "./notebook.ts";
import { Reply, REPLY_KIND_AT, REPLY_LENGTH_AT, REPLY_TEXT_AT } from "./wire.ts";

export function reply(question: number, kind = Reply.AsOnDisk, text = ""): Uint8Array {
  const body = new TextEncoder().encode(text);
  const bytes = new Uint8Array(REPLY_TEXT_AT + body.length);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, question, true);
  view.setUint32(REPLY_LENGTH_AT, body.length, true);
  view.setUint8(REPLY_KIND_AT, kind);
  bytes.set(body, REPLY_TEXT_AT);
  return bytes;
}

export class Sources {
  /** The paste that the probe is compiling. */
  private latest?: Paste;
  /** The code that the probe was given for a notebook. */
  private notebookCode?: string;
  private readonly files: (Paste | undefined)[] = [];
  private readonly blocks: (Paste | undefined)[] = [];

  /** `isOnDisk` says whether the interpreter can read the program's file again, to quote it in a traceback. */
  constructor(
    private readonly program: SourceText,
    private readonly isOnDisk: boolean,
  ) {}

  /** `data` has a character for each byte of an imported file. Without it, the question is for the program. */
  answer(question: number, data?: string): Uint8Array {
    let source = this.program;
    if (data === undefined && source.notebook) {
      const notebook = notebookReply(source.notebook);
      this.notebookCode = notebook.code;
      return reply(question, Reply.Notebook, notebook.reply);
    }
    try {
      const bytes = data === undefined ? undefined : Uint8Array.from(data, (byte) => byte.charCodeAt(0));
      if (bytes) source = readSource(bytes, "module.py");
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return reply(question, Reply.Unreadable);
    }
    const paste = (this.latest = source.paste);
    const isForeign = source.encoding.startsWith("utf-16") || source.byteOrderMark;
    const isReworked = paste || isForeign || (data === undefined && !this.isOnDisk);
    const kind = paste?.isTranscript ? Reply.Transcript : isReworked ? Reply.Reworked : Reply.AsOnDisk;
    return reply(question, kind, paste?.code ?? source.text);
  }

  /** The probe knows only the code. The trace gets the user's own text, and columns in that. */
  restore(op: SourceFile | Block | Site): void {
    if (op.op === "file") {
      const paste = op.source === this.latest?.code ? this.latest : undefined;
      this.files.push(paste);
      if (paste) op.source = paste.typed;
      else if (this.files.length === 1 && op.source === this.notebookCode) {
        const { typed, cells } = this.program.notebook!;
        Object.assign(op, { source: typed, cells: cells.map(({ firstLine }) => firstLine) });
      }
    } else if (op.op === "block") this.blocks.push(this.files[op.file - 1]);
    else {
      const margins = this.blocks[op.block - 1]?.margins ?? [];
      const marginOf = (line: number): number => (Number.isFinite(margins[line - 1]) ? margins[line - 1]! : 0);
      op.column += marginOf(op.line);
      op.endColumn += marginOf(op.endLine);
    }
  }
}
