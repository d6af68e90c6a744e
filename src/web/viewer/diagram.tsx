import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Camera, type Occasion } from "./camera.ts";
import { Icon } from "./icon.tsx";
import { Sheet } from "./sheet.ts";
import { TextForm, choose } from "./text-form.tsx";
import { theme } from "./theme.ts";
import type { Viewer } from "./viewer.ts";

const ZOOM = 1.25;
/** In milliseconds. Steps that come sooner after one another, as from a key that is held down, are not animated. */
const HURRIED = 120;
/** In pixels. */
const PAN = 80;
/** With Shift, since the arrows alone step. */
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [PAN, 0],
  ArrowRight: [-PAN, 0],
  ArrowUp: [0, PAN],
  ArrowDown: [0, -PAN],
};

interface Props {
  viewer: Viewer;
  /** The picture is of other code than the reader sees. */
  isStale?: boolean;
  /** Messages, which stand above the picture. */
  children?: ComponentChildren;
}

/** The picture, with its text form, which is always there for a screen reader and can be shown in its place. */
export function Diagram({ viewer, isStale, children }: Props): JSX.Element {
  const trace = viewer.trace.value;
  const step = viewer.step.value;
  const result = viewer.drawing(theme.value);
  const drawing = result instanceof Error ? undefined : result;
  const [isText, setIsText] = useState(false);
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const camera = useRef<Camera>(null);
  const picture = useRef<Sheet>(null);
  const { plain, hideCode, hidden, shapes } = viewer.view.value;
  const layout = JSON.stringify([plain, hideCode, hidden, shapes, viewer.shown.value?.isOpen]);
  const before = useRef({ trace, layout, step: 0, stride: 0, time: 0 });

  useLayoutEffect(() => {
    camera.current ??= new Camera(frame.current!, sheet.current!);
    const was = before.current;
    const occasion: Occasion =
      trace !== was.trace || was.step === 0
        ? "run"
        : layout !== was.layout
          ? "layout"
          : step !== was.step
            ? "step"
            : "detail";
    const stride = step - was.step;
    const time = performance.now();
    const isHurried = Math.abs(stride) === 1 && time - was.time < HURRIED;
    (picture.current ??= new Sheet(sheet.current!)).show(drawing?.parts ?? [], occasion === "step" && !isHurried);
    if (drawing) camera.current.show(drawing, occasion);
    before.current = { trace, layout, step, stride, time };
  }, [drawing]);
  // This runs once the step is on the screen. Whoever has just taken one step will likely take another.
  useEffect(() => {
    const { stride } = before.current;
    const next = Math.abs(stride) === 1 && viewer.prepare(before.current.step + stride, theme.peek());
    if (next && !(next instanceof Error)) picture.current!.prepare(next.parts);
  }, [drawing]);
  useEffect(() => () => camera.current?.close(), []);

  const click = ({ target }: MouseEvent): void => {
    if (camera.current!.hasDragged || (target as Element).closest(".beyond")) return;
    const part = (target as Element).closest<SVGElement>("[data-node], [data-fold], [data-refold]");
    choose(viewer, { ...part?.dataset, node: Number(part?.dataset.node) });
  };
  /** A variable that is a tag gets its arrow while the pointer is on the tag or on its row. */
  const point = ({ target, type }: PointerEvent): void => {
    const part = type === "pointerleave" ? null : (target as Element).closest<SVGElement>("[data-tag], [data-tagged]");
    const { node, name } = part?.dataset ?? {};
    const old = viewer.pointed.peek();
    if (name === undefined) viewer.pointed.value = undefined;
    else if (old?.node !== Number(node) || old.name !== name) viewer.pointed.value = { node: Number(node), name };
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
        <div class="window" ref={frame} onClick={click} onPointerMove={point} onPointerLeave={point} aria-hidden="true">
          <div class="sheet" ref={sheet} />
        </div>
        {result instanceof Error && <p class="blank error">This step cannot be drawn: {result.message}</p>}
        {!result && <p class="blank quiet">The program's scopes and objects appear here.</p>}
        <div class="tools">
          {drawing && !isText && <p class="gestures quiet">Two fingers move and zoom</p>}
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
        <TextForm viewer={viewer} drawing={drawing} isShown={isText} />
      </div>
    </section>
  );
}
