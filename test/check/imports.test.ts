// What cases/javascript-imports.md cannot run on Node as it is: TypeScript, mocks, and the wording of findings.
import { expect, test } from "vitest";
import { recordSource } from "../support/record.ts";
import { findingsIn, summarise } from "./support.ts";

const SHAPES = `
  export interface Shape { side: number }
  export type Size = number;
  export enum Colour { Red }
  export namespace Units { export const cm = 1; }
  export function area(side: number): number;
  export function area(side: number): number { return side * side; }
  export function grow(shape: Shape): void { shape.side++; }
  export default abstract class Base {}
`;

test.each(["./lib/shapes", "./lib/shapes.js", "./lib/shapes.ts", "./lib"])("TypeScript follows %s", (specifier) => {
  const main = `import Base, { area, grow, Colour, Units, Shape, type Size, Declared } from "${specifier}";
    import { volume } from "${specifier}";
    const shape: Shape & Declared = { side: area(Units.cm) as Size };
    console.log(Base, Colour.Red, volume(1));
    console.log(grow(shape));
    export { Declared };`;
  const index = 'export * from "./shapes";\nexport { default, Declared } from "./shapes";';
  const files = { "lib/shapes.ts": SHAPES, "lib/index.ts": index, "main.ts": main };
  expect(summarise(findingsIn(files))).toEqual(["main.ts:2 undefined-name", "main.ts:5 none-result"]);
});

test("a missing import in TypeScript fails when it is run", async () => {
  const files = { "shapes.ts": SHAPES, "main.ts": 'import { volume } from "./shapes.js";\nvolume(1);' };
  expect(findingsIn(files)).toMatchObject([{ severity: "error", message: expect.stringContaining("CommonJS") }]);
  // Outside a package of ES modules it runs as CommonJS, so the call fails and not the import.
  expect((await recordSource({ files })).stderr).toContain("TypeError: volume is not a function");
});

test("TypeScript's `import = require` is followed", () => {
  const files = { "a.js": "exports.one = 1;", "main.ts": 'import a = require("./a");\na.two();' };
  expect(summarise(findingsIn(files))).toEqual(["main.ts:2 undefined-name"]);
});

const ONE = "export const one = 1;";
const WANTS_TWO = 'import { two } from "./a.js";\ntwo();';

test.each([
  ["a source and its output", { "a.ts": ONE, "a.js": ONE, "main.ts": WANTS_TWO }],
  ["`export =`", { "a.ts": "export = { two() {} };", "main.ts": WANTS_TWO }],
  ["a mix of both kinds of module", { "a.js": 'import "x";\nexports.two = () => {};', "main.js": WANTS_TWO }],
  ["a mock", { "a.js": ONE, "main.js": `${WANTS_TWO}\nvi.mock("./a.js", () => ({ two() {} }));` }],
  ["a package", { "a.js": ONE, "main.js": WANTS_TWO.replace("./", "") }],
  ["a query", { "a.js": ONE, "main.js": WANTS_TWO.replace(".js", ".js?worker") }],
  ["attributes", { "a.js": ONE, "main.js": 'import text from "./a.js" with { type: "text" };' }],
  ["a file that is not there", { "main.js": WANTS_TWO }],
  [
    "a type and a value of one name",
    {
      "type.ts": "export type two = 2;",
      "value.ts": "export const two = () => 2;",
      "a.ts": 'export * from "./type";\nexport * from "./value";',
      "main.ts": WANTS_TWO,
    },
  ],
])("nothing is said of an import from %s", (_, files) => {
  expect(findingsIn(files)).toEqual([]);
});

test.each([
  ["import { unit } from", "`a.js` has a `unit`, but keeps it to itself. Export it there."],
  ["import { totals } from", "Did you mean `total`?"],
  ["import { Till } from", "It is the default export, so import it without braces."],
  ["export { other } from", "Only what `a.js` exports can be taken from it."],
])("the help for `%s` names the cause", (start, help) => {
  const a = "const unit = 1;\nexport const total = unit;\nexport default class Till {}";
  expect(findingsIn({ "a.js": a, "main.js": `${start} "./a.js";` })).toMatchObject([{ help }]);
});

test("a path that starts with `./` has a parent", () => {
  const files = { "./../a.js": ONE, "a.js": "export const two = 2;", "./main.js": 'import { two } from "../a.js";' };
  expect(summarise(findingsIn(files))).toEqual(["./main.js:1 undefined-name"]);
});

test("a change in another file is marked at the call that leads to it", () => {
  const main = 'import { mark } from "./a.js";\nconst grid = Array(2).fill([0]);\nmark(grid);';
  const [{ related, bites }] = findingsIn({
    "a.js": "export const mark = (grid) => grid[0].push(1);",
    "main.js": main,
  });
  expect([...related, bites].map(({ start, end }) => main.slice(start, end))).toEqual(["mark(grid)", "mark(grid)"]);
});
