// The questions about tests, returns and arrows.
import fc from "fast-check";
import { expect, test } from "vitest";
import { toText } from "../../src/explain/sentence.ts";
import { questionsOf } from "../../src/predict/index.ts";
import { dedent } from "../explain/support.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { slow } from "../support/quick.ts";
import { recordSource } from "../support/record.ts";

/** Each question as its prompt, its right option, and then its wrong ones in the order of their texts. */
async function ask(name: string, source: string) {
  const { trace, stdout } = await recordSource({ files: { [name]: dedent(source) } }, ANY_PYTHON);
  const questions = questionsOf(trace).filter(({ kind }) => ["branch", "returns", "arrow"].includes(kind));
  const asked = questions.map(({ prompt, options }) => [
    toText(prompt),
    ...options.filter((each) => !each.misconception).map(({ text }) => toText(text)),
    ...options.flatMap(({ text, misconception }) => (misconception ? [toText(text)] : [])).sort(),
  ]);
  return { asked, stdout, lines: questions.map(({ site }) => trace.site(site).line) };
}

test("a recursion is asked about its test, both ways, and about what its calls return", async () => {
  const { asked } = await ask(
    "main.py",
    `
    def fact(n):
        if n <= 1:
            return 1
        return n * fact(n - 1)
    def find(n):
        if n:
            find(n - 1)
        else:
            return "here"
    fact(4)
    find(1)`,
  );
  expect(asked.slice(0, 4)).toEqual([
    ["Line 2 will test `n <= 1`. Which way will it go?", "False: line 4 runs next", "True: line 3 runs next"],
    ["Line 2 will test `n <= 1`. Which way will it go?", "True: line 3 runs next", "False: line 4 runs next"],
    ["`fact` was called with `n = 2`. What will this call return on line 4?", "`2`", "`1`"],
    ["`fact` was called with `n = 4`. What will this call return on line 4?", "`24`", "`1`", "`4`", "`6`"],
  ]);
  expect(asked.at(-1)).toEqual(["`find` was called with `n = 1`. What will this call return?", "`None`", "`'here'`"]);
});

test("nothing is asked that rests on chance, the clock or the system", async () => {
  const { lines } = await ask(
    "main.py",
    `
    import os, random, time
    from random import randint as abs
    def roll(sides):
        return random.randint(7, 99)
    roll(6)
    if time.time() % 2 < 1: pass
    if abs(0, 1): pass
    if "A" in os.environ: pass
    rows = [[1], [2]]
    row = random.choice(rows)
    letters = {"a", "b"}
    if letters.pop() == "a": pass
    row = rows[0] if row is rows[1] else rows[1]
    if len(rows) > 1: pass`,
  );
  expect(lines).toEqual([13, 14]);
  const tests = ["process.env.A", "Date.now() % 2", "coin()", "[1].length"].map((each) => `if (${each}) {}`);
  expect((await ask("main.js", ["const coin = () => Math.random() < 0.5;", ...tests].join("\n"))).lines).toEqual([5]);
});

test("in C a pointer's move is asked about, and undefined behaviour is not", async () => {
  slow("GDB");
  const { asked } = await ask(
    "main.c",
    `
    #include <stdlib.h>
    int twice(int n) { return 2 * n; }
    int main(void) {
        int unset, a = 1, b = 2;
        int *p = &a;
        if (unset > 0) a = 5;
        if (rand() % 2) a = 6;
        p = &b;
        if (*p == 2)
            a = twice(4);
    }`,
  );
  expect(asked).toEqual([
    ["Line 8 sets `p`. Where will its arrow lead?", "To `b`", "To `a`"],
    ["Line 9 will test `*p == 2`. Which way will it go?", "True: its branch runs", "False: its branch is skipped"],
    ["`twice` was called with `n = 4`. What will this call return on line 2?", "`8`", "`4`"],
  ]);
});

test("in random rewirings of a ring, the right end of an arrow is the one that the program prints", async () => {
  const path = fc
    .tuple(fc.constantFrom("a", "b", "c"), fc.constantFrom("", ".next", ".next.next"))
    .map((p) => p.join(""));
  const head = [
    "class Node { constructor(id) { this.id = id; this.next = this; } }",
    "let a = new Node(1), b = new Node(2), c = new Node(3); [a.next, b.next, c.next] = [b, c, a];",
  ];
  let count = 0;
  for (const moves of fc.sample(fc.array(fc.tuple(path, path), { minLength: 12, maxLength: 12 }), {
    seed: 17,
    numRuns: 2,
  })) {
    const body = moves.flatMap(([to, from]) => [`console.log(${from}.id);`, `${to} = ${from};`]);
    const { asked, stdout, lines } = await ask("main.js", [...head, ...body].join("\n"));
    asked.forEach(([, right, ...wrong], index) => {
      if (lines[index]! <= head.length) return;
      count++;
      expect(right).toBe(`To \`Node ${stdout.split("\n")[(lines[index]! - head.length) / 2 - 1]}\``);
      expect(wrong).not.toContain(right);
    });
  }
  expect(count).toBeGreaterThan(5);
});
