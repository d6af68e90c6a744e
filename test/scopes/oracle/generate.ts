import fc from "fast-check";
import { VALID } from "./snippets.ts";

/** Few names, so that they meet often. */
const name = fc.constantFrom("a", "b", "c", "d", "__p", "_K__p", "__class__", "super");

/** Picks a template, and fills each capital letter that is a key of `holes` with a value of its own. */
function filled(templates: string[], holes: Record<string, fc.Arbitrary<string>>): fc.Arbitrary<string> {
  const parts = (template: string) => template.split(/\b([NEB])\b/).map((part) => holes[part] ?? fc.constant(part));
  return fc.oneof(...templates.map((template) => fc.tuple(...parts(template)).map((each) => each.join(""))));
}

function expression(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return name;
  const forms = [
    "(lambda N=E: E)",
    "[E for N in E]",
    "(E for N in N if E for N in E)",
    "{E: E for N in N}",
    "(N := E)",
  ];
  return fc.oneof({ arbitrary: name, weight: 3 }, filled(forms, { N: name, E: expression(depth - 1) }));
}

function block(depth: number): fc.Arbitrary<string> {
  const holes = { N: name, E: expression(2) };
  const simple = filled(
    ["N = E", "E", "N += 1", "del N", "global N", "nonlocal N", "N: E", "import N", "type N[N: E] = E"],
    holes,
  );
  const headers = ["def N(N=E):B", "def f():B", "def f[N](N: E):B", "class K:B", "class L[N](E):B", "for N in E:B"];
  const indented = () => block(depth - 1).map((body) => `\n${body.replace(/^/gm, " ")}`);
  const statement =
    depth === 0 ? simple : fc.oneof(simple, { arbitrary: filled(headers, { ...holes, B: indented() }), weight: 2 });
  return fc.array(statement, { minLength: 1, maxLength: 2 }).map((lines) => lines.join("\n"));
}

/** Programs that parse, with scopes of every kind inside each other. Many have an invalid declaration. */
export const programs = fc
  .tuple(fc.constantFrom("", "", "", "from __future__ import annotations\n"), block(3))
  .map((parts) => parts.join(""));

const pieces = (text: string) => text.match(/\w+|\*\*|:=|[^]/gu)!;

/** We have no table of character names, so damage inside a named escape goes unnoticed. */
const CHECKABLE = VALID.filter((text) => !text.includes("\\N{"));

/** Valid snippets with one piece removed, replaced or added, as happens while typing. */
export const mutants = fc
  .tuple(
    fc.constantFrom(...CHECKABLE),
    fc.noBias(fc.nat()),
    fc.nat(1),
    fc.constantFrom("", "", "", ...new Set(VALID.flatMap(pieces))),
  )
  .map(([text, at, removed, added]) =>
    pieces(text)
      .toSpliced(at % pieces(text).length, removed, added)
      .join(""),
  );
