// How far the screen can be trusted just now.

import { signal } from "@preact/signals";

import { boot } from "../boot";

export const connection = signal<"connecting" | "live" | "lost">("connecting");
export const exchangeUp = signal(true);
export const businessTime = signal(boot.time);
let toldAt = 0;
businessTime.subscribe(() => (toldAt = performance.now()));
/** In milliseconds, running on between heartbeats. The device's own clock may be wrong, so it is not read. */
export const businessNow = () => Date.parse(businessTime.value) + performance.now() - toldAt;

/** A new password gives this browser a new session, so the end of the old one is no sign-out. */
export const sessionRenewing = signal(false);
