import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** In percent of the parent. */
const RANGE = { least: 20, most: 80 };
const KEY_STEP = 4;
const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

interface HandleProps {
  label: string;
  orientation: "horizontal" | "vertical";
  /** The size of the pane that it governs, in percent. */
  share: number;
  /** The parent's custom property that is kept at that share, if any. */
  property?: string;
  range: { least: number; most: number };
  /** That pane comes after the handle, and so grows as the handle moves up or left. */
  isAhead?: boolean;
  /** The share that a pointer asks for. */
  shareAt(pointer: PointerEvent, parent: DOMRect): number;
  onMove(share: number): void;
  /** For Enter and a double click. */
  onReset(): void;
}

/** A border that the pointer or the arrow keys move. */
export function Handle(props: HandleProps): JSX.Element {
  const { label, orientation, property, share, range, isAhead, shareAt, onMove, onReset } = props;
  const bar = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (property) bar.current!.parentElement!.style.setProperty(property, `${share}%`);
  }, [share]);
  const within = (value: number): number => Math.max(range.least, Math.min(range.most, value));
  const drag = (event: PointerEvent): void => {
    if (!bar.current!.hasPointerCapture(event.pointerId)) return;
    onMove(within(shareAt(event, bar.current!.parentElement!.getBoundingClientRect())));
  };
  const grab = (event: PointerEvent): void => {
    event.preventDefault();
    bar.current!.setPointerCapture(event.pointerId);
  };
  const press = (event: KeyboardEvent): void => {
    const direction = KEYS[event.key];
    if (direction) onMove(within(share + (isAhead ? -direction : direction) * KEY_STEP));
    else if (event.key === "Enter") onReset();
    else return;
    event.preventDefault();
  };
  return (
    <div
      class="divider"
      ref={bar}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuemin={range.least}
      aria-valuemax={range.most}
      aria-valuenow={Math.round(within(share))}
      onPointerDown={grab}
      onPointerMove={drag}
      onKeyDown={press}
      onDblClick={onReset}
    />
  );
}

interface Props extends Pick<HandleProps, "label" | "orientation" | "property"> {
  initial: number;
}

/** The movable border between two panes. */
export function Divider({ label, orientation, property, initial }: Props): JSX.Element {
  const [share, setShare] = useState(initial);
  const shareAt = ({ clientX, clientY }: PointerEvent, { left, top, width, height }: DOMRect): number =>
    100 * (orientation === "vertical" ? (clientX - left) / width : (clientY - top) / height);
  const onReset = (): void => setShare(initial);
  return <Handle {...{ label, orientation, property, share, shareAt, onReset }} range={RANGE} onMove={setShare} />;
}
