import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { traceFromBase64 } from "../app/last-run.ts";
import type { Session } from "../app/session.ts";
import type { Lesson } from "../course/lessons.ts";
import { lazy } from "../viewer/lazy.tsx";
import { fromBackticks, Words } from "../viewer/words.tsx";

const Comparison = lazy(async () => (await import("../course/comparison.tsx")).Comparison);

function SideBySide({ lesson }: { lesson: Lesson }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Side by side</button>
      {isOpen && <Comparison lesson={lesson} onClose={() => setOpen(false)} />}
    </>
  );
}

function Asked({ lesson: { title, version }, isShown }: { lesson: Lesson; isShown: Signal<boolean> }): JSX.Element {
  return (
    <>
      <p>
        <b>{title}.</b> <Words sentence={fromBackticks(version.question)} />
      </p>
      <details open={isShown.value} onToggle={({ currentTarget }) => (isShown.value = currentTarget.open)}>
        <summary>Answer</summary>
        <Words sentence={fromBackticks(version.answer)} />
      </details>
    </>
  );
}

/** Says whose program is open, asks an example's question, and leads back to the visitor's own. */
export function GuestBar({ session }: { session: Session }): JSX.Element | null {
  const { workspace } = session;
  const guest = session.guest.value;
  if (!guest) return null;
  const { lesson, remark } = guest;
  const program = workspace.program.value;
  const isEdited = session.isGuestEdited.value;
  const restore = (): void => {
    workspace.load(guest.program);
    workspace.onChange(true);
    if (lesson?.recorded) session.runner.adopt(traceFromBase64(lesson.recorded), 1);
  };
  return (
    <div class="guest" role="group" aria-label={lesson ? "Example" : "Shared program"}>
      {lesson ? (
        <Asked lesson={lesson} isShown={session.isAnswerShown} />
      ) : (
        <p>
          <b>Opened from a link.</b> {remark} Edits last as long as this tab.
        </p>
      )}
      <div class="ways">
        {lesson && lesson.compared.length > 0 && <SideBySide lesson={lesson} />}
        {lesson?.others.map(({ title, fragment }) => (
          <a href={fragment}>In {title}</a>
        ))}
        {lesson?.next && <a href={lesson.next}>Next example</a>}
        {isEdited && (
          <button class="link" onClick={restore}>
            Drop my edits
          </button>
        )}
        <button class="link" onClick={() => workspace.replace(program, "It is your draft now.")}>
          Make it my draft
        </button>
        <button class="link" onClick={() => session.leave()}>
          Back to my draft
        </button>
      </div>
    </div>
  );
}
