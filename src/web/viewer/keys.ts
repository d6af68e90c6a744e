import type { Viewer } from "./viewer.ts";

interface Shortcut {
  /** As `KeyboardEvent.key` has it. */
  key: string;
  label: string;
  does: string;
  act(viewer: Viewer): void;
}

export const SHORTCUTS: Shortcut[] = [
  { key: "ArrowRight", label: "→", does: "Next step", act: (viewer) => viewer.by(1) },
  { key: "ArrowLeft", label: "←", does: "Step back", act: (viewer) => viewer.by(-1) },
  { key: "PageDown", label: "Page Down", does: "Next step, for a presenter's remote", act: (viewer) => viewer.by(1) },
  { key: "PageUp", label: "Page Up", does: "Step back, likewise", act: (viewer) => viewer.by(-1) },
  { key: "Home", label: "Home", does: "First step", act: (viewer) => viewer.goTo(1) },
  { key: "End", label: "End", does: "Last step", act: (viewer) => viewer.goTo(Infinity) },
  { key: "o", label: "O", does: "Over the calls of this line", act: (viewer) => viewer.over() },
  { key: "u", label: "U", does: "Out of this call", act: (viewer) => viewer.out() },
  { key: "p", label: "P", does: "Play or pause", act: (viewer) => viewer.togglePlay() },
  { key: "]", label: "]", does: "Next change of what is chosen", act: (viewer) => viewer.toChange(1) },
  { key: "[", label: "[", does: "Its previous change", act: (viewer) => viewer.toChange(-1) },
  { key: "Escape", label: "Esc", does: "Let go of what is chosen", act: (viewer) => viewer.select(undefined) },
];

/** Obeys a key, unless it was meant for a text field or for the browser. */
export function obeyKey(viewer: Viewer, event: KeyboardEvent): void {
  const target = event.composedPath()[0] as Element;
  const isTyping = target.closest?.("[contenteditable], select, textarea, input[type=text]");
  const isAltGraph = event.getModifierState("AltGraph");
  if (event.defaultPrevented || isTyping || (!isAltGraph && (event.ctrlKey || event.metaKey || event.altKey))) return;
  const shortcut = SHORTCUTS.find(({ key }) => key.toLowerCase() === event.key.toLowerCase());
  if (!shortcut) return;
  event.preventDefault();
  shortcut.act(viewer);
}
