import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Session } from "../app/session.ts";
import { figure } from "../viewer/words.tsx";
import { fragmentOf, pageAddress } from "./address.ts";

/** Beyond this many characters, mail and chat programs start to cut a link. */
const LONG = 2000;

function Copyable({ label, text }: { label: string; text: string }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("");
  useEffect(() => setOutcome(""), [text]);
  const copy = async (event: Event): Promise<void> => {
    // The menu stays open, to say that it worked.
    event.stopPropagation();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      field.current!.focus();
      setOutcome("Selected: copy it with the keyboard.");
    }
  };
  return (
    <div class="copyable">
      <p>
        <b>{label}</b> <span role="status">{outcome}</span>
      </p>
      <input type="text" readOnly aria-label={label} value={text} ref={field} onFocus={() => field.current!.select()} />
      <button aria-label={`Copy: ${label}`} onClick={copy}>
        Copy
      </button>
    </div>
  );
}

/** A link to what is on the screen, and the HTML that embeds it. */
export function Share({ session }: { session: Session }): JSX.Element {
  const { viewer, workspace } = session;
  const [fragment, setFragment] = useState<string | Error | undefined>(undefined);
  const step = viewer.step.value;
  useEffect(() => {
    let isWanted = true;
    void fragmentOf(session)
      .catch((error: Error) => error)
      .then((made) => isWanted && setFragment(made));
    return () => void (isWanted = false);
  }, [workspace.program.value, step, viewer.view.value, viewer.isPredicting.value]);
  if (!session.runner.pool.value) {
    return (
      <p class="quiet">
        The page cannot run {workspace.program.value.entry}, so a link to it would show no steps. Export the run as HTML
        instead.
      </p>
    );
  }
  if (fragment instanceof Error) return <p class="error">No link can be made: {fragment.message}</p>;
  if (!fragment) return <p class="quiet">Making the link…</p>;
  const link = pageAddress() + fragment;
  const frame = `<iframe src="${pageAddress("embed.html")}${fragment}" title="scopewalk" width="100%" height="560" loading="lazy" style="border: 1px solid #8886; border-radius: 8px"></iframe>`;
  return (
    <div class="share">
      <Copyable label="Link" text={link} />
      <p class="quiet">
        It holds the program and its input, and opens{" "}
        {viewer.isPredicting.value ? "with Predict on" : `at step ${figure(step || 1)}`}. Nothing is uploaded.
      </p>
      <Copyable label="Embed in a page" text={frame} />
      {link.length > LONG && (
        <p class="caution">
          The link has {figure(link.length)} characters, which some mail and chat programs cut short.
        </p>
      )}
      {["127.0.0.1", "localhost"].includes(location.hostname) && (
        <p class="caution">
          This address is your own computer's, so others can open it only while they run scopewalk too. To reach anyone,
          export the run as HTML, or put the page on a web host.
        </p>
      )}
    </div>
  );
}
