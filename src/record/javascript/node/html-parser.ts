// Stands in for parse5 in the compiler's bundle. The parser is a quarter of its size, and only a page needs it.
import type * as Parse5 from "parse5";

/** bundles.ts provides it. */
declare const loadBundle: (name: string) => unknown;

let parser: typeof Parse5 | undefined;

export const parse: typeof Parse5.parse = (html, options) =>
  (parser ??= loadBundle("javascript-html.cjs") as typeof Parse5).parse(html, options);
