// Starts the page.
import "./styles/page.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { App } from "./app/app.tsx";
import { followAddress } from "./app/guest.ts";
import { droppedFrom } from "./app/open-files.ts";
import { startSession } from "./app/session.ts";
import { keep, recall } from "./app/storage.ts";
import { obeyKey } from "./viewer/keys.ts";
import { chosenTheme, paint, theme } from "./viewer/theme.ts";

chosenTheme.value = (["light", "dark"] as const).find((name) => name === recall("always", "theme"));
effect(() => void keep("always", "theme", chosenTheme.value));
effect(() => paint(document.documentElement, theme.value));

const session = await startSession();
await followAddress(session);
addEventListener("hashchange", () => void followAddress(session));
const root = document.getElementById("app")!;
root.replaceChildren();
render(<App session={session} />, root);

addEventListener("keydown", (event) => obeyKey(session.viewer, event));
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  void session.open(droppedFrom(event.dataTransfer));
});
