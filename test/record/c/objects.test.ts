// C++'s classes, containers and exceptions.
import { describe, test } from "vitest";
import { cpp } from "./support.ts";

describe.concurrent("C++", () => {
  test("constructors, methods and destructors work on the very object", async ({ expect }) => {
    const { trace, text, said, value } = await cpp(`struct Base { int id = 1; virtual ~Base() {} };
      struct Buffer : Base {
        int *data;
        Buffer(int n) : data(new int[n]) {}
        Buffer(const Buffer &other) : data(new int[1]) {}
        ~Buffer() { delete[] data; }
        void set(int v) { data[0] = v; id++; }
      };
      void take(Buffer copy) {}
      Buffer make() { return Buffer(1); }
      int main() {
        Buffer b(2);
        b.set(7);
        take(b); take(make());
        Base *poly = new Buffer(1);
        delete poly;
        Base *many = new Base[2];
        many[1].id = 5;
        delete[] many;
        return 0;
      }`);
    expect(said("void set")).toEqual(
      expect.arrayContaining([
        "`this` points at `b` in `main`.",
        "In the `int[2]` block from line 4, `data[0]` is now `7`.",
        "Here `id` is `b.id` in `main`, which is now `2` (it was `1`).",
      ]),
    );
    expect([value("poly", "return 0"), value("many[1]", "many[1].id")]).toEqual(["<dangling>", "{id = 5}"]);
    expect(text.match(/The destructor `Buffer::~Buffer` runs/g)).toHaveLength(4);
    expect(text).not.toMatch(/leaked|garbage|undefined/);
    const end = trace.stateAt(trace.stepCount);
    expect([...end.nodes()].filter((node) => !trace.isScope(node))).toEqual([]);
  });

  test("strings and vectors show their contents, and the library's code has no steps", async ({ expect }) => {
    const { trace, text, said, value, stdout } = await cpp(
      `#include <algorithm>
      #include <iostream>
      #include <map>
      #include <memory>
      #include <vector>
      using namespace std;
      void add(vector<int> copy, vector<int> &same) { copy.push_back(0); same.push_back(2); }
      int main() {
        string who;
        cin >> who;
        who += ", who has a long name";
        vector<int> v = {3, 1};
        int *first = &v[0];
        add(v, v);
        sort(v.begin(), v.end(), [](int a, int b) { return a < b; });
        for (int &each : v) each *= 2;
        for (int each : v) each = 0;
        vector<vector<string>> grid{{"a"}, {"b", "c"}};
        grid[1][0] += "!";
        auto owner = make_unique<int>(4);
        int sum = 0, step = 1;
        auto more = [&sum, step] { sum += step; step + 0; };
        step = 50;
        more();
        map<int *, int> hidden;
        int *p = new int(1);
        hidden[p] = 0;
        p = nullptr;
        cout << who;
        return 0;
      }`,
      { input: "Zoë\n" },
    );
    expect(["who", "v", "first", "grid", "*owner", "sum"].map((each) => value(each, "return 0"))).toEqual([
      ...['"Zoë, who has a long name"', "{2, 4, 6}", "<dangling>", '{{"a"}, {"b!", "c"}}', "4", "1"],
    ]);
    expect([stdout, value("v")]).toEqual(["Zoë, who has a long name", "{2, 4, 6}"]);
    expect(said("sort(")).toContain("`sort` calls the lambda on line 15, which gets a new scope.");
    expect(said("for (int each")).toContain("For this turn, `each` is a copy of the element, and is `6`.");
    expect(said("grid{{")).toEqual(['`grid` is `{{"a"}, {"b", "c"}}`.']);
    expect(text).not.toContain("leaked");
    expect(trace.files).toHaveLength(1);
  });

  test("shared pointers in a cycle are leaked, and a unique pointer's block is freed", async ({ expect }) => {
    const { said } = await cpp(`#include <memory>
      struct Link { std::shared_ptr<Link> next; };
      int main() {
        auto ring = std::make_shared<Link>();
        ring->next = ring;
        ring = nullptr;
        auto only = std::make_unique<int>(1);
        only.reset();
      }`);
    expect(said("ring = nullptr")).toEqual([
      "`ring` is now `nullptr`. Nothing leads to the `Link` block from line 4 any more, so it is leaked.",
      "The `shared_ptr` count of the `Link` block from line 4 falls to 1: `next` of the `Link` block from line 4.",
    ]);
    expect(said("reset")).toEqual([
      "The `int` block from line 7 is freed.",
      "`reset` changed `only`, which is now `nullptr`.",
    ]);
  });

  test("a returned object stays the one that others point at", async ({ expect }) => {
    const { value, text } = await cpp(`struct Big; Big *last;
      struct Big { int n = 1; Big() { last = this; } ~Big() {} };
      Big make() { Big made; made.n = 2; return made; }
      int main() {
        Big kept = make();
        return 0;
      }`);
    expect([value("last", "return 0"), value("last->n", "return 0")]).toEqual(["&kept", "2"]);
    expect(text).not.toMatch(/`make` returns.*dangles/);
  });

  test("an exception ends the calls that it passes, and their objects", async ({ expect }) => {
    const { text, value } = await cpp(`int ended;
      struct Guard { int n; ~Guard() { ended += n; } };
      int dive(int depth) { Guard g{depth}; if (depth == 2) throw 42; return dive(depth + 1); }
      int main() {
        int got = 0, untouched;
        for (int i = 0; i < 2; i++) try { untouched = dive(1); } catch (int e) { got += e; }
        return 0;
      }`);
    expect(["got", "ended", "untouched"].map((each) => value(each))).toEqual(["84", "6", "<uninitialised>"]);
    expect([text.match(/This throws `int`/g)?.length, text.match(/does not catch/g)?.length]).toEqual([2, 4]);
  });
});
