// Why a value counts as true or false, and where `is` and `==` part ways.
import { nodeOf, type Plain, type Value } from "../../trace/values.ts";
import type { Comparison, DialectCore, Side, Steadiness } from "../dialect-core.ts";
import { objectOf, QUOTED } from "../scene.ts";
import { code, say, shorten } from "../sentence.ts";
import { classesOf } from "./classes.ts";
import { repr } from "./repr.ts";

type Remark = ReturnType<DialectCore["remarkOnComparison"]>;

const NUMBERS = new Set(["int", "float", "complex", "bool"]);
const TEXTS = new Set(["str", "bytes"]);
/** The types whose truth is their length, and whose `==` compares their contents. */
const CONTAINERS = new Set(["list", "tuple", "dict", "set", "frozenset", "deque"]);
/** How many values are looked at, to find two objects equal. */
const MOST_COMPARED = 200;

export function reasonForTruth({ value, state }: Side, isTrue: boolean): string | undefined {
  if (value.kind === "plain" && NUMBERS.has(value.type)) return isTrue ? "it is not zero" : "it is zero";
  const emptiness = isTrue ? "it is not empty" : "it is empty";
  if (value.kind === "plain") return TEXTS.has(value.type) ? emptiness : undefined;
  const object = objectOf(state.trace, value);
  if (object?.shape === "function") return isTrue ? "it is a function, and is not called here" : undefined;
  if (object?.type === "generator") return "a generator always does, even with nothing left";
  if (!object || object.base || !CONTAINERS.has(object.type)) return undefined;
  return state.length(nodeOf(value)) + state.omitted(nodeOf(value)) > 0 === isTrue ? emptiness : undefined;
}

/** A number's text in a form that equal numbers of different types share. */
const digitsOf = ({ text }: Plain): string => ({ True: "1", False: "0" })[text] ?? text.replace(/\.0$/, "");

function arePlainEqual(left: Plain, right: Plain): boolean {
  if (left.length !== undefined || right.length !== undefined) return false;
  if (!NUMBERS.has(left.type) || !NUMBERS.has(right.type)) return left.type === right.type && left.text === right.text;
  return digitsOf(left) === digitsOf(right) && !left.text.includes("nan");
}

/** True only where `==` would be for certain: for plain values, and built-in containers of them. */
function areEqual(left: Side, right: Side, budget = { left: MOST_COMPARED }): boolean {
  if (budget.left-- <= 0) return false;
  if (left.value.kind === "plain" && right.value.kind === "plain") return arePlainEqual(left.value, right.value);
  const one = nodeOf(left.value);
  const other = nodeOf(right.value);
  // A container takes an item to be equal to itself, without asking.
  if (one && one === other) return true;
  const { type, base, shape } = objectOf(left.state.trace, left.value) ?? {};
  const twin = objectOf(left.state.trace, right.value);
  if (!type || base || !CONTAINERS.has(type) || twin?.type !== type || twin.base) return false;
  const length = left.state.length(one);
  if (length > budget.left || length !== right.state.length(other)) return false;
  if (left.state.omitted(one) || right.state.omitted(other)) return false;
  const match = (a: Value | undefined, b: Value | undefined): boolean =>
    a && b ? areEqual({ ...left, value: a }, { ...right, value: b }, budget) : a === b;
  if (shape === "sequence") {
    const items = right.state.items(other);
    return left.state.items(one).every((item, index) => match(item, items[index]));
  }
  return left.state.entries(one).every(({ key, value }) => {
    const entry = right.state.entry(other, key);
    return entry !== undefined && match(value, entry.value);
  });
}

/** The name of the class, if both are objects with equal fields of one class of the program that has no `__eq__`. */
function classWithoutEquality({ left, right }: Comparison): string | undefined {
  const { state } = right;
  const one = nodeOf(left.value);
  const other = nodeOf(right.value);
  const object = objectOf(state.trace, left.value);
  if (object?.shape !== "instance" || object.base || object.library || !other || one === other) return undefined;
  const classes = classesOf(state, one);
  if (classes.length === 0 || classes[0] !== classesOf(state, other)[0]) return undefined;
  const isSilent = (node: number): boolean => {
    const { block, name } = objectOf(state.trace, { kind: "reference", node }) ?? {};
    return name === "object" || (block !== undefined && !state.field(node, "__eq__") && !state.field(node, "__ne__"));
  };
  const fields = state.fields(one);
  const isAlike = ([name, value]: [string, Value]): boolean => {
    const twin = state.field(other, name);
    return twin !== undefined && areEqual({ state, value }, { state, value: twin });
  };
  const areAlike = fields.length > 0 && fields.length === state.fields(other).length && fields.every(isAlike);
  return areAlike && classes.every(isSilent) ? object.type : undefined;
}

function remarkOnIdentity({ left, right }: Comparison, areOne: boolean): Remark {
  const { value } = left;
  if (!areOne) {
    const sentence = say`The two are equal, so ${code("==")} would be true, but ${code("is")} asks whether they are one object.`;
    return areEqual(left, right) ? { sentence, isSurprise: true } : undefined;
  }
  if (value.kind !== "plain" || value.type === "bool" || !(NUMBERS.has(value.type) || TEXTS.has(value.type)))
    return undefined;
  const sentence = say`They are one object here, but equal values need not be: ${code("==")} is what compares values.`;
  return { sentence, isSurprise: false };
}

function remarkOnEquality(comparison: Comparison, areSaidEqual: boolean): Remark {
  const { left, right } = comparison;
  const plains = [left.value, right.value].filter((value) => value.kind === "plain");
  if (areSaidEqual) {
    const type = objectOf(left.state.trace, left.value)?.type;
    const areTwo = type && nodeOf(right.value) && nodeOf(right.value) !== nodeOf(left.value);
    const sentence = say`They are equal, but they are two objects: ${code("is")} would be false.`;
    return areTwo ? { sentence, isSurprise: false } : undefined;
  }
  if (plains.length === 2) {
    if (plains.some(({ type, text }) => type === "float" && text === "nan"))
      return { sentence: say`${code("nan")} is equal to nothing, not even itself.`, isSurprise: true };
    const text = plains.find(({ type }) => type === "str");
    const number = plains.find(({ type }) => type === "int" || type === "float");
    const looksAlike = text && text.text.slice(1, -1) === number?.text;
    return looksAlike ? { sentence: say`A string is never equal to a number.`, isSurprise: true } : undefined;
  }
  const name = classWithoutEquality(comparison);
  if (!name) return undefined;
  const sentence = say`Their fields are equal, but ${code(name)} has no ${code("__eq__")}, so ${code("==")} asks whether they are one object, as ${code("is")} does.`;
  return { sentence, isSurprise: true };
}

export function remarkOnComparison(comparison: Comparison): Remark {
  const { operator, isTrue } = comparison;
  if (operator === "is" || operator === "is not") return remarkOnIdentity(comparison, isTrue === (operator === "is"));
  if (operator === "==" || operator === "!=") return remarkOnEquality(comparison, isTrue === (operator === "=="));
  return undefined;
}

const STRINGS = /"[^"\\]*"|'[^'\\]*'/g;

/** Whether an expression is one list, dict or set in brackets. `[1][0]` and `[1] + [2]` are not. */
function isDisplay(source: string): boolean {
  const bare = source.replace(STRINGS, "");
  if (!/^[[{][^"'#]*$/.test(bare)) return false;
  let depth = 0;
  for (const { 0: bracket, index } of bare.matchAll(/[[\]{}]/g)) {
    depth += "[{".includes(bracket) ? 1 : -1;
    if (depth === 0) return index === bare.length - 1;
  }
  return false;
}

/** Whether a display of constants is written just as a value prints, but for its quotes. */
function spellsOut(display: string, { state, value }: Side): boolean {
  if (/[^\d\s[\]{}(),:.-]/.test(display.replace(STRINGS, ""))) return false;
  return repr(state, value, { width: MOST_COMPARED }) === display.replace(STRINGS, (text) => `'${text.slice(1, -1)}'`);
}

/** `items is []`. */
export function remarkOnUnseen(source: string, operator: string, other?: Side): Remark {
  if ((operator !== "is" && operator !== "is not") || !isDisplay(source)) return undefined;
  const display = code(shorten(source, QUOTED));
  const sentence =
    other && spellsOut(source, other)
      ? say`The two are equal, but ${display} makes a new object, and ${code("is")} asks whether they are one. Use ${code(operator === "is" ? "==" : "!=")}.`
      : say`${display} makes a new object, so the other side is never that one, whatever it holds. ${code("==")} compares contents.`;
  return { sentence, isSurprise: true };
}

export const steadiness: Steadiness = {
  containers: new Set("list tuple dict set frozenset".split(" ")),
  functions: new Set("abs bool float int len max min print range round sorted str sum time.sleep math.sqrt".split(" ")),
  methods: new Set("count endswith get isalpha isdigit join lower split startswith strip upper".split(" ")),
  foreseeable: new Set(
    `all any chr dict divmod enumerate isinstance ord pow reversed set type zip math.ceil math.floor math.gcd
    math.inf math.pi .append .copy .find .index .isalnum .islower .isspace .isupper .items .keys .pop .popleft
    .replace .values`.split(/\s+/),
  ),
  appenders: new Set(["append"]),
  interrupters: new Set("_thread asyncio concurrent ctypes faulthandler multiprocessing signal threading".split(" ")),
};
