// What the sentences say of random programs must be what snapshots, taken without the recorder, show.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { toText } from "../../../src/explain/sentence.ts";
import { tell } from "../../../src/explain/tell.ts";
import type { Trace } from "../../../src/trace/trace.ts";
import { runPlainly, sourceOf } from "../../record/javascript/snapshots.ts";
import { recordJs } from "../../record/javascript/support.ts";
import { ANY_PYTHON } from "../../support/pythons.ts";
import { recordIn, withProgram } from "../../support/record.ts";
import { missedByScreen } from "../../support/screen.ts";
import { need } from "../../support/tools.ts";
import { judge, judgeRead, newlyShared } from "./claims.ts";
import { keptBy, randomJavaScript, randomPython } from "./random-program.ts";
import { World } from "./world.ts";

/** `npm test` uses the default. A larger number searches further. */
const SEEDS = Number(process.env.SCOPEWALK_SEEDS ?? 2);
const SIZE = 85;

interface Said {
  op: string;
  step: number;
  text: string;
}

/** What is said between one snapshot and the next. */
interface Stretch {
  source: string;
  before: World;
  after: World;
  /** The last statement of the main program to have begun, and the state before it. */
  call: Pick<Stretch, "source" | "before">;
  said: Said[];
}

function stretchesOf(trace: Trace, moments: { step: number; source: string; isMain: boolean }[], worlds: World[]) {
  expect(moments).toHaveLength(worlds.length);
  const told = [...trace.events()].map((event) => tell(trace, event));
  expect(missedByScreen(trace, told)).toEqual([]);
  let call;
  return moments.slice(0, -1).map(({ step, source, isMain }, index): Stretch => {
    const said = told
      .filter(({ event }) => event.step >= step && event.step < moments[index + 1].step)
      .map(({ event, sentence }) => ({ op: event.op, step: event.step, text: toText(sentence) }));
    if (isMain) call = { source, before: worlds[index] };
    return { source, before: worlds[index], after: worlds[index + 1], call, said };
  });
}

const statementsOf = (trace: Trace) =>
  Array.from({ length: trace.stepCount }, (_, index) => trace.step(index + 1))
    .map(({ number, kind, site, depth }) => ({ step: number, kind, isMain: depth === 1, ...trace.site(site) }))
    .filter(({ kind, role }) => kind === "step" && role === "statement");

function runPython(seed: number) {
  const program = randomPython(seed, SIZE);
  return withProgram(program, async (cwd, main) => {
    const oracle = resolve(import.meta.dirname, "../../record/python/snapshots.py");
    const printed = execFileSync(need("python3"), [oracle, main, "--ids"], {
      cwd,
      encoding: "utf8",
      maxBuffer: 1 << 30,
    });
    const snapshots = printed
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const { trace } = await recordIn(cwd, main, ANY_PYTHON);
    const lines = program.split("\n");
    const moments = statementsOf(trace).map((each) => ({ ...each, source: lines[each.line - 1].trim() }));
    return stretchesOf(
      trace,
      moments,
      snapshots.map(([, frames, ids]) => new World(frames, ids)),
    );
  });
}

async function runJavaScript(seed: number) {
  const lines = randomJavaScript(seed, SIZE);
  const { snapshots, identities } = await runPlainly(lines, keptBy);
  const worlds = snapshots.map(([line, values], index) => {
    const variables = lines[line - 1].visible!.map((name, place): [string, unknown] => [name, values[place]]);
    const locals = variables.filter(([name]) => name.endsWith("p"));
    return new World(
      [variables.slice(0, variables.length - locals.length), ...(locals.length > 0 ? [locals] : [])],
      identities[index],
    );
  });
  const { trace } = await recordJs(sourceOf(lines, () => "0;"));
  const moments = statementsOf(trace)
    .filter(({ line, column }) => column === 1 && lines[line - 1].visible)
    .map((each) => ({ ...each, source: lines[each.line - 1].text.replace(/^try \{ |;( \} catch \{\})?$/g, "") }));
  return stretchesOf(trace, moments, worlds);
}

const isChange = ({ op }: Said) => op === "bind" || op === "mutate" || op === "unbind";

/** The faults of one stretch, and the kinds of claim that were checked. */
function audit({ source, before, after, call, said }: Stretch) {
  const faults: string[] = [];
  const checked: string[] = [];
  const told = new Set<number>();
  let counted = 0;
  const result = /^(\w+) = [fg]\(/.exec(call.source)?.[1];
  said.forEach(({ op, step, text }, index) => {
    const later = said.slice(index + 1);
    const isFirst = !said.slice(0, index).some((each) => isChange(each) || each.op === "call" || each.op === "return");
    const isLast = !later.some((each) => isChange(each) || each.op === "return");
    const of = { text, source, before, after, atCall: call.before, isFirst, isLast, result };
    let verdict;
    if (op === "read") {
      if (later.every((each) => each.step === step) && before.frames.length === after.frames.length)
        verdict = judgeRead(of);
    } else if (op === "bind" || op === "mutate") {
      verdict = judge(of);
      // The snapshots see a state only between statements, and so not one that a later event of the statement ends.
      // Nor do they see into the frames of JavaScript's `keep` and `loop`.
      if (!isLast || (text.startsWith("`c`") && !after.find("c"))) verdict.faults = verdict.checked = [];
    } else if (op === "yield" && before.find("c")) {
      verdict = judge({ ...of, after: before });
    } else if (op === "return" && text.startsWith("`keep`")) {
      verdict = judge({ ...of, text: text.replace(/^.*?\.(?: |$)/, "") });
    } else if (op === "return" && result && /^`[fg]` returns/.test(text)) {
      // The result replaces what its variable held, so only what does not depend on that can be checked.
      const old = before.find(result, "global")?.value;
      if (typeof old === "string") verdict = judge({ ...of, isFirst: false });
    }
    if (!verdict) return;
    faults.push(...verdict.faults.map((fault) => `${fault}: ${source}: ${text}`));
    checked.push(...verdict.checked);
    verdict.told?.forEach((id) => told.add(id));
    counted += verdict.counted ?? 0;
  });
  const shared = newlyShared(before, after);
  const untold = shared.filter(({ id }) => !told.has(id)).length - counted;
  checked.push(...shared.map(() => "told"));
  if (untold > 0)
    faults.push(
      `untold: ${source}: ${said
        .filter(isChange)
        .map(({ text }) => text)
        .join(" / ")}`,
    );
  return { faults, checked };
}

const CLAIMS = [
  "same",
  "count",
  "kind",
  "new",
  "still",
  "changed",
  "is",
  "was",
  "more",
  "told",
  "read is",
  "read was",
  "leads",
  "kept",
];

/** Each turns true sentences into false ones, and names the fault that must then be found. */
const LIES: [fault: string, truth: RegExp, lie: string][] = [
  ["same", /(the same \w+ as )`la`/, "$1`da`"],
  ["count", /and (\d+) more/, "and 1$1 more"],
  ["count", / and \d+ more/, ""],
  ["kind", /the same (?:list|array)/, "the same dict"],
  ["new", /now names the (\w+) /, "now names a new $1, "],
  ["still", /is now (`[^`]*`) \(it was `[^`]*`\)/, "is still $1"],
  ["changed", /is still (`[^`]*`)/, "is now $1"],
  ["is", /(making it|is now) `\[/, "$1 `[0, "],
  ["read", /` was /, "` is "],
  ["untold", / That is the same .*?, not a copy\./, ""],
];

describe.each([
  { language: "Python", run: runPython },
  { language: "JavaScript", run: runJavaScript },
])("in $language", ({ run }) => {
  const stretches: Stretch[] = [];
  beforeAll(async () => {
    for (let seed = 1; seed <= SEEDS; seed++) stretches.push(...(await run(seed)));
  });

  test("each claim is true, and each new holder is told", () => {
    const audits = stretches.map(audit);
    const checked = audits.flatMap((each) => each.checked);
    expect(audits.flatMap(({ faults }) => faults)).toEqual([]);
    expect([...new Set(checked)]).toEqual(expect.arrayContaining(CLAIMS));
  });

  test.each(LIES)("a sentence that is broken on purpose is caught: %s, %s", (fault, truth, lie) => {
    const isCaught = (stretch: Stretch) => {
      const said = stretch.said.map((each) => ({ ...each, text: each.text.replace(truth, lie) }));
      return audit({ ...stretch, said }).faults.some((found) => found.startsWith(fault));
    };
    expect(stretches.filter(({ said }) => said.some(({ text }) => truth.test(text))).some(isCaught)).toBe(true);
  });
});
