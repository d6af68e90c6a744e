import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Program } from "../app/workspace.ts";
import { PredictButton, Telling } from "../predict/mode.tsx";
import { Beneath } from "../viewer/beneath.tsx";
import { Diagram } from "../viewer/diagram.tsx";
import { Listing } from "../viewer/listing.tsx";
import { markedPath } from "../viewer/marks.ts";
import { Timeline } from "../viewer/timeline.tsx";
import type { Viewer } from "../viewer/viewer.ts";

interface Props {
  viewer: Viewer;
  program: Program;
  /** What a host that runs the program adds: to the header, above the picture, and beneath the output. */
  actions?: ComponentChildren;
  messages?: ComponentChildren;
  form?: ComponentChildren;
}

/** A run with its source, to step through but not to edit. It fills its window. */
export function Player({ viewer, program: { files, entry }, actions, messages, form }: Props): JSX.Element {
  // A file that the reader picks stays until they move.
  const [picked, pick] = useState({ path: entry, moves: -1 });
  const moves = viewer.moves.value;
  const path = picked.moves === moves ? picked.path : (markedPath(viewer) ?? entry);
  const file = files.find((each) => each.path === path) ?? files[0]!;
  return (
    <>
      <header>
        <h1 class="unseen">{entry} in scopewalk</h1>
        <div class="strip" role="group" aria-label="Files">
          {files.map(({ path }) => (
            <button aria-current={path === file.path} onClick={() => pick({ path, moves })}>
              {path}
            </button>
          ))}
        </div>
        {actions}
        <PredictButton viewer={viewer} />
      </header>
      <main>
        <section class="source" aria-label="Program">
          <Listing viewer={viewer} {...file} />
        </section>
        <Telling viewer={viewer} />
        <Diagram viewer={viewer}>{messages}</Diagram>
        <Beneath viewer={viewer}>{form}</Beneath>
      </main>
      <Timeline viewer={viewer} />
    </>
  );
}
