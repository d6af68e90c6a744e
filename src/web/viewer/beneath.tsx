import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Handle } from "./divider.tsx";
import { History } from "./history.tsx";
import { Output } from "./output.tsx";
import { theme } from "./theme.ts";
import type { Shown, Viewer } from "./viewer.ts";

/** In percent of the window's height. */
const RANGE = { least: 7, most: 70 };
/** No pane has room for more lines than this many writes can make. */
const MOST_PIECES = 200;
/** About as many characters as a line of the pane holds. */
const COLUMNS = 80;

/** How many lines the whole run prints, as far as that can matter. */
function linesPrinted({ trace, steps }: Shown): number {
  const pieces = trace.output(steps, MOST_PIECES);
  const text = pieces
    .map(({ op, text }) => text.slice(0, MOST_PIECES * COLUMNS) + (op === "input" ? "\n" : ""))
    .join("");
  const lines = text.trimEnd().split("\n", MOST_PIECES);
  return lines.reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / COLUMNS)), 0);
}

/** The output and the history. The styles size it from the run's output and pictures, until its border is dragged. */
export function Beneath({ viewer, children }: { viewer: Viewer; children?: ComponentChildren }): JSX.Element {
  const shown = viewer.shown.value;
  const drawing = viewer.drawing(theme.value);
  const pane = useRef<HTMLDivElement>(null);
  const [dragged, setDragged] = useState<number | undefined>(undefined);
  const [measured, setMeasured] = useState(RANGE.least);
  const printed = useMemo(() => (shown ? linesPrinted(shown) : 0), [shown]);
  // The tallest so far, so that the border does not go up and down with a long run's pictures.
  const tallest = useMemo(() => ({ height: 0 }), [shown?.trace]);
  if (drawing && !(drawing instanceof Error)) tallest.height = Math.max(tallest.height, drawing.extent.height);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setMeasured((100 * entry!.contentRect.height) / innerHeight));
    observer.observe(pane.current!);
    return () => observer.disconnect();
  }, []);
  const style = {
    "--printed": String(printed),
    "--picture": `${tallest.height}px`,
    "--dragged": dragged === undefined ? undefined : `${dragged}dvh`,
  };
  return (
    <div class={`beneath${shown?.trace.end?.reason === "error" ? " failing" : ""}`} ref={pane} style={style}>
      <Handle
        label="Height of the output"
        orientation="horizontal"
        share={dragged ?? measured}
        range={RANGE}
        isAhead
        shareAt={({ clientY }, { bottom }) => (100 * (bottom - clientY)) / innerHeight}
        onMove={setDragged}
        onReset={() => setDragged(undefined)}
      />
      <History viewer={viewer} />
      <Output viewer={viewer}>{children}</Output>
    </div>
  );
}
