import { DEFAULTS, type Dialect, type Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, say } from "../sentence.ts";
import { reasonForTruth, remarkOnComparison } from "./conditions.ts";
import { tellCall, tellFree, tellRaise, tellReturn } from "./flow.ts";
import { lastCall, lastUse } from "./locations.ts";
import { blockName, nameLookup, resolve } from "./names.ts";
import { tellNote } from "./notes.ts";
import { firstHalf, isSecondHalf, locate, parsePath } from "./paths.ts";
import { emptyText, itemNames, print, slotText, typeOf } from "./print.ts";
import { steadiness } from "./steadiness.ts";
import { tellBind, tellMutate } from "./writes.ts";

function tell(scene: Scene): Telling | undefined {
  if (scene.is("bind")) return tellBind(scene);
  if (scene.is("unbind"))
    return { sentence: say`${code(scene.trace.variableOf(scene.event))} ends.`, weight: "routine" };
  if (scene.is("mutate")) return tellMutate(scene);
  if (scene.is("call")) return tellCall(scene);
  if (scene.is("return")) return tellReturn(scene);
  if (scene.is("free")) return tellFree(scene);
  if (scene.is("raise")) return tellRaise(scene);
  return scene.is("note") ? tellNote(scene) : undefined;
}

/** C and C++. */
export const c: Dialect = {
  ...DEFAULTS,
  storesInPlace: true,
  print,
  noun: (state, node) => (state.trace.isScope(node) ? say`scope` : [code(typeOf(state, node))]),
  blockName,
  slotText,
  itemNames,
  emptyText,
  isChangeable: (state, node) => !state.trace.isScope(node),
  isVariable: (role) => role !== "this",
  resolve,
  lastUse,
  lastCall,
  steadiness,
  parsePath,
  locate,
  isWholeTarget: isSecondHalf,
  keyOfTarget: firstHalf,
  nameLookup,
  reasonForTruth,
  remarkOnComparison,
  tell,
};
