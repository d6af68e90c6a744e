// Building as the project does.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandOf } from "../../../src/record/c/build/commands.ts";
import { commandsIn, wordsOf } from "../../../src/record/c/build/words.ts";
import { Folder } from "../../support/command.ts";
import { recordIn, recordSource, withProgram } from "../../support/record.ts";
import { GCC, need } from "../../support/tools.ts";

const MAIN = '#include <stdio.h>\n#include "ops.h"\nint main(void) { int n = 1; bump(&n); printf("%d", n); }';
const PARTS = {
  "include/ops.h": "void bump(int *cell);\nint step(void);",
  "lib/ops.c": '#include "ops.h"\nvoid bump(int *cell) { *cell += step(); }',
  "lib/step.c": "int step(void) { return STEP; }",
};
const pathsOf = ({ files }) => files.map(({ path }) => path).sort();

function snapshot(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => {
    const stats = statSync(join(folder, name));
    return [name, stats.mtimeMs, stats.isFile() && readFileSync(join(folder, name), "utf8")];
  });
}

test("a Makefile's flags, libraries and other goals are followed, and nothing in the project is written", async () => {
  need("make");
  const files = {
    ...PARTS,
    "flags.mk": "CFLAGS = -O2 -flto -Werror -fsanitize=address -MMD -I$(TOP)/include `echo -DSTEP=2`",
    "lib/Makefile": "TOP = ..\ninclude ../flags.mk\nlibops.a: ops.o step.o\n\t@ar rcs $@ $^",
    "lib/ops.o": "stale",
    Makefile: [
      "TOP = .\ninclude flags.mk\nall:\n\t$(MAKE) -C lib",
      "test: all tests/main.o\n\t$(CC) -s -o run \\\n\t  tests/main.o -Llib -lops 2>&1 && ./run",
      "%.d: %.c\n\t$(CC) -Iinclude -MM $< > $@\n-include tests/main.d",
    ].join("\n"),
    "tests/main.c": MAIN,
  };
  await withProgram({ files }, async (folder, main) => {
    const before = snapshot(folder);
    const notices: string[] = [];
    const { trace, stdout, stderr } = await recordIn(folder, main, { onNotice: (text) => notices.push(text) });
    expect([stdout, stderr, notices]).toEqual(["3", "", [expect.stringContaining("was built as Makefile says")]]);
    expect(pathsOf(trace)).toEqual(["../include/ops.h", "../lib/ops.c", "../lib/step.c", "main.c"]);
    expect(snapshot(folder)).toEqual(before);
  });
});

test("compile_commands.json gives the flags, only what is needed is built, and a file can be left out", async () => {
  const entries = ["src/main.c", "lib/ops.c", "lib/step.c", "lib/broken.c", "src/other.c"].map((file, index) => {
    const words = ["clang", "-I../include", "-DSTEP=3", "-Weverything", "-o", `${index}.o`, "-c", `../${file}`];
    return { directory: ".", file, ...(index % 2 ? { arguments: words } : { command: words.join(" ") }) };
  });
  const files = {
    ...PARTS,
    "lib/broken.c": "not C",
    "src/other.c": "void bump(int *cell) {}\nint main(void) {}",
    "build/compile_commands.json": JSON.stringify(entries),
    "src/main.c": MAIN,
  };
  const { trace, stdout } = await recordSource({ files }, { exclude: ["lib"], include: ["lib/step.c"] });
  expect([stdout, pathsOf(trace)]).toEqual(["4", ["../include/ops.h", "../lib/step.c", "main.c"]]);
});

test("a failed build suggests --with and --cflags, which then make it work", async () => {
  GCC.forEach(need);
  const folder = new Folder({ ...PARTS, "compile_commands.json": "{", "main.c": MAIN });
  const record = ["record", "main.c", "-o", "run.trace"];
  const failed = await folder.run(record);
  expect(failed.status).toBe(125);
  expect(failed.stderr).toMatch(/ops\.h: No such file.*compile_commands\.json was not used.*--with FILE.*--cflags/s);
  const flags = ["--with", "lib/ops.c", "--with", "lib/step.c", "--cflags", "-I include -O3 '-DSTEP=2 + 2' -lm"];
  expect(await folder.run([...record, ...flags])).toEqual({ status: 0, stdout: "5", stderr: "" });
});

test.each([
  [{ with: ["gone.c"] }, "cannot build with gone.c: there is no such file"],
  [{ with: ["include/ops.h"] }, "it is no C or C++ source"],
  [{ with: ["Makefile"] }, "cannot build with Makefile: there is no such file"],
  [{ with: "lib/ops.c" as never }, "takes a list of paths"],
  [{ cflags: "-DA='b" }, "a quote that is never closed"],
  [{ cflags: "-Iinclude" }, /could not link main\.c.*undefined reference to .bump.*--with FILE/s],
])("%j is refused with its cause", async (options, message) => {
  await expect(recordSource({ files: { ...PARTS, "main.c": MAIN } }, options)).rejects.toThrow(message);
});

test("a program that builds by itself is built so, and its Makefile is followed only if it is named", async () => {
  [...GCC, "make" as const].forEach(need);
  const folder = new Folder({
    Makefile: "app: main.c\n\tcc -DNDEBUG -DUNUSED main.c",
    "main.c": "#include <assert.h>\nint main(void) { int n = 6; assert(++n); return n; }",
  });
  const record = ["record", "main.c", "-o", "run.trace"];
  expect(await folder.run(record)).toMatchObject({
    status: 7,
    stderr:
      "scopewalk: main.c builds by itself, so Makefile was not used, though it defines NDEBUG. To build as it says, add --with Makefile\n",
  });
  const { stdout, stderr } = await folder.run(["explain", "main.c", "--with", "Makefile"]);
  expect(stdout).toContain("`main` returns `6`");
  expect(stderr).toBe("scopewalk: main.c was built as Makefile says\n");
});

test("commands are taken apart as a shell would", () => {
  expect(commandsIn(`(cd 'a b' && cc -D"X=a;b" $(id -u) x.c >log 2>&1); echo`)).toEqual([
    ...[["("], ["cd", "'a b'"], ["cc", '-D"X=a;b"', "$(id -u)", "x.c"], [")"], ["echo"]],
  ]);
  expect(wordsOf(String.raw`-DA=\"b\" "-DC=\"d e\"" -DF(x)=x`)).toEqual(['-DA="b"', '-DC="d e"', "-DF(x)=x"]);
  expect(commandOf("g++ -MF a.d -include b.h -std=c++14 -g3 -c a.c -oa.o".split(" "), "/p")).toMatchObject({
    output: "/p/a.o",
    units: [{ path: "/p/a.c", variant: "cpp", flags: ["-include", "b.h", "-std=c++14"] }],
  });
});
