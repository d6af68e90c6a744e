import { expect, test } from "vitest";
import { code, cut, listOf, prose, say, toHtml, toText } from "../../src/explain/sentence.ts";

test("sentences get capitals, but code keeps its case", () => {
  expect(toText(prose(say`the list.`, undefined, say`${code("x")} is${false} ${0}.`))).toBe("The list. `x` is 0.");
});

test("a long list names its first members and counts the rest", () => {
  expect(toText(listOf(["a", "b", "c"]))).toBe("a, b and c");
  expect(toText(listOf([..."abcdef"], 3))).toBe("a, b and 4 more");
});

test("a cut never splits a character", () => {
  expect(cut("ab😀cd", 4)).toBe("ab…");
});

test("markup in a user's text stays text in HTML", () => {
  const sentence = say`<b> ${code("<img src='x'>")} ${{ kind: "variable", text: "a&b", place: "local", name: "a" }}`;
  expect(toHtml(sentence)).toBe(
    '&#60;b&#62; <code>&#60;img src=&#39;x&#39;&#62;</code> <code class="variable local">a&#38;b</code>',
  );
});
