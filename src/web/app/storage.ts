// The browser's storage may be switched off, full, or hold anything at all.

/** `visit` lasts as long as the tab. */
export type Shelf = "always" | "visit";

const storage = (shelf: Shelf): Storage => (shelf === "always" ? localStorage : sessionStorage);

export function recall(shelf: Shelf, key: string): unknown {
  try {
    return JSON.parse(storage(shelf).getItem(`scopewalk.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** Returns whether the value was kept. */
export function keep(shelf: Shelf, key: string, value: unknown): boolean {
  try {
    storage(shelf).setItem(`scopewalk.${key}`, JSON.stringify(value ?? null));
    return true;
  } catch {
    return false;
  }
}
