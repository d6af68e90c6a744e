import { expect, test } from "vitest";
import { draw, PALETTES } from "../../src/diagram/index.ts";
import { codeWidth, fit } from "../../src/diagram/text.ts";
import { faultsAt, field, inline, items, linesAt, plain, ref, Script } from "./support.ts";

test("pointers lead to the very variable, field or element", () => {
  const script = new Script();
  const main = script.call("main");
  const point = script.object("instance", "P", [field("x", { kind: "unknown", reason: "uninitialised" })]);
  const array = script.object("sequence", "int[40]", [
    items(...Array.from({ length: 40 }, (_, index) => plain(index))),
  ]);
  script.bind("a", inline(point), main);
  script.bind("v", inline(array), main);
  script.bind("n", plain(5), main);
  const callee = script.call("f");
  script.bind("same", { kind: "pointer", node: point, alias: true }, callee);
  script.bind("pn", { kind: "pointer", node: main, name: "n" }, callee);
  script.bind("px", { kind: "pointer", node: point, name: "x" }, callee);
  script.bind("mid", { kind: "pointer", node: array, index: 20 }, callee);
  script.bind("end", { kind: "pointer", node: array, index: 40 }, callee);
  script.step();
  const trace = script.end();
  expect(linesAt(trace)).toEqual(
    expect.arrayContaining([
      "x: uninitialised",
      "same: another name for a in main",
      "pn: points at n in main",
      "px: points at x in main",
      "mid: points at item 20 in main",
      "end: points at item 40 in main",
      "item 40: past the end",
    ]),
  );
  expect(linesAt(trace)).not.toContain("Objects");
  expect(faultsAt(trace, trace.stepCount)).toEqual([]);
});

test("a pointer dangles once its block or scope is gone, and a block without one is leaked", () => {
  const script = new Script();
  const [freed, lost] = [script.object("sequence", "char[]"), script.object("sequence", "int[]")];
  script.bind("p", { kind: "pointer", node: freed });
  script.bind("q", { kind: "pointer", node: lost });
  const callee = script.call("f");
  script.bind("local", plain(1), callee);
  script.bind("r", { kind: "pointer", node: callee, name: "local" });
  script.return(callee);
  script.writer.write({ op: "free", node: freed });
  script.bind("q", plain("NULL"));
  script.step();
  expect(linesAt(script.end())).toEqual(
    expect.arrayContaining(["p: dangling", "q: NULL", "r: dangling", "int[] (object 1), leaked"]),
  );
});

test("without frees, an object fades in the step that makes it unreachable", () => {
  const script = new Script(false);
  const shared = script.object("sequence", "Array", [items({ kind: "unknown", reason: "hole" })]);
  script.bind("kept", ref(shared));
  script.bind("o", ref(script.object("instance", "Object", [field("list", ref(shared))])));
  script.step();
  script.bind("o", plain("null"));
  script.step();
  const trace = script.end();
  const headers = (step: number) => linesAt(trace, step).filter((line) => /^\w+ \(object/.test(line));
  expect(headers(1).join()).toContain("2 references");
  expect(headers(2)).toEqual(["Object (object 1), 0 references, no name reaches it", "Array (object 2), 1 reference"]);
  expect(headers(3)).toEqual(["Array (object 1), 1 reference"]);
  expect(linesAt(trace)).toContain("item 0: empty");
});

test("what is cut short or in doubt is marked", () => {
  const script = new Script();
  const list = script.object("sequence", "list", [items(plain(1)), { kind: "omitted", count: 5000 }]);
  script.bind("a", ref(list));
  script.bind("s", { kind: "plain", type: "str", text: "'abc", length: 9000 });
  script.step();
  script.step();
  script.mutate(list, [items(plain(0))], 2);
  const trace = script.end();
  expect(linesAt(trace, 2)).toEqual(
    expect.arrayContaining(["cut short: 5,000 more not recorded", "s: 'abc… (cut short, of length 9000)"]),
  );
  expect([1, 2, 3].map((step) => draw(trace, step).svg.includes("may have changed"))).toEqual([false, true, false]);
});

test("a large heap gives a small picture, forwards and backwards", () => {
  const build = () => {
    const script = new Script();
    const [list, map] = [script.object("sequence", "list"), script.object("mapping", "dict")];
    script.bind("list", ref(list));
    script.bind("map", ref(map));
    for (let index = 0; index < 3000; index++) {
      script.step();
      const node = ref(script.object("instance", "N", [field("n", plain(index))]));
      script.mutate(list, [{ kind: "splice", start: index >> 2, remove: index % 3 === 2 ? 1 : 0, values: [node] }]);
      const key = plain((index * 7) % 2000);
      script.mutate(map, [index % 10 === 0 ? { kind: "drop", key } : { kind: "put", key, value: node }]);
    }
    return script.end();
  };
  const [forward, backward] = [build(), build()];
  const steps = Array.from({ length: 40 }, (_, index) => 2950 + index);
  const drawings = steps.map((step) => draw(forward, step));
  expect(
    [...steps]
      .reverse()
      .map((step) => draw(backward, step))
      .reverse(),
  ).toEqual(drawings);
  expect(Math.max(...drawings.map(({ boxes }) => boxes.length))).toBeLessThan(30);
});

test("wide characters count double, and are never split", () => {
  expect(codeWidth("日本😀e\u0301")).toBe(codeWidth("1234567"));
  expect(fit("😀😀😀😀", 6)).toBe("😀😀…");
});

test.each(["light", "dark"] as const)("every text is readable on every fill in the %s theme", (theme) => {
  const luminance = (hex: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const part = parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const colours = Object.entries(PALETTES[theme]).filter(([name]) => name !== "border" && name !== "arrow");
  const fills = colours.filter(([name]) => /^(?:canvas|box|cell)$|Fill$/.test(name));
  for (const [name, colour] of colours.filter((each) => !fills.includes(each))) {
    for (const [fillName, fill] of fills) {
      const ratio = luminance(colour) / luminance(fill);
      expect(Math.max(ratio, 1 / ratio), `${name} on ${fillName}`).toBeGreaterThanOrEqual(4.5);
    }
  }
});
