// What has a value, what dangles and what is leaked.
import { describe, test } from "vitest";
import { c, record } from "./support.ts";

describe.concurrent("memory", () => {
  test("garbage is never a value, and every write is a write", async ({ expect }) => {
    const { value, said } = await c(
      `struct S { int a; char c; unsigned bit : 2; };
      int stale(void) { int x = 7; return x; }
      int fresh(void) {
        int x;
        x = 7;
        return x;
      }
      int total(int n) { int sum; sum += n; return sum; }
      int main(void) {
        stale(); fresh();
        int same = 1;
        same = 1;
        int odd; unsigned char byte; _Bool no; struct S s;
        odd = 0xFEFEFEFE; byte = 254; no = 0; s.bit = 2;
        struct S t = s;
        int *block = malloc(2 * sizeof(int)), n = 2, vla[n];
        block[1] = 0; vla[0] = 3;
        total(0);
        int bad = total(1) + 1;
        int read;
        scanf("%d", &read);
        return 0;
      }`,
      { input: "0\n" },
    );
    expect(said("  int x;")).toEqual(["`x` is declared, and has no value yet."]);
    expect(said("  x = 7;")).toEqual(["`x` is now `7`."]);
    expect(said("  same = 1;")).toEqual(["`same` is still `1`."]);
    expect(
      ["odd", "byte", "no", "s", "t", "*block", "block[1]", "vla", "bad", "read"].map((each) => value(each)),
    ).toEqual([
      ...["-16843010", "254", "false", "{a = ?, c = ?, bit = 2}", "{a = ?, c = ?, bit = 2}"],
      ...["<uninitialised>", "0", "{3, ?}", "<garbage>", "0"],
    ]);
    expect(said("int total")).toContain("`sum` is read, but has no value yet. The behaviour is undefined.");
    expect(said("int total")).not.toContain("`sum` has no value yet.");
    expect(said("scanf")).toEqual([
      "The program reads `0` from its input.",
      "`scanf` changed `read`, which is now `0`.",
    ]);
  });

  test("a pointer keeps its meaning when its address is used again", async ({ expect }) => {
    const { value, said, stdout } = await c(`int *escape(void) { int local = 3, *p = &local; return p; }
      int main(void) {
        int *p = malloc(4), *old = p;
        free(p);
        p = malloc(4);
        printf("%d", p == old);
        int *copy = old, *gone = escape(), *inner;
        *p = 1;
        { int short_lived = 2; inner = &short_lived; }
        int seen = *inner;
        int a[2] = {1, 2}, b[2] = {3, 4}, *end_a = a + 2, *end_b = &b[2], *walk = a, *start = b;
        walk += 2;
        printf("%d", end_a == b || end_b == a);
        seen = a[2];
        return 0;
      }`);
    expect(stdout).toBe("11");
    expect(said("free(p)")).toEqual(["The `int` block from line 6 is freed. `p` and `old` now dangle."]);
    expect(["old", "copy", "gone", "inner"].map((each) => value(each))).toEqual(Array(4).fill("<dangling>"));
    expect(["*p", "end_a", "end_b", "walk", "start"].map((each) => value(each))).toEqual([
      "1",
      "&a[2]",
      "&b[2]",
      "&a[2]",
      "&b[0]",
    ]);
    expect(said("int seen")[0]).toContain("`*inner` uses `inner`, which dangles");
    expect(said("seen = a[2]")[0]).toContain("`a[2]` is element 2 of an array of 2 elements");
  });

  test("a block is leaked just when nothing leads to it", async ({ expect }) => {
    const { trace, text, value, said } =
      await c(`typedef struct Node { struct Node *left, *right; struct { int n; } inner; } Node;
      Node *make(Node *left, Node *right) { Node *n = calloc(1, sizeof *n); n->left = left; n->right = right; return n; }
      Node *tree; void *part; int *grown, *stale;
      void lose(void) { char *text = strdup("hi"); }
      int main(void) {
        tree = make(make(NULL, NULL), make(NULL, NULL));
        part = &tree->left->inner.n;
        tree->left = NULL;
        tree->right = NULL;
        lose();
        void *raw = malloc(2 * sizeof(int)), *wall = malloc(8);
        stale = grown = raw;
        grown[0] = 5;
        grown = realloc(grown, 3000 * sizeof(int));
        free(wall);
        return 0;
      }`);
    expect(text.match(/(?<=Nothing leads to ).*(?= any more)/g)).toEqual([
      "`Node #1`",
      "the `char[3]` block from line 7",
    ]);
    expect(said("tree->right = NULL")[0]).toContain("leaked");
    expect(["grown[0]", "grown[1]", "grown[999]", "stale"].map((each) => value(each))).toEqual([
      "5",
      "<uninitialised>",
      "<uninitialised>",
      "<dangling>",
    ]);
    expect(value("grown")).toContain("…");
    for (let step = 1; trace.site(trace.siteAt(step)).line !== 12; step++) {
      const state = trace.stateAt(step);
      expect([...state.nodes()].filter((node) => !trace.isScope(node) && !state.isReachable(node))).toEqual([]);
    }
  });

  test("blocks, statics, macros and headers have their own variables", async ({ expect }) => {
    const { trace, value, said, text, stdout } = await record({
      "count.h": "#define TIMES(i, n) for (int i = 0; i < n; i++)\nint count(void);\nextern int calls;",
      "count.c": '#include "count.h"\nint calls;\nint count(void) { static int n = 10; calls++; return ++n; }',
      "main.c": `#include <stdio.h>
        #include "count.h"
        int x = 1;
        int main(void) {
          printf("é%d", x); int x = 2;
          { int x = 3; x++; }
          for (int k = 0; k < 2; k++) { int turn; turn = k; }
          while (1) { int again; again = count(); if (again > 11) break; }
          TIMES(i, 1) { x += i; }
          TIMES(i, 3) { x += i; }
          return 0;
        }`,
    });
    expect([stdout, trace.files.map(({ path }) => path)]).toEqual(["é1", ["main.c", "count.h", "count.c"]]);
    expect(["x", "calls", "count::n"].map((each) => value(each))).toEqual(["5", "2", "12"]);
    expect([value("x", "int x = 3"), value("i", "TIMES(i, 3)")]).toEqual(["4", "3"]);
    expect(said("int x = 2")).toContain("`x` is `2`. It hides the global `x`.");
    expect(text.match(/`(?:turn|again)` is declared/g)).toHaveLength(4);
  });

  test("a function that does not parse is recorded line by line, and a macro may return", async ({ expect }) => {
    const { value, text } = await c(`#define GIVE(x) return x
      int four(void) { GIVE(4); }
      int main(void) {
        int x = four(), later;
      #ifdef NEVER
        if (x < 0) {
      #else
        if (x > 0) {
      #endif
          x++;
        }
        return x;
      }`);
    expect([value("x"), value("later")]).toEqual(["5", "<uninitialised>"]);
    expect(text).toContain("`four` returns `4`.");
    expect(text).toContain("`main` returns `5`.");
  });

  test("a struct with a flexible array fills its block", async ({ expect }) => {
    const { value } = await c(`struct Row { int n; int v[]; };
      int main(void) { struct Row *r = malloc(sizeof *r + 2 * sizeof(int)); r->v[1] = 7; return 0; }`);
    expect(value("*r")).toBe("{n = ?, v = {?, 7}}");
  });

  test.for([
    ["int *p = NULL; *p = 1;", "SIGSEGV", "`p` is null"],
    ["struct N { int v; struct N *next; } n = {1}, *p = &n; return p->next->v;", "SIGSEGV", "`p->next` is null"],
    ["int *p; *p = 1;", "SIGSEGV", "`p` was never given an address"],
    ["char *s = \"text\"; s[0] = 'T';", "SIGSEGV", "string literal"],
    ["char *s = NULL; return strlen(s);", "SIGSEGV", "inside `strlen`"],
    ["int n = 0; return 7 / n;", "SIGFPE", "divided by zero"],
    ["char *p = malloc(1); free(p); free(p);", "SIGABRT", "freed already"],
  ])("%s ends the trace with its cause", async ([body, signal, cause], { expect }) => {
    const { trace, text, stdout } = await c(`int main(void) { printf("before"); ${body} }`);
    expect([stdout, trace.end?.reason, trace.end?.detail]).toEqual(["before", "crashed", signal]);
    expect([...trace.all("raise")].map(({ step }) => step)).toEqual([trace.stepCount]);
    expect(text).toContain(cause);
  });
});
