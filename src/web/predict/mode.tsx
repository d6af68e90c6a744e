// What the page needs of predicting before it is switched on.
import type { JSX } from "preact";
import { Explanation } from "../viewer/explanation.tsx";
import { lazy } from "../viewer/lazy.tsx";
import type { Viewer } from "../viewer/viewer.ts";

const Questions = lazy(async () => (await import("./questions.tsx")).Questions);

export function PredictButton({ viewer }: { viewer: Viewer }): JSX.Element {
  const isOn = viewer.isPredicting.value;
  const toggle = (): void => {
    if (!isOn) viewer.goTo(1);
    viewer.isPredicting.value = !isOn;
  };
  return (
    <button aria-pressed={isOn} title="Stop before the telling steps, and ask what will happen" onClick={toggle}>
      Predict
    </button>
  );
}

/** The explanation, or while predicting, the questions too. */
export function Telling({ viewer }: { viewer: Viewer }): JSX.Element {
  return viewer.isPredicting.value ? <Questions viewer={viewer} /> : <Explanation viewer={viewer} />;
}
