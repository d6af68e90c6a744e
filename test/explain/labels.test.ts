import { beforeAll, expect, test } from "vitest";
import { pictureOf } from "../../src/export/picture.ts";
import { dialectOf } from "../../src/explain/dialects.ts";
import { reportOf, why } from "../../src/explain/history.ts";
import { labelOf, shortText } from "../../src/explain/labels.ts";
import { toText } from "../../src/explain/sentence.ts";
import { tell } from "../../src/explain/tell.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { traceOf } from "./support.ts";

let trace: Trace;
beforeAll(async () => {
  trace = await traceOf(`
    class Node:
        def __init__(self, value, next=None):
            self.next = next
            self.value = value
    head = Node(1, Node(3, Node(4, Node(3))))
    curr = head.next
    curr.next = head
    class Account:
        def __init__(self, balance): self.balance = balance
    a, b = Account(1), Account(2)
    a.balance = 2
    class Dog:
        def __init__(self, age, name):
            self.age = age
            self.name = name
    dogs = [Dog(1, "Rex"), Dog(2, "Bo"), Dog(3, "Kit")]
    class Only: pass
    only = Only()
  `);
});

function labelsAt(step: number) {
  const state = trace.stateAt(step);
  return [...state.nodes()].flatMap((node) => labelOf(state, dialectOf(trace), node) ?? []);
}

test("a label comes from a field that never changes, or else is a number", () => {
  const all = new Set(Array.from({ length: trace.stepCount }, (_, step) => labelsAt(step + 1)).flat());
  expect([...all].join(", ")).toBe(
    "Node 3, Node 4, Node 3 #2, Node 1, Account #1, Account #2, Dog 'Rex', Dog 'Bo', Dog 'Kit'",
  );
});

test("no two objects have one label at any step", () => {
  for (let step = 1; step <= trace.stepCount; step++) expect([...new Set(labelsAt(step))]).toEqual(labelsAt(step));
});

test("sentences and pictures use the same labels, and JSON has the contents", () => {
  const store = [...trace.events()]
    .map((event) => tell(trace, event))
    .find(({ line, event }) => line === 7 && event.op === "mutate")!;
  expect(toText(store.sentence)).toMatch(/`curr.next` .* `Node 1` \(it .* `Node 4`\)/);
  expect(pictureOf(trace, store.event.step, "light").svg).toContain("→ Node 1<");
  expect(pictureOf(trace, store.event.step, "light", { shapes: "boxes" }).svg).toContain(">Node 1<");
  expect(reportOf(why(trace, "head")).value).toMatch(/^<Node next=<Node /);
});

test("short contents that link to nothing are kept", () => {
  const texts = ["a", "dogs"].map((name) => {
    const { state, value } = why(trace, name);
    return shortText(state, dialectOf(trace), value, 48);
  });
  expect(texts).toEqual(["<Account balance=2>", "[Dog 'Rex', Dog 'Bo', Dog 'Kit']"]);
});
