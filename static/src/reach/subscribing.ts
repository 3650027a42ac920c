// This browser's push subscription.

import { signal } from "@preact/signals";

import { call, explain, get } from "../api/client";
import type { Topic } from "../api/types";
import { boot } from "../boot";
import { words } from "./text";

const TIMEOUT_MS = 30_000;

export interface Subscription {
  id: number;
  name: string;
  renewed: string;
  current: boolean;
}

export interface Push {
  public_key: string;
  muted: Topic[];
  subscriptions: Subscription[];
}

/**
 * Set while this login wants pushes in this browser, so that signing in again resumes them.
 * It is read from storage each time, since another tab may have changed it.
 */
const WANTED = `${boot.username}:push`;
/** Counts this browser's subscriptions, so that a list can be read again. */
export const subscribed = signal(0);

/** Returns what went wrong, if anything. Call it straight from a tap, or Safari does not ask. */
export async function turnOn(): Promise<string | null> {
  if ((await Notification.requestPermission()) !== "granted") return words.blocked;
  const late = new Promise<string>((resolve) => setTimeout(resolve, TIMEOUT_MS, words.failed));
  return Promise.race([subscribe().catch(() => words.failed), late]);
}

export async function turnOff(): Promise<void> {
  localStorage.removeItem(WANTED);
  const registration = await navigator.serviceWorker.getRegistration();
  await (await registration?.pushManager.getSubscription())?.unsubscribe();
}

/** If this login has not asked for pushes, any subscription here is an earlier login's, and is ended. */
export async function renew(): Promise<void> {
  await (localStorage.getItem(WANTED) ? subscribe() : turnOff());
}

async function subscribe(): Promise<string | null> {
  const { value, problem } = await get<Push>("push");
  if (problem) return explain(problem);
  await navigator.serviceWorker.register("/service-worker.js");
  const { pushManager } = await navigator.serviceWorker.ready;
  const key = atob(value.public_key.replaceAll("-", "+").replaceAll("_", "/"));
  const applicationServerKey = Uint8Array.from(key, (each) => each.charCodeAt(0));
  const old = await pushManager.getSubscription();
  if (old && new Uint8Array(old.options.applicationServerKey!).join() !== applicationServerKey.join())
    await old.unsubscribe();
  const subscription = await pushManager.subscribe({ userVisibleOnly: true, applicationServerKey });
  const saved = await call("POST", "push/subscriptions", subscription.toJSON());
  if (saved.problem) return explain(saved.problem);
  localStorage.setItem(WANTED, "on");
  subscribed.value++;
  return null;
}
