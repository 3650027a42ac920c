// Choices that are kept with the account, so that they follow the customer to every device.

import { type Signal, signal } from "@preact/signals";

import { call, explain } from "../api/client";
import { boot } from "../boot";
import { t } from "../text";
import { toast } from "./toasts";

/** A run of changes, as from a drag, is saved once. */
const SETTLE_MS = 400;
const RETRY_MS = 10_000;

const unsaved = new Map<string, unknown>();
let timer: number | undefined;
let saving = false;

/** One request at a time, so that an older value never lands after a newer one. */
async function saveAll(): Promise<void> {
  if (saving) return;
  saving = true;
  for (const [name, value] of unsaved) {
    unsaved.delete(name);
    const { problem } = await call("PUT", `preferences/${name}`, { value });
    if (!problem) continue;
    if (problem.status === 0 || problem.status === 429 || problem.status >= 500) {
      if (!unsaved.has(name)) unsaved.set(name, value);
      timer = setTimeout(saveAll, RETRY_MS);
      break;
    }
    toast({ tone: "bad", title: t.common.notSaved, text: explain(problem) });
  }
  saving = false;
}

document.addEventListener("visibilitychange", () => document.hidden && void saveAll());

/** While this holds, what the server has is older than what the page has. */
export const isUnsaved = (name: string) => saving || unsaved.has(name);

export function savePreference(name: string, value: unknown): void {
  unsaved.set(name, value);
  clearTimeout(timer);
  timer = setTimeout(saveAll, SETTLE_MS);
}

/**
 * A signal that starts from what the account has kept, and saves each new value.
 * `read` makes a sound value of whatever was kept, which is undefined at first:
 * `preference("folded", (kept) => kept === true)`.
 */
export function preference<Value>(name: string, read: (kept: unknown) => Value): Signal<Value> {
  const choice = signal(read(boot.preferences[name]));
  let last = choice.peek();
  choice.subscribe((value) => value === last || savePreference(name, (last = value)));
  return choice;
}
