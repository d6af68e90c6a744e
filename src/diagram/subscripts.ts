// The subscripts that a line of code spells out, such as `grid[i - 1][j]`. Every language here writes them alike. Only
// names, fields, whole numbers, `+`, `-` and `*` are understood, since working those out can have no effect.

/** A name, with the fields and subscripts that follow it. */
export interface Access {
  name: string;
  parts: ({ field: string } | { index: Sum })[];
}

export type Factor = number | Access | { text: string };

/** Products, each with its sign. */
export type Sum = { sign: 1 | -1; factors: Factor[] }[];

/** What a sum is, if it takes no arithmetic. */
export function soleFactor([first, ...others]: Sum): Factor | undefined {
  return first?.sign === 1 && others.length === 0 && first.factors.length === 1 ? first.factors[0] : undefined;
}

const NAME = /[\p{ID_Start}_$@][\p{ID_Continue}$]*/uy;
const FIELD = /(?:\.|->)(#?[\p{ID_Start}_$][\p{ID_Continue}$]*)/uy;
const NUMBER = /(?:0|[1-9]\d{0,8})(?![\w.])/y;
const TEXT = /"([\w ]*)"|'([\w ]*)'/y;
const OPEN = /\[\s*/y;
const CLOSE = /\s*\]/y;
const SIGN = /\s*([+-])(?![+=>-])\s*/y;
const TIMES = /\s*\*(?![*=])\s*/y;
const MOST_NESTING = 4;

class Reader {
  constructor(
    private readonly source: string,
    public at: number,
  ) {}

  access(depth: number): Access | undefined {
    const name = this.take(NAME)?.[0];
    if (name === undefined) return undefined;
    const parts: Access["parts"] = [];
    for (;;) {
      const start = this.at;
      const field = this.take(FIELD)?.[1];
      const index = field === undefined && depth < MOST_NESTING && this.take(OPEN) && this.sum(depth + 1);
      if (field !== undefined) parts.push({ field });
      else if (index && this.take(CLOSE)) parts.push({ index });
      else {
        this.at = start;
        return { name, parts };
      }
    }
  }

  private sum(depth: number): Sum | undefined {
    const sum: Sum = [];
    for (let sign: string | undefined = this.take(SIGN)?.[1] ?? "+"; sign; sign = this.take(SIGN)?.[1]) {
      const factors: Factor[] = [];
      do {
        const factor = this.factor(depth);
        if (factor === undefined) return undefined;
        factors.push(factor);
      } while (this.take(TIMES));
      sum.push({ sign: sign === "-" ? -1 : 1, factors });
    }
    return sum;
  }

  private factor(depth: number): Factor | undefined {
    const number = this.take(NUMBER);
    if (number) return Number(number[0]);
    const text = this.take(TEXT);
    return text ? { text: text[1] ?? text[2]! } : this.access(depth);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

export interface Subscript {
  access: Access;
  /** Its last part is assigned to or deleted, or only its address is taken. */
  isTarget: boolean;
  start: number;
}

/** What follows the target of an assignment, which may be one of several. */
const ASSIGNED = /^\s*(?:(?:,[^=;]*|\]\s*)?(?<![=!<>])=(?![=>]))/;
const UNREAD = /(?:\b(?:del|delete|sizeof)[\s(]*|(?<!&)&\s*)$/;

/** The access that starts at a place in some code, if it has a subscript. */
export function subscriptAt(source: string, start: number): Subscript | undefined {
  const reader = new Reader(source, start);
  const access = reader.access(0);
  if (!access?.parts.some((part) => "index" in part)) return undefined;
  return { access, start, isTarget: ASSIGNED.test(source.slice(reader.at)) || UNREAD.test(source.slice(0, start)) };
}

/** Texts and comments are passed over, and so are the names of fields. */
const STARTS =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*.*?\*\/|(?:\.|->)#?[\p{ID_Continue}$]+|([\p{ID_Start}_$@][\p{ID_Continue}$]*)/gsu;

export function subscriptsIn(source: string): Subscript[] {
  if (!source.includes("[")) return [];
  return [...source.matchAll(STARTS)].flatMap((match) => (match[1] && subscriptAt(source, match.index)) || []);
}
