import { cut } from "./sentence.ts";

/** Objects that share their parts can print to far more than they hold, so even "no limit" has one. */
const MOST = 1 << 24;

/** Collects a value's text up to a width, and tells the code that walks the value when to stop. */
export class Printer {
  private text = "";
  private readonly width: number;

  constructor(width = MOST) {
    this.width = Math.min(width, MOST);
  }

  /** How many more code units are worth adding. One past the width shows that the text was cut. */
  get room(): number {
    return Math.max(0, this.width + 1 - this.text.length);
  }

  add(text: string): void {
    const { room } = this;
    this.text += text.length > room ? text.slice(0, room) : text;
  }

  /** Prints the items with commas between, until there is no room. */
  each<T>(items: Iterable<T>, print: (item: T) => void): void {
    let isFirst = true;
    for (const item of items) {
      if (this.room === 0) return;
      if (!isFirst) this.add(", ");
      isFirst = false;
      print(item);
    }
  }

  finish(): string {
    return cut(this.text, this.width);
  }
}
