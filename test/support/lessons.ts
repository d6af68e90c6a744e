// Reads test/lessons/*.md, whose README gives their form, and holds a recording to a lesson's claims.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { eventLines } from "../../src/cli/commands/events.ts";
import { dialectOf } from "../../src/explain/dialects.ts";
import { reportOf, why } from "../../src/explain/history.ts";
import { tell } from "../../src/explain/tell.ts";
import type { RecordOptions } from "../../src/record/recorder.ts";
import { recordIn, withProgram } from "./record.ts";
import { expectScreened } from "./screen.ts";

const CLAIMS = / *(?:#|\/\/) => (.*)$/;
const DEFAULT_NAMES: Record<string, string> = {
  python: "main.py",
  js: "main.js",
  mjs: "main.mjs",
  ts: "main.ts",
  tsx: "main.tsx",
  c: "main.c",
  cpp: "main.cpp",
};

export interface Lesson {
  title: string;
  /** Without the claims. The last is the program. */
  files: Record<string, string>;
  claims: { file: string; line: number; words: string[] }[];
  /** The `input`, `output`, `why` and `holders` fences. */
  fences: Record<string, string>;
  raises?: string;
  status?: number;
  outputVaries?: boolean;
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
      status: Number(/^Status (\d+)\./m.exec(section)?.[1]) || undefined,
      outputVaries: section.includes("Its output varies."),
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

const WEIGHTS = { says: ["change", "surprise", "error"], surprise: ["surprise", "error"], error: ["error"] };
const asSet = (items) => [...new Set(items)].sort();

/** Checks a claim about what is said on a line, and tells whether the claim was of that sort. */
function expectWords({ file, line, words: [kind, ...words] }: Lesson["claims"][0], events): boolean {
  const here = events.filter((event) => event.file === file && event.line === line);
  const texts = (weights?) => here.filter(({ weight }) => weights?.includes(weight) ?? true).map(({ text }) => text);
  const label = `${file}:${line} ${kind} ${words.join(" ")}`;
  if (kind in WEIGHTS) {
    const said = texts(WEIGHTS[kind]).join(" ");
    expect(said, label).not.toBe("");
    for (const word of words) expect(said, label).toContain(word);
  } else if (kind === "never") expect(texts().join("\n"), label).not.toContain(words.join(" "));
  else if (kind === "calm") expect(texts(["error"]), label).toEqual([]);
  else if (kind === "condition") {
    const outcomes = here.filter((event) => event.kind === kind).map(({ outcome }) => String(outcome));
    expect(asSet(outcomes), label).toEqual(asSet(words));
  } else return false;
  return true;
}

/** `3 5` means just these lines; `+3 -5` means line 3 and not line 5, whatever else. */
function expectLines(label: string, items: { line: number }[], claim: string) {
  const lines = asSet(items.map(({ line }) => String(line)));
  const words = claim.split(" ");
  if (!/^[+-]/.test(claim)) return expect(lines, label).toEqual(asSet(words));
  const found = words.map((word) => (lines.includes(word.slice(1)) ? "+" : "-") + word.slice(1));
  expect(found, `${label}, at ${lines}`).toEqual(words);
}

const rowsOf = (fence = "") => fence.matchAll(/^(\S+) = (.*) @ (.*)$/gm);

/** A `record` fence may give variables of the environment, `-m MODULE`, `--only`, and arguments after `--`. */
function recordLesson({ files, fences }: Lesson, options: RecordOptions) {
  const [command = "", rest] = (fences.record ?? "").trim().split(" -- ");
  const variables = Object.fromEntries([...command.matchAll(/(\w+)=(\S+)/g)].map((match) => match.slice(1)));
  const module = /-m (\S+)/.exec(command)?.[1];
  const only = [...command.matchAll(/--only (\S+)/g)].map((match) => match[1]);
  const settings = {
    ...options,
    only,
    input: fences.input ?? "",
    ...(module && { module: true, args: rest?.split(" ") }),
  };
  return withProgram({ files }, (folder, main) => recordIn(folder, module ?? main, settings, variables));
}

export async function expectLesson(lesson: Lesson, options: RecordOptions = {}) {
  const { claims, fences, raises, outputVaries } = lesson;
  const { trace, stdout, stderr, status } = await recordLesson(lesson, options);
  const output = outputVaries ? stdout : (fences.output ?? "");
  expect({ stdout, status }, stderr).toEqual({ stdout: output, status: lesson.status ?? (raises ? 1 : 0) });
  expect(stderr).toContain(raises ?? "");

  expectScreened(trace);
  const events = [...eventLines(trace)].map((line) => JSON.parse(line));
  expect(events.filter(({ text }) => !text)).toEqual([]);
  const [claimed, found] = [new Set<string>(), new Set<string>()];
  for (const { file, line, words } of claims) {
    if (expectWords({ file, line, words }, events)) continue;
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

  for (const [, expression, value, lines] of rowsOf(fences.why)) {
    const answer = why(trace, expression);
    const printed = dialectOf(trace).print(answer.state, answer.value);
    if (value !== "...") expect(printed.replace(/\s/g, ""), expression).toBe(value.replace(/\s/g, ""));
    expectLines(
      `why ${expression}`,
      answer.changes.map((event) => tell(trace, event)),
      lines,
    );
  }
  for (const [, expression, count, lines] of rowsOf(fences.holders)) {
    const { holders = [], origins = [] } = reportOf(why(trace, expression));
    expect(holders, `holders of ${expression}`).toHaveLength(Number(count));
    expectLines(`origins of ${expression}`, origins, lines);
  }
}
