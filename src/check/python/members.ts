// Names that look like a class's member, but that skip the class body.
import type { Slot, Use } from "./tree.ts";

/** The variable of a class body around this use that has its name and was passed over. */
export function skippedMember({ resolution }: Use): Slot | undefined {
  return resolution.crossed.find(({ why, passed }) => why === "class-body" && passed && !passed.implicit)?.passed;
}
