// Holds what the trace says of promises to what Node itself says of them, in the same run.
import { expect, test } from "vitest";
import { Waiting } from "../../../src/explain/waiting.ts";
import { loadDialect } from "../../../src/explain/dialects.ts";
import { nodeOf } from "../../../src/trace/values.ts";
import { slow } from "../../support/quick.ts";
import { randomPromises } from "./random-promises.ts";
import { expectSameAsPlain, recordJs, withoutNode } from "./support.ts";

const SEEDS = Number(process.env.SCOPEWALK_SEEDS ?? 1);
const LOOK = `(id) => console.log(id, ps.map((p) => require("util").inspect(p).slice(10, -2)).join())`;
const IGNORE = `process.on("unhandledRejection", (reason) => console.log("unhandled", reason));\n`;

test.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
  "no promise is given a wrong state (seed %i)",
  async (seed) => {
    slow("random programs");
    const { trace } = await expectSameAsPlain({ "main.js": IGNORE + randomPromises(seed, 15, LOOK) });
    const { agenda } = trace;
    const counts = { right: 0, unknown: 0 };
    for (const event of trace.output(trace.stepCount)) {
      if (event.text.startsWith("unhandled")) continue;
      const state = trace.stateOf(event.at);
      const promises = state.items(nodeOf(state.field(state.modules()[0]!, "ps")));
      const truths = event.text
        .trim()
        .replace(/^\d+ ?/, "")
        .split(",");
      promises.forEach((promise, index) => {
        const piece = agenda.ofNode(nodeOf(promise));
        const stage = piece && agenda.standingOf(piece, event.step)?.stage;
        if (!stage || stage.state === "unknown") return counts.unknown++;
        const value = stage.value?.kind === "plain" ? stage.value.text : "?";
        const claim =
          stage.state === "pending" ? "<pending>" : stage.state === "rejected" ? `<rejected> ${value}` : value;
        expect(claim, `promise ${index} at step ${event.step}, in ${event.text}`).toBe(truths[index]);
        return counts.right++;
      });
    }
    expect(counts.right).toBeGreaterThan(2 * counts.unknown);
  },
);

test("a program sees its resolvers, its errors' async frames and its unhandled rejection as they were", async () => {
  const { plain, stderr } = await expectSameAsPlain({
    "main.js": `async function inner() { await null; throw new Error("deep"); }
async function middle() { await new Promise((yes, no) => inner().then(yes, no)); }
async function outer() { await Promise.all([middle()]); }
new Promise(function (yes, no) {
  console.log(yes, no, yes.length, String(yes), Reflect.ownKeys(no), this === undefined, yes(1), no(2));
}).then(console.log);
class Own extends Promise { then(...args) { console.log("then"); return super.then(...args); } }
(async () => console.log(await Own.resolve(3)))();
outer().catch((error) => {
  console.log(error.stack.match(/at (async )?[a-zA-Z.]+ /g).filter((line) => line.includes("async")));
  Promise.reject(new Error("nobody")).then(() => {});
});
`,
  });
  expect(plain.stdout).toContain("at async outer");
  expect(withoutNode(stderr)).toContain("Error: nobody");
});

test("a timer prints with its own callback, whose errors stay its own", async () => {
  const { plain } = await expectSameAsPlain({
    "main.js": `const { inspect } = require("util");
process.on("unhandledRejection", (error) => console.log("rejected", error));
process.on("uncaughtException", (error) => console.log("thrown", error));
async function late() { throw 1; }
function early() { throw 2; }
const tagged = Object.assign(() => {}, { tag: 1 });
for (const callback of [console.log, late, early, late.bind(null), tagged, () => {}]) {
  console.log(inspect(setTimeout(callback, 0, "x")).match(/_onTimeout.*/)[0]);
}
new Promise((resolve) => console.log(inspect(setImmediate(resolve)).match(/_onImmediate.*/)[0]));
`,
  });
  expect(plain.stdout).toContain("[AsyncFunction: late]");
});

test("a library's promise is pending until the step in which it settled, and unknown if nothing waits for it", async () => {
  const { trace } = await recordJs(`const { setTimeout: later } = require("timers/promises");
const awaited = later(1, "x");
const ignored = later(1);
awaited.then(function got() {});
let end = 0;
`);
  await loadDialect(trace);
  const stateOf = (name: string, step: number) => {
    const state = trace.stateAt(step);
    const lines = new Waiting(trace, step, String, 8).linesOf(nodeOf(state.field(state.modules()[0]!, name)));
    return lines?.map(({ label, remark, value }) => `${label} ${remark ?? (value?.kind === "plain" && value.text)}`);
  };
  expect(stateOf("awaited", 5)).toEqual(["state pending", "got waits for it · then, line 4"]);
  expect(stateOf("awaited", 6)).toEqual(["fulfilled 'x'"]);
  expect(stateOf("ignored", trace.stepCount)).toBeUndefined();
});

test("a run with very much waiting work says from where it was not followed", async () => {
  slow("a long run");
  const { trace, stdout } = await recordJs(
    "const p = Promise.resolve(); let n = 0; for (; n < 13000; n++) p.then(Number); console.log(n);",
  );
  await loadDialect(trace);
  expect(stdout).toBe("13000\n");
  const [list] = new Waiting(trace, trace.stepCount, String, 8).lists(() => false);
  expect(list!.note).toBe(`not followed from step ${trace.agenda.cutAt} on`);
});
