// The same tests in Chromium, Firefox and WebKit, with one browser at a time.
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { openTab, TOOLS_OF } from "../../../scripts/browsers/open.ts";
import { browsersIn } from "../../support/repeats.ts";
import { needs } from "../../support/tools.ts";
import { host } from "../host.ts";
import { pageTests } from "./page.ts";
import { programTests } from "./programs.ts";
import { Visitor } from "./visitor.ts";

const site = await host();
afterAll(site.stop);

describe.each(browsersIn(import.meta.env.MODE))("in %s", (engine) => {
  const runs = needs(...TOOLS_OF[engine]);
  let visitor: Visitor | undefined;
  beforeAll(async () => {
    if (runs) visitor = new Visitor(await openTab(engine), site.address);
  });
  afterEach(async () => {
    if (visitor) expect(await visitor.thrown()).toEqual([]);
  });
  afterAll(() => visitor?.tab.close());

  programTests(() => visitor!);
  pageTests(() => visitor!);
});
