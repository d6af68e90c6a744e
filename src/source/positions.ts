/** Both start at 1. A column counts UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Offsets into a text, in UTF-16 code units from 0. `end` is just past the last unit. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Converts between offsets and positions in a text with `\n` line ends. What lies outside the text is clamped to it. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly source: string) {
    for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  /** A final line end is followed by one more, empty, line. */
  get count(): number {
    return this.starts.length;
  }

  position(offset: number): Position {
    const at = Math.max(0, Math.min(offset, this.source.length));
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= at) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: at - this.starts[low]! + 1 };
  }

  offset({ line, column }: Position): number {
    const { start, end } = this.span(line);
    return Math.min(start + Math.max(column, 1) - 1, end);
  }

  /** The line without its line end. */
  span(line: number): Span {
    if (line < 1) return { start: 0, end: 0 };
    const { length } = this.source;
    return { start: this.starts[line - 1] ?? length, end: (this.starts[line] ?? length + 1) - 1 };
  }

  text(line: number): string {
    const { start, end } = this.span(line);
    return this.source.slice(start, end);
  }
}
