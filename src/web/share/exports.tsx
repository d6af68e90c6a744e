import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Picture, pngScale, svgFile } from "../../export/picture.ts";
import { playerFor, runPage } from "../../export/run-page.ts";
import { slideOf, type SlideOptions } from "../../export/slide.ts";
import { packTrace } from "../../trace/file.ts";
import type { Trace } from "../../trace/trace.ts";
import { chosenTheme, theme } from "../viewer/theme.ts";
import type { Viewer } from "../viewer/viewer.ts";
import { pageAddress } from "./address.ts";

/** A browser may go on reading a download's address for a while after the click. */
const KEPT_FOR = 60_000;

async function pageFile(name: string): Promise<string> {
  const response = await fetch(pageAddress(name));
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  return response.text();
}

/** What a picture carries. It outlasts the menu, since slides are made one after another. */
const frame = signal<Pick<SlideOptions, "code" | "sentence" | "background">>({});

function drawingOf({ step, view, lit }: Viewer, trace: Trace): Picture {
  const shade = frame.value.background === "white" ? "light" : theme.value;
  return slideOf(trace, step.value, { ...frame.value, theme: shade, view: { ...view.value, lookup: lit.value } });
}

const asSvg = async (drawing: Picture): Promise<Blob> =>
  new Blob([svgFile(drawing, await pageFile("fonts.css"))], { type: "image/svg+xml" });

async function asPng(drawing: Picture): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(await asSvg(drawing));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = pngScale(drawing);
  const canvas = new OffscreenCanvas(Math.round(drawing.width * scale), Math.round(drawing.height * scale));
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

async function asHtml({ step, view, isPredicting }: Viewer, trace: Trace): Promise<Blob> {
  const opening = { step: step.value, view: view.value, theme: chosenTheme.value, predict: isPredicting.value };
  return new Blob([runPage(await pageFile(playerFor(trace)), trace, opening)], { type: "text/html" });
}

interface Format {
  title: string;
  use: string;
  ending(step: number): string;
  make(viewer: Viewer, trace: Trace): Promise<Blob>;
}

const FORMATS: Format[] = [
  {
    title: "This step as SVG",
    use: "Sharp at any size",
    ending: (step) => `-step-${step}.svg`,
    make: (viewer, trace) => asSvg(drawingOf(viewer, trace)),
  },
  {
    title: "This step as PNG",
    use: "For slides and chat",
    ending: (step) => `-step-${step}.png`,
    make: (viewer, trace) => asPng(drawingOf(viewer, trace)),
  },
  { title: "The run as HTML", use: "One file that steps offline", ending: () => ".html", make: asHtml },
  {
    title: "The trace",
    use: "For this page and the commands",
    ending: () => ".trace",
    make: async (_, trace) => new Blob([packTrace(trace) as Uint8Array<ArrayBuffer>]),
  },
];

function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR);
}

const BACKGROUNDS = [
  { background: undefined, title: "As the page" },
  { background: "white", title: "White" },
  { background: "none", title: "None" },
] as const;

function FrameChoices(): JSX.Element {
  const { code = false, sentence = false, background } = frame.value;
  const change = (choice: typeof frame.value) => (): void => void (frame.value = { ...frame.value, ...choice });
  return (
    <>
      <fieldset>
        <legend>With an SVG or PNG</legend>
        <label>
          <input type="checkbox" checked={code} onChange={change({ code: !code })} />
          The code, with its line marked
        </label>
        <label>
          <input type="checkbox" checked={sentence} onChange={change({ sentence: !sentence })} />
          The sentence
        </label>
      </fieldset>
      <fieldset class="backgrounds">
        <legend>Background</legend>
        {BACKGROUNDS.map((each) => (
          <label>
            <input
              type="radio"
              name="background"
              checked={background === each.background}
              onChange={change({ background: each.background })}
            />
            {each.title}
          </label>
        ))}
      </fieldset>
    </>
  );
}

export function Exports({ viewer }: { viewer: Viewer }): JSX.Element {
  const trace = viewer.trace.value;
  const step = viewer.step.value;
  const [failure, setFailure] = useState("");
  if (!trace || !step) return <p class="quiet">There is no run to export yet.</p>;
  const stem = trace.file(1).path.replace(/^.*\/|\.\w+$/g, "");
  const save = async (event: Event, { make, ending }: Format): Promise<void> => {
    // The menu stays open until the file is made, to say so if it cannot be.
    event.stopPropagation();
    const button = event.currentTarget!;
    try {
      download(await make(viewer, trace), stem + ending(step));
      button.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", bubbles: true }));
    } catch (error) {
      setFailure(`Cannot export: ${(error as Error).message}`);
    }
  };
  return (
    <div class="exports">
      {FORMATS.map((format) => (
        <button onClick={(event) => save(event, format)}>
          {format.title} <span class="quiet">{format.use}</span>
        </button>
      ))}
      <FrameChoices />
      {failure && (
        <p class="error" role="alert">
          {failure}
        </p>
      )}
    </div>
  );
}
