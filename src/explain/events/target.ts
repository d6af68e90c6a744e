// What all sentences about a binding start from.
import type { Bind, Unbind } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import { keyOf, nodeOf, type Value } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import type { Spot } from "../sharers.ts";
import type { Scene } from "../scene.ts";
import { type Part, type Phrase, prose } from "../sentence.ts";

/** The variable that an event binds or unbinds. */
export function targetOf({ trace, event }: Scene<Bind | Unbind>): Variable {
  return { scope: event.scope, name: trace.variableOf(event) };
}

/** The target, as one of the places that hold its value. */
export function targetSpot(scene: Scene<Bind | Unbind>): Spot {
  const { scope, name } = targetOf(scene);
  return { owner: scope, slot: { node: scope, name } };
}

/** The target's name as it was typed. */
export function targetName(scene: Scene<Bind | Unbind>): Part {
  return scene.variable(targetOf(scene), scene.event.name ?? scene.site.name);
}

/** A remark that is only words is a surprise. One that is a telling says for itself whether it is. */
export type Remark = Phrase | Telling;

const isTelling = (remark: Remark): remark is Telling => typeof remark === "object" && "weight" in remark;

export const isSurprising = (remark: Remark): boolean => (isTelling(remark) ? remark.weight === "surprise" : !!remark);

/** A plain statement of what happened, with any remarks after it. */
export function withSurprises(statement: Phrase, ...remarks: Remark[]): Telling {
  const isSurprise = remarks.some(isSurprising);
  const sentences = remarks.map((remark) => (isTelling(remark) ? remark.sentence : remark));
  return { sentence: prose(statement, ...sentences), weight: isSurprise ? "surprise" : "change" };
}

export function isSameValue(a: Value | undefined, b: Value): boolean {
  if (a?.kind === "pointer" || b.kind === "pointer") return a !== undefined && keyOf(a) === keyOf(b);
  if (a?.kind !== "plain" || b.kind !== "plain") return nodeOf(a) !== 0 && nodeOf(a) === nodeOf(b);
  return a.type === b.type && a.text === b.text && a.length === undefined && b.length === undefined;
}
