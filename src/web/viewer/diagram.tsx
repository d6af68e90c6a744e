import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { draw, type OutlineItem, refold, unfold } from "../../diagram/index.ts";
import { Camera } from "./camera.ts";
import { Icon } from "./icon.tsx";
import { theme } from "./theme.ts";
import { attempt, type Viewer } from "./viewer.ts";

const ZOOM = 1.25;
/** With Shift, since the arrows alone step. */
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [80, 0],
  ArrowRight: [-80, 0],
  ArrowUp: [0, 80],
  ArrowDown: [0, -80],
};

/** Does what a click on a part of the picture, or on its line in the text form, asks for. */
function choose(viewer: Viewer, item: Omit<OutlineItem, "text">): void {
  const { view } = viewer;
  if (item.fold !== undefined) view.value = unfold(view.value, item.fold);
  else if (item.refold !== undefined) view.value = refold(view.value, item.refold);
  else viewer.select(item.node ? { node: item.node, name: item.name } : undefined);
}

function Outline({ viewer, items }: { viewer: Viewer; items: OutlineItem[] }): JSX.Element {
  return (
    <ul>
      {items.map((item) => (
        <li>
          {item.node || item.fold || item.refold ? (
            <button onClick={() => choose(viewer, item)}>{item.text}</button>
          ) : (
            <span>{item.text}</span>
          )}
          {!!item.children?.length && <Outline viewer={viewer} items={item.children} />}
        </li>
      ))}
    </ul>
  );
}

interface Props {
  viewer: Viewer;
  /** The picture is of other code than the reader sees. */
  isStale?: boolean;
  /** Messages, which stand above the picture. */
  children?: ComponentChildren;
}

/** The picture, with its text form, which is always there for a screen reader and can be shown in its place. */
export function Diagram({ viewer, isStale, children }: Props): JSX.Element {
  const [trace, step, view, lit] = [viewer.trace.value, viewer.step.value, viewer.view.value, viewer.lit.value];
  const result = useMemo(
    () => (trace && step ? attempt(() => draw(trace, step, { ...view, lookup: lit }, theme.value)) : undefined),
    [trace, step, view, lit, theme.value, viewer.shown.value?.isOpen],
  );
  const drawing = result instanceof Error ? undefined : result;
  const [isText, setIsText] = useState(false);
  const [frame, sheet] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const camera = useRef<Camera>(null);
  const before = useRef({ trace, step: 0 });

  useLayoutEffect(() => {
    camera.current ??= new Camera(frame.current!, sheet.current!);
    // `draw` escapes all of the program's text.
    sheet.current!.innerHTML = drawing?.svg ?? "";
    if (drawing) camera.current.show(drawing, trace !== before.current.trace, step !== before.current.step);
    before.current = { trace, step };
  }, [drawing]);
  useEffect(() => () => camera.current?.close(), []);

  const click = ({ target }: MouseEvent): void => {
    if (camera.current!.hasDragged) return;
    const part = (target as Element).closest<SVGElement>("[data-node], [data-fold], [data-refold]");
    choose(viewer, { ...part?.dataset, node: Number(part?.dataset.node) });
  };
  const press = (event: KeyboardEvent): void => {
    const pan = event.shiftKey && PANS[event.key];
    if (!pan) return;
    event.preventDefault();
    camera.current!.pan(...pan);
  };

  return (
    <section class={`diagram${isStale ? " stale" : ""}`} aria-label="Diagram" onKeyDown={press}>
      {children}
      <div class="stage">
        <div class="window" ref={frame} onClick={click} aria-hidden="true">
          <div class="sheet" ref={sheet} />
        </div>
        {result instanceof Error && <p class="blank error">This step cannot be drawn: {result.message}</p>}
        {!result && <p class="blank quiet">The program's scopes and objects appear here.</p>}
        <div class="tools">
          <button aria-label="Zoom out" onClick={() => camera.current!.zoom(1 / ZOOM)}>
            <Icon name="minus" />
          </button>
          <button aria-label="Zoom in" onClick={() => camera.current!.zoom(ZOOM)}>
            <Icon name="plus" />
          </button>
          <button onClick={() => camera.current!.fit()}>Fit</button>
          <button aria-pressed={isText} onClick={() => setIsText(!isText)}>
            As text
          </button>
        </div>
        <div class={`outline${isText ? " shown" : ""}`}>
          {drawing && <Outline viewer={viewer} items={drawing.outline} />}
        </div>
      </div>
    </section>
  );
}
