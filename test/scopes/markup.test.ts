// Names in JSX, and in the markup of pages and of Vue's and Svelte's components.
import { expect, test } from "vitest";
import { analyse, analysers } from "../../src/scopes/analyse.ts";
import { sourceFromText } from "../../src/source/read.ts";
import { recordSource } from "../support/record.ts";

await analysers.loadAll();

/** Each use of a name, as its text and the line that declares it, or else its place. */
function uses(path, text) {
  const { references, lines, syntaxError, problems } = analyse(sourceFromText(text, path));
  expect([syntaxError, problems]).toEqual([undefined, []]);
  return references
    .filter((each) => each.resolution.cause?.reference !== each)
    .map(({ start, end, access, resolution: { cause, place } }) => {
      const mark = access === "read" ? "" : "=";
      return `${text.slice(start, end)}${mark}:${cause ? lines.position(cause.reference.start).line : place}`;
    })
    .join(" ");
}

test.each(["a.js", "a.jsx", "a.tsx"])("a component's tags are references in %s", (path) => {
  const text = "let Card, ui, div, n;\n<><Card n={n} {...n}>n</Card><ui.Row /><div /><this.X /><my-Tag /><No /></>";
  expect(uses(path, text)).toBe("Card:1 n:1 n:1 Card:1 ui:1 No:nowhere");
});

test("in TSX, a type's `<` starts no tag", () => {
  const text = "interface A { <T>(a: T): T }\ntype B = { <T>(a: T): T };\nconst f = <T extends A>(a: T) => <p>{a}</p>;";
  expect(uses("a.tsx", text)).toBe("a:3");
});

test("half-typed JSX is still answered", () => {
  const text = "const x = 1;\nconst a = <p>{x}</p>;\nconst b = <p {;\n";
  const { syntaxError, references } = analyse(sourceFromText(text, "a.jsx"));
  expect(syntaxError.position.line).toBe(3);
  expect(references.map(({ name }) => name)).toEqual(["x", "a", "x"]);
});

test("a Vue template sees the variables of <script setup>, and binds its own", () => {
  const text = `<template>
    <my-row v-for="({ id }, i) in rows" :key="id" @click="n++; go($event)" v-model="n" #cell="{ n }">{{ n < i }}</my-row>
    <p v-pre>{{ n }} <b>{{ ( }}</b></p><input ref="n" :rows v-if="n &amp;&amp; title"><!-- {{ n }} -->
  </template>
  <script setup lang="ts">import MyRow from "./row.vue";
  let n: number = LIMIT, rows = defineProps<{ title: string }>(); function go() {}</script>
  <script lang="ts">const LIMIT = 1, n = 0;</script><style>p { color: red }</style>`;
  expect(uses("a.vue", text)).toBe(
    "my-row:5 rows:6 id:2 n=:6 go:6 $event:unknown n=:6 n:2 i:2 my-row:5 n:6 rows:6 n:6 title:unknown LIMIT:7 defineProps:builtin",
  );
});

test("without <script setup>, a template's names are not the script's", () => {
  expect(uses("a.vue", "<template>{{ n }}</template><script>const n = 1; export default { n }</script>")).toBe("n:1");
});

test("Svelte's runes, stores, reactive statements and blocks", () => {
  const text = `<script>import { count, fade, Row } from "x";
    let n = $state(0);
    $: twice = $count * 2; $count = n;</script>
    {#each [n] as { id = "}" }, i (id)}{@const m = i}<Row {m} let:n title="a {id > 1}">{n}</Row>{:else}{i}{/each}
    {#await n then value}{value}{:catch value}{value}{/await}<input bind:value={n} in:fade|local class:twice>
    {#snippet cell(x)}{x}{/snippet}{@render cell(\`\${n}\`)}{#if n}a{:else if twice}b{/if}<style>p { n: 1 }</style>`;
  expect(uses("a.svelte", text)).toBe(
    "$state:builtin count:1 count:1 n:2 n:2 id:4 i:4 Row:1 m:4 id:4 n:4 Row:1 i:nowhere " +
      "n:2 value:5 value:5 n=:2 fade:1 twice:3 x:6 cell:6 n:2 n:2 twice:3",
  );
});

test("a page's modules each have their own scope, and its handlers see the globals", () => {
  const text = `<script>let a;</script><p id="box" onclick="a(b)">
    <script type="module">const b = a;</script>
    <script type="module">const b = box; b;</script><script>var user = {{ user|json }};</script>`;
  expect(uses("a.html", text)).toBe("a:1 b:unknown a:1 box:unknown b:3");
});

test.each([
  ["a.vue", '<script lang="coffee">a = 1</script>', "this script is in coffee"],
  ["a.svelte", "<p>\n{a +}</p>", "a.svelte:2:2: syntax error"],
  ["a.svelte", "<script>$: = 1;</script>", "syntax error"],
  ["a.js", "// @flow\nlet a: number;", "Flow's types"],
])("what cannot be read in %s is an error that says so", (path, text, words) => {
  expect(analyse(sourceFromText(text, path)).syntaxError.message).toContain(words);
});

test.each(["a.vue", "a.svelte"])("%s is not recorded", async (path) => {
  await expect(recordSource({ files: { [path]: "" } })).rejects.toThrow(/cannot record .* needs a compiler/);
});

test("JSX in a .js file fails as it does in Node", async () => {
  const { stderr, status } = await recordSource({ files: { "a.js": "console.log(<p />);" } });
  expect([status, stderr]).toEqual([1, expect.stringContaining("SyntaxError: Unexpected token '<'")]);
});
