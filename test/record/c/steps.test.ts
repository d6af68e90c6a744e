// Each statement and each part of a loop's header is a step, in the order in which it runs.
import { describe, test } from "vitest";
import { sourceLine } from "../../../src/explain/source.ts";
import { c, cpp } from "./support.ts";

const CASES = [
  ["for (int i = 0; i < 1; i++) n += i;", "int i = 0; | i < 1 | n += i; | i++ | i < 1"],
  ["for (n = 1; n; --n) {}", "n = 1 | n | --n | n"],
  ["for (n = 0, m = 1; n < m; n++, m--) continue;", "n = 0, m = 1 | n < m | continue; | n++, m-- | n < m"],
  ["for (p = &node; p; p = p->next) n = 2;", "p = &node | p | n = 2; | p = p->next | p"],
  ["for (;; n += 1) if (n) break;", "if (n) | n += 1 | if (n) | break;"],
  ["for (; m;) m = 0;", "m | m = 0; | m"],
  ["while (m) m--;", "while (m) | m--; | while (m)"],
  ["while (m--);", "while (m--) | while (m--)"],
  ["while (p && m) p = p->next;", "while (p && m) | p = p->next; | while (p && m)"],
  ["do m--; while (m);", "m--; | while (m)"],
  ["do { n++; } while (n < 2);", "n++; | while (n < 2) | n++; | while (n < 2)"],
  ["if (n) m = 2; else if (!p) m = 3; else m = 4;", "if (n) | if (!p) | m = 4;"],
  [
    "switch (m) { case 0: n = 5; case 1: n = 6; case 2: n = 7; break; default: n = 8; }",
    "switch (m) | n = 6; | n = 7; | break;",
  ],
  ["again: n++; if (n < 2) goto again;", "n++; | if (n < 2) | goto again; | n++; | if (n < 2)"],
];

describe.concurrent.each([
  ["C", c],
  ["C++", cpp],
])("%s", (_, record) => {
  test("steps through every kind of statement", async ({ expect }) => {
    const functions = CASES.map(([body], index) => `void f${index}(int n, int m, struct Node *p) { ${body} }`);
    const calls = CASES.map((_, index) => `f${index}(0, 1, &node);`).join(" ");
    const { trace, stepsAt } = await record(
      `struct Node { struct Node *next; } node;\n${functions.join("\n")}\nint main(void) { ${calls} }`,
    );
    const textOf = (step: number) => {
      const { line, column, endColumn } = trace.site(trace.siteAt(step));
      return sourceLine(trace.file(1), line).slice(column - 1, endColumn - 1);
    };
    expect(functions.map((each) => stepsAt(each).map(textOf).join(" | "))).toEqual(CASES.map(([, steps]) => steps));
  });
});
