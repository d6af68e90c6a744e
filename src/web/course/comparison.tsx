import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { accountOf, COMPARED } from "../../course/comparison.ts";
import { traceFromBase64 } from "../app/last-run.ts";
import { Words } from "../viewer/words.tsx";
import type { Lesson } from "./lessons.ts";

/** An example's functions in all its languages, as a table over the page. */
export function Comparison({ lesson, onClose }: { lesson: Lesson; onClose(): void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  const columns = useMemo(
    () => lesson.compared.map((column) => ({ ...column, trace: traceFromBase64(column.trace) })),
    [lesson.id],
  );
  const close = (): void => dialog.current!.close();
  return (
    <dialog class="comparison" ref={dialog} aria-label={lesson.title} onClose={onClose}>
      <div class="top">
        <h2>{lesson.title}</h2>
        <button onClick={close}>Close</button>
      </div>
      <p>
        Each program starts with <code>a.x</code> at 1 and <code>b.x</code> at 2, and makes these calls in order. Choose
        a language to step through its run.
      </p>
      <table>
        <thead>
          <tr>
            {columns.map(({ title, fragment }) => (
              <th scope="col">
                <a href={fragment} onClick={close}>
                  {title}
                </a>
              </th>
            ))}
          </tr>
        </thead>
        {Object.entries(COMPARED).map(([name, aim]) => (
          <tbody>
            <tr>
              <th scope="rowgroup" colSpan={columns.length}>
                {aim}
              </th>
            </tr>
            <tr>
              {columns.map(({ trace }) => {
                const { definition, call, sentences, printed } = accountOf(trace, name);
                return (
                  <td>
                    <p class="outcome">
                      After <code>{call.replace(/;$/, "")}</code>, <b>{printed}</b>.
                    </p>
                    <pre>{definition}</pre>
                    {sentences.map((sentence) => (
                      <p>
                        <Words sentence={sentence} />
                      </p>
                    ))}
                  </td>
                );
              })}
            </tr>
          </tbody>
        ))}
      </table>
    </dialog>
  );
}
