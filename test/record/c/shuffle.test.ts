// Containers under random edits: what the trace holds at each turn must be what the program itself prints.
import { expect, test } from "vitest";
import { cpp } from "./support.ts";

const TURNS = 60;

test("containers, and pointers into them, stay true through random edits, and a long one is cut short", async () => {
  const { stdout, stepsAt, valueAt, value, text } = await cpp(`#include <cstdio>
    #include <cstdlib>
    #include <deque>
    #include <list>
    #include <map>
    #include <unordered_map>
    // A function that a macro defines has no steps.
    #define PRINTERS \\
      template <class T> void items(T &c) { for (int n : c) printf("%d,", n); printf("|"); } \\
      template <class T> void pairs(T &c) { for (auto &e : c) printf("[%d]=%d,", e.first, e.second); printf("|"); }
    PRINTERS
    int main() {
      std::list<int> l{-1}, spare; std::deque<int> d; std::map<int, int> m{{9, 0}}; std::unordered_map<int, int> u;
      int *inList = &l.front(), *inMap = &m[9];
      srand(1);
      for (int turn = 0; turn < ${TURNS}; turn++) {
        int k = rand() % 8;
        switch (rand() % 9) {
          case 0: l.insert(std::next(l.begin(), k % (l.size() + 1)), turn), ++*inList; break;
          case 1: k % 2 ? l.reverse() : l.sort(); break;
          case 2: l.swap(spare); break;
          case 3: d.insert(d.begin() + k % (d.size() + 1), turn); break;
          case 4: d.empty() ? d.push_front(k) : d.pop_front(), d.push_back(turn); break;
          case 5: m[k] = turn, u[k] += turn; break;
          case 6: m.erase(k), u.erase(k), m[7 - k]++; break;
          case 7: m = std::map<int, int>(std::move(m)), *inMap += 1; break;
          case 8: u.rehash(turn), l.splice(l.begin(), spare); break;
        }
        items(l), items(spare), items(d), pairs(m), pairs(u), printf("%d|%d\\n", *inList, *inMap);
      }
      d.assign(1500, 7);
      int &far = d[1400];
      far = 1;
    }`);
  const flat = (shown: string) =>
    shown
      .replace(/[{\s]/g, "")
      .replace(/(?<=.)\}/, ",")
      .replace("}", "");
  const names = ["l", "spare", "d", "m", "u", "*inList", "*inMap"];
  const turns = stepsAt("items(l)").map((step) => names.map((name) => flat(valueAt(name, step))).join("|"));
  expect(turns).toEqual(stdout.trimEnd().split("\n"));
  expect(turns).toHaveLength(TURNS);
  expect([value("d[999]"), value("far")]).toEqual(["7", "1"]);
  expect(() => value("d[1400]")).toThrow("cut short");
  expect(text).not.toMatch(/undefined|dangles/);
});
