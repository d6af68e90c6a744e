// Which case a `switch` or `match` takes, and what a literal hands to unrecorded code.
import { expect, test } from "vitest";
import { sentencesOf } from "./support.ts";

test("in Python", async () => {
  const at = await sentencesOf(`
    import json, threading
    for x in 2, [1, 2], "s":
        match x:
            case 1 | 2: pass
            case [a, b] if a > b: pass
        match x:
            case str(): pass
            case _: pass
    seen, rows = [], []
    thread = threading.Thread(args=(seen,))
    json.dumps({"k": seen, "(": 1})
    json.dumps((seen)); json.dumps([seen][0]); json.dumps([*seen]); json.dumps([seen for _ in ""]); print([seen])
    rows.append([seen])
  `);
  expect([3, 4, 5].flatMap((line) => at(line, "condition"))).toEqual([
    "`x` is `[1, 2]`, which fits no case, so none is taken.",
    "`x` is `'s'`, which fits no case, so none is taken.",
    "`x` is `2`, which matches `1 | 2` on line 4.",
    "`x` is `[1, 2]`, which matches `[a, b]` on line 5.",
    "`a > b` is `1 > 2`, which is false, so this case is passed over.",
  ]);
  expect(at(8, "condition")[0]).toBe("`x` is `2`, which fits no other case, so `_` on line 8 is taken.");
  expect([10, 11, 12, 13].flatMap((line) => at(line, "read")).filter((text) => text.includes("argument"))).toEqual([
    "The argument `(seen,)` holds the same list as `seen`, not a copy. Whether `threading.Thread` keeps it is not recorded.",
    'The argument `{"k": seen, "(": 1}` holds the same list as `seen`, not a copy. Whether `json.dumps` keeps it is not recorded.',
  ]);
});

test("in JavaScript", async () => {
  const at = await sentencesOf({
    "main.js": `
      const TWO = 2, box = { items: [] }, events = new (require("events"))();
      for (const x of [1, 2, "1"]) switch (x) {
        default: let y = x; break
        case 1:
        case TWO: x
      }
      switch (TWO) {}
      switch (true) { case TWO > 1: }
      events.emit("e", { k: box.items });
    `,
  });
  expect([3, 4, 5, 7, 8].flatMap((line) => at(line, "condition", "main.js"))).toEqual([
    "! `x` is `'1'`, which fits no other case, so `default` on line 3 is taken. It is not `1`. Their types differ, and `===` converts neither.",
    "`x` is `1`, which matches `case 1` on line 4.",
    "`x` is `2`, which matches `case TWO` on line 5, since `TWO` is `2`.",
    "`TWO` is `2`, which fits no case, so none is taken.",
    "`TWO > 1` is true, so its case on line 8 is taken.",
  ]);
  expect(at(9, "attribute", "main.js").at(-1)).toMatch(/`\{ k: box.items \}` holds the same array as `box.items`/);
});

test("in C, where it is certain", async () => {
  const at = await sentencesOf({
    "main.c": `
      enum colour { RED, GREEN };
      int same(int n) { return n; }
      int main(void) {
        int x = 2; enum colour c = GREEN; double d = 1.5;
        switch (x) { case 1: case 2: x = 7; }
        switch (x) { case 1: x = 0; break; default: x = 3; }
        switch (c) { case RED: x = 0; }
        switch (same(x)) { case 1: x = 0; break; case 3: x = 4; }
        switch (same(5)) { case 4: case 5: x = 0; }
        return d > 2.0 ? 1 : 0;
      }
    `,
  });
  expect([5, 6, 7, 8, 9, 10].flatMap((line) => at(line, "condition", "main.c"))).toEqual([
    "`x` is `2`, which matches `case 2` on line 5.",
    "`x` is `7`, which fits no other case, so `default` on line 6 is taken.",
    "`c` is `GREEN`, which fits no case, so none is taken.",
    "`same(x)` matches `case 3` on line 8.",
    "`d > 2.0` is `1.5 > 2.0`, which is false.",
  ]);
});
