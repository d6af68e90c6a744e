// Ways that a run takes without a line or a record of their own, and marks that must not be missing or idle.
import { expect, test } from "vitest";
import { reportOf, why } from "../../src/explain/history.ts";
import { toText } from "../../src/explain/sentence.ts";
import { story } from "../../src/explain/story.ts";
import { sentencesOf, traceOf } from "./support.ts";

test("JavaScript's fall-through, fallbacks, keys and prototypes", async () => {
  const said = await sentencesOf({
    "main.js": `
      function pick(x, n = 0) {
        switch (x) {
          case "a:": n++;
          case "b": case "c": n++; break;
          case "d": { n++; } // falls through
          case "e": if (n) break; n++;
          default: n = { default: 1 }.default;
        }
        switch (x) { case "z": n++; }
      }
      for (const x of ["a:", "b", "d", "e"]) pick(x);
      const options = { volume: 0, size: 2 };
      const volume = options.volume || 10, size = options.size || 10;
      const title = options.title ?? typeof options.kind + options.tilte;
      class Box { constructor(x) { this.x = x; } }
      const one = new Box(0), boxes = new Map([[one, []], [new Box(1), []]]);
      const kept = boxes.get(one), again = one;
      options[one] = 1;
      Box.prototype.tags = [];
      one.tags.push(1);
      [10, 9].reverse().sort(); [2, 1].sort();
    `,
  });
  const at = (line: number, kind: string) => said(line, kind, "main.js");
  const onward = (line: number) =>
    at(line, "condition")
      .find((text) => text.includes("matches"))!
      .replace(/`x` is .*? on line \d\./, "…");
  expect([3, 4, 5, 6].map(onward)).toEqual([
    '! … The run meets no `break` there, so it goes on into `case "b"` on line 4.',
    "…",
    '… The run meets no `break` there, so it goes on into `case "e"` on line 6.',
    "… The run meets no `break` there, so it goes on into `default` on line 7.",
  ]);
  expect(at(13, "bind")).toEqual([
    "`volume` is now `10`. `options.volume` was `0`, which counts as false, so `||` gave its right side.",
    "`size` is now `2`.",
  ]);
  expect(at(14, "attribute").map((text) => text.startsWith("!"))).toEqual([false, false, true]);
  expect(at(17, "bind").join()).toMatch(/as `boxes.get\(Box 0\)`.*a key of `boxes`/i);
  expect(at(18, "mutate")[0]).toMatch(/^! .*any ordinary object turns into this one/);
  expect(at(20, "mutate")[0]).toContain("This array is `Box.prototype.tags`, so all that inherit it share it.");
  expect(at(21, "mutate").filter((text) => text.startsWith("!"))).toEqual([
    expect.stringContaining("compares items as text, so `10` comes before `9`"),
  ]);
});

test("Python's fallbacks, keys and inner helpers", async () => {
  const said = await sentencesOf(`
    class Pupil:
        def __init__(self, name): self.name = name
    ann, bob, options = Pupil("Ann"), Pupil("Bob"), {"n": 0}
    marks = {ann: [], (bob, 1): []}
    first, second = marks[ann], marks[bob, 1]
    n = options["n"] or 5
    def walk():
        out = []
        def go(i): return i and go(i - 1) or out
        return go(1)
    def make():
        def go(): return go
        return go
    result = walk()
    made = make()
  `);
  expect(said(5, "bind").join()).toMatch(/`marks\[Pupil 'Ann'\]`.*`marks\[\(Pupil 'Bob', 1\)\]`/);
  expect(said(6, "bind")[0]).toContain('`options["n"]` was `0`, which counts as false, so `or` gave its right side.');
  const isMarked = (line: number, kind: string) => said(line, kind)[0]!.startsWith("!");
  expect([isMarked(10, "return"), isMarked(14, "bind"), isMarked(13, "return")]).toEqual([false, false, true]);
});

test("a fold opens for a test's other outcome, and `why` tells of a shared object on the way", async () => {
  const trace = await traceOf(`
    old = {"user": {"tags": [], "age": 1}}
    new = dict(old)
    for i in range(99):
        if i != 50: n = 1 if i != 70 else 2
  `);
  const texts = [...story(trace)].flatMap((each) => (each.kind === "event" ? toText(each.sentence) : []));
  expect(texts.filter((text) => text.endsWith("false."))).toEqual([
    "`i != 50` is `50 != 50`, which is false.",
    "`i != 70` is `70 != 70`, which is false.",
  ]);
  const around = ["It is inside a dict that is shared by `old['user']` and `new['user']`, since line 2 (step 2)."];
  const { caveats, origins } = reportOf(why(trace, "new['user']['tags']"));
  expect(caveats).toEqual(around);
  expect(origins![0]!.text).toBe("The list first appears, in what is now `new['user']['tags']`.");
  expect(reportOf(why(trace, "old['user']['age']")).caveats).toEqual(around);
  expect(reportOf(why(trace, "old['user']")).caveats).toBeUndefined();
});
