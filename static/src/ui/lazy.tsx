import { signal } from "@preact/signals";
import type { ComponentType, FunctionComponent } from "preact";

import { t } from "../text";
import { LoadFailed } from "./FeedEnd";

/** A component whose code is fetched when it is first drawn: `lazy(async () => (await import("./A")).A)`. */
export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): FunctionComponent<Props> {
  const loaded = signal<ComponentType<Props> | "failed" | null>(null);
  let loading: Promise<unknown> | undefined;
  return (props) => {
    loading ??= load().then(
      (component) => (loaded.value = component),
      () => (loaded.value = "failed"),
    );
    const Loaded = loaded.value;
    // A browser remembers a failed import, and an upgrade renames the file: only a reload mends both.
    if (Loaded === "failed") return <LoadFailed retry={() => location.reload()} />;
    return Loaded ? <Loaded {...props} /> : <p class="empty awaited">{t.common.loading}</p>;
  };
}
