import { beforeAll, expect, test } from "vitest";
import { dialectOf } from "../../src/explain/dialects.ts";
import { objectHistory, variableHistory, why } from "../../src/explain/history.ts";
import { tell } from "../../src/explain/tell.ts";
import type { Trace, TraceEvent } from "../../src/trace/trace.ts";
import { nodeOf } from "../../src/trace/values.ts";
import { traceOf } from "./support.ts";

let trace: Trace;

beforeAll(async () => {
  trace = await traceOf(`
    class Order:
        tax = 2
        @property
        def total(self): return 0
    order = Order()
    order.items = [[1], [2]]
    order.note = "a"
    order.items[0] = [5]
    order.items[0].append(6)
    order.items[1].append(7)
    table = {1.0: "one", "it's": [], (1, "a"): 3}
    table["it's"].append(1)
    table[1] = "uno"
    def make(level):
        level += 1
        return lambda: level
    get = make(1)
    alias = order.items[0]
    alias = None
  `);
});

const linesOf = (events: TraceEvent[]) => events.map((event) => tell(trace, event).line).join(" ");

function ask(expression: string, step?: number) {
  const { state, value, changes } = why(trace, expression, step);
  return `${dialectOf(trace).print(state, value)} @ ${linesOf(changes)}`;
}

test.for([
  ["order.items", "[[5, 6], [2, 7]] @ 5 6 8 9 10"],
  ["order.items[0]", "[5, 6] @ 5 6 8 9"],
  [" order . items [ -1 ][0] ", "2 @ 5 6"],
  ["order.tax", "2 @ 2 5"],
  ["table[True]", "'uno' @ 11 13"],
  [String.raw`table['it\'s']`, "[1] @ 11 12"],
  ['table[1, "a"]', "3 @ 11"],
  ["make.level", "2 @ 15"],
])("why %s", ([expression, answer]) => {
  expect(ask(expression!)).toBe(answer);
});

test("at a step, a name means the running code's variable", () => {
  const [first, second] = [...trace.events()].filter(
    (event) => event.op === "bind" && trace.variableOf(event) === "level",
  );
  expect([ask("level", first!.step), ask("level", second!.step)]).toEqual(["1 @ 14", "2 @ 15"]);
});

test.for([
  ["level", /no variable `level` has a value at the end of the run; one is bound at step \d+/],
  ["order.items[2]", /no stored `order.items\[2\]`/],
  ["order.total", /no stored `order.total`/],
  ["order.items[n]", /constant indexes/],
  ["", /give a variable/],
] as const)("why %s has no answer", ([expression, message]) => {
  expect(() => ask(expression)).toThrow(message);
});

test("a variable's history has its bindings, and an object's has its names and changes", () => {
  const { state, value } = why(trace, "order.items[0]");
  expect(linesOf(variableHistory(state, { scope: state.modules()[0]!, name: "alias" }))).toBe("18 19");
  expect(linesOf(objectHistory(state, nodeOf(value)))).toBe("9 18");
});
