// The probe resolves names inside the interpreter and src/scopes does so outside it. This holds each to the other.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analysePython } from "../../../src/scopes/python/analyse.ts";
import { forEachChild } from "../../../src/scopes/python/syntax/walk.ts";
import { sourceFromText } from "../../../src/source/read.ts";
import { programs } from "../../scopes/oracle/generate.ts";
import { VALID } from "../../scopes/oracle/snippets.ts";
import { readLessons } from "../../support/lessons.ts";
import { PYTHONS } from "../../support/pythons.ts";
import { recordSource } from "../../support/record.ts";
import { randomProgram } from "./random-program.ts";

/** `npm test` uses the default. A larger number searches further. */
const RUNS = Number(process.env.SCOPEWALK_RUNS ?? 600);

const inside = (header: string) => VALID.map((text) => `${header}\n${text.replace(/^/gm, " ")}`);
const CORPORA = {
  "the lessons": readdirSync("test/lessons")
    .filter((name) => name.startsWith("python-"))
    .flatMap(readLessons)
    .flatMap(({ files }) => Object.values(files)),
  "the recorder's test programs": [
    ...readdirSync("test/record/python/programs")
      .filter((name) => name.endsWith(".py"))
      .map((name) => readFileSync(`test/record/python/programs/${name}`, "utf8")),
    ...[1, 2, 3].map((seed) => randomProgram(seed, 40)),
  ],
  "corners of the language": [...VALID, ...inside("def outer(x, a, b):"), ...inside("class Outer:")],
  "random nestings of scopes": fc.sample(programs, { seed: 2, numRuns: RUNS }),
};

/** Has each module compiled, which puts its blocks in the trace, and runs none. It prints those that are valid. */
const compiling = (count: number) => `
import importlib.util
for index in range(${count}):
    name = f"m{index}"
    try:
        importlib.util.find_spec(name).loader.get_code(name)
        print(index)
    except SyntaxError:
        pass
`;

const variableFact = (owner: string, name: string, line: number, captured: boolean) =>
  `${owner} has ${name} from line ${line}${captured ? ", captured" : ""}`;

function factsOfTrace(trace, path: string): string[] {
  const title = (block): string =>
    block.parent
      ? `${title(trace.block(block.parent))} > ${block.kind} ${block.name.replace(/[<>]/g, "")}:${block.line}`
      : "module";
  return trace.blocks
    .filter(({ file }) => trace.file(file).path === path)
    .flatMap((block) => [
      title(block),
      ...block.variables.map(({ name, line, captured }) => variableFact(title(block), name, line, captured)),
      ...block.declarations.map(({ name, keyword, line }) => `${title(block)} says ${keyword} ${name} on line ${line}`),
      ...block.captures.map(({ name, block: id }) => `${title(block)} takes ${name} from ${title(trace.block(id))}`),
    ]);
}

function factsOfScopes(text: string): string[] {
  const { scopes, references, lines } = analysePython(sourceFromText(text, "main.py"));
  const lineOf = ({ start }) => lines.position(start).line;
  // A decorated definition starts at its keyword.
  const title = (scope): string =>
    scope.parent
      ? `${title(scope.parent)} > ${scope.kind} ${scope.name}:${lineOf(scope.node.decorators ? scope.node.name : scope)}`
      : "module";

  // The probe leaves annotations, bounds, a generic class's bases, the values of aliases and the values in patterns as they are.
  const untouched = [];
  const collect = (node) => {
    const { type, annotation, returns, bound, cls, keys, value, typeParams } = node;
    untouched.push(annotation, returns, bound, cls);
    if (/^(?:TypeVar|ParamSpec)/.test(type)) untouched.push(node.default);
    if (type === "MatchMapping") untouched.push(...keys);
    if (type === "MatchValue") untouched.push(value);
    if (type === "ClassDef" && typeParams.length > 0) untouched.push(...node.bases, ...node.keywords);
    if (type === "TypeAlias") untouched.push(value, ...typeParams);
    forEachChild(node, collect);
  };
  collect(scopes[0].node);
  const isSeen = ({ start, end }) => !untouched.some((part) => part && part.start <= start && end <= part.end);
  const shown = scopes.filter(
    (scope) => !scope.parent || (isSeen(scope) && scope.name !== "__annotate__" && scope.node.type !== "TypeAlias"),
  );

  const captures = new Map(shown.map((scope) => [scope, new Set()]));
  const captured = new Set();
  for (const { scope: from, resolution } of references.filter(isSeen)) {
    const { variable, place } = resolution;
    if (place !== "enclosing") continue;
    for (let scope = from; scope !== variable.scope; scope = scope.parent) {
      captures.get(scope).add(variable);
      // A class body and a comprehension other than a generator are over before their function goes on.
      if (scope.kind !== "class" && !/^(?:list|set|dict)comp$/.test(scope.name)) captured.add(variable);
    }
  }
  const firstBinding = ({ definitions, scope }) => {
    const seen = definitions.map(({ reference }) => reference).filter(isSeen);
    return seen.find((each) => each.scope.outsideComprehensions() === scope || each.scope === scope) ?? seen[0];
  };
  const used = new Set([...captures.values()].flatMap((each) => [...each]));
  const variablesOf = (scope) => {
    const found = new Map();
    for (const variable of scope.variables.values()) {
      const first = firstBinding(variable);
      if (first) found.set(variable.name, { line: lineOf(first), isCaptured: captured.has(variable) });
    }
    // A block has one variable of a name, so a class that binds `__class__` itself shares it with its hidden cell.
    if (used.has(scope.classCell)) {
      const { line } = found.get("__class__") ?? { line: lineOf(scope.node.name) };
      found.set("__class__", { line, isCaptured: captured.has(scope.classCell) });
    }
    return [...found].map(([name, { line, isCaptured }]) => variableFact(title(scope), name, line, isCaptured));
  };
  return shown.flatMap((scope) => [
    title(scope),
    ...variablesOf(scope),
    ...[...scope.entries]
      .filter(([, { redirect }]) => redirect && redirect.to !== "outward")
      .map(([name, { redirect }]) => `${title(scope)} says ${redirect.to} ${name} on line ${lineOf(redirect.by)}`),
    ...[...captures.get(scope)].map((each) => `${title(scope)} takes ${each.name} from ${title(each.scope)}`),
  ]);
}

/** Two lambdas on a line have the same facts, so repeats count. */
function without(facts: string[], others: string[]): string[] {
  const left = [...others];
  return facts.filter((fact) => !left.includes(fact) || !left.splice(left.indexOf(fact), 1));
}

describe.each(PYTHONS)("on $name", ({ python }) => {
  test.each(Object.entries(CORPORA))("the trace's blocks agree with the scopes of %s", async (_, texts) => {
    const modules = Object.fromEntries(texts.map((text, index) => [`m${index}.py`, text]));
    const files = { ...modules, "main.py": compiling(texts.length) };
    const { trace, stdout, stderr, status } = await recordSource({ files }, { python });
    expect(status, trace.end.detail ?? stderr).toBe(0);
    const valid = stdout.trim().split("\n").map(Number);
    expect(valid.length).toBeGreaterThan(texts.length / 5);
    const differing = valid
      .map((index) => {
        const [probe, scopes] = [factsOfTrace(trace, `m${index}.py`), factsOfScopes(texts[index])];
        return { text: texts[index], onlyProbe: without(probe, scopes), onlyScopes: without(scopes, probe) };
      })
      .filter(({ onlyProbe, onlyScopes }) => onlyProbe.length + onlyScopes.length > 0);
    expect(differing.sort((a, b) => a.text.length - b.text.length).slice(0, 5)).toEqual([]);
  });
});
