import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { PAGE_LANGUAGES } from "../languages.ts";
import { PredictButton } from "../predict/mode.tsx";
import { SHORTCUTS } from "../viewer/keys.ts";
import { lazy } from "../viewer/lazy.tsx";
import { chosenTheme } from "../viewer/theme.ts";
import type { Viewer } from "../viewer/viewer.ts";
import { Menu } from "./menu.tsx";
import { pickedFrom } from "./open-files.ts";
import { exampleTrace, type Session } from "./session.ts";
import { RunControls } from "./status.tsx";

/** Preact's types lack this attribute. */
const PICKS_FOLDER = { webkitdirectory: true };

const Examples = lazy(async () => (await import("../course/examples.tsx")).Examples);
const Exports = lazy(async () => (await import("../share/exports.tsx")).Exports);
const OfflineChoices = lazy(async () => (await import("../offline/choices.tsx")).OfflineChoices);
const Share = lazy(async () => (await import("../share/share.tsx")).Share);

function ProgramMenu({ session }: { session: Session }): JSX.Element {
  const files = useRef<HTMLInputElement>(null);
  const folder = useRef<HTMLInputElement>(null);
  const open = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    void session.open(pickedFrom(currentTarget.files!));
    currentTarget.value = "";
  };
  const begin = (path: string): void =>
    session.workspace.replace({ files: [{ path, text: "" }], entry: path }, "Started a new program.");
  return (
    <Menu title="Program" footer={() => <OfflineChoices />}>
      {Object.values(PAGE_LANGUAGES).map(({ title, mainFile }) => (
        <button onClick={() => begin(mainFile)}>New {title} program</button>
      ))}
      <button onClick={() => files.current!.click()}>Open files or a trace…</button>
      <button onClick={() => folder.current!.click()}>Open a folder…</button>
      <button onClick={() => void session.showTrace(exampleTrace(), "Opened the example.")}>Open the example</button>
      {session.workspace.replaced.value && (
        <button onClick={() => session.workspace.bringBack()}>Bring back the last program</button>
      )}
      <input ref={files} type="file" multiple hidden onChange={open} />
      <input ref={folder} type="file" {...PICKS_FOLDER} hidden onChange={open} />
    </Menu>
  );
}

function ViewMenu({ viewer }: { viewer: Viewer }): JSX.Element {
  const { plain, shapes, hideCode = false, hidden = [] } = viewer.view.value;
  return (
    <Menu title="View">
      <label>
        <input
          type="checkbox"
          checked={shapes === "boxes"}
          onChange={() => viewer.change({ shapes: shapes === "boxes" ? undefined : "boxes" })}
        />
        Plain boxes, with no chains, trees or tables
      </label>
      <label>
        <input
          type="checkbox"
          checked={plain === "objects"}
          onChange={() => viewer.change({ plain: plain === "objects" ? "inline" : "objects" })}
        />
        Numbers and strings as objects
      </label>
      <label>
        <input type="checkbox" checked={hideCode} onChange={() => viewer.change({ hideCode: !hideCode })} />
        Hide functions and classes
      </label>
      {hidden.map((key) => (
        <button onClick={() => viewer.change({ hidden: hidden.filter((other) => other !== key) })}>
          Show <code>{key.split(":").slice(-2).filter(Boolean).join(".")}</code> again
        </button>
      ))}
      <fieldset>
        <legend>Theme</legend>
        {([undefined, "light", "dark"] as const).map((name) => (
          <label>
            <input
              type="radio"
              name="theme"
              checked={chosenTheme.value === name}
              onChange={() => (chosenTheme.value = name)}
            />
            {name === "light" ? "Light" : name === "dark" ? "Dark" : "As the system"}
          </label>
        ))}
      </fieldset>
    </Menu>
  );
}

const OTHER_KEYS = [
  { label: "Shift + arrows", does: "In the diagram: pan" },
  { label: "Ctrl + Enter", does: "In the editor: this line's next run, as a click on its number" },
  { label: "Esc, Tab", does: "Leave the editor" },
];

export function Header({ session }: { session: Session }): JSX.Element {
  return (
    <header>
      <h1>scopewalk</h1>
      <ProgramMenu session={session} />
      <Menu title="Examples">{() => <Examples session={session} />}</Menu>
      <RunControls runner={session.runner} />
      <PredictButton viewer={session.viewer} />
      <ViewMenu viewer={session.viewer} />
      <Menu title="Keys">
        <dl>
          {[...SHORTCUTS, ...OTHER_KEYS].map(({ label, does }) => (
            <>
              <dt>
                <kbd>{label}</kbd>
              </dt>
              <dd>{does}</dd>
            </>
          ))}
        </dl>
      </Menu>
      <Menu title="Export">{() => <Exports viewer={session.viewer} />}</Menu>
      <Menu title="Share" isPrimary>
        {() => <Share session={session} />}
      </Menu>
    </header>
  );
}
