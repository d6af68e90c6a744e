// The course and predict mode.
import { afterAll, expect, test } from "vitest";
import { readCourse } from "../../scripts/course.ts";
import { findingsIn } from "../check/support.ts";
import outputs from "../course/outputs.json";
import { host } from "./host.ts";
import { eventually, useBrowser, withoutPython } from "./support.ts";

const open = useBrowser();
const { address, stop } = await host();
afterAll(stop);

test.each(["python", "javascript"] as const)("the course in %s leads through every example", async (language) => {
  const examples = readCourse()
    .flatMap((chapter) => chapter.examples)
    .filter(({ languages }) => languages[language]);
  const visit = await open(address, {}, language === "python" ? undefined : withoutPython);
  await visit.button("Examples").click();
  await visit.page.getByRole("radio", { name: new RegExp(`^${language}$`, "i") }).check();
  await visit.button(examples[0]!.title).click();
  const bar = visit.page.getByRole("group", { name: "Example", exact: true });
  let withFindings = 0;
  for (const { id, title, languages } of examples) {
    await bar.getByText(`${title}. ${languages[language]!.question.replaceAll("`", "")}`).waitFor();
    await visit.settled();
    // A finding is there, but not to be seen until the answer is.
    const { files } = languages[language]!;
    const findings = findingsIn(Object.fromEntries(files.map(({ path, text }) => [path, text]))).filter(
      ({ source }) => source.path === files[0]!.path,
    ).length;
    const cards = visit.page.locator(".finding");
    if (findings > 0) await eventually(() => cards.count()).toBe(findings);
    expect(await cards.filter({ visible: true }).count(), id).toBe(0);
    if (findings > 0) {
      withFindings++;
      await bar.getByText("Answer", { exact: true }).click();
      await cards.first().waitFor();
    }
    await visit.slider.press("End");
    const expected = outputs[`${id}/${language}`];
    if (/^\w+Error$/.test(expected)) expect(await visit.output()).toContain(expected);
    else expect(await visit.output()).toBe(expected);
    if (id !== examples.at(-1)!.id) await bar.getByRole("link", { name: "Next example" }).click();
  }
  expect(withFindings).toBeGreaterThan(3);
  expect(await visit.page.evaluate("localStorage.getItem('scopewalk.draft')")).toBeNull();
  await visit.page.context().close();
});

test("predicting stops before each telling step, and the answer is the explanation", async () => {
  const visit = await open(`${address}#example=arguments/javascript&predict`, {}, withoutPython);
  await visit.page.getByText("3 questions ahead").waitFor();
  await visit.button("Last step").click();
  expect(await visit.text("Question")).toContain("Which of items and the global numbers will show the change?");
  await eventually(() => visit.page.locator(".line-ahead").innerText()).toContain("items.push(3)");
  const step = await visit.step();
  await visit.button("Next").click();
  await visit.page.getByText("Answer the question, or skip it.").waitFor();
  expect(await visit.step()).toBe(step);

  await visit.button("Only items").click();
  expect(await visit.text("Question")).toMatch(
    /You said: Only items.*a copy of its own[^]*The answer: Both[^]*the same array/,
  );
  expect(await visit.step()).toBe(step + 1);
  // The keyboard is left on the way onward.
  await visit.page.keyboard.press("Enter");
  await visit.button("[ 1, 2, 3 ]").click();
  expect(await visit.text("Question")).toContain("Right: [ 1, 2, 3 ]");
  await visit.button("Next question").click();
  expect(await visit.output()).toBe("Nothing printed yet.");
  await visit.button("Skip").click();
  expect(await visit.output()).toBe("[ 1, 2, 3 ]\n");
  await visit.page.getByText("1 of 3 right").waitFor();

  await visit.edit("let x = 1;\nfunction f() { let x = 2; }\nf();\nconsole.log(x);");
  expect(await visit.text("Question")).toContain("Which x does line 2 set?");
  await visit.button("Predict").click();
  await visit.button("Last step").click();
  expect(await visit.output()).toBe("1\n");
});

test.each([
  ["light", 1280],
  ["dark", 800],
  ["dark", 360],
] as const)("in the %s theme at %i px nothing violates axe or runs off the side", async (colorScheme, width) => {
  const options = { colorScheme, viewport: { width, height: 720 } };
  const visit = await open(`${address}#example=copies/javascript&predict`, options, withoutPython);
  const states = [
    () => visit.button("First question").click(),
    () => visit.button("All of them").click(),
    () =>
      visit
        .button("Examples")
        .click()
        .then(() => visit.button("Cycles").waitFor()),
    () =>
      visit
        .button("Export")
        .click()
        .then(() => visit.button(/^The trace/).waitFor()),
    () =>
      visit
        .button("Share")
        .click()
        .then(() => visit.button("Copy: Link").waitFor()),
  ];
  for (const enter of states) {
    await enter();
    expect(await visit.violations()).toEqual([]);
    expect(await visit.page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  }
});
