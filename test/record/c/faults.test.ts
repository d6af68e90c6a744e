// Undefined behaviour is neither missed nor invented. AddressSanitizer says which cases have some.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, test } from "vitest";
import { tell } from "../../../src/explain/tell.ts";
import { toText } from "../../../src/explain/sentence.ts";
import { recordIn, withProgram } from "../../support/record.ts";
import { c } from "./support.ts";

const run = promisify(execFile);
const INPUT = "a line\n";
const ASAN_OPTIONS = "symbolize=0:detect_leaks=0:detect_stack_use_after_return=1";

/** For each case: whether the sanitizer objects, and the errors that are told on its line. */
async function judge(name: string, compiler: string) {
  const source = readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");
  const cases = source.split("\n").flatMap((text, index) => {
    const title = /^void ((?:bad|good)_\w+)/.exec(text)?.[1];
    return title ? [{ title, line: index + 1 }] : [];
  });
  // With an argument it runs that case, and without one all of them.
  const calls = cases.map(({ title }, index) => `if (argc == 1 || atoi(argv[1]) == ${index}) ${title}();`);
  const files = { [name]: `${source}int main(int argc, char **argv) {\n${calls.join("\n")}\n}` };
  return withProgram({ files }, async (cwd) => {
    const { trace } = await recordIn(cwd, name, { input: INPUT, cflags: "-w" });
    const errors = [...trace.events()].map((event) => tell(trace, event)).filter(({ weight }) => weight === "error");
    await run(compiler, ["-w", "-fsanitize=address", "-fno-builtin", "-o", "oracle", name], { cwd });
    const verdicts = [];
    for (const [index, { title, line }] of cases.entries()) {
      const running = run("./oracle", [String(index)], { cwd, env: { ASAN_OPTIONS } });
      running.child.stdin!.on("error", () => {}).end(INPUT);
      const { stderr } = await running.catch((error) => error);
      const said = errors.filter((error) => error.line === line).map(({ sentence }) => toText(sentence));
      verdicts.push({ title, isCaught: stderr.includes("ERROR: AddressSanitizer"), said: said.join(" ") });
    }
    const strays = errors.filter(({ line }) => !cases.some((each) => each.line === line));
    return { verdicts, strays: strays.map(({ line, sentence }) => `${line}: ${toText(sentence)}`) };
  });
}

const WORDS = {
  "faults.c": {
    bad_small_struct: "`c->rest` lies outside its block, which has 8 bytes where 16 are needed.",
    bad_strcpy: "`strcpy` writes 5 bytes, counting the zero at the end, but `c` has room for only 4.",
    bad_memcpy_read: "`memcpy` reads 16 bytes, but `from` has room for only 8.",
    bad_puts_freed: "`puts(c)` uses `c`, which dangles: what it led to has been freed.",
    bad_after_block: "what it led to ended with its scope.",
  },
  "faults.cpp": {
    bad_reference_after_growth: "`r` is used, but dangles",
    bad_growth_under_copy: "The loop goes on from an element that is gone",
    bad_map_end: "`it->second` asks for an element, but `it` has none to give.",
    bad_delete_for_objects: "This block came from `new[]`, so it needs `delete[]`, and not `delete`.",
  },
};

describe.concurrent("undefined behaviour", () => {
  test.for([
    ["faults.c", "gcc"],
    ["faults.cpp", "g++"],
  ])("in %s is told just where AddressSanitizer finds it", async ([name, compiler], { expect }) => {
    const { verdicts, strays } = await judge(name, compiler);
    const titlesOf = (some: typeof verdicts) => some.map(({ title }) => title);
    const caught = titlesOf(verdicts.filter(({ isCaught }) => isCaught));
    expect.soft(caught).toEqual(titlesOf(verdicts).filter((title) => title.startsWith("bad")));
    expect.soft(titlesOf(verdicts.filter(({ said }) => said.includes("undefined")))).toEqual(caught);
    expect.soft(verdicts.filter(({ isCaught, said }) => !isCaught && said)).toEqual([]);
    expect.soft(strays).toEqual([]);
    for (const [title, words] of Object.entries(WORDS[name]))
      expect(verdicts.find((each) => each.title === title)!.said).toContain(words);
  });

  test("that AddressSanitizer cannot see is told too: a failed scanf, and a text that runs into the next field", async ({
    expect,
  }) => {
    const { said } = await c(
      `int main(void) {
        int age, height;
        scanf("%d %*s %d", &age, &height);
        int twice = 2 * height;
        while (scanf("%*s %d", &age) == 1) twice++;
        struct { char name[4]; int id; } who;
        strcpy(who.name, "Anna");
        char word[8];
        strncpy(word, "abcdef", 2);
        puts(word);
        char copy[8];
        memcpy(copy, word, 8);
        twice = copy[5];
      }`,
      { input: "7 and tall\n", cflags: "-w" },
    );
    expect(said('"%d %*s %d"').at(-1)).toBe(
      "`scanf` fails: it reads 1 of 2 values. Nothing is stored in `height`. The program does not check for that.",
    );
    expect(said("int twice")[0]).toContain("`height` is read, but has no value yet");
    expect(said("while")).toContain("`scanf` finds no more input, and returns `EOF`. Nothing is stored in `age`.");
    expect(said("Anna")[0]).toContain("`who.name` has room for only 4");
    expect(said("copy[5]")[0]).toContain("`copy[5]` is read, but has no value yet");
    expect(said("puts")[0]).toContain("`word` is read as a text, but no zero");
  });
});
