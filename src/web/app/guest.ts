// A program that the address names: a link, or an example of the course. It never touches the visitor's draft.
import { effect, untracked } from "@preact/signals";
import type { Lesson } from "../course/lessons.ts";
import type { Link } from "../share/link.ts";
import type { Session } from "./session.ts";

export interface Guest extends Link {
  /** With its `#`. */
  fragment: string;
  lesson?: Lesson;
  /** What the visitor should know about how it was read. */
  remark?: string;
}

/** Undefined for a fragment that names no program. Throws an error whose message is fit to show. */
export async function guestOf(fragment: string): Promise<Guest | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  if (fields.has("example")) {
    const { lessonNamed } = await import("../course/lessons.ts");
    const lesson = await lessonNamed(fields.get("example")!);
    const { files } = lesson.version;
    return {
      fragment,
      lesson,
      program: { files, entry: files[0]!.path },
      ...(fields.has("predict") && { predict: true }),
    };
  }
  if (fields.has("code")) return { fragment, ...(await import("../share/python-tutor.ts")).readTutorLink(fields) };
  if (!/^#v\d/.test(fragment)) return undefined;
  return { fragment, ...(await (await import("../share/link.ts")).decodeLink(fragment)) };
}

export function openGuest(session: Session, guest: Guest): void {
  const { viewer, runner, workspace } = session;
  const { view, predict } = guest;
  session.receive(guest);
  if (predict !== undefined) viewer.isPredicting.value = predict;
  const { plain, shapes, hideCode, hidden, selected, unfolded, lookup } = view ?? {};
  if (view) viewer.change({ plain, shapes, hideCode, hidden });
  // The rest is numbers that mean something only once the same program has been run again.
  const stop = effect(() => {
    const isCurrent = session.guest.value === guest && workspace.program.value === guest.program;
    if (isCurrent && ["starting", "running"].includes(runner.phase.value)) return;
    queueMicrotask(() => stop());
    untracked(() => {
      const trace = viewer.trace.value;
      if (!isCurrent || !trace) return;
      const isThere = selected && selected.node <= trace.tape.heap.born.size;
      viewer.change({ unfolded, lookup, selected: isThere ? selected : undefined });
      // Arriving counts as a move, so the editor turns to the step's file.
      if (viewer.step.value > 1) viewer.moves.value++;
    });
  });
}

/** Shows what the address names. With nothing there, or nothing that can be opened, it is the visitor's own program. */
export async function followAddress(session: Session): Promise<void> {
  const { hash } = location;
  try {
    const guest = await guestOf(hash);
    if (hash !== location.hash) return;
    if (guest) openGuest(session, guest);
    else session.leave();
  } catch (error) {
    session.leave();
    session.workspace.tell(`Cannot open the link: ${(error as Error).message}`);
  }
}
