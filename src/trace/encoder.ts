// Records → bytes. Each kind has code of its own, which the engine makes several times as fast as a walk over a schema.
import { PURPOSES, TERM_FORMS, type Test } from "./condition-ops.ts";
import { FieldEncoder, own } from "./field-encoder.ts";
import { type Block, BLOCK_KINDS, END_REASONS, type Op, SHAPES } from "./ops.ts";
import { OUTCOMES } from "./suite-ops.ts";
import { MISSES, Optional, RecordTag, STREAMS } from "./tags.ts";
import type { Value } from "./values.ts";
import { WORK_KINDS, WORK_STATES } from "./work-ops.ts";

export class Encoder extends FieldEncoder {
  step(site: number): void {
    this.number(RecordTag.Step);
    this.number(site);
  }

  /** A read of a variable that has a value. */
  read(site: number, scope: number): void {
    this.number(RecordTag.Read);
    this.number(Optional.First);
    this.number(site);
    this.number(scope);
  }

  /** A binding of the variable that the site names. */
  bind(site: number, scope: number, value: Value, how?: string, source?: string, rule?: string): void {
    const mask = this.open(RecordTag.Bind);
    this.number(site);
    this.number(scope);
    this.value(value);
    this.maybeWord(mask, Optional.Second, how);
    this.maybeWord(mask, Optional.Third, source);
    this.maybeWord(mask, Optional.Fifth, rule);
  }

  condition(site: number, isTrue: boolean): void {
    this.number(RecordTag.Condition);
    this.number(isTrue ? Optional.First : 0);
    this.number(site);
  }

  record(op: Op): void {
    switch (op.op) {
      case "scope": {
        const mask = this.open(RecordTag.Scope);
        this.number(op.block);
        this.maybeNumber(mask, Optional.First, own(op, "parent"));
        this.flag(mask, Optional.Second, own(op, "parentUnsure"));
        return this.maybeWord(mask, Optional.Third, own(op, "name"));
      }
      case "call": {
        const mask = this.open(RecordTag.Call);
        this.number(op.site);
        this.number(op.scope);
        this.maybeNumber(mask, Optional.First, own(op, "function"));
        this.maybeNumber(mask, Optional.Second, own(op, "from"));
        this.maybeWord(mask, Optional.Third, own(op, "by"));
        return this.maybeNumber(mask, Optional.Fourth, own(op, "queued"));
      }
      case "return":
      case "yield":
      case "resume": {
        const tag = op.op === "return" ? RecordTag.Return : op.op === "yield" ? RecordTag.Yield : RecordTag.Resume;
        const mask = this.open(tag);
        this.number(op.site);
        this.number(op.scope);
        this.maybeValue(mask, Optional.First, own(op, "value"));
        this.maybeWord(mask, Optional.Second, op.op === "resume" ? own(op, "by") : own(op, "how"));
        return this.flag(mask, Optional.Third, op.op === "return" ? own(op, "fresh") : undefined);
      }
      case "enter":
        this.number(RecordTag.Enter);
        return this.number(op.scope);
      case "leave": {
        const mask = this.open(RecordTag.Leave);
        this.number(op.scope);
        return this.flag(mask, Optional.First, own(op, "paused"));
      }
      case "attribute": {
        const mask = this.open(RecordTag.Attribute);
        this.number(op.site);
        this.value(op.subject);
        this.maybeValue(mask, Optional.First, own(op, "value"));
        this.word(op.found);
        this.maybeNumber(mask, Optional.Second, own(op, "holder"));
        this.number(op.missed.length);
        for (let index = 0; index < op.missed.length; index++) this.word(op.missed[index]!);
        return this.maybeWord(mask, Optional.Third, own(op, "via"));
      }
      case "mutate": {
        const mask = this.open(RecordTag.Mutate);
        this.number(op.site);
        this.number(op.node);
        this.word(op.how);
        this.maybeWord(mask, Optional.First, own(op, "by"));
        this.changes(op.changes);
        return this.maybeNumber(mask, Optional.Second, own(op, "since"));
      }
      case "object": {
        const mask = this.open(RecordTag.Object);
        this.choice(SHAPES, op.shape);
        this.word(op.type);
        this.maybeWord(mask, Optional.First, own(op, "base"));
        this.maybeWord(mask, Optional.Second, own(op, "name"));
        this.flag(mask, Optional.Third, own(op, "frozen"));
        this.flag(mask, Optional.Fourth, own(op, "library"));
        this.maybeNumber(mask, Optional.Fifth, own(op, "block"));
        return this.maybeNumber(mask, Optional.Sixth, own(op, "scope"));
      }
      case "fill":
        this.number(RecordTag.Fill);
        this.number(op.node);
        return this.changes(op.changes);
      case "free":
        this.number(RecordTag.Free);
        return this.number(op.node);
      case "read": {
        const mask = this.open(RecordTag.Read);
        this.number(op.site);
        this.maybeNumber(mask, Optional.First, own(op, "scope"));
        this.maybeValue(mask, Optional.Second, own(op, "value"));
        return this.isPresent(mask, Optional.Third, own(op, "miss")) ? this.choice(MISSES, op.miss!) : undefined;
      }
      case "operand": {
        const mask = this.open(RecordTag.Operand);
        this.number(op.site);
        this.maybeValue(mask, Optional.First, own(op, "value"));
        this.flag(mask, Optional.Second, own(op, "isTrue"));
        return this.flag(mask, Optional.Third, own(op, "isFalse"));
      }
      case "condition":
        return this.condition(op.site, own(op, "isTrue") === true);
      default:
        return this.rareRecord(op);
    }
  }

  private rareRecord(op: Op): void {
    switch (op.op) {
      case "step":
        return this.step(op.site);
      case "bind": {
        const mask = this.open(RecordTag.Bind);
        this.number(op.site);
        this.number(op.scope);
        this.value(op.value);
        this.maybeWord(mask, Optional.First, own(op, "name"));
        this.maybeWord(mask, Optional.Second, own(op, "how"));
        this.maybeWord(mask, Optional.Third, own(op, "source"));
        this.maybeNumber(mask, Optional.Fourth, own(op, "since"));
        return this.maybeWord(mask, Optional.Fifth, own(op, "rule"));
      }
      case "unbind": {
        const mask = this.open(RecordTag.Unbind);
        this.number(op.site);
        this.number(op.scope);
        this.maybeWord(mask, Optional.First, own(op, "name"));
        this.maybeWord(mask, Optional.Second, own(op, "how"));
        return this.maybeNumber(mask, Optional.Third, own(op, "since"));
      }
      case "header": {
        const mask = this.open(RecordTag.Header);
        this.word(op.language);
        this.text(op.engine);
        return this.flag(mask, Optional.First, own(op, "frees"));
      }
      case "file": {
        const cells = own(op, "cells");
        this.number(cells ? RecordTag.Notebook : RecordTag.File);
        this.text(op.path);
        this.text(op.source);
        if (cells) this.list(cells, (line) => this.number(line));
        return;
      }
      case "caseStart": {
        const mask = this.open(RecordTag.CaseStart);
        this.text(op.name);
        return this.maybeNumber(mask, Optional.First, own(op, "parent"));
      }
      case "caseEnd": {
        const mask = this.open(RecordTag.CaseEnd);
        this.number(op.case);
        if (this.isPresent(mask, Optional.First, own(op, "outcome"))) this.choice(OUTCOMES, op.outcome!);
        return this.maybeText(mask, Optional.Second, own(op, "detail"));
      }
      case "work": {
        const mask = this.open(RecordTag.Work);
        this.choice(WORK_KINDS, op.kind);
        this.word(op.by);
        this.maybeWord(mask, Optional.First, own(op, "name"));
        this.maybeNumber(mask, Optional.Second, own(op, "site"));
        return this.maybeText(mask, Optional.Third, own(op, "delay"));
      }
      case "progress": {
        const mask = this.open(RecordTag.Progress);
        this.number(op.work);
        this.choice(WORK_STATES, op.state);
        this.number(op.step);
        if (this.isPresent(mask, Optional.First, own(op, "on"))) this.list(op.on!, (work) => this.number(work));
        this.maybeWord(mask, Optional.Second, own(op, "by"));
        this.maybeNumber(mask, Optional.Third, own(op, "node"));
        return this.maybeValue(mask, Optional.Fourth, own(op, "value"));
      }
      case "workCut":
        return this.number(RecordTag.WorkCut);
      case "block":
        return this.block(op);
      case "site": {
        const mask = this.open(RecordTag.Site);
        this.number(op.block);
        this.number(op.line);
        this.number(op.column);
        this.number(op.endLine);
        this.number(op.endColumn);
        this.word(op.role);
        this.maybeWord(mask, Optional.First, own(op, "name"));
        this.maybeWord(mask, Optional.Second, own(op, "key"));
        return this.maybeWord(mask, Optional.Third, own(op, "subject"));
      }
      case "test":
        return this.test(op);
      case "exhausted":
        this.number(RecordTag.Exhausted);
        return this.number(op.site);
      case "hold": {
        const mask = this.open(RecordTag.Hold);
        this.number(op.node);
        this.word(op.by);
        return this.flag(mask, Optional.First, own(op, "released"));
      }
      case "thread":
        this.number(RecordTag.Thread);
        return this.number(op.thread);
      case "raise": {
        const mask = this.open(RecordTag.Raise);
        this.number(op.site);
        this.word(op.type);
        this.maybeText(mask, Optional.First, own(op, "message"));
        this.maybeValue(mask, Optional.Second, own(op, "value"));
        return this.maybeValue(mask, Optional.Third, own(op, "callee"));
      }
      case "import": {
        const mask = this.open(RecordTag.Import);
        this.number(op.site);
        this.word(op.module);
        this.word(op.how);
        this.maybeText(mask, Optional.First, own(op, "path"));
        this.flag(mask, Optional.Second, own(op, "own"));
        return this.flag(mask, Optional.Third, own(op, "hides"));
      }
      case "output":
        this.number(RecordTag.Output);
        this.choice(STREAMS, op.stream);
        return this.text(op.text);
      case "input":
        this.number(RecordTag.Input);
        this.number(op.site);
        return this.text(op.text);
      case "note": {
        const values = own(op, "values");
        this.number(values ? RecordTag.NoteWithValues : RecordTag.Note);
        this.number(op.site);
        this.word(op.topic);
        this.list(op.details, (detail) => this.text(detail));
        if (values) this.list(values, (value) => this.value(value));
        return;
      }
      case "end": {
        const mask = this.open(RecordTag.End);
        this.choice(END_REASONS, op.reason);
        this.number(op.status);
        return this.maybeText(mask, Optional.First, own(op, "detail"));
      }
      default:
        throw new TypeError(`a trace has no record "${op.op}"`);
    }
  }

  private block(op: Block): void {
    const mask = this.open(RecordTag.Block);
    this.choice(BLOCK_KINDS, op.kind);
    this.word(op.name);
    this.number(op.file);
    this.number(op.line);
    this.maybeNumber(mask, Optional.First, own(op, "parent"));
    this.list(op.variables, (variable) => {
      this.number(own(variable, "captured") ? Optional.First : 0);
      this.word(variable.name);
      this.number(variable.line);
      this.word(variable.role);
    });
    this.list(op.declarations, ({ name, line, keyword }) => {
      this.word(name);
      this.number(line);
      this.word(keyword);
    });
    this.list(op.captures, ({ name, block }) => {
      this.word(name);
      this.number(block);
    });
  }

  private test(op: Test): void {
    const mask = this.open(RecordTag.Test);
    this.number(op.site);
    this.choice(PURPOSES, op.purpose);
    this.list(op.terms, (term) => {
      const termMask = this.emptyMask();
      this.choice(TERM_FORMS, term.form);
      this.number(term.site);
      this.number(term.parts);
      this.list(term.operators, (operator) => this.word(operator));
      this.maybeNumber(termMask, Optional.First, own(term, "from"));
      this.maybeValue(termMask, Optional.Second, own(term, "value"));
    });
    this.flag(mask, Optional.First, own(op, "inverted"));
  }
}
