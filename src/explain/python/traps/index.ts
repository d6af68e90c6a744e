// The classic traps. Some are told from a note that the probe leaves, and the others from the events around them.
import type { PythonKeyword } from "../../../trace/keywords/python.ts";
import type { Bind, Note, Read } from "../../../trace/ops.ts";
import type { Telling } from "../../dialect.ts";
import { tellUnrecorded } from "../../events/unrecorded.ts";
import type { Scene } from "../../scene.ts";
import type { Sentence } from "../../sentence.ts";
import { wordingOf } from "../../wording.ts";
import { ARRAY_NOTES } from "../arrays/writes.ts";
import { tellPassedOver } from "../passed-over.ts";
import { earlierTestRemark } from "../test-runs.ts";
import type { NoteTeller } from "./facts.ts";
import { earlyIterableRemark, lateReadRemark } from "./generators.ts";
import {
  leftOriginalRemark,
  missedChangeRemark,
  secondRunRemark,
  tellImportedAgain,
  tellImportedBefore,
} from "./imports.ts";
import { tellPartlyUsed, tellResized, tellShifted, tellShrunk, tellUsedUp } from "./iterators.ts";
import { changedKeyRemark } from "./keys.ts";
import { tellNoIndex, tellNoKey } from "./missing-item.ts";
import { captureRemark } from "./patterns.ts";
import { refusalRemark } from "./refusals.ts";
import { cachedRemark, tellDropped, tellKeptNone, tellMemory, tellTime, tellUnstarted } from "./results.ts";

const NOTES: Record<PythonKeyword<"topic">, NoteTeller> = {
  "used up": tellUsedUp,
  "partly used": tellPartlyUsed,
  shifted: tellShifted,
  shrunk: tellShrunk,
  resized: tellResized,
  "kept none": tellKeptNone,
  dropped: tellDropped,
  unstarted: tellUnstarted,
  "no index": tellNoIndex,
  "no key": tellNoKey,
  "imported before": tellImportedBefore,
  "imported again": tellImportedAgain,
  unrecorded: tellUnrecorded,
  "passed over": tellPassedOver,
  memory: tellMemory,
  time: tellTime,
  ...ARRAY_NOTES,
};

export const tellPythonNote = (scene: Scene<Note>): Telling | undefined => wordingOf(NOTES, scene.event.topic)?.(scene);

function trapInRead(scene: Scene<Read>): Sentence | undefined {
  const { trace, event } = scene;
  const isInComprehension = scene.block.kind === "comprehension";
  if (!event.scope || event.miss || !(isInComprehension || trace.files.length > 1)) return undefined;
  const variable = { scope: event.scope, name: trace.variableOf(event) };
  const value = scene.valueOf(variable);
  if (!value) return undefined;
  return (
    missedChangeRemark(scene, variable, value) ??
    (isInComprehension ? lateReadRemark(scene, variable, value) : undefined)
  );
}

function trapInBind(scene: Scene<Bind>): Sentence | undefined {
  const { trace, event, site } = scene;
  if (event.how) return undefined;
  if (site.role === "parameter") return earlierTestRemark(scene);
  if (site.role === "pattern") return captureRemark(scene);
  if (site.role === "loop") return earlyIterableRemark(scene);
  if (site.role !== "assignment" && site.role !== "augmented") return undefined;
  return leftOriginalRemark(scene, { scope: event.scope, name: trace.variableOf(event) }) ?? cachedRemark(scene);
}

/** What an event's own sentence leaves out, if the event springs a trap. */
export function trapIn(scene: Scene): Sentence | undefined {
  if (scene.is("read")) return trapInRead(scene);
  if (scene.is("bind")) return trapInBind(scene);
  if (scene.is("import")) return secondRunRemark(scene);
  if (scene.is("raise")) return refusalRemark(scene);
  return scene.is("mutate") ? changedKeyRemark(scene) : undefined;
}
