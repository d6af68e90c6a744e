import { signal } from "@preact/signals";
import type { FunctionComponent, JSX } from "preact";
import { useEffect } from "preact/hooks";

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | "failed" | undefined>(undefined);
  return function Lazy(props): JSX.Element {
    const Loaded = loaded.value;
    useEffect(() => {
      load().then(
        (component) => (loaded.value = component),
        () => (loaded.value = "failed"),
      );
    }, []);
    if (typeof Loaded === "function") return <Loaded {...props} />;
    return (
      <p class="loading quiet">{Loaded ? "This could not be loaded. Reload the page to try again." : "Loading…"}</p>
    );
  };
}
