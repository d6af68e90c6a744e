import type { Bind, Mutate, ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { DEFAULTS, type Dialect, type Telling } from "../dialect.ts";
import { labelOf } from "../labels.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, prose, say, type Sentence } from "../sentence.ts";
import { tellJavaScriptBind } from "./bindings.ts";
import { linkedKin } from "./chains.ts";
import { reasonForTruth, remarkOnComparison, steadiness } from "./conditions.ts";
import { withUnrecorded } from "../events/unrecorded.ts";
import * as flow from "./flow.ts";
import { inspect } from "./inspect.ts";
import { tellJavaScriptMutate } from "./mutations.ts";
import { blockName, BUILTINS, nameLookup, resolve } from "./names.ts";
import { tellJavaScriptNote } from "./notes.ts";
import { withOuterNames } from "./outer-names.ts";
import { locate, parsePath, slotText } from "./paths.ts";
import { attributeLookup, tellProperty } from "./properties.ts";
import { tellJavaScriptRead } from "./reads.ts";
import { screening } from "./screening.ts";
import { viewRemark, viewsBeside } from "./views.ts";

/** Types whose names are ordinary words in a sentence. */
const WORDS = new Set(["Object", "Array", "Map", "Set", "Date", "Promise", "Proxy", "Generator", "Module"]);

/** Literals, `new`, and the calls that are known to copy or build. */
const MAKES_NEW =
  /^\{.*\}$|^\[[^\]]*\]$|^\[.*[^\w\]]\]$|^(?:structuredClone|JSON\.parse|Array\.from|Object\.(?:create|keys|values|entries))\([^()]*\)$|\.(?:slice|concat|split|toSorted|toReversed|flat)\([^()]*\)$|^[\w$.]+\.(?:map|filter)\((?:[^()]|\([^()]*\))*\)$/s;

function noun(state: State, node: number): Sentence {
  const { trace } = state;
  if (trace.isScope(node)) return trace.blockOf(node).kind === "module" ? say`module` : say`scope`;
  const { shape, type, base } = trace.node(node) as ObjectNode;
  if (base === "arrow") return say`arrow function`;
  if (shape === "function" || shape === "class") return say`${shape}`;
  if (base === "exception") return say`error`;
  if (base === "prototype") return say`prototype`;
  if (WORDS.has(type)) return say`${type.toLowerCase()}`;
  return shape === "instance" || shape === "opaque" ? say`${code(type)} object` : [code(type)];
}

/** Objects that show nothing inside, and that a program does not change. */
const CONSTANTS = new Set(["Promise", "RegExp", "Number", "String", "Boolean", "Symbol", "BigInt", "Module"]);
/** How many items of a frozen array are looked at, for one that can change. */
const GLANCE = 64;

function isChangeable(state: State, node: number, isInside = false): boolean {
  const object = state.trace.node(node);
  if (object.op !== "object" || object.base === "exception") return false;
  const { shape, type, name, frozen } = object;
  if (frozen) {
    const items = isInside ? [] : state.items(node, 0, GLANCE);
    return items.some((item) => nodeOf(item) !== 0 && isChangeable(state, nodeOf(item), true));
  }
  // The runtime's own objects, such as `Math`, have names.
  if (shape === "opaque") return !name && !CONSTANTS.has(type);
  return shape !== "function" && shape !== "class";
}

/** The value that an event stores, if it stores just one. */
function storedBy({ event }: Scene): Value | undefined {
  if (event.op === "bind") return event.value;
  const change = event.op === "mutate" && event.changes.length === 1 ? event.changes[0] : undefined;
  if (change?.kind === "splice") return change.values.length === 1 ? change.values[0] : undefined;
  return change && "value" in change && change.kind !== "link" ? change.value : undefined;
}

/** What is added to the telling of any store. */
function finishStore(scene: Scene<Bind | Mutate>, { sentence, weight }: Telling): Telling {
  const view = viewRemark(scene, storedBy(scene));
  return { sentence: prose(withOuterNames(scene, sentence), view), weight: view ? "surprise" : weight };
}

function tell(scene: Scene): Telling | undefined {
  if (scene.is("read")) return tellJavaScriptRead(scene);
  if (scene.is("attribute")) return tellProperty(scene);
  if (scene.is("bind")) return finishStore(scene, tellJavaScriptBind(scene));
  if (scene.is("mutate")) return withUnrecorded(scene, finishStore(scene, tellJavaScriptMutate(scene)));
  if (scene.is("call")) return flow.tellJavaScriptCall(scene);
  if (scene.is("return")) return flow.tellJavaScriptReturn(scene);
  if (scene.is("yield")) return flow.tellJavaScriptYield(scene);
  if (scene.is("resume")) return flow.tellJavaScriptResume(scene);
  if (scene.is("raise")) return flow.tellJavaScriptRaise(scene);
  if (scene.is("import")) return flow.tellJavaScriptImport(scene);
  return scene.is("note") ? tellJavaScriptNote(scene) : undefined;
}

export const javascript: Dialect = {
  ...DEFAULTS,
  workWords: {
    ready: "Microtasks",
    timed: "Timers",
    promise: "a promise",
    fulfilled: "fulfilled",
    rejected: "rejected",
  },
  print: inspect,
  noun,
  blockName,
  slotText: (state, base, slot) => slotText(state, base, slot, (node) => labelOf(state, javascript, node)),
  isChangeable,
  linkedKin,
  viewsBeside,
  // Other plain objects have nothing in common, so only their contents tell them apart.
  hasLabel: (instance) => !/^(?:Object|ReactElement)$/.test(instance.type) && DEFAULTS.hasLabel(instance),
  isBuiltin: (name) => BUILTINS.has(name),
  makesNew: (source, type) =>
    MAKES_NEW.test(source) || /^new (?:[\w$.]+\.)?([\w$]+)(?:<.*>)?(?:\([^()]*\))?$/s.exec(source)?.[1] === type,
  isVariable: (role) => role !== "this",
  // Nearly every object inherits from a built-in prototype.
  isObviousLink: (trace, name, target) => name === "[[Prototype]]" && objectOf(trace, target)?.library === true,
  isClassLink: (trace, node, name, target) =>
    name === "[[Prototype]]" &&
    objectOf(trace, target)?.name === `${objectOf(trace, { kind: "reference", node })?.type}.prototype`,
  resolve,
  fallback: { operator: "||", falseTexts: new Set("undefined null false 0 -0 0n NaN ''".split(" ")) },
  reasonForTruth,
  remarkOnComparison,
  steadiness,
  screening,
  parsePath,
  locate,
  nameLookup,
  attributeLookup,
  tell,
};
