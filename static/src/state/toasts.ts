import { signal } from "@preact/signals";

const SHOWN_MS = 6_000;
const MOST = 3;

export interface Toast {
  tone: "good" | "bad" | "plain";
  title: string;
  text?: string;
}

let serial = 0;
export const toasts = signal<readonly (Toast & { id: number })[]>([]);

export function dismiss(id: number): void {
  toasts.value = toasts.value.filter((each) => each.id !== id);
}

export function toast(content: Toast): void {
  const id = ++serial;
  toasts.value = [...toasts.value, { ...content, id }].slice(-MOST);
  setTimeout(() => dismiss(id), content.tone === "bad" ? 2 * SHOWN_MS : SHOWN_MS);
}
