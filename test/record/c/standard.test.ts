// The standard library's types, and what C++ does that no value shows. Compiling is slow, so each program has many cases.
import { describe, test } from "vitest";
import { stateLines } from "../../../src/cli/commands/show.ts";
import { Painter } from "../../../src/cli/paint.ts";
import { reportOf, why } from "../../../src/explain/history.ts";
import { cpp } from "./support.ts";

const HEADERS =
  "deque forward_list functional list map optional queue set span stack string tuple unordered_map unordered_set vector";

describe.concurrent("the standard library", () => {
  test("containers show their elements, references lead into them, and why takes their keys", async ({ expect }) => {
    const { trace, value, said, text } = await cpp(`${HEADERS.replace(/(\w+) ?/g, "#include <$1>\n")}
      using namespace std;
      struct P { int x, y; };
      struct Last { ~Last() { int n = 0; } };
      void *kept;
      enum class Colour { RED, BLUE };
      optional<double> half(int n) { if (n % 2) return nullopt; return n / 2.0; }
      int twice(int n) { return 2 * n; }
      int main() {
        map<string, int> m{{"b c", 2}, {"gone", 0}};
        int &slot = m["b c"], &lost = m["gone"];
        m["a"] = 1;
        slot = 5;
        int missing = m["k"];
        auto it = m.find("a"), nowhere = m.find("?");
        it->second++;
        m.erase("gone");
        for (auto &[key, count] : m) count += 10;
        unordered_map<int, vector<int>> u; u[3].push_back(1); u[3][0] = 7;
        map<pair<int, int>, P> grid; grid[{1, 2}].x = 4;
        map<Colour, pair<char, int>> colours{{Colour::BLUE, {'b', 1}}}; auto entry = colours.begin();
        multimap<int, int> twins{{1, 1}, {1, 2}};
        set<int> s{5, 1}; auto five = s.find(5); s.insert(3);
        unordered_set<string> words{"x"};
        list<int> l{1, 2}, other; int &last = l.back();
        l.push_front(0); l.reverse(); other.splice(other.begin(), l);
        last = 20;
        forward_list<int> chain{1, 2};
        deque<P> d{{1, 2}}; P &head = d[0]; d.push_front({0, 0}); head.x = 6;
        stack<int> pile; pile.push(1); pile.push(2); pile.top() = 3;
        queue<string> line; line.push("a"); line.push("b"); line.pop();
        priority_queue<int> best; best.push(1); best.push(9);
        optional<P> maybe = P{1, 2}; maybe->x = 3;
        auto some = half(4), none = half(3);
        tuple<int, string> t{1, "one"}; auto &[number, name] = t; number = 2;
        auto [copy, label] = t; copy = 3;
        list<pair<int, int>> recent{{1, 2}}; map<int, list<pair<int, int>>::iterator> index{{1, recent.begin()}};
        int cells[3] = {1, 2, 3}; span<int> view(cells + 1, 2); view[1] = 30;
        string whole = "hello world"; string_view part = string_view(whole).substr(6); whole[6] = 'W';
        int sum = 0;
        function<int(int)> plain = twice, small = [&sum](int k) { return sum += k; }, empty;
        function<int(int)> large = [whole, calls = 0](int) mutable { return ++calls; };
        small(2); large(0);
        auto heap = new map<int, int>{{1, 2}}; (*heap)[1]++; kept = heap;
        vector<bool> bits(2); bits.resize(10, true); bits[8] = false;
        optional<int> slotted = 1; int &inside = *slotted;
        slotted.reset();
        slotted = 4; inside++;
        auto [place, isNew] = s.insert(3);
        for (auto [word, times] : m) times = 0;
        int left = 1, right = 2;
        tie(left, right) = make_tuple(right, left);
        string_view stale = whole + " and more";
        optional<double> unset; Last destroyed; optional<int> full = 1;
      }`);
    const expected = {
      m: '{["a"] = 12, ["b c"] = 15, ["k"] = 10}',
      'm["b c"]': "15",
      'm.at("a")': "12",
      it: '&m["a"]',
      "it->second": "12",
      "it->first": '"a"',
      "(*entry).first": "BLUE",
      bits: "{false, false, true, true, true, true, true, true, false, true}",
      slotted: "{5}",
      nowhere: "end()",
      lost: "<dangling>",
      "u[3][0]": "7",
      "grid[{1,2}].x": "4",
      "colours[Colour::BLUE].first": "'b'",
      "entry->second.second": "1",
      twins: "{[1] = 1, [1 #2] = 2}",
      s: "{1, 3, 5}",
      five: "&s[5]",
      "s[3]": "3",
      'words["x"]': '"x"',
      l: "{}",
      other: "{20, 1, 0}",
      chain: "{1, 2}",
      d: "{{x = 0, y = 0}, {x = 6, y = 2}}",
      "pile.top()": "3",
      line: '{"b"}',
      "best.top()": "9",
      "maybe->x": "3",
      "*some": "2.0",
      none: "nullopt",
      t: '{[0] = 2, [1] = "one"}',
      "std::get<1>(t)": '"one"',
      view: "{data = &cells[1], size = 2}",
      "view[1]": "30",
      copy: "3",
      index: "{[1] = &recent[0]}",
      part: '{data = &whole, size = 5, text = "World"}',
      plain: "twice",
      small: "lambda{sum = ref sum}",
      large: 'lambda{whole = "hello World", calls = 1}',
      empty: "nullptr",
      "*heap": "{[1] = 3}",
      unset: "nullopt",
      full: "{1}",
    };
    expect(Object.fromEntries(Object.keys(expected).map((each) => [each, value(each)]))).toEqual(expected);
    expect(() => value('m["gone"]')).toThrow('no stored `m["gone"]`');
    expect(reportOf(why(trace, 'm["b c"]'))).toMatchObject({
      holders: ['main.m["b c"]', "main.slot"],
      changes: [
        { kind: "bind" },
        { text: expect.stringContaining("`slot`") },
        { text: expect.stringContaining("`count`") },
      ],
    });
    expect(said("int missing")[0]).toBe('The key is missing, so `[]` adds it: `m["k"]` is now `0`.');
    expect(said("m.erase")).toContain("`lost` now dangles: what it pointed at has been removed from its container.");
    expect(said("last = 20")).toEqual(["Through the reference, `last` is `other[0]`, which is now `20` (it was `2`)."]);
    expect(said("copy = 3")).toContain("`copy` is now `3` (it was `2`).");
    expect(said("slotted.reset")[1]).toContain("`inside` now dangles");
    expect(said("slotted = 4").at(-1)).toContain("`inside` is `slotted.value()`, which is now `5`");
    expect(value("isNew", "isNew")).toBe("false");
    expect(said("times = 0")).toContain("For this turn, `times` is a copy of a part of the element, and is `12`.");
    expect(said("times = 0").at(-1)).toContain("Only the loop's copy changed");
    expect(said("tie(")).toEqual(["`left` is now `2` (it was `1`).", "`right` is now `1` (it was `2`)."]);
    expect(said("stale")[0]).toMatch(/^`stale` dangles from the start.*A temporary/);
    expect(text).not.toMatch(/undefined|leaked|not recorded/);
  });

  test("a move, slicing, dispatch, a count of owners and a literal are said, and show keeps main", async ({
    expect,
  }) => {
    const { trace, said } = await cpp(`#include <memory>
      struct Pet { int age = 1; virtual ~Pet() {}
        virtual int legs() { return 0; }
        int noise() { return 0; }
        int both() { return legs(); } };
      struct Cat : Pet { int lives = 9;
        int legs() override { return 4; }
        int noise() { return 1; } };
      struct Plain { int n; };
      int share(std::shared_ptr<int> mine) { return *mine; }
      int main() {
        Cat cat; Pet &pet = cat;
        Pet flat = cat;
        flat = pet;
        Pet again = flat;
        cat.noise() + pet.noise(); cat.legs(); again.legs();
        std::unique_ptr<Pet> owned = std::make_unique<Cat>();
        owned->both();
        auto taken = std::move(owned);
        Plain a{1}; Plain b = std::move(a);
        auto first = std::make_shared<int>(7);
        { auto second = first; share(second);
        } // ends
        const char *literal = "hi";
        char array[] = "hi";
        int *lost = new int(3);
        auto brief = std::make_shared<Plain>(); std::weak_ptr<Plain> watcher = brief;
        brief.reset();
      }`);
    const about = (line: string, word: string) => said(line).filter((sentence) => sentence.includes(word));
    expect(about("Pet flat", "slicing")).toEqual([
      "`cat` is a `Cat`, but only its `Pet` part is copied, without `lives`. This is slicing: `flat` is a plain `Pet`, and runs that class's functions.",
    ]);
    expect([about("flat = pet", "slicing").length, about("Pet again", "slicing").length]).toEqual([1, 0]);
    expect(about("int noise() { return 0", "virtual")).toEqual([
      "The object is a `Cat`, but the call goes through a `Pet`. The function is not virtual, so the declared type decides: `Pet::noise` runs, and not that of `Cat`.",
    ]);
    expect(about("int legs() override", "virtual")).toEqual([
      "The call goes through a `Pet`, but the object is a `Cat`. The function is virtual, so the object decides, and `Cat::legs` runs.",
    ]);
    expect(["virtual int legs", "int both", "return 1"].flatMap((line) => about(line, "virtual"))).toEqual([]);
    expect(about("auto taken", "move")).toEqual([
      "This is a move, and no copy: `owned` gives up what it held, and is left as `nullptr`.",
    ]);
    expect(about("Plain b", "move")).toEqual(["`std::move` only allows a move, and here `a` is left as it was."]);
    expect(
      ["auto first", "auto second", "int share", "// ends"]
        .flatMap((line) => about(line, "count"))
        .map((text) => text.split("21 ")[1]),
    ).toEqual([
      "is 1: `first`.",
      "rises to 2: `first` and `second`.",
      "falls to 2: `first` and `second`.",
      "rises to 3: `first` in `main`, `second` in `main` and `mine`.",
      "falls to 1: `first`.",
    ]);
    expect(said("watcher").at(-1)).toContain("`watcher` is a `weak_ptr`, so it is not counted");
    expect(about("brief.reset", "watcher")).toEqual([
      "`watcher` has expired: its object has lost its last `shared_ptr`, and is destroyed.",
    ]);
    expect(said("*literal")[0]).toContain("points at the string literal");
    expect(said("array[]")[0]).toContain("its own copy of the text");
    const shown = [...stateLines(trace, trace.stepCount, {}, new Painter())].join("\n");
    expect(shown).toMatch(
      /main +\(as it was about to return\).*taken += &#1.*#1 Cat.*#2 int \{7\}\s+freed since.*#3 int \{3\}\s+leaked/s,
    );
  });
});
