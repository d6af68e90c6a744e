import type { PythonKeyword } from "../../trace/keywords/python.ts";
import type { Attribute, Mutate, ObjectNode, Read, Return } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf } from "../../trace/values.ts";
import { DEFAULTS, type Dialect, type Telling } from "../dialect.ts";
import { tellBind } from "../events/bind.ts";
import {
  ENDINGS,
  type Endings,
  PAUSES,
  type Pauses,
  returnStatement,
  tellRaise,
  tellResume,
  tellReturn,
  tellYield,
} from "../events/flow.ts";
import { ACTORS, tellMutate } from "../events/mutate.ts";
import { withSurprises } from "../events/target.ts";
import { IMPORTS, type Imports, tellImport } from "../events/world.ts";
import { labelOf } from "../labels.ts";
import type { Scene } from "../scene.ts";
import { code, type Phrase, say, type Sentence } from "../sentence.ts";
import { wordingOf } from "../wording.ts";
import { elementLabels, isArray, isQuietLink } from "./arrays/buffers.ts";
import { elementIn } from "./arrays/elements.ts";
import { arrayCaveats } from "./arrays/sharing.ts";
import { tellArrayChange } from "./arrays/writes.ts";
import { operatorOf, patchName, statementOf, tellPythonBind, tellPythonUnbind } from "./bindings.ts";
import { BUILTINS } from "./builtins.ts";
import { isChangeable } from "./changeable.ts";
import { itemNames } from "./classes.ts";
import { reasonForTruth, remarkOnComparison, remarkOnUnseen, steadiness } from "./conditions.ts";
import { isInLoop } from "./loops.ts";
import { tellEnumSetUp, tellMemberChange } from "./machinery.ts";
import { blockName, isEngineName, nameLookup, outerScope, resolve } from "./names.ts";
import { explainNotCallable } from "./not-callable.ts";
import { locate, parsePath, slotText } from "./paths.ts";
import { attributeLookup, tellPythonAttribute, tellPythonRead } from "./reads.ts";
import { repr } from "./repr.ts";
import { screening } from "./screening.ts";
import { withoutDifference } from "./test-runs.ts";
import { withCause } from "./traps/facts.ts";
import { tellPythonNote, trapIn } from "./traps/index.ts";
import { tellSharedNext } from "./traps/iterators.ts";
import { withUnrecorded } from "../events/unrecorded.ts";
import { throughView, withView } from "./views.ts";

/** Types whose names are ordinary words in a sentence. */
const WORDS = new Set(
  "list tuple dict set frozenset deque bytearray range module method property generator coroutine".split(" "),
);

/** Displays, comprehensions, slices, operators, and the calls that are known to copy or build. */
const MAKES_NEW =
  /^[[{].*[\]}]$|^[^[\]]+\[[^[\]]*:[^[\]]*\]$|^[\w.]+ *[-+*|&^] |^\[.*\] *[+*] |^(?:sorted|(?:copy\.)?(?:deep)?copy)\(|\.(?:copy|split)\([^()]*\)$|^lambda\b/s;
/** `{...}[key]` starts and ends as a display does. */
const ITEM_OF_DISPLAY = /^[[{].*[\]}]\[[^[\]:]*\]$/s;

const PYTHON_ACTORS: Record<PythonKeyword<"mutateHow">, string> = {
  ...ACTORS,
  shared: "unrecorded code",
  patch: "the patch",
  restore: "the end of the patch",
};
const PYTHON_ENDINGS: Endings<PythonKeyword<"returnHow">> = ENDINGS;
const PYTHON_PAUSES: Pauses<PythonKeyword<"yieldHow">> = PAUSES;
const PYTHON_IMPORTS: Imports<PythonKeyword<"importHow">> = IMPORTS;

function noun(state: State, node: number): Sentence {
  const { trace } = state;
  if (trace.isScope(node)) return trace.blockOf(node).kind === "module" ? say`module` : say`scope`;
  const { shape, type, base, name } = trace.node(node) as ObjectNode;
  if (name === "<lambda>") return say`lambda`;
  if (shape === "function" && state.link(node, "self")) return say`method`;
  if (shape === "function" || shape === "class") return say`${shape}`;
  if (WORDS.has(type)) return say`${type}`;
  if (base === "exception") return say`exception`;
  return shape === "instance" || shape === "opaque" ? say`${code(type)} object` : [code(type)];
}

function actorOf(scene: Scene<Mutate>): Phrase {
  const { by, how } = scene.event;
  if (by) return code(by);
  if (scene.site.role === "augmented" && how !== "unseen") return operatorOf(scene);
  return how === "shared" ? "this line" : (wordingOf(PYTHON_ACTORS, how) ?? "something");
}

function tellPythonMutate(scene: Scene<Mutate>): Telling {
  const { event, site, before } = scene;
  const ofArray = tellArrayChange(scene, () => actorOf(scene));
  if (ofArray) return ofArray;
  if (event.how === "augmented") return tellMutate(scene, PYTHON_ACTORS, operatorOf(scene));
  if (event.how === "patch") return tellMutate(scene, PYTHON_ACTORS, patchName(scene));
  if (event.how === "restore") return tellMutate(scene, PYTHON_ACTORS, `the end of ${patchName(scene)}`);
  if (event.by === "__missing__") return tellMutate(scene, PYTHON_ACTORS, "reading a missing key");
  const isDeletion = (event.how === "item" || event.how === "attribute") && /^del\b/.test(statementOf(scene));
  // The variable or attribute that a namespace's entry stands for has an event of its own.
  const isNamespace = before.link(event.node, "namespace of") !== undefined;
  const isSnapshot = site.subject === "locals()" && scene.block.kind === "function";
  const telling = withView(scene, tellMutate(scene, PYTHON_ACTORS, isDeletion ? code("del") : undefined));
  const view = throughView(scene);
  if (view) return withSurprises(telling.sentence, view);
  if (isSnapshot)
    return withSurprises(telling.sentence, say`In a function that dict is a copy, so no variable changes.`);
  return isNamespace || event.by === "locals" || event.by === "dataclass" ? { ...telling, weight: "routine" } : telling;
}

/** Python itself calls these, and nobody looks at their `None`. */
const PROCEDURES = new Set(["__init__", "__post_init__", "__del__", "__setattr__", "__setitem__", "__delitem__"]);

function tellPythonReturn(scene: Scene<Return>): Telling {
  const { name } = scene.trace.blockOf(scene.event.scope);
  const isDone = scene.event.how === "implicit" && PROCEDURES.has(name);
  return tellReturn(scene, isDone ? say`${code(name)} is done.` : returnStatement(scene, PYTHON_ENDINGS));
}

function withSharedNext(scene: Scene<Read>, read: Telling): Telling {
  const shared = tellSharedNext(scene);
  if (!shared) return read;
  return read.weight === "routine" ? shared : withSurprises(undefined, read, shared);
}

/** `df.price` goes through `__getattr__`, which is how everybody reads a column. */
function withoutColumnSurprise({ event, before }: Scene<Attribute>, telling: Telling): Telling {
  const isColumn = event.via === "getattr" && isArray(before, nodeOf(event.subject));
  return isColumn && telling.weight === "surprise" ? { ...telling, weight: "routine" } : telling;
}

function tellEvent(scene: Scene): Telling | undefined {
  if (scene.is("note")) return tellPythonNote(scene);
  if (scene.is("read")) return withSharedNext(scene, tellPythonRead(scene));
  if (scene.is("attribute")) return withoutColumnSurprise(scene, tellPythonAttribute(scene));
  if (scene.is("bind")) return tellPythonBind(scene);
  if (scene.is("unbind")) return tellPythonUnbind(scene);
  if (scene.is("mutate")) return tellEnumSetUp(scene) ?? tellMemberChange(scene) ?? tellPythonMutate(scene);
  if (scene.is("return")) return tellPythonReturn(scene);
  if (scene.is("yield")) return tellYield(scene, PYTHON_PAUSES);
  if (scene.is("import")) return tellImport(scene, PYTHON_IMPORTS);
  if (scene.is("raise")) {
    const { callee, type } = scene.event;
    const telling = tellRaise(scene, callee && explainNotCallable(scene, callee), withoutDifference(scene.event));
    return type === "SystemExit" ? { ...telling, weight: "change" } : telling;
  }
  if (scene.is("resume")) {
    const { value } = scene.event;
    return tellResume(scene, value?.kind !== "plain" || value.type !== "NoneType");
  }
  return undefined;
}

function tell(scene: Scene): Telling | undefined {
  const trap = trapIn(scene);
  const telling = tellEvent(scene) ?? (trap && scene.is("bind") ? tellBind(scene) : undefined);
  return telling && withUnrecorded(scene, withCause(telling, trap));
}

export const python: Dialect = {
  ...DEFAULTS,
  print: repr,
  noun,
  blockName,
  slotText: (state, base, slot) => slotText(state, base, slot, (node) => labelOf(state, python, node)),
  isChangeable,
  hasLabel: (instance) => instance.base === "dataclass" || DEFAULTS.hasLabel(instance),
  isBuiltin: (name) => BUILTINS.has(name),
  makesNew: (source, type) =>
    (MAKES_NEW.test(source) && !ITEM_OF_DISPLAY.test(source)) ||
    /^(?:[\w.]+\.)?(\w+)\([^.]*\)$/s.exec(source)?.[1] === type,
  isPlaceholder: (name) => /^<.*>$/.test(name),
  isEngineName,
  itemNames,
  itemLabels: elementLabels,
  isQuietLink,
  caveatsOn: arrayCaveats,
  outerScope,
  isInLoop,
  resolve,
  casesFallThrough: false,
  fallback: { operator: "or", falseTexts: new Set("None False 0 0.0 -0.0 '' b''".split(" ")) },
  reasonForTruth,
  remarkOnComparison,
  remarkOnUnseen,
  steadiness,
  screening,
  parsePath,
  locate,
  elementIn,
  nameLookup,
  attributeLookup,
  tell,
};
