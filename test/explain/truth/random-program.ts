// One random program in two languages, in which nearly every statement shares something.
import fc from "fast-check";
import type { Line } from "../../record/javascript/random-program.ts";

// L is a list, D a dict or a plain object, B a `Box`, V any variable, E an expression, I an index and K a key.
// S is a set, M a Map or a dict with objects for keys, F a closure and G a generator. Both of those keep a variable `c`.
// Each row has Python's spelling, then JavaScript's if that differs.
const STATEMENTS = [
  ["V = E"],
  ["V = E"],
  ["L = L"],
  ["D = D"],
  ["B = B"],
  ["L = [E, E]"],
  ["L = L[:]", "L = L.slice()"],
  ["L = [*L, E]", "L = [...L, E]"],
  ["L = [E] * 3", "L = Array(3).fill(E)"],
  ["D = dict(D)", "D = { ...D }"],
  ["D = {**D, 'K': E}", "D = { ...D, K: E }"],
  ["B = Box(E)", "B = new Box(E)"],
  ["L[I] = E"],
  ["L[I][I] = E"],
  ["L[0] = L[0]"],
  ["D['K'] = E", "D.K = E"],
  ["D['K'][I] = E", "D.K[I] = E"],
  ["V['K'] = E", "V[I][I] = E"],
  ["B.x = E"],
  ["B.x = B.x"],
  ["L.append(E)", "L.push(E)"],
  ["V.append(E)", "V.push(E)"],
  ["B.x.append(7)", "B.x.push(7)"],
  ["L.insert(0, E)", "L.unshift(E)"],
  ["L.extend([E, E])", "L.push(E, E)"],
  ["D.update(D)", "Object.assign(D, D)"],
  ["V = L.pop()"],
  ["V = [L.pop()][0]"],
  ["V, V = [I, L.pop()]", "[V, V] = [I, L.pop()]"],
  ["L[0:1] = [E, E]", "L.splice(0, 1, E, E)"],
  ["L = L + L", "L = L.concat(L)"],
  ["L.reverse()"],
  ["S.add(B)", "S.add(E)"],
  ["S.discard(B)", "S.delete(V)"],
  ["S = set(S)", "S = new Set(S)"],
  ["M[B] = E", "M.set(B, E)"],
  ["M['K'] = E", "M.set('K', E)"],
  ["M = dict(M)", "M = new Map(M)"],
  ["V = M[B]", "V = M.get(B)"],
  ["F = keep(E)"],
  ["V = F()"],
  ["next(G := loop(E))", "(G = loop(E)).next()"],
  ["V = next(G)", "V = G.next().value"],
  ["B.x = B"],
  ["L[0], L[1] = L[1], L[0]", "[L[0], L[1]] = [L[1], L[0]]"],
];
const CALLS = [["V = f(L, E)"], ["V = g(L, E)"], ["f(L, V)"]];
const EXPRESSIONS = [
  ["L"],
  ["D"],
  ["B"],
  ["V"],
  ["I"],
  ["[I]"],
  ["[E]"],
  ["L[I]"],
  ["B.x"],
  ["D['K']", "D.K"],
  ["{'K': E}", "{ K: E }"],
  ["(E, I)", "[E, I]"],
  ["L[:]", "[...L]"],
  ["dict(D)", "{ ...D }"],
];

const OTHERS = { S: ["sa", "sb"], M: ["ma", "mb"], F: ["fa", "fb"], G: ["ga"] };
const GLOBALS = { L: ["la", "lb", "lc"], D: ["da", "db"], B: ["ba", "bb"], V: ["va", "vb"], ...OTHERS };
const IN_A_FUNCTION = { L: ["la", "lb", "lp", "lp"], D: ["da", "db"], B: ["ba"], V: ["vp"], ...OTHERS };
/** Python would make a global local if a function assigned to it. */
const ASSIGNS_A_GLOBAL = /^[LDBSMF] =|\b[FG]\b/;

function bodiesOf(seed: number, size: number, spelling: number) {
  const choices = fc.sample(fc.nat(), { seed, numRuns: size * 40, unbiased: true });
  const pick = <T>(from: T[]): T => from[choices.pop()! % from.length];
  const expand = (row: string[], names, depth = 0): string =>
    (row[spelling] ?? row[0]).replace(/\b[LDBVEIKSMFG]\b/g, (hole) => {
      if (hole === "E") return expand(pick(depth > 1 ? EXPRESSIONS.slice(0, 5) : EXPRESSIONS), names, depth + 1);
      return pick({ ...names, I: ["0", "1"], K: ["p", "q"] }[hole]);
    });
  const inner = STATEMENTS.filter(([text]) => !ASSIGNS_A_GLOBAL.test(text));
  const functions = ["f", "g"].map((name) => ({
    name,
    body: [1, 2, 3].map(() => expand(pick(inner), IN_A_FUNCTION)),
    result: expand(pick([["lp"], ["vp"], ["[vp]"], ["E"]]), IN_A_FUNCTION),
  }));
  return { functions, main: Array.from({ length: size }, () => expand(pick([...STATEMENTS, ...CALLS]), GLOBALS)) };
}

export function randomPython(seed: number, size: number): string {
  const { functions, main } = bodiesOf(seed, size, 0);
  const guarded = (text: string, indent = "") =>
    [`try:`, `    ${text}`, `except Exception:`, `    pass`].map((line) => indent + line);
  return [
    "class Box:\n    def __init__(self, x):\n        self.x = x",
    "def keep(c):\n    return lambda: c",
    "def loop(c):\n    for _ in range(999):\n        yield c",
    "sa, sb, ma, mb, fa, fb, ga = set(), set(), {}, {}, 0, 0, 0",
    "la, lb, lc, da, db = [1, [2]], [[3], 4], [5, 6], {'p': [7]}, {'q': 8}",
    "ba, bb, va, vb = Box([9]), Box(0), [], 0",
    ...functions.flatMap(({ name, body, result }) => [
      `def ${name}(lp, vp):`,
      ...body.flatMap((text) => guarded(text, "    ")),
      `    return ${result}`,
    ]),
    ...main.flatMap((text) => guarded(text)),
    "pass\n",
  ].join("\n");
}

/** What a closure or a generator of the JavaScript program keeps. Neither changes by being asked. */
export function keptBy(code): [string, unknown][] | undefined {
  if (code[Symbol.toStringTag] === "Generator") return [["c", code.next().value]];
  return typeof code === "function" && code.name === "peek" ? [["c", code()]] : undefined;
}

export function randomJavaScript(seed: number, size: number): Line[] {
  const { functions, main } = bodiesOf(seed, size, 1);
  const globals = Object.values(GLOBALS).flat();
  const guarded = (text: string, visible: string[]) => ({ text: `try { ${text}; } catch {}`, visible });
  const inside = [...globals, "lp", "vp"];
  return [
    { text: "class Box { constructor(x) { this.x = x; } }" },
    { text: "function keep(c) { return function peek() { return c; }; }" },
    { text: "function* loop(c) { for (;;) yield c; }" },
    { text: "let sa = new Set(), sb = new Set(), ma = new Map(), mb = new Map(), fa = 0, fb = 0, ga = 0;" },
    { text: "let la = [1, [2]], lb = [[3], 4], lc = [5, 6], da = { p: [7] }, db = { q: 8 };" },
    { text: "let ba = new Box([9]), bb = new Box(0), va = [], vb = 0;" },
    ...functions.flatMap(({ name, body, result }) => [
      { text: `function ${name}(lp, vp) {` },
      ...body.map((text) => guarded(text, inside)),
      { text: `return ${result};`, visible: inside },
      { text: "}" },
    ]),
    ...main.map((text) => guarded(text, globals)),
    { text: "0;", visible: globals },
  ];
}
