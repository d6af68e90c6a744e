import fc from "fast-check";
import { expect, test } from "vitest";
import { dialectOf } from "../../src/explain/dialects.ts";
import { recordSource } from "../support/record.ts";
import { dedent, traceOf } from "./support.ts";

/** The engine's own `repr` is the oracle. */
async function expectAsRepr(setup: string, expressions: string[]) {
  const lines = expressions.map((expression, index) => `v${index} = ${expression}\nprint(repr(v${index}))`);
  const { trace, stdout, stderr } = await recordSource(`${setup}\n${lines.join("\n")}\n`);
  expect(stderr).toBe("");
  const state = trace.stateAt(trace.stepCount);
  const printed = expressions.map((_, index) =>
    dialectOf(trace).print(state, state.field(state.modules()[0]!, `v${index}`)!),
  );
  expect(printed).toEqual(stdout.trimEnd().split("\n"));
}

test("containers, records and cycles print as repr prints them", () =>
  expectAsRepr(
    dedent(`
      from collections import *
      from dataclasses import dataclass, field
      from types import SimpleNamespace
      import argparse, enum, decimal, datetime
      Point = namedtuple("Point", "x y")
      @dataclass
      class Node:
          value: int
          next: object = None
          secret: int = field(default=0, repr=False)
      def local():
          @dataclass
          class Inner:
              a: int
          return Inner(1)
      class Colour(enum.Enum):
          RED = 1
      class Bag(set): pass
      class Row(list): pass
      class Plain: pass
      def tie(box, put):
          put(box)
          return box
      def knot():
          pair = ([],)
          pair[0].append(pair)
          return pair
    `),
    `[] ; () ; (1,) ; {} ; set() ; frozenset() ; frozenset({1}) ; {3, 1, 2} ; Bag() ; Bag({1}) ; Row([1]) ;
    {(1, 2): [None, True, 1.5, 2j, b"x", ...]} ; deque() ; deque([1, 2], maxlen=3) ; bytearray(b"a\\x00\\xff\\n") ;
    bytearray(b"it's") ; bytearray(b"'\\"") ; bytearray() ; OrderedDict() ; OrderedDict(b=1, a=2) ; Counter() ;
    Counter("abbccc") ; Counter(a="x", b=1) ; defaultdict(list, a=[1]) ; defaultdict() ; Point(1, [2]) ; Node(1, Node(2)) ;
    local() ; Colour.RED ; ValueError("bad", 2) ; KeyError() ; SimpleNamespace(a=1) ; argparse.Namespace(a=[1]) ;
    UserList([1]) ; UserDict(a=1) ; ChainMap({"a": 1}, {}) ; {"a": 1}.keys() ; {"a": 1}.values() ; {"a": 1}.items() ;
    range(1, 9, 2) ; decimal.Decimal("1.50") ; datetime.date(2020, 1, 2) ; Plain ; int ; len ; knot() ;
    tie([1], lambda x: x.append(x)) ; tie({}, lambda x: x.update(me=x)) ; tie(deque(), lambda x: x.append(x)) ;
    tie(Node(1), lambda x: setattr(x, "next", x)) ; tie(OrderedDict(), lambda x: x.update(me=x)) ;
    tie(defaultdict(list), lambda x: x.update(me=x)) ; tie(SimpleNamespace(), lambda x: setattr(x, "me", x)) ;
    [[0]] * 2`.split(/ ;\s+/),
  ));

test("random nested data prints as repr prints it", () => {
  const atom = fc.oneof(
    fc.integer().map(String),
    fc.string({ maxLength: 4 }).map((text) => JSON.stringify(text)),
    fc.constantFrom("None", "True", "0.5"),
  );
  const { data } = fc.letrec<{ data: string }>((tie) => {
    const items = fc.array(tie("data"), { maxLength: 3 }).map((each) => each.map((item) => `${item},`).join(""));
    const pairs = fc
      .array(fc.tuple(atom, tie("data")), { maxLength: 3 })
      .map((each) => each.map((pair) => pair.join(":")).join());
    return {
      data: fc.oneof(
        { maxDepth: 3 },
        atom,
        fc.tuple(fc.constantFrom("list", "tuple", "deque"), items).map(([type, each]) => `${type}([${each}])`),
        fc.tuple(fc.constantFrom("dict", "OrderedDict"), pairs).map(([type, each]) => `${type}({${each}})`),
        fc.array(atom, { maxLength: 4 }).map((each) => `set([${each.join()}])`),
      ),
    };
  });
  return expectAsRepr("from collections import *", fc.sample(data, { seed: 1, numRuns: 150 }));
});

test("a width cuts the text, and bounds the work on a value whose text would be astronomically long", async () => {
  const trace = await traceOf(`
    tower = [1]
    for _ in range(80):
        tower = [tower, tower]
    class Duck:
        def __init__(self): self.legs = 2
    duck = Duck()
  `);
  const state = trace.stateAt(trace.stepCount);
  const print = (name: string, width?: number) =>
    dialectOf(trace).print(state, state.field(state.modules()[0]!, name)!, { width });
  expect(print("tower", 90)).toBe(`${"[".repeat(81)}1], [1]]…`);
  expect(print("duck")).toBe("<Duck legs=2>");
  expect(print("duck", 13)).toBe("<Duck legs=2>");
  expect(print("duck", 12)).toBe("<Duck legs=…");
});
