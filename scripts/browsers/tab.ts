// What the three browsers' drivers have in common.

export type Engine = "chromium" | "firefox" | "webkit";

export type Key = "Enter" | "Escape" | "Tab" | "Backspace" | "Home" | "End" | "ArrowLeft" | "ArrowRight" | "SelectAll";

export const WINDOW = { width: 1280, height: 800 };

/** Milliseconds. It only catches a hang. */
export const PATIENCE = 200_000;

/** The tests' servers are on this machine, and the browser has no business anywhere else. */
export const QUIET_CHROMIUM = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

/** One browser with one tab, on a profile of its own that ends with it. */
export interface Tab {
  /** Loads the page afresh, even if only the address's fragment is new. */
  goto(address: string): Promise<void>;
  /** Gives the value of an expression in the page, awaited. It must be fit for JSON. */
  evaluate<Value>(expression: string): Promise<Value>;
  /** Clicks the element that an expression gives, with the mouse. */
  click(expression: string): Promise<void>;
  /** Types a line of text into whatever has the focus, key by key. */
  type(text: string): Promise<void>;
  press(key: Key): Promise<void>;
  /** Turns to the document of the iframe that an expression gives, until the next `goto`. */
  enter(expression: string): Promise<void>;
  /** Ends every process that was started for this tab. */
  close(): Promise<void>;
}
