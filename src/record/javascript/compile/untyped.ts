// An expression as a sentence names it: `(user as any).tags!` is `user.tags`.

const SPACES = /\s+/g;
/** Parentheses that only a cast needed. */
const NEEDLESS = /(?<![\w$)\].])\(([\w$.]+)\)(?=[.[])/g;

/** `erased` is `written` with blanks in place of its types. */
export function withoutTypes(written: string, erased: string): string {
  if (erased === written) return written;
  const closed = erased.replace(SPACES, (gap, at: number) => {
    if (written.startsWith(gap, at)) return gap;
    const isTight = /^[([]?$/.test(erased[at - 1] ?? "") || /^[.,;()[\]?]?$/.test(erased[at + gap.length] ?? "");
    return isTight ? "" : " ";
  });
  return closed.replace(NEEDLESS, "$1");
}
