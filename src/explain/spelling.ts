import { distance } from "fastest-levenshtein";
import { code, say, type Sentence } from "./sentence.ts";

/** The shortest words in which one slip, and two, are still taken for a typo. */
const LETTERS_FOR_ONE_SLIP = 3;
const LETTERS_FOR_TWO_SLIPS = 8;

const letters = (word: string): string => [...word].sort().join("");

/** How far a typo is from a name. Case costs nothing, and two letters swapped are one slip. */
function slips(typo: string, name: string): number {
  const a = typo.toLowerCase();
  const b = name.toLowerCase();
  const edits = distance(a, b);
  return edits === 2 && letters(a) === letters(b) ? 1 : edits;
}

/** People seldom get the first letter of a short word wrong, and another number means another thing. */
function isPlausible(typo: string, name: string, cost: number): boolean {
  if (cost === 0) return true;
  if (typo.replace(/\D/g, "") !== name.replace(/\D/g, "") && /\d/.test(typo)) return false;
  if (typo.length >= LETTERS_FOR_TWO_SLIPS) return cost <= 2;
  const isSameStart = typo[0]?.toLowerCase() === name[0]?.toLowerCase();
  const isOnlyOrder = letters(typo) === letters(name);
  const isCut = name.endsWith(typo) && (typo.length > LETTERS_FOR_ONE_SLIP || name.startsWith("_"));
  return cost === 1 && typo.length >= LETTERS_FOR_ONE_SLIP && (isSameStart || isOnlyOrder || isCut);
}

/** The name that is closest to a typo, if one is close enough to be what was meant. */
export function nearest(typo: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const cost = name === typo || Math.abs(name.length - typo.length) > 2 ? Infinity : slips(typo, name);
    if (cost >= least || !isPlausible(typo, name, cost)) continue;
    best = name;
    least = cost;
  }
  return best;
}

/** "Did you mean `total`?" */
export function didYouMean(typo: string, names: Iterable<string>): Sentence | undefined {
  const name = nearest(typo, names);
  return name === undefined ? undefined : say`Did you mean ${code(name)}?`;
}
