import type { ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import type { Dialect, Telling } from "../dialect.ts";
import { tellRaise, tellResume } from "../events/flow.ts";
import { tellMutate } from "../events/mutate.ts";
import type { Scene } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";
import { operatorOf, tellPythonBind, tellPythonUnbind } from "./bindings.ts";
import { BUILTINS } from "./builtins.ts";
import { explainNotCallable } from "./missing-attribute.ts";
import { blockName, nameLookup, resolve } from "./names.ts";
import { locate, parsePath, slotText } from "./paths.ts";
import { attributeLookup, tellPythonAttribute, tellPythonRead } from "./reads.ts";
import { repr } from "./repr.ts";

/** Types whose names are ordinary words in a sentence. */
const WORDS = new Set(
  "list tuple dict set frozenset deque bytearray range module method property generator coroutine".split(" "),
);

/** Displays, comprehensions, slices, operators, and the calls that are known to copy or build. */
const MAKES_NEW =
  /^[[{].*[\]}]$|^[^[\]]+\[[^[\]]*:[^[\]]*\]$|^[\w.]+ *[-+*|&^] |^\[.*\] *[+*] |^(?:sorted|(?:copy\.)?(?:deep)?copy)\(|\.(?:copy|split)\([^()]*\)$|^lambda\b/s;

function noun({ trace }: State, node: number): Sentence {
  if (trace.isScope(node)) return trace.blockOf(node).kind === "module" ? say`module` : say`scope`;
  const { shape, type, base } = trace.node(node) as ObjectNode;
  if (shape === "function" || shape === "class") return say`${shape}`;
  if (WORDS.has(type)) return say`${type}`;
  if (base === "exception") return say`exception`;
  return shape === "instance" || shape === "opaque" ? say`${code(type)} object` : [code(type)];
}

function isChangeable({ trace }: State, node: number): boolean {
  const object = trace.node(node);
  if (object.op !== "object" || object.frozen || object.base === "enum" || object.base === "exception") return false;
  const { shape, type } = object;
  return shape === "sequence" || shape === "set" || shape === "mapping" || shape === "instance" || type === "ndarray";
}

function tell(scene: Scene): Telling | undefined {
  if (scene.is("read")) return tellPythonRead(scene);
  if (scene.is("attribute")) return tellPythonAttribute(scene);
  if (scene.is("bind")) return tellPythonBind(scene);
  if (scene.is("unbind")) return tellPythonUnbind(scene);
  if (scene.is("mutate")) return scene.event.how === "augmented" ? tellMutate(scene, operatorOf(scene)) : undefined;
  if (scene.is("raise")) return tellRaise(scene, scene.event.callee && explainNotCallable(scene, scene.event.callee));
  if (scene.is("resume")) {
    const { value } = scene.event;
    return tellResume(scene, value?.kind !== "plain" || value.type !== "NoneType");
  }
  return undefined;
}

export const python: Dialect = {
  print: repr,
  noun,
  blockName,
  slotText,
  isChangeable,
  isBuiltin: (name) => BUILTINS.has(name),
  makesNew: (source, type) => MAKES_NEW.test(source) || /^(?:[\w.]+\.)?(\w+)\([^.]*\)$/s.exec(source)?.[1] === type,
  resolve,
  parsePath,
  locate,
  nameLookup,
  attributeLookup,
  tell,
};
