// Weighs the signs that a missing name is a slip against the signs that something out of sight supplies it.
import { BUILTINS } from "../../scopes/python/builtins.ts";
import { remembered, rememberedPairs } from "../lookup.ts";
import { meantName } from "../spelling.ts";
import { isStandard } from "./exports.ts";
import { addTo, type PythonFile } from "./file.ts";
import { frameOf, outwards, parentOf, type Slot, type Use } from "./tree.ts";
import { PYTHON_2_NAMES } from "./versions.ts";

/** So that a name of three letters, such as `len`, may have a typo. */
const UNCOUNTED_LETTERS = 1;
/** Each guess at a spelling goes through every visible name, so a file gets only so many. */
const MOST_GUESSES = 50;
/** A slip is seldom made in so many functions, and so many different ones seldom stay in one file. */
const FEWEST_FRAMES = 3;
const FEWEST_NAMES = 4;
/** How far into a file its header is sought, in characters. */
const HEADER = 600;

const OTHER_LANGUAGES = new Map(Object.entries({ true: "True", false: "False", null: "None", none: "None" }));

export const scopesByName = remembered(({ analysis }: PythonFile) => {
  const scopes = new Map<string, Slot["scope"][]>();
  for (const scope of analysis.scopes) for (const name of scope.variables.keys()) addTo(scopes, name, scope);
  return scopes;
});

const guessesOf = remembered<PythonFile, Set<string>>(() => new Set());

/** The visible name that a missing one is a misspelling of. */
export const nearName = rememberedPairs((file: PythonFile, use: Use): string | undefined => {
  const guesses = guessesOf(file);
  if (guesses.size >= MOST_GUESSES && !guesses.has(use.name)) return undefined;
  guesses.add(use.name);
  const visible = use.resolution.crossed.flatMap(({ scope, why }) =>
    why === "absent" ? [...scope.variables.keys()] : [],
  );
  return OTHER_LANGUAGES.get(use.name) ?? meantName(use.name, [...visible, ...BUILTINS], UNCOUNTED_LETTERS);
});

function looksLikeSlip(file: PythonFile, use: Use): boolean {
  const { name } = use;
  const isKnown = isStandard(name) || PYTHON_2_NAMES.has(name) || scopesByName(file).has(name);
  return isKnown || file.attributes(name).length > 0 || nearName(file, use) !== undefined;
}

const lackingIn = remembered(({ analysis }: PythonFile) => {
  const byName = new Map<string, Use[]>();
  for (const use of analysis.references) if (use.resolution.place === "nowhere") addTo(byName, use.name, use);
  return byName;
});

const lacksManyNames = remembered(
  (file: PythonFile): boolean =>
    [...lackingIn(file).values()].filter(([first]) => !looksLikeSlip(file, first!)).length >= FEWEST_NAMES,
);

const isWidespread = remembered(
  (uses: readonly Use[]): boolean => new Set(uses.map(({ node }) => frameOf(node))).size >= FEWEST_FRAMES,
);

const isProgram = remembered(({ analysis }: PythonFile): boolean => /^#!|["']__main__["']/.test(analysis.source.text));

const runsOnImport = ({ node }: Use): boolean =>
  frameOf(node).type === "Module" && [...outwards(node)].every(([{ type }]) => type !== "If" && type !== "Try");

/**
 * Whether the file could hardly ever have worked unless something gives it the name, and nothing shows a slip. Mistakes
 * that last are in code that seldom runs.
 */
export function isTooPlainToMiss(file: PythonFile, use: Use): boolean {
  if (use.resolution.variable || isProgram(file) || looksLikeSlip(file, use)) return false;
  if (file.modules.isInPackage(file) && runsOnImport(use)) return true;
  return isWidespread(lackingIn(file).get(use.name) ?? []) || lacksManyNames(file);
}

/** A tool may finish a file that it has written, or join it to others. */
export const isGenerated = remembered(({ analysis }: PythonFile): boolean =>
  /^#.*(?:\b(?:auto-?)?generated (?:by|from|file)|do not edit)/im.test(analysis.source.text.slice(0, HEADER)),
);

/** A template's `{{ name }}` parses as a set in a set, which no program can make. */
export function isPlaceholder({ node }: Use): boolean {
  let whole = parentOf(node);
  while (["Attribute", "Subscript", "Call", "BinOp"].includes(whole.type)) whole = parentOf(whole);
  return whole.type === "Set" && parentOf(whole).type === "Set";
}
