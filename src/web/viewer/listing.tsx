import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isNotebook } from "../../source/notebook.ts";
import { marginLabels } from "./margin.ts";
import { marksOf } from "./marks.ts";
import type { Viewer } from "./viewer.ts";

/** A file with the step's line marked, for where there is no editor, or none yet. */
export function Listing({ viewer, path, text }: { viewer: Viewer; path: string; text: string }): JSX.Element {
  const { line, isAhead } = marksOf(viewer, path);
  const lines = text.split("\n");
  const labels = isNotebook(path) ? marginLabels(lines) : undefined;
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const row = list.current!.querySelector<HTMLElement>(".line-current, .line-ahead");
    if (row) list.current!.scrollTop = row.offsetTop - list.current!.clientHeight / 2;
  }, [line]);
  return (
    <ol class="listing" ref={list} tabIndex={0} aria-label={`Source of ${path}`}>
      {lines.map((each, index) => (
        <li
          data-label={labels?.[index]}
          class={index + 1 === line ? (isAhead ? "line-ahead" : "line-current") : undefined}
        >
          {each}
        </li>
      ))}
    </ol>
  );
}
