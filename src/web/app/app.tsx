import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { keepPage, keepUsed, reviewEngines } from "../offline/copy.ts";
import { Telling } from "../predict/mode.tsx";
import { Beneath } from "../viewer/beneath.tsx";
import { Diagram } from "../viewer/diagram.tsx";
import { Divider } from "../viewer/divider.tsx";
import { lazy } from "../viewer/lazy.tsx";
import { Timeline } from "../viewer/timeline.tsx";
import { Header } from "./header.tsx";
import type { Session } from "./session.ts";
import { Source } from "./source.tsx";
import { InputForm, RunMessages } from "./status.tsx";

const GuestBar = lazy(async () => (await import("../share/guest-bar.tsx")).GuestBar);

export function App({ session }: { session: Session }): JSX.Element {
  const { viewer, runner } = session;
  const pool = runner.pool.value;
  const isStale = runner.isStale.value;
  // The engine loads once the first picture is up. If that fails, the first run tries again and reports it.
  // The offline copy is made after that, and gets an engine only once the visitor has run a program on it.
  useEffect(() => void Promise.allSettled([pool?.warm()]).then(keepPage).then(reviewEngines), [pool]);
  useEffect(() => runner.usedEngine.subscribe((engine) => void (engine && keepUsed(engine))), [runner]);
  return (
    <>
      <Header session={session} />
      <main
        class={runner.problem.value ? "broken" : undefined}
        aria-busy={["typing", "starting", "running"].includes(runner.phase.value)}
      >
        <div class={`left${session.isQuestionOpen.value ? " unanswered" : ""}`}>
          <Source session={session} />
          <Divider label="Height of the editor" orientation="horizontal" property="--editor" initial={57} />
          <Telling viewer={viewer} />
        </div>
        <Divider label="Width of the editor" orientation="vertical" property="--left" initial={38} />
        <div class="right">
          <Diagram viewer={viewer} isStale={isStale}>
            {session.guest.value && <GuestBar session={session} />}
            <RunMessages session={session} />
          </Diagram>
          <Beneath viewer={viewer}>
            <InputForm session={session} />
          </Beneath>
        </div>
      </main>
      <Timeline viewer={viewer} />
    </>
  );
}
