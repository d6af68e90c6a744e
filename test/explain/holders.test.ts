import { beforeAll, describe, expect, test } from "vitest";
import { reportOf, why } from "../../src/explain/history.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { traceOf } from "./support.ts";

/** Each origin as its line and its sentence. */
function answer(trace: Trace, expression: string, step?: number) {
  const { holders, holdersLeftOut, origins } = reportOf(why(trace, expression, step));
  return { holders, holdersLeftOut, origins: origins?.map(({ line, text }) => `${line}: ${text}`) };
}

describe("holders in Python", () => {
  let trace: Trace;
  beforeAll(async () => {
    trace = await traceOf(`
      D = {"tags": []}
      jobs = {"a": dict(D)}
      class Team:
          shared = D["tags"]
          def __init__(self, names):
              self.names = names
      red = Team(D["tags"])
      blue = red
      def f(acc=D["tags"]): pass
      fields = vars(red)
      t = [0]
      xs = [1, t, 3]
      xs.insert(0, 5)
      xs.reverse()
      xs[0], xs[1] = xs[1], xs[0]
      xs.append(t)
      t += [1]
      push = t.append
      many = [[0]] * 150
      def keep(item):
          return lambda: item
      first = keep([7])
      second = keep(first())
      key = Team(0)
      members = {key}
      table = {key: key}
      chain = None
      end = [1]
      for n in range(30):
          chain = Team(chain or end)
      count = 5
    `);
  });

  test("are fields, items and defaults, named by the way that the question took", () => {
    expect(answer(trace, "blue.names")).toMatchInlineSnapshot(`
      {
        "holders": [
          "D['tags']",
          "jobs['a']['tags']",
          "Team.shared",
          "blue.names",
          "f(acc=…)",
        ],
        "holdersLeftOut": 0,
        "origins": [
          "1: The list first appears, in \`D['tags']\`.",
          "2: \`jobs['a']['tags']\` comes to hold it.",
          "4: What is now \`Team.shared\` comes to hold it.",
          "6: What is now \`blue.names\` comes to hold it.",
          "9: \`f(acc=…)\` comes to hold it, as the default of \`acc\`.",
        ],
      }
    `);
  });

  test("keep their origin when they move, or are stored again", () => {
    expect(answer(trace, "t")).toMatchInlineSnapshot(`
      {
        "holders": [
          "t",
          "xs[0]",
          "xs[4]",
        ],
        "holdersLeftOut": 0,
        "origins": [
          "11: The list first appears, in \`t\`.",
          "12: What is now \`xs[0]\` comes to hold it.",
          "16: \`xs[4]\` comes to hold it.",
        ],
      }
    `);
  });

  test("are counted past a hundred, and include the one asked about", () => {
    const { holders, holdersLeftOut, origins } = answer(trace, "many[149]");
    expect([holders?.length, holdersLeftOut, holders?.at(-1), origins?.length]).toEqual([100, 50, "many[149]", 1]);
  });

  test("tell the calls of one function apart", () => {
    expect(answer(trace, "keep.item")).toMatchInlineSnapshot(`
      {
        "holders": [
          "keep(1).item",
          "keep(2).item",
        ],
        "holdersLeftOut": 0,
        "origins": [
          "22: The list first appears.",
          "20: \`keep(1).item\` comes to hold it. The call is on line 22.",
          "20: \`keep(2).item\` comes to hold it. The call is on line 23.",
        ],
      }
    `);
  });

  test("are members and keys too, and a long way loses its middle", () => {
    expect([answer(trace, "key").holders, answer(trace, "end").holders]).toMatchInlineSnapshot(`
      [
        [
          "key",
          "(a member of members)",
          "(a key of table)",
          "table[Team #2]",
        ],
        [
          "end",
          "chain.names.names.names.names.names.names … .names.names.names",
        ],
      ]
    `);
  });

  test("are absent for a plain value", () => {
    expect(Object.keys(reportOf(why(trace, "count")))).toEqual(["value", "changes"]);
  });
});

test("holders in JavaScript include imports, and nothing that is out of reach", async () => {
  const trace = await traceOf({
    "store.mjs": `export const user = { name: "Ann" };`,
    "main.mjs": `
      import { user } from "./store.mjs";
      const state = { user };
      const next = { ...state };
      let lost = [user];
      lost = null;
      const byName = new Map([["ann", user]]);
      const queue = [0, user];
      queue.shift();
    `,
  });
  expect(answer(trace, "next.user")).toMatchInlineSnapshot(`
    {
      "holders": [
        "user",
        "store.user",
        "state.user",
        "next.user",
        "byName.get('ann')",
        "queue[0]",
      ],
      "holdersLeftOut": 0,
      "origins": [
        "1: The object first appears, in \`store.user\`.",
        "1: \`user\` comes to hold it.",
        "2: \`state.user\` comes to hold it.",
        "3: \`next.user\` comes to hold it.",
        "6: \`byName.get('ann')\` comes to hold it.",
        "7: What is now \`queue[0]\` comes to hold it.",
      ],
    }
  `);
});

test("holders in C++ are the place itself, and the pointers and references to it", async () => {
  const trace = await traceOf({
    "main.cpp": `
      struct Node { int value; Node *next; };
      int main() {
        int x = 1, alone = 2;
        int *p = &x;
        int &r = x;
        Node *tail = new Node{2, nullptr};
        Node *head = new Node{1, tail};
        Node copy = *head;
        int a[3] = {1, 2, 3};
        int *q = a;
        q++;
        Node *at = &copy;
        int *block = new int(4);
        int *same = block;
        return 0;
      }
    `,
  });
  const expressions = ["x", "p", "r", "alone", "head->next", "a", "q", "copy", "*same"];
  expect(Object.fromEntries(expressions.map((each) => [each, answer(trace, each).origins]))).toMatchInlineSnapshot(`
    {
      "*same": [
        "13: It first appears, through \`main.block\`.",
        "14: \`main.same\` comes to point at it.",
      ],
      "a": [
        "9: The \`int[3]\` first appears, in \`main.a\`.",
        "10: \`main.q\` comes to point at it.",
      ],
      "alone": undefined,
      "copy": [
        "8: The \`Node\` first appears, in \`main.copy\`.",
        "12: \`main.at\` comes to point at it.",
      ],
      "head->next": [
        "6: The \`Node\` first appears, through \`main.tail\`.",
        "7: \`main.head->next\` comes to point at it.",
        "8: \`main.copy.next\` comes to point at it.",
      ],
      "p": [
        "3: It first appears, in \`main.x\`.",
        "4: \`main.p\` comes to point at it.",
        "5: \`main.r\` comes to hold it.",
      ],
      "q": [
        "9: The \`int[3]\` first appears, in \`main.a\`.",
        "10: \`main.q\` comes to point at it.",
      ],
      "r": [
        "3: It first appears, in \`main.x\`.",
        "4: \`main.p\` comes to point at it.",
        "5: \`main.r\` comes to hold it.",
      ],
      "x": [
        "3: It first appears, in \`main.x\`.",
        "4: \`main.p\` comes to point at it.",
        "5: \`main.r\` comes to hold it.",
      ],
    }
  `);
});
