// Bytes → records, each checked as far as it can be by itself. Fields are read in the order that they are written here.
import { damaged } from "./bytes.ts";
import { PURPOSES, type Term, TERM_FORMS } from "./condition-ops.ts";
import { FieldDecoder } from "./field-decoder.ts";
import { type Block, BLOCK_KINDS, END_REASONS, type Op, SHAPES } from "./ops.ts";
import { OUTCOMES } from "./suite-ops.ts";
import { MISSES, Optional, RecordTag, STREAMS } from "./tags.ts";
import { WORK_KINDS, WORK_STATES } from "./work-ops.ts";

export class Decoder extends FieldDecoder {
  record(): Op {
    this.items = 0;
    const tag: RecordTag = this.number();
    switch (tag) {
      case RecordTag.Step:
        return { op: "step", site: this.site() };
      case RecordTag.Read: {
        const mask = this.mask(3);
        return {
          op: "read",
          site: this.site(),
          scope: mask & Optional.First ? this.node() : undefined,
          value: mask & Optional.Second ? this.value() : undefined,
          miss: mask & Optional.Third ? this.choice(MISSES) : undefined,
        };
      }
      case RecordTag.Bind: {
        const mask = this.mask(5);
        return {
          op: "bind",
          site: this.site(),
          scope: this.node(),
          value: this.value(),
          name: mask & Optional.First ? this.word() : undefined,
          how: mask & Optional.Second ? this.keyword() : undefined,
          source: mask & Optional.Third ? this.word() : undefined,
          since: mask & Optional.Fourth ? this.number() : undefined,
          rule: mask & Optional.Fifth ? this.keyword() : undefined,
        };
      }
      case RecordTag.Scope: {
        const mask = this.mask(3);
        return {
          op: "scope",
          block: this.block(),
          parent: mask & Optional.First ? this.node() : undefined,
          parentUnsure: mask & Optional.Second ? true : undefined,
          name: mask & Optional.Third ? this.word() : undefined,
        };
      }
      case RecordTag.Call: {
        const mask = this.mask(4);
        return {
          op: "call",
          site: this.site(),
          scope: this.node(),
          function: mask & Optional.First ? this.node() : undefined,
          from: mask & Optional.Second ? this.site() : undefined,
          by: mask & Optional.Third ? this.word() : undefined,
          queued: mask & Optional.Fourth ? this.site() : undefined,
        };
      }
      case RecordTag.Return: {
        const mask = this.mask(3);
        return {
          op: "return",
          site: this.site(),
          scope: this.node(),
          value: mask & Optional.First ? this.value() : undefined,
          how: mask & Optional.Second ? this.keyword() : undefined,
          fresh: mask & Optional.Third ? true : undefined,
        };
      }
      case RecordTag.Yield: {
        const mask = this.mask(2);
        return {
          op: "yield",
          site: this.site(),
          scope: this.node(),
          value: mask & Optional.First ? this.value() : undefined,
          how: mask & Optional.Second ? this.keyword() : undefined,
        };
      }
      case RecordTag.Resume: {
        const mask = this.mask(2);
        return {
          op: "resume",
          site: this.site(),
          scope: this.node(),
          value: mask & Optional.First ? this.value() : undefined,
          by: mask & Optional.Second ? this.word() : undefined,
        };
      }
      case RecordTag.Enter:
        return { op: "enter", scope: this.node() };
      case RecordTag.Leave: {
        const mask = this.mask(1);
        return { op: "leave", scope: this.node(), paused: mask & Optional.First ? true : undefined };
      }
      case RecordTag.Attribute: {
        const mask = this.mask(3);
        return {
          op: "attribute",
          site: this.site(),
          subject: this.value(),
          value: mask & Optional.First ? this.value() : undefined,
          found: this.word(),
          holder: mask & Optional.Second ? this.node() : undefined,
          missed: this.list(() => this.word()),
          via: mask & Optional.Third ? this.keyword() : undefined,
        };
      }
      case RecordTag.Mutate: {
        const mask = this.mask(2);
        return {
          op: "mutate",
          site: this.site(),
          node: this.node(),
          how: this.keyword(),
          by: mask & Optional.First ? this.word() : undefined,
          changes: this.changes(),
          since: mask & Optional.Second ? this.number() : undefined,
        };
      }
      case RecordTag.Object: {
        const mask = this.mask(6);
        return {
          op: "object",
          shape: this.choice(SHAPES),
          type: this.word(),
          base: mask & Optional.First ? this.word() : undefined,
          name: mask & Optional.Second ? this.word() : undefined,
          frozen: mask & Optional.Third ? true : undefined,
          library: mask & Optional.Fourth ? true : undefined,
          block: mask & Optional.Fifth ? this.block() : undefined,
          scope: mask & Optional.Sixth ? this.node() : undefined,
        };
      }
      case RecordTag.Fill:
        return { op: "fill", node: this.node(), changes: this.changes() };
      case RecordTag.Free:
        return { op: "free", node: this.node() };
      case RecordTag.Operand: {
        const mask = this.mask(3);
        return {
          op: "operand",
          site: this.site(),
          value: mask & Optional.First ? this.value() : undefined,
          isTrue: mask & Optional.Second ? true : undefined,
          isFalse: mask & Optional.Third ? true : undefined,
        };
      }
      case RecordTag.Condition: {
        const mask = this.mask(1);
        return { op: "condition", site: this.site(), isTrue: mask & Optional.First ? true : undefined };
      }
      default:
        return this.rareRecord(tag);
    }
  }

  private rareRecord(tag: RecordTag): Op {
    switch (tag) {
      case RecordTag.Unbind: {
        const mask = this.mask(3);
        return {
          op: "unbind",
          site: this.site(),
          scope: this.node(),
          name: mask & Optional.First ? this.word() : undefined,
          how: mask & Optional.Second ? this.keyword() : undefined,
          since: mask & Optional.Third ? this.number() : undefined,
        };
      }
      case RecordTag.Header: {
        const mask = this.mask(1);
        return {
          op: "header",
          language: this.word(),
          engine: this.text(),
          frees: mask & Optional.First ? true : undefined,
        };
      }
      case RecordTag.File:
        return { op: "file", path: this.text(), source: this.text() };
      case RecordTag.Notebook:
        return { op: "file", path: this.text(), source: this.text(), cells: this.list(() => this.number()) };
      case RecordTag.CaseStart: {
        const mask = this.mask(1);
        return { op: "caseStart", name: this.text(), parent: mask & Optional.First ? this.number() : undefined };
      }
      case RecordTag.CaseEnd: {
        const mask = this.mask(2);
        return {
          op: "caseEnd",
          case: this.number(),
          outcome: mask & Optional.First ? this.choice(OUTCOMES) : undefined,
          detail: mask & Optional.Second ? this.text() : undefined,
        };
      }
      case RecordTag.Work: {
        const mask = this.mask(3);
        return {
          op: "work",
          kind: this.choice(WORK_KINDS),
          by: this.word(),
          name: mask & Optional.First ? this.word() : undefined,
          site: mask & Optional.Second ? this.site() : undefined,
          delay: mask & Optional.Third ? this.text() : undefined,
        };
      }
      case RecordTag.Progress: {
        const mask = this.mask(4);
        return {
          op: "progress",
          work: this.number(),
          state: this.choice(WORK_STATES),
          step: this.number(),
          on: mask & Optional.First ? this.list(() => this.number()) : undefined,
          by: mask & Optional.Second ? this.word() : undefined,
          node: mask & Optional.Third ? this.node() : undefined,
          value: mask & Optional.Fourth ? this.value() : undefined,
        };
      }
      case RecordTag.WorkCut:
        return { op: "workCut" };
      case RecordTag.Block: {
        const mask = this.mask(1);
        return {
          op: "block",
          kind: this.choice(BLOCK_KINDS),
          name: this.word(),
          file: this.file(),
          line: this.number(),
          parent: mask & Optional.First ? this.block() : undefined,
          variables: this.list(() => this.variable()),
          declarations: this.list(() => ({ name: this.word(), line: this.number(), keyword: this.keyword() })),
          captures: this.list(() => ({ name: this.word(), block: this.block() })),
        };
      }
      case RecordTag.Site: {
        const mask = this.mask(3);
        return {
          op: "site",
          block: this.block(),
          line: this.number(),
          column: this.number(),
          endLine: this.number(),
          endColumn: this.number(),
          role: this.keyword(),
          name: mask & Optional.First ? this.word() : undefined,
          key: mask & Optional.Second ? this.word() : undefined,
          subject: mask & Optional.Third ? this.word() : undefined,
        };
      }
      case RecordTag.Test: {
        const mask = this.mask(1);
        return {
          op: "test",
          site: this.site(),
          purpose: this.choice(PURPOSES),
          terms: this.list(() => this.term()),
          inverted: mask & Optional.First ? true : undefined,
        };
      }
      case RecordTag.Exhausted:
        return { op: "exhausted", site: this.site() };
      case RecordTag.Hold: {
        const mask = this.mask(1);
        return { op: "hold", node: this.node(), by: this.word(), released: mask & Optional.First ? true : undefined };
      }
      case RecordTag.Thread:
        return { op: "thread", thread: this.number() };
      case RecordTag.Raise: {
        const mask = this.mask(3);
        return {
          op: "raise",
          site: this.site(),
          type: this.word(),
          message: mask & Optional.First ? this.text() : undefined,
          value: mask & Optional.Second ? this.value() : undefined,
          callee: mask & Optional.Third ? this.value() : undefined,
        };
      }
      case RecordTag.Import: {
        const mask = this.mask(3);
        return {
          op: "import",
          site: this.site(),
          module: this.word(),
          how: this.keyword(),
          path: mask & Optional.First ? this.text() : undefined,
          own: mask & Optional.Second ? true : undefined,
          hides: mask & Optional.Third ? true : undefined,
        };
      }
      case RecordTag.Output:
        return { op: "output", stream: this.choice(STREAMS), text: this.text() };
      case RecordTag.Input:
        return { op: "input", site: this.site(), text: this.text() };
      case RecordTag.Note:
        return { op: "note", site: this.site(), topic: this.keyword(), details: this.list(() => this.text()) };
      case RecordTag.NoteWithValues:
        return {
          op: "note",
          site: this.site(),
          topic: this.keyword(),
          details: this.list(() => this.text()),
          values: this.values(),
        };
      case RecordTag.End: {
        const mask = this.mask(1);
        return {
          op: "end",
          reason: this.choice(END_REASONS),
          status: this.number(),
          detail: mask & Optional.First ? this.text() : undefined,
        };
      }
      default:
        return damaged("a record has an unknown op");
    }
  }

  private variable(): Block["variables"][0] {
    const captured = this.mask(1) ? true : undefined;
    return { name: this.word(), line: this.number(), role: this.keyword(), captured };
  }

  private term(): Term {
    const mask = this.mask(2);
    return {
      form: this.choice(TERM_FORMS),
      site: this.site(),
      parts: this.number(),
      operators: this.list(() => this.word()),
      from: mask & Optional.First ? this.site() : undefined,
      value: mask & Optional.Second ? this.value() : undefined,
    };
  }
}
