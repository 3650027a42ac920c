import { effect, type Signal, signal } from "@preact/signals";

import { boot } from "../boot";

/** A signal that this browser remembers for this login, if it allows storage at all. */
export function stored(name: string): Signal<string> {
  const key = `${boot.username}:${name}`;
  const value = signal("");
  try {
    const storage = localStorage;
    value.value = storage.getItem(key) ?? "";
    effect(() => storage.setItem(key, value.value));
  } catch {
    // It then lasts as long as the page.
  }
  return value;
}
