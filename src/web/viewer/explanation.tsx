import type { JSX } from "preact";
import type { Stop } from "../../explain/dialect.ts";
import { onlyRemark } from "../../explain/only.ts";
import { counted } from "../../explain/sentence.ts";
import { siteOfLookup } from "../../explain/spotlight.ts";
import { endingOf, type Lookup, type StepExplanation } from "../../explain/step.ts";
import { Icon } from "./icon.tsx";
import { TestLine } from "./tests.tsx";
import type { Viewer } from "./viewer.ts";
import { figure, Words } from "./words.tsx";

function Chain({ stops }: { stops: Stop[] }): JSX.Element {
  return (
    <ol class="chain">
      {stops.map(({ label, name, place, outcome }) => (
        <li class={`stop ${outcome.replace(" ", "-")} place-${place ?? "class"}`}>
          <div>
            <b>
              {label}
              {outcome === "found" && <Icon name="tick" />}
              {(outcome === "missed" || outcome === "unbound") && <Icon name="close" />}
            </b>
            {outcome === "found" || outcome === "missed" ? (
              <>
                <span>{name ?? (outcome === "found" ? "found" : "not here")}</span>
                {name && <span class="unseen">{outcome === "found" ? ", found" : ", not here"}</span>}
              </>
            ) : (
              <span>{outcome === "unbound" ? "no value" : outcome}</span>
            )}
          </div>
        </li>
      ))}
    </ol>
  );
}

/** One search: its chain, and whatever of its reasons the step's own sentences have not given. */
function Search({ viewer, lookup, isSaid }: { viewer: Viewer; lookup: Lookup; isSaid: boolean }): JSX.Element {
  const skips = lookup.stops.flatMap(({ reason, outcome }) => (reason && outcome === "skipped" ? [reason] : []));
  return (
    <>
      <Chain stops={lookup.stops} />
      {!isSaid && (
        <p>
          <Words sentence={lookup.told.sentence} viewer={viewer} />
        </p>
      )}
      {skips.map((reason) => (
        <p class="quiet">
          <Words sentence={reason} viewer={viewer} />
        </p>
      ))}
    </>
  );
}

function Lookups({ viewer, explanation }: { viewer: Viewer; explanation: StepExplanation }): JSX.Element | null {
  const { lookups, sentences } = explanation;
  const chosen = viewer.lookup.value;
  if (lookups.length === 0) return null;
  return (
    <>
      <div class="which" role="group" aria-label="Names in this step">
        <h3>Lookup</h3>
        {lookups.map((lookup) => (
          <button aria-pressed={lookup === chosen} onClick={() => viewer.change({ lookup: siteOfLookup(lookup) })}>
            {lookup.told.event.op === "attribute" && "."}
            {lookup.name}
          </button>
        ))}
      </div>
      {chosen && <Search viewer={viewer} lookup={chosen} isSaid={sentences.includes(chosen.told)} />}
    </>
  );
}

function Ending({ viewer }: { viewer: Viewer }): JSX.Element | null {
  const { trace, steps, isOpen } = viewer.shown.value!;
  if (viewer.step.value < steps) return null;
  if (isOpen) return <p class="quiet">The run has got this far, and is not over.</p>;
  const ending = endingOf(trace);
  const raised = trace.end?.reason === "error" ? [...trace.all("raise")].at(-1)?.step : undefined;
  return (
    <p class="quiet">
      {ending ? <Words sentence={ending} /> : "The program ends here."}{" "}
      {raised !== undefined && raised < steps && (
        <button class="link" onClick={() => viewer.goTo(raised)}>
          See the last error, at step {figure(raised)}
        </button>
      )}
    </p>
  );
}

/** The first step has this among its own sentences. */
function Unwatched({ viewer }: { viewer: Viewer }): JSX.Element | null {
  const remark = viewer.step.value > 1 && onlyRemark(viewer.shown.value!.trace);
  if (!remark) return null;
  return (
    <p class="quiet">
      <Words sentence={remark} />
    </p>
  );
}

/** The step in sentences, and the search for each name in it. */
export function Explanation({ viewer }: { viewer: Viewer }): JSX.Element {
  const explanation = viewer.explanation.value;
  const isOfMany = (viewer.trace.value?.files.length ?? 0) > 1;
  return (
    <section class="explanation" aria-label="Explanation" tabIndex={0}>
      {!explanation ? (
        <p class="quiet">Each step of the program is explained here.</p>
      ) : explanation instanceof Error ? (
        <p class="error">This step cannot be explained: {explanation.message}</p>
      ) : (
        <>
          <div aria-live="polite" aria-atomic="true">
            <h2>
              <Words sentence={explanation.headline} />
              {isOfMany && <span class="quiet"> · {explanation.file}</span>}
            </h2>
            <TestLine viewer={viewer} />
            {explanation.sentences.map(({ sentence, weight }) => (
              <p class={`weight-${weight}`}>
                <Words sentence={sentence} viewer={viewer} />
              </p>
            ))}
            {explanation.omitted > 0 && <p class="quiet">And {counted(explanation.omitted, "more event")}.</p>}
            <Ending viewer={viewer} />
            <Unwatched viewer={viewer} />
          </div>
          <Lookups viewer={viewer} explanation={explanation} />
        </>
      )}
    </section>
  );
}
