import { toText } from "../../src/explain/sentence.ts";
import { tell } from "../../src/explain/tell.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { recordSource } from "../support/record.ts";
import { expectScreened } from "../support/screen.ts";

/** Removes the indentation that a program has in a test, and its first line break. */
export function dedent(text: string) {
  const lines = text.replace(/^\n/, "").trimEnd().split("\n");
  const indent = lines[0]!.search(/\S/);
  return `${lines.map((line) => line.slice(indent)).join("\n")}\n`;
}

export async function traceOf(source: string | Record<string, string>, options = ANY_PYTHON) {
  if (typeof source === "string") return (await recordSource(dedent(source), options)).trace;
  const files = Object.fromEntries(Object.entries(source).map(([name, text]) => [name, dedent(text)]));
  return (await recordSource({ files }, options)).trace;
}

/** Records a program, and gives a way to ask for the sentences of one kind of event on one line of a file. */
export async function sentencesOf(source: string | Record<string, string>, options = ANY_PYTHON) {
  const trace = await traceOf(source, options);
  const told = [...trace.events()].map((event) => tell(trace, event));
  expectScreened(trace, told);
  return (line: number, kind: string, file = "main.py") =>
    told
      .filter((each) => each.line === line && each.file === file && each.event.op === kind)
      .map(({ sentence, weight }) => (weight === "surprise" ? "! " : "") + toText(sentence));
}
