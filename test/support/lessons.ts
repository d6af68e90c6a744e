// Reads test/lessons/*.md, whose README gives their form, and holds a recording to a lesson's claims.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { eventLines } from "../../src/cli/commands/events.ts";
import { dialectOf } from "../../src/explain/dialects.ts";
import { why } from "../../src/explain/history.ts";
import { tell } from "../../src/explain/tell.ts";
import type { RecordOptions } from "../../src/record/recorder.ts";
import { recordSource } from "./record.ts";

const CLAIMS = / *(?:#|\/\/) => (.*)$/;
const DEFAULT_NAMES: Record<string, string> = { python: "main.py", js: "main.js", mjs: "main.mjs", ts: "main.ts" };

export interface Lesson {
  title: string;
  /** Without the claims. The last is the program. */
  files: Record<string, string>;
  claims: { file: string; line: number; words: string[] }[];
  /** The `input`, `output` and `why` fences. */
  fences: Record<string, string>;
  raises?: string;
}

export function readLessons(name: string): Lesson[] {
  const [, ...sections] = readFileSync(new URL(`../lessons/${name}`, import.meta.url), "utf8").split(/^## /m);
  return sections.map((section) => {
    const raises = /^Raises `(\w+)`/m.exec(section)?.[1];
    const lesson: Lesson = {
      title: section.slice(0, section.indexOf("\n")),
      files: {},
      claims: [],
      fences: {},
      raises,
    };
    for (const [, tag, given, body] of section.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms)) {
      const file = given || DEFAULT_NAMES[tag];
      if (!file) {
        lesson.fences[tag] = body;
        continue;
      }
      const lines = body.split("\n");
      lesson.files[file] = lines.map((text) => text.replace(CLAIMS, "")).join("\n");
      lines.forEach((text, index) => {
        for (const claim of CLAIMS.exec(text)?.[1].split("; ") ?? []) {
          lesson.claims.push({ file, line: index + 1, words: claim.split(" ") });
        }
      });
    }
    return lesson;
  });
}

export async function expectLesson({ files, claims, fences, raises }: Lesson, options: RecordOptions = {}) {
  const { trace, stdout, stderr, status } = await recordSource({ files }, { ...options, input: fences.input ?? "" });
  expect({ stdout, status }, stderr).toEqual({ stdout: fences.output ?? "", status: raises ? 1 : 0 });
  expect(stderr).toContain(raises ?? "");

  const events = [...eventLines(trace)].map((line) => JSON.parse(line));
  expect(events.filter(({ text }) => !text)).toEqual([]);
  const [claimed, found] = [new Set<string>(), new Set<string>()];
  for (const { file, line, words } of claims) {
    const kind = words[0] === "no" ? "mutate" : words[0];
    const name = kind === "mutate" ? undefined : words[1];
    const label = `${file}:${line} ${kind} ${name ?? ""}`;
    if (words[0] !== "no") claimed.add(`${label} ${words.slice(name ? 2 : 1).sort()}`);
    for (const event of events) {
      if (event.file !== file || event.line !== line || event.kind !== kind || (name && event.name !== name)) continue;
      found.add(`${label} ${name ? event.found : event.seenBy.toSorted()}`);
    }
  }
  expect([...found].sort()).toEqual([...claimed].sort());

  for (const [, expression, value, lines] of (fences.why ?? "").matchAll(/^(\S+) = (.*) @ (.*)$/gm)) {
    const answer = why(trace, expression);
    expect(dialectOf(trace).print(answer.state, answer.value).replace(/\s/g, ""), expression).toBe(
      value.replace(/\s/g, ""),
    );
    expect(new Set(answer.changes.map((event) => String(tell(trace, event).line))), expression).toEqual(
      new Set(lines.split(" ")),
    );
  }
}
