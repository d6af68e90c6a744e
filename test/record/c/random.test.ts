// Random programs print their own variables after each statement, and the trace must have the same at that step.
import fc from "fast-check";
import { expect, test } from "vitest";
import { c, cpp } from "./support.ts";

const PLACES = ["x", "g", "a[0]", "a[2]", "s.n", "s.row[1]", "t.n", "t.row[1]", "h[1]", "*p", "q->n", "q->row[1]"];
const place = fc.constantFrom(...PLACES);
const struct = fc.constantFrom("s", "t", "*q");
const statement = fc.oneof(
  fc.tuple(place, fc.constantFrom("=", "+=", "^="), fc.oneof(place, fc.nat(3))).map((parts) => `${parts.join(" ")};`),
  place.map((each) => `p = &${each};`),
  struct.map((each) => `q = &${each};`),
  fc.tuple(struct, struct).map(([to, from]) => `${to} = by_value(${from});`),
  fc.tuple(place, place).map(([one, other]) => `exchange(&${one}, &${other});`),
  place.map((each) => `for (int i = 0; i < 2; i++) a[i * 2] += ${each} % 3;`),
  place.map((each) => `memset(&${each}, 0, sizeof(int));`),
);
const SHOW = `printf("${PLACES.map(() => "%d").join(" ")}\\n", ${PLACES.join(", ")});`;

test.each([
  ["C", c, ""],
  ["C++", cpp, "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"],
])("in %s", async (_, record, includes) => {
  for (const statements of fc.sample(fc.array(statement, { minLength: 60, maxLength: 60 }), { numRuns: 2, seed: 9 })) {
    const { trace, valueAt, text } = await record(`${includes}
      typedef struct { int n; int row[2]; } S;
      int g = 1;
      S by_value(S copy) { copy.n++; return copy; }
      void exchange(int *a, int *b) { int old = *a; *a = *b; *b = old; }
      int main(void) {
        int x = 2, a[3] = {3, 4, 5}, *p = &x, *h = (int *)calloc(2, sizeof(int));
        S s = {6, {7, 8}}, t = {9, {10, 11}}, *q = &s;
        ${statements.map((each) => `${each} ${SHOW}`).join("\n")}
        free(h);
      }`);
    const outputs = trace.output(trace.stepCount);
    expect(outputs).toHaveLength(statements.length);
    for (const { step, text } of outputs) expect(PLACES.map((each) => valueAt(each, step)).join(" ")).toBe(text.trim());
    expect(text).not.toMatch(/undefined|garbage|leaked/);
  }
});
