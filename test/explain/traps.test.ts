// Each program in programs/ marks the lines that spring a trap, with words of the sentence. On the rest nothing may be said.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dialectOf } from "../../src/explain/dialects.ts";
import { trapIn } from "../../src/explain/python/traps/index.ts";
import { didYouMean } from "../../src/explain/spelling.ts";
import { Scene } from "../../src/explain/scene.ts";
import { toText } from "../../src/explain/sentence.ts";
import { story } from "../../src/explain/story.ts";
import { tell } from "../../src/explain/tell.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { expectLesson, readLessons } from "../support/lessons.ts";
import { ANY_PYTHON, INSTALLED_PYTHONS } from "../support/pythons.ts";
import { traceOf } from "./support.ts";

const CLAIM = / +# => (.*)$/;
const SETTINGS = "LIMIT = 3\ntags = []\ndef now(): return 1\n";

const toldOf = (trace: Trace) =>
  [...trace.events()].map((event) => tell(trace, event)).map((told) => ({ ...told, text: toText(told.sentence) }));

test.each(readLessons("traps.md"))("$title", (lesson) => expectLesson(lesson, ANY_PYTHON));

describe.each(INSTALLED_PYTHONS)("on %s", (python) => {
  test.each(["iterators", "results", "names", "items"])("the traps of %s.py are told, and no others", async (name) => {
    const lines = readFileSync(new URL(`programs/${name}.py`, import.meta.url), "utf8").split("\n");
    const source = lines.map((line) => line.replace(CLAIM, "")).join("\n");
    const trace = await traceOf({ "settings.py": SETTINGS, "main.py": source }, { python });
    expect(trace.end).toMatchObject({ reason: "finished" });
    const found = new Map<number, string>();
    for (const { event, line, weight, text } of toldOf(trace)) {
      const isTrap = event.op === "note" || trapIn(new Scene(trace, dialectOf(trace), event));
      if (isTrap && (weight === "surprise" || weight === "error")) found.set(line, `${found.get(line) ?? ""} ${text}`);
    }
    const claims = lines.flatMap((text, index) => (CLAIM.test(text) ? [[index + 1, CLAIM.exec(text)![1]]] : []));
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries(claims.map(([line, words]) => [line, expect.stringContaining(words as string)])),
    );
  });

  test("what the machinery of enum, dataclasses, abc and typing sets is no news", async () => {
    const trace = await traceOf(
      `
      import abc, dataclasses, enum, typing
      class Planet(enum.Enum):
          EARTH = (1, 2)
          MARS = (3, 4)
          def __init__(self, mass, size):
              self.mass = mass
      Planet.MARS.moons = 2
      for planet in Planet:
          planet.visits = 0
      class Coin(enum.IntEnum):
          def __new__(cls, value):
              coin = int.__new__(cls, value)
              coin._value_ = value
              return coin
          PENNY = 1
      class Mode(enum.Flag):
          READ = enum.auto()
          WRITE = enum.auto()
      both = ~Mode.READ | Mode.READ
      class Named(enum.Enum):
          @staticmethod
          def _generate_next_value_(name, start, count, last):
              return name
          A = enum.auto()
      @dataclasses.dataclass(order=True)
      class Job:
          __version__ = "1.0"
          tags: list = dataclasses.field(default_factory=list)
          size: int = dataclasses.field(default=1)
      Job.__author__ = "Ada"
      T = typing.TypeVar("T")
      class Shape(abc.ABC, typing.Generic[T]):
          def __init_subclass__(cls):
              pass
          @abc.abstractmethod
          def area(self): ...
      @typing.final
      class Square(Shape[T]):
          def area(self): return 1
      square = Square[int]()
      @typing.runtime_checkable
      class Sized(typing.Protocol):
          def area(self): ...
      fits = isinstance(square, Sized)
      class Pair(typing.NamedTuple):
          left: int = 0
      pair = Pair()
      `,
      { python },
    );
    const news = toldOf(trace).filter(({ weight }) => weight !== "routine");
    const noise = /nrecorded|__(?:isabs|orig|final|objclass)|`dataclass` (?:set|removed)/;
    expect(
      news.filter(({ text, weight }) => noise.test(text) || weight === "surprise").map(({ text }) => text),
    ).toEqual([]);
    const state = trace.stateAt(trace.stepCount);
    const job = state.field(state.modules()[0]!, "Job") as { node: number };
    expect(state.fields(job.node).map(([name]) => name)).toEqual(["__version__", "size", "__author__"]);
  });

  test("a patch is told at the line that asked for it", async () => {
    const main = `
      import io, unittest, settings
      from unittest.mock import patch
      def early():
          with patch("settings.LIMIT", 4):
              return settings.now()
      early()
      @patch("settings.LIMIT", 5)
      def decorated():
          settings.now()
      decorated()
      @patch.object(settings, "LIMIT", 6)
      class Tests(unittest.TestCase):
          def test_limit(self):
              settings.now()
      unittest.TextTestRunner(io.StringIO()).run(Tests("test_limit"))
      patcher = patch.multiple(settings, LIMIT=7, tags=8)
      patcher.start()
      patcher.stop()
      table = {}
      try:
          with patch.dict(table, a=1):
              raise ValueError
      except ValueError:
          pass
    `;
    const told = toldOf(await traceOf({ "settings.py": SETTINGS, "main.py": main }, { python }));
    expect(
      told.map(({ text }) => text).filter((text) => /nrecorded/.test(text) && /settings|table/.test(text)),
    ).toEqual([]);
    const patches = told.filter(({ text }) => /^(?:The patch|`patch.dict`)/.test(text));
    expect(patches.map(({ line, text }) => `${line} ${text}`)).toMatchInlineSnapshot(`
      [
        "4 The patch begins, and sets \`settings.LIMIT\` to \`4\`.",
        "4 The patch ends, and sets \`settings.LIMIT\` back to \`3\`.",
        "7 The patch from line 7 begins, and sets \`settings.LIMIT\` to \`5\`.",
        "7 The patch from line 7 ends, and sets \`settings.LIMIT\` back to \`3\`.",
        "11 The patch from line 11 begins, and sets \`settings.LIMIT\` to \`6\`.",
        "11 The patch from line 11 ends, and sets \`settings.LIMIT\` back to \`3\`.",
        "17 The patch begins, and sets \`settings.LIMIT\` to \`7\`.",
        "17 The patch begins, and sets \`settings.tags\` to \`8\`.",
        "18 The patch ends, and sets \`settings.LIMIT\` back to \`3\`.",
        "18 The patch ends, and sets \`settings.tags\` back to the list \`[]\`.",
        "21 \`patch.dict\` added the key \`'a'\` to \`table\`, with the value \`1\`, making it \`{'a': 1}\`.",
        "21 \`patch.dict\` removed the key \`'a'\` from \`table\`, making it \`{}\`.",
      ]
    `);
  });
});

test("a class body that skips the function around it says so, and a near name is offered only if plausible", async () => {
  const trace = await traceOf(`
    size = 1
    def outer(size, depth):
        class Box:
            size = size
            try: depth = depth
            except NameError: pass
    outer(2, 3)
    try: local_y
    except NameError: pass
    try: text
    except NameError: pass
  `);
  const texts = toldOf(trace).flatMap(({ event, text, weight }) =>
    event.op === "read" && weight !== "routine" ? text : [],
  );
  expect(texts).toEqual([
    expect.stringContaining("uses the global: `1`. It skips the `size` of `outer` (line 2): line 4 assigns it"),
    expect.stringContaining("there is no such global. It skips the `depth` of `outer`"),
    expect.not.stringContaining("Did you mean"),
    expect.not.stringContaining("Did you mean"),
  ]);
  const guess = (typo: string, name: string) => didYouMean(typo, [name]) !== undefined;
  expect([
    guess("totl", "total"),
    guess("Total", "total"),
    guess("recieved", "received"),
    guess("name", "_name"),
  ]).not.toContain(false);
  expect([guess("local_y", "locals"), guess("num", "sum"), guess("row2", "row1"), guess("x", "y")]).not.toContain(true);
});

test("a story tells that an imported name is stale, though it has explained that name before", async () => {
  const main =
    "import settings\nfrom settings import LIMIT\ndef get(): return LIMIT\nget()\nsettings.LIMIT = 4\nget()\nget()";
  const passages = [...story(await traceOf({ "settings.py": SETTINGS, "main.py": main }))];
  const reads = passages.flatMap((each) =>
    each.kind === "event" && each.event.op === "read" ? toText(each.sentence) : [],
  );
  expect(reads.map((text) => text.includes("has not followed"))).toEqual([false, true]);
});

test("a module that runs again while its ImportError is reported is explained", async () => {
  const files = { "a.py": "print('a')\nfrom b import g", "b.py": "from a import f", "main.py": "import a" };
  const told = toldOf(await traceOf(files, {}));
  const runs = told.filter(({ event }) => event.op === "note" || (event.op === "output" && event.text === "a"));
  expect(runs.map(({ text }) => text)).toEqual([
    "The program prints `a`.",
    expect.stringContaining("Python itself imports `a` once more"),
    "The program prints `a`.",
  ]);
});
