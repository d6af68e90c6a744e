import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Drawing, type OutlineItem, refold, unfold } from "../../diagram/index.ts";
import type { Viewer } from "./viewer.ts";

/** In milliseconds: the pause in stepping at which a text form that is out of sight catches up. */
const PAUSE = 120;

/** Does what a click on a part of the picture, or on its line in the text form, asks for. */
export function choose(viewer: Viewer, item: Omit<OutlineItem, "text">): void {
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
  drawing: Drawing | undefined;
  isShown: boolean;
}

/** The picture as nested lists. While only a screen reader has it, it is marked busy until it has caught up. */
export function TextForm({ viewer, drawing, isShown }: Props): JSX.Element {
  const [hasFocus, setHasFocus] = useState(false);
  const [settled, setSettled] = useState(drawing);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(drawing), PAUSE);
    return () => clearTimeout(timer);
  }, [drawing]);
  const told = isShown || hasFocus || !settled ? drawing : settled;
  const lists = useMemo(() => told && <Outline viewer={viewer} items={told.outline} />, [told]);
  return (
    <div
      class={`outline${isShown ? " shown" : ""}`}
      aria-busy={told !== drawing}
      onFocusIn={() => setHasFocus(true)}
      onFocusOut={() => setHasFocus(false)}
    >
      {lists}
    </div>
  );
}
