import type { JSX } from "preact";
import type { Sentence } from "../../explain/sentence.ts";
import type { Viewer } from "./viewer.ts";

/** With a viewer, a click on a variable chooses it. The diagram's text form offers the same to a keyboard. */
export function Words({ sentence, viewer }: { sentence: Sentence; viewer?: Viewer }): JSX.Element {
  const parts = sentence.map((part) => {
    if (part.kind === "text") return part.text;
    if (part.kind === "code") return <code>{part.text}</code>;
    const { scope: node, name, place, text } = part;
    const choose = viewer && node ? () => viewer.select({ node, name }) : undefined;
    return (
      <code class={`place-${place}${choose ? " choosable" : ""}`} onClick={choose}>
        {text}
      </code>
    );
  });
  return <>{parts}</>;
}

/** Text whose code stands between backticks. */
export const fromBackticks = (text: string): Sentence =>
  text.split("`").map((part, index) => ({ kind: index % 2 ? "code" : "text", text: part }));

export { figure } from "../../source/figure.ts";
