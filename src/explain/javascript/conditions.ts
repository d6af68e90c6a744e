// Why a value counts as true or false, and where `===` and `==` do not do what they seem to.
import { nodeOf } from "../../trace/values.ts";
import type { Comparison, DialectCore, Side, Steadiness } from "../dialect-core.ts";
import { objectOf, QUOTED } from "../scene.ts";
import { code, say } from "../sentence.ts";
import { inspect } from "./inspect.ts";

const EQUALITIES = new Set(["==", "===", "!=", "!=="]);

export function reasonForTruth({ value, state }: Side, isTrue: boolean): string | undefined {
  if (value.kind === "plain") {
    if (value.type === "string") return isTrue ? "it is not empty" : "it is empty";
    const isNumber = (value.type === "number" || value.type === "bigint") && value.text !== "NaN";
    return isNumber ? (isTrue ? "it is not zero" : "it is zero") : undefined;
  }
  const object = objectOf(state.trace, value);
  if (!object || !isTrue) return undefined;
  if (object.shape === "function") return "it is a function, and is not called here";
  if (object.type === "Promise") return "it is a promise, whatever its result";
  const isEmpty = state.length(nodeOf(value)) === 0 && state.fields(nodeOf(value)).length === 0;
  return isEmpty ? "every object does, even an empty one" : undefined;
}

export function remarkOnComparison(comparison: Comparison): ReturnType<DialectCore["remarkOnComparison"]> {
  const { left, operator, right, isTrue } = comparison;
  if (!EQUALITIES.has(operator)) return undefined;
  const areSaidEqual = isTrue === operator.startsWith("=");
  const one = left.value;
  const other = right.value;
  if (one.kind === "plain" && other.kind === "plain") {
    if (one.text === "NaN" && other.text === "NaN")
      return { sentence: say`${code("NaN")} is equal to nothing, not even itself.`, isSurprise: true };
    if (one.type === other.type) return undefined;
    if (areSaidEqual) {
      // `x == null` is the usual way to ask for either.
      const isSurprise = one.text !== "null" && other.text !== "null";
      const sentence = say`${code(operator)} lets values of different types be equal: ${code("===")} would be false.`;
      return { sentence, isSurprise };
    }
    const looksAlike = [one, other].some(
      ({ type, text }) => type === "string" && [one.text, other.text].includes(text.slice(1, -1)),
    );
    const sentence = say`Their types differ, and ${code(operator)} converts neither.`;
    return looksAlike && operator.length === "===".length ? { sentence, isSurprise: true } : undefined;
  }
  if (areSaidEqual || one.kind !== "reference" || other.kind !== "reference") return undefined;
  const [first, second] = [left, right].map(({ state, value }) => inspect(state, value, { width: QUOTED }));
  if (first !== second || first!.includes("…")) return undefined;
  const sentence = say`They look alike, but they are two objects, and ${code(operator)} asks only whether they are one.`;
  return { sentence, isSurprise: true };
}

export const steadiness: Steadiness = {
  containers: new Set("Array Object Map Set".split(" ")),
  functions: new Set(
    "Number String console.log Math.abs Math.ceil Math.floor Math.max Math.min Math.round Math.sqrt Math.trunc".split(
      " ",
    ),
  ),
  methods: new Set("charAt get has includes indexOf join slice toLowerCase toUpperCase trim".split(" ")),
  foreseeable: new Set(
    `Array.isArray Boolean Math.PI Math.pow Math.sign Number.isInteger Number.isNaN Object.entries Object.keys
    Object.values isNaN parseFloat parseInt .at .charCodeAt .concat .endsWith .every .filter .find .map .pop .push
    .reduce .reverse .shift .some .split .startsWith`.split(/\s+/),
  ),
  appenders: new Set(["push"]),
  interrupters: new Set("node:vm node:worker_threads vm worker_threads".split(" ")),
};
