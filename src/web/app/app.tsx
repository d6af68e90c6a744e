import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Diagram } from "../viewer/diagram.tsx";
import { Explanation } from "../viewer/explanation.tsx";
import { History } from "../viewer/history.tsx";
import { Output } from "../viewer/output.tsx";
import { Timeline } from "../viewer/timeline.tsx";
import { Header } from "./header.tsx";
import type { Session } from "./session.ts";
import { Source } from "./source.tsx";
import { InputForm, RunMessages } from "./status.tsx";

export function App({ session }: { session: Session }): JSX.Element {
  const { viewer, runner } = session;
  const [pool, isStale] = [runner.pool.value, runner.isStale.value];
  // The engine loads once the first picture is up. If that fails, the first run tries again and reports it.
  useEffect(() => void pool?.warm().catch(() => {}), [pool]);
  return (
    <>
      <Header session={session} />
      <main class={runner.problem.value ? "broken" : undefined}>
        <div class="left">
          <Source session={session} />
          <Explanation viewer={viewer} />
        </div>
        <div class="right">
          <Diagram viewer={viewer} isStale={isStale}>
            <RunMessages session={session} />
          </Diagram>
          <div class="beneath">
            <History viewer={viewer} />
            <Output viewer={viewer}>
              <InputForm session={session} />
            </Output>
          </div>
        </div>
      </main>
      <Timeline viewer={viewer} />
    </>
  );
}
