// The sentences for where sharing begins. A leading `!` marks a surprise.
import { describe, expect, test } from "vitest";
import { expectLesson, readLessons } from "../support/lessons.ts";
import { ANY_PYTHON } from "../support/pythons.ts";
import { sentencesOf } from "./support.ts";

describe("lessons", () => {
  test.each(readLessons("sharing.md"))("$title", (lesson) => expectLesson(lesson, ANY_PYTHON));
});

/** The last sentence of a kind for each line that ends in a comment which names that kind. */
async function marked(source: string) {
  const at = await sentencesOf(source);
  const lines = source.replace(/^\n/, "").split("\n");
  return lines.flatMap((line, index) => {
    const kind = /# (\w+)$/.exec(line)?.[1];
    return kind
      ? [
          at(index + 1, kind)
            .at(-1)
            ?.replaceAll("`", ""),
        ]
      : [];
  });
}

test("each way to gain a holder is told, and no holder is left out in silence", async () => {
  expect(
    await marked(`
      row, grid = [0], []
      grid.append(row)  # mutate
      grid.append(row)  # mutate
      many = [row] * 50  # bind
      alias = row  # bind
      huge = [[]] * 5000  # bind
      one = huge[0]  # bind
      base = {"tags": [], "env": {}}
      merged = {}
      merged.update(base)  # mutate
      def wrap(*parts):  # bind
          return [parts[0]]  # return
      wrap(base)
      def fetch(): return base["env"]  # return
      fetch()
      def enrol(roll=base): pass  # bind
      far = [[n] for n in range(200)]
      middle = far[100]  # bind
      class Key: pass
      key = Key()
      seen = {key}  # bind
      again = key  # bind
      walk = iter(row)
      twin = walk  # bind
      keys = base.keys()  # bind
      data = bytearray(b"ab")
      tail = memoryview(data)[1:]  # bind
      tail[0] = 0  # mutate
      del key  # unbind
      merged['keys'] = base.keys()  # mutate
      def collect(path, out, depth):
          if depth: return collect(path, out, 0)
          out.append(path)  # mutate
      collect([], [], 1)
    `),
  ).toMatchInlineSnapshot(`
    [
      "append added [0] to the list, making it [[0]]. grid[0] is the same list as row, not a copy.",
      "! append added [0] to the list, making it [[0], [0]]. grid[1] is the same list as row and grid[0], not a copy.",
      "! many now names a new list, [[0], [0], [0], [0], [0], [0], [0], [0], [0], […. What it holds is not copied: many[0], many[1], many[2] and 47 more are the same list as row, grid[0] and grid[1].",
      "! alias now names the list [0]. It is the same list as row, grid[0], grid[1] and 50 more, not a copy.",
      "! huge now names a new list, [[], [], [], [], [], [], [], [], [], [], [], []…. huge[0], huge[1], huge[2] and at least 4,093 more are one list, not copies.",
      "one now names the list []. It is the same list as huge[0], huge[1], huge[2] and at least 254 more, not a copy.",
      "! update added the keys 'tags' and 'env' to the dict, making it {'tags': [], 'env': {}}. What it stores is not copied: merged['tags'] is the same list as base['tags']. 1 more object that it stores is shared too.",
      "parts collects the other arguments in a tuple: ({'tags': [], 'env': {}},). What it holds is not copied: parts[0] is the same dict as the global base.",
      "wrap returns a new list, [{'tags': [], 'env': {}}]. What it holds is not copied: its [0] is the same dict as the global base.",
      "fetch returns the dict {}. It is the same dict as the global base['env'] and merged['env'], not a copy.",
      "enrol names a new function. The default of roll is the same dict as base, not a copy.",
      "middle now names the list [100]. It is the same list as an item of far, not a copy.",
      "seen now names a new set, {<Key object>}. What it holds is not copied: one of its members is the same Key object as key.",
      "! again now names a Key object. It is the same Key object as key and a member of seen, not a copy.",
      "! twin now names a list_iterator object. It is the same list_iterator object as walk, not a copy.",
      "keys now names a dict_keys object. It is a view of base, not a copy.",
      "tail now names a new object, memoryview([98]). It is a view of data, not a copy.",
      "! tail is a view of data, so data is now bytearray(b'a\\x00').",
      "! The name key is removed. The Key object stays, since again and a member of seen still hold it.",
      "merged['keys'] is now dict_keys(['tags', 'env']). What was stored is a view of base, not a copy.",
      "! append added [] to the list, making it [[]]. out[0] is the same list as path and path in another call of collect, not a copy. The caller's out is the same list as out, so it shows the change too.",
    ]
  `);
});

test("what is ordinary is no surprise, and nothing is said of what cannot change", async () => {
  expect(
    await marked(`
      import dataclasses, datetime
      class Node:
          def __init__(self): self.next = None
      head = Node()
      last = head  # bind
      last.next = Node()  # mutate
      a, b = [[1], [2]], 0
      a[0], a[1] = a[1], a[0]  # mutate
      def fill(items):
          for n in range(2):
              items.append(n)  # mutate
      fill(a[0])
      for each in a:
          each.append(0)  # mutate
          best = each  # bind
          break
      @dataclasses.dataclass(frozen=True)
      class Point:
          x: int
      constants = [Point(1), datetime.date(2020, 1, 1), (1, (2,)), range(2), len]
      copied = constants[:]  # bind
    `),
  ).toMatchInlineSnapshot(`
    [
      "last now names Node #1. It is the same Node object as head, not a copy.",
      "last.next now leads to Node #2 (it was None). head is the same Node object, so it shows the change too.",
      "a[1] is now [1] (it was [2]).",
      "append added 1 to the list, making it [2, 0, 1]. The caller's a[0] is the same list, so it has 1 too.",
      "append added 0 to the list, making it [2, 0, 1, 0]. a[0] is the same list, so it has 0 too.",
      "best now names the list [2, 0, 1, 0]. It is the same list as each and a[0], not a copy.",
      "copied now names a new list, [Point(x=1), datetime.date(2020, 1, 1), (1, (2,….",
    ]
  `);
});

test("a read is in the past tense just when its step changes what it showed", async () => {
  const at = await sentencesOf(`
    class Box: pass
    b, box = [[1]], Box()
    b[0].append(2)
    len(b)
    box.n = 1
    box.n = box.n + 1
    box.other = box.n
    b = b[0]
  `);
  expect([at(3, "read"), at(4, "read").at(-1), at(6, "attribute"), at(7, "attribute"), at(8, "read")].flat()).toEqual([
    "The global `b` was the list `[[1]]`.",
    "The global `b` is the list `[[1, 2]]`.",
    "`box` has its own `n`: it was `1`.",
    "`box` has its own `n`: `2`.",
    "The global `b` was the list `[[1, 2]]`.",
  ]);
});
