// Acorn searches a list for each name that is declared, which in a scope of thousands of names takes quadratic time.
import type { Parser } from "acorn";

/** A shorter list is searched sooner than it is indexed. */
const LONG = 100;

interface Internals {
  currentScope(): Record<"lexical" | "var" | "functions", string[]>;
  declareName: (name: string, bindingType: number, at: number) => void;
}

function indexIfLong(names: string[]): void {
  if (names.length < LONG || Object.hasOwn(names, "indexOf")) return;
  const places = new Map(names.map((name, place) => [name, place] as const).reverse());
  names.indexOf = (name) => {
    const place = places.get(name);
    // The TypeScript parser cuts a list short when it takes back a guess.
    return place !== undefined && names[place] === name ? place : -1;
  };
  names.push = (...added) => {
    for (const name of added) {
      if (names.indexOf(name) < 0) places.set(name, names.length);
      names[names.length] = name;
    }
    return names.length;
  };
}

/** Makes the parser keep an index of each long list of declared names. */
export function indexLongScopes(parser: Parser): void {
  const internals = parser as unknown as Internals;
  const { declareName } = internals;
  internals.declareName = (name, bindingType, at) => {
    const scope = internals.currentScope();
    indexIfLong(scope.lexical);
    indexIfLong(scope.var);
    indexIfLong(scope.functions);
    declareName.call(parser, name, bindingType, at);
  };
}
