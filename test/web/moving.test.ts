// What the page leaves out or keeps, so that a move is quick, must not show.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { pictureOf } from "../../src/export/picture.ts";
import { openTrace, packTrace } from "../../src/trace/file.ts";
import type { Trace } from "../../src/trace/trace.ts";
import { INSTALLED_PYTHONS } from "../support/pythons.ts";
import { recordSource } from "../support/record.ts";
import { randomFrom } from "../trace/mutate.ts";
import { host } from "./host.ts";
import { eventually, useBrowser, type Visit, withoutPython } from "./support.ts";

const open = useBrowser();

async function viewing(trace: Trace, look: (visit: Visit) => Promise<void>) {
  const { address, stop } = await host();
  try {
    const visit = await open(address, {}, withoutPython);
    await visit.pick({ "run.trace": packTrace(trace) });
    await eventually(visit.steps).toBe(trace.stepCount);
    await look(visit);
  } finally {
    stop();
  }
}

test.each(["python-1", "javascript-1", "cpp-1"])("the picture of %s is the same by any way to a step", (name) => {
  const trace = openTrace(readFileSync(`test/trace/samples/${name}.trace`));
  const random = randomFrom(1);
  const all = Array.from({ length: Math.min(trace.stepCount, 50) }, (_, index) => index + 1);
  const steps = [...all, ...all.slice(-10).reverse(), ...all.slice(0, 15).map(() => 1 + random(trace.stepCount))];
  return viewing(trace, async ({ page, slider }) => {
    for (const step of steps) {
      await slider.fill(String(step));
      const isSame = (markup: string) => {
        const holder = document.createElement("div");
        holder.innerHTML = markup;
        const [shown, wanted] = [document.querySelector(".sheet svg")!, holder.firstElementChild!];
        const parts = [...shown.children];
        return (
          parts.length === wanted.childElementCount && parts.every((part, at) => part.isEqualNode(wanted.children[at]!))
        );
      };
      expect(await page.evaluate(isSame, pictureOf(trace, step, "light").svg), `step ${step}`).toBe(true);
    }
  });
});

test("a screen reader's text catches up, and a large history says that it is cut short until asked", async () => {
  const source = "rows = [[n] for n in range(1500)]\nrows[0].append('near')\nrows[1400].append('far')\nlast = 1";
  const { trace } = await recordSource(source, { python: INSTALLED_PYTHONS[0] });
  await viewing(trace, async (visit) => {
    await visit.button("Last step").click();
    await eventually(() => visit.page.locator(".outline[aria-busy=false]").textContent()).toContain("last: 1");
    await visit.variable("rows").click();
    await eventually(() => visit.text("History")).toMatch(/Cut short.* 1,000 objects[^]*'near'/);
    expect(await visit.text("History")).not.toContain("'far'");
    await visit.button("Look at all").click();
    await eventually(() => visit.text("History")).toContain("'far'");
    expect(await visit.text("History")).not.toContain("Cut short");
  });
});
